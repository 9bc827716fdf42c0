#pragma once
#include <string>
#include <vector>

#include "train/dataset.hpp"
#include "train/model_writer.hpp"
#include "train/sample.hpp"
#include "train/train_options.hpp"

namespace sparcap::tool {

/// A dataset as the trainers see it.
struct Features {
    ModelContents frame;  ///< The model without its parts: names, scalings, memory and probes.
    Sample sample;        ///< The complete rows, with every output and no weights.
    std::vector<std::size_t> rows;  ///< Where each of those is in the dataset.
};

/// Runs the rows through the library's own scaling, lags and filters. Adds a warning for skipped
/// rows and for constant columns. Throws InputError if too little is left, or too much asked for.
Features make_features(const Dataset& data, const MemoryLayout& memory,
                       std::vector<std::string>& warnings);

/// The lags and filters for so many seconds of memory; none for 0.
MemoryLayout memory_layout(double memory_s, double rate_hz);

/// Some consecutive outputs, with the weights that favour their extremes.
Sample weighted_outputs(const Features& features, std::size_t first, std::size_t count,
                        const TrainOptions& options);

}  // namespace sparcap::tool
