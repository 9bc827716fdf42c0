#pragma once
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// Quantities that follow from some of a study's variables: a trained model's, or a solver's.
struct Responses {
    std::string source;               ///< For messages.
    std::vector<std::size_t> inputs;  ///< Indices of variables.
    std::vector<std::string> outputs;
    Vector errors;  ///< A model's cross-validated RMSE of each.

    /// From a row of inputs for each point, a row of the `wanted` outputs.
    std::function<Matrix(const Matrix& points, const std::vector<std::size_t>& wanted)> evaluate;
    /// Which points lie where the model was trained. Empty for a solver.
    std::function<std::vector<bool>(const Matrix& points)> in_domain;

    bool is_solver() const { return !in_domain; }
};

}  // namespace sparcap::tool::study
