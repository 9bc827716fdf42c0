#pragma once
#include <string>
#include <vector>

#include "monitor/risk.hpp"

/// An assessment's doubts, in plain words.
namespace sparcap::tool {

/// For a limit that has no rate.
std::string why_no_rate(const Risk& risk, const Risk::Limit& limit);

std::vector<std::string> risk_warnings(const Risk& risk);
/// Those of them that concern the record and not the method: a trend and an outlier.
std::vector<std::string> record_warnings(const Risk& risk);

/// Such as "A, B and C", or "A, B, C, D and 10 more".
std::string listed(const std::vector<std::string>& names);

}  // namespace sparcap::tool
