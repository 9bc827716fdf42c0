#pragma once
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "io/load_file.hpp"

namespace sparcap::tool::loads {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// The time from the first to the last of so many evenly spaced samples.
inline double span_s(std::uint64_t samples, double step_s) {
    return samples == 0 ? 0.0 : static_cast<double>(samples - 1) * step_s;
}

/// The statistics leave out invalid samples, and are NaN where there are no others.
struct ChannelSummary {
    Column column;
    bool needs_number = false;  ///< Its name alone does not choose it.
    std::uint64_t invalid_samples = 0;
    double min = unknown;
    double max = unknown;
    double mean = unknown;
    double sd = unknown;
};

struct FileSummary {
    std::string file;
    std::uint64_t samples = 0;  ///< Of each channel, valid or not.
    double duration_s = 0.0;
    double rate_hz = unknown;
    std::vector<ChannelSummary> channels;
    std::vector<std::string> warnings;
};

struct NamedColumn {
    std::size_t index = 0;
    std::string name;  ///< As the user gave it.
};

/// Each column once, in the order given. Throws as find_column() does.
std::vector<NamedColumn> find_columns(const LoadFile& file, const std::vector<std::string>& names);

/// For each column, whether it has to be chosen as '#12'.
std::vector<bool> columns_needing_numbers(const std::vector<Column>& columns);

/// Reads the named channels, or every column if there are none.
FileSummary summarise(const std::string& path, const std::vector<std::string>& names,
                      const ReadOptions& options);

}  // namespace sparcap::tool::loads
