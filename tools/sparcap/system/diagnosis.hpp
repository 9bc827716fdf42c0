#pragma once
#include <vector>

#include "system/network.hpp"
#include "system/result.hpp"

namespace sparcap::tool::system {

/// Of each of the `subjects`, events or gates, at a time when the pieces of the tree's network
/// have these `values`. Independent events cost two passes in all. Each of the others is solved
/// anew together with its module; if that takes too much work, this throws TooLarge.
std::vector<Diagnosis> diagnose(const Tree& tree, const Network& network, double time,
                                const std::vector<Chance>& values, const NodeIds& subjects);

}  // namespace sparcap::tool::system
