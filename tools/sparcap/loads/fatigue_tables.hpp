#pragma once
#include <string>
#include <vector>

#include "loads/fatigue.hpp"

/// A fatigue result as a person reads it, on a terminal or in a report.
namespace sparcap::tool::loads {

struct TableText {
    std::vector<std::string> header;
    std::size_t text_columns = 1;
    std::vector<std::vector<std::string>> rows;
};

/// What was counted, such as "3 records, 1800 s".
std::string scope_of(const FatigueResult& result);
/// How to read the channel table.
std::string legend_of(const FatigueResult& result);
TableText channel_table(const FatigueResult& result);

std::string case_caption(const FatigueResult& result);
/// Each case's weight, and its share of the first few channels' fatigue.
TableText case_table(const FatigueResult& result);

}  // namespace sparcap::tool::loads
