#pragma once
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "system/circuit.hpp"
#include "system/diagram.hpp"

namespace sparcap::tool::system {

struct ModuleDiagram {
    std::vector<std::uint32_t> variables;  ///< The term of each.
    Diagram diagram;                       ///< Exact, or a lower bound where there is an upper one.
    std::optional<Diagram> upper;
};

// Work is counted in steps of the algorithm and not in seconds, so that results do not depend on
// the machine. Where `work` is a reference, what was used is taken from it.

/// Nothing where the work or the memory does not suffice.
std::optional<ModuleDiagram> exact_diagram(const Module& module, std::uint64_t& work);

/// The smallest of those that the orders of variables give, each with an equal share of the work.
std::optional<ModuleDiagram> smallest_diagram(const Module& module, std::uint64_t work);

/// Two functions between which the module's lies, as close as the work allows where each variable
/// has the probability that `chance_of` gives for its term.
ModuleDiagram bounding_diagrams(const Module& module,
                                const std::function<Chance(std::uint32_t)>& chance_of,
                                std::uint64_t& work);

}  // namespace sparcap::tool::system
