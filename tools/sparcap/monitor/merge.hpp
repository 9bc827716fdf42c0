#pragma once
#include <string>
#include <vector>

#include "monitor/results.hpp"

namespace sparcap::tool {

struct MergeOptions {
    std::vector<std::string> states;
    std::string out;
    bool independent = false;
    double hours = 1.0;
};

/// Writes the merged state, which has the configuration of the first, and returns its results.
MonitorResults merge_states(const MergeOptions& options);

}  // namespace sparcap::tool
