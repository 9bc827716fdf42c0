#pragma once
#include <cstdint>

#include "system/network.hpp"
#include "system/result.hpp"
#include "system/tree.hpp"

namespace sparcap::tool::system {

struct AnalysisOptions {
    std::uint64_t seed = 1;
    bool course = false;  ///< Whether to find the course over time, as for a plot.
    Allowance allowance;
};

/// Exact where the allowance permits, else from bounds or a simulation, whichever is closer.
/// Throws InputError for impossible evidence.
SystemResult analyse(Tree tree, const AnalysisOptions& options);

}  // namespace sparcap::tool::system
