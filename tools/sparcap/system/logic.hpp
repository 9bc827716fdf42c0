#pragma once
#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

#include "system/tree.hpp"

namespace sparcap::tool::system {

/// Twice the index of a term, plus 1 for its negation.
using Literal = std::uint32_t;
using Literals = std::vector<Literal>;

constexpr Literal never = 0;
constexpr Literal always = 1;
constexpr std::uint32_t term_of(Literal literal) { return literal >> 1U; }
constexpr bool is_negated(Literal literal) { return (literal & 1U) != 0; }
constexpr Literal negation(Literal literal) { return literal ^ 1U; }

/// A Boolean function as a graph of terms. OR is a negated AND, so one rule serves for both.
class Logic {
public:
    enum class Operator : std::uint8_t { leaf, all, at_least, odd };
    struct Term {
        Operator op = Operator::leaf;
        std::uint32_t number = 0;  ///< A leaf's node in the tree, or the k of at_least.
        Literals inputs;
    };

    /// The function of a static `gate`, down to events and to the `leaves`, if any.
    /// A leaf of an event that has triggers stands for its failing by itself.
    Logic(const Tree& tree, NodeId gate, const std::vector<bool>& leaves = {});

    /// Rewrites the function so that it has fewer and smaller modules to solve.
    void simplify();

    Literal root() const { return root_; }
    const Term& term(std::uint32_t index) const { return terms_[index]; }
    std::size_t size() const { return terms_.size(); }
    /// The terms in use, each after its inputs.
    std::vector<std::uint32_t> inputs_first() const;
    /// For each term, whether all that lies below it is used through it alone. Leaves are modules.
    std::vector<bool> modules() const;

private:
    struct Visits;
    Literal add(Operator op, Literals inputs, std::uint32_t number = 0);
    Literal all_of(Literals inputs);
    Literal any_of(Literals inputs);
    Literal at_least(std::uint32_t count, const Literals& inputs);
    Literal odd_of(const Literals& inputs);
    Literal literal_of(const Node& gate, Literals inputs);

    void merge_nested();
    void factor_common_inputs();
    void group_companions();
    void group_independent_inputs();
    std::vector<Visits> visits() const;
    std::vector<std::uint32_t> uses() const;

    std::vector<Term> terms_{1};  ///< The first is the constant.
    std::map<std::tuple<Operator, std::uint32_t, Literals>, Literal> known_;
    Literal root_ = never;
};

}  // namespace sparcap::tool::system
