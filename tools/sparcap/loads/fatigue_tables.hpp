#pragma once
#include <string>
#include <vector>

#include "loads/fatigue.hpp"

/// A fatigue result as a person reads it, on a terminal or in a report.
namespace sparcap::tool::loads {

struct Cells {
    std::vector<std::string> header;
    std::size_t text_columns = 1;
    std::vector<std::vector<std::string>> rows;
};

/// Sentences on what the channel table is of.
std::vector<std::string> explanation(const FatigueResult& result);
Cells channel_table(const FatigueResult& result);

std::string case_caption(const FatigueResult& result);
/// Each case's weight, and its share of the first few channels' fatigue.
Cells case_table(const FatigueResult& result);

}  // namespace sparcap::tool::loads
