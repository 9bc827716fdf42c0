#pragma once
#include <vector>

#include "system/bdd.hpp"

namespace sparcap::tool::system {

inline Chance value_of(const LargeVector<Chance>& values, Literal literal) {
    const Chance& value = values[term_of(literal)];
    return is_negated(literal) ? value.opposite() : value;
}

/// What one input does to an output. Densities are not kept.
struct Effect {
    Chance if_sound, if_failed;
    double birnbaum = 0.0;  ///< The difference between the two, summed without their common part.

    /// The effect of this one's input on what its output has the effect `outer` on.
    Effect through(const Effect& outer) const;
};

/// One finished decision diagram over independent variables, sorted by variable, deepest first.
/// No probability is found by subtraction, so tiny ones keep their precision and 0 is exact.
struct Diagram {
    LargeVector<Decision> decisions;
    Literal root = never;

    /// `values` gets the value of each decision.
    Chance evaluate(const std::vector<Chance>& variables, LargeVector<Chance>& values) const;
    /// For each literal, the probability that the path from the root passes through it.
    LargeVector<double> reach(const std::vector<Chance>& variables) const;
    /// Of every variable, in two passes over the diagram.
    std::vector<Effect> effects(const std::vector<Chance>& variables) const;
};

}  // namespace sparcap::tool::system
