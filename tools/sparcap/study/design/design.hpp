#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "study/matrix.hpp"
#include "study/random.hpp"
#include "study/variables.hpp"

namespace sparcap::tool::study {

inline const std::vector<std::string> design_methods = {"lhs", "sobol", "random"};

struct DesignOptions {
    std::uint64_t points = 0;
    std::string method = "lhs";  ///< One of design_methods.
    std::uint64_t seed = default_seed;
};

/// A row for each point and a column for each variable, in the variables' own units.
/// Without correlations, a larger Sobol or random design begins with the smaller one.
/// Throws InputError for more than 50 million values.
Matrix make_design(const Variables& variables, const DesignOptions& options);

/// The first points of Sobol's sequence in the unit cube, under Owen's scrambling.
Matrix scrambled_sobol(std::size_t points, std::size_t dimension, const Random& random);

}  // namespace sparcap::tool::study
