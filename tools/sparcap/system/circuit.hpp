#pragma once
#include <cstdint>
#include <vector>

#include "system/logic.hpp"

namespace sparcap::tool::system {

/// One term of a Logic, down to the terms that count as its variables.
struct Module {
    const Logic& logic;
    std::uint32_t root;
    const std::vector<bool>& is_variable;  ///< For each term; ignored for the root.
};

/// A module's terms, numbered anew with inputs first.
struct Circuit {
    explicit Circuit(const Module& module);

    std::uint32_t root() const { return static_cast<std::uint32_t>(terms.size() - 1); }
    bool is_leaf(std::size_t index) const { return terms[index].inputs.empty(); }
    bool is_one_gate() const { return variable_count + 1 >= terms.size(); }

    std::vector<Logic::Term> terms;  ///< A leaf's number is its term in the Logic.
    std::vector<std::uint32_t> uses;
    std::size_t variable_count = 0;
};

/// The leaves of a circuit, from the top of a diagram down.
using Order = std::vector<std::uint32_t>;

/// No one rule orders every tree well, and a bad order can cost a thousand times more.
std::vector<Order> candidate_orders(const Circuit& circuit);

}  // namespace sparcap::tool::system
