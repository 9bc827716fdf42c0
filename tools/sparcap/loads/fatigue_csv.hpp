#pragma once
#include <string>
#include <vector>

#include "loads/fatigue.hpp"
#include "loads/record.hpp"

/// The text of the tables that `fatigue` writes. What cannot be computed is an empty cell.
namespace sparcap::tool::loads {

std::string per_file_header(const std::vector<double>& slopes);
/// The DELs are for `neq` cycles, or for the file's valid time at 1 Hz.
std::string per_file_rows(const Record& record, const std::vector<ChannelFatigue>& channels,
                          const std::optional<double>& neq);

/// The bins that hold cycles.
std::string spectrum_table(const std::vector<ChannelFatigue>& channels);

}  // namespace sparcap::tool::loads
