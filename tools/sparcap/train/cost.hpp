#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "train/model_writer.hpp"

namespace sparcap::tool {

/// What a model takes. Bytes are exact on every target, and leave out the library's code.
/// Instructions are predicted for one row on a Cortex-M4F, and stand for work on other targets.
struct Cost {
    std::uint64_t flash_bytes = 0;
    std::uint64_t ram_bytes = 0;     ///< State and workspace.
    std::uint64_t instructions = 0;  ///< For the means.
    std::uint64_t instructions_with_sd = 0;

    /// Parts run in turn and share their scratch, so RAM is the larger of the two.
    Cost& operator+=(const Cost& part);
    /// A budget does not limit instructions_with_sd.
    bool within(const Cost& budget) const;
};

/// What a part adds to a model that has so many features.
Cost part_cost(const PartShape& shape, std::size_t features);

/// The instructions outside the parts: for scaling, the domain, lags and filters.
Cost frame_instructions(std::size_t inputs, std::size_t outputs, const MemoryLayout& memory);

std::vector<std::string> target_names();

/// What a model may take of a target by default. Throws InputError for an unknown name.
Cost target_budget(const std::string& target);

}  // namespace sparcap::tool
