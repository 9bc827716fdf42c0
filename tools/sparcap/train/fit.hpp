#pragma once
#include <cstdint>
#include <vector>

#include "train/model_file.hpp"
#include "train/recipe.hpp"
#include "train/sample.hpp"

namespace sparcap::tool {

/// A trained model of standardised outputs: for each, its bias and the sum of its parts.
struct Fit {
    std::vector<Part> parts;
    std::vector<double> biases;

    /// Adds `share` times another model, whose outputs start at `first_output` of these.
    void add(const Fit& other, double share, std::size_t first_output = 0);
    /// Through the library, in float32. Each column of `x` is a row's features.
    Predictions predict(const Matrix& x, bool with_sd = false) const;
};

/// Only a sparse Gaussian process takes several outputs.
Fit fit_recipe(const Recipe& recipe, const Sample& sample, std::uint64_t seed);

// Each of these takes one output.
Fit fit_polynomial(const Recipe& recipe, const Sample& sample);
Fit fit_trees(const Recipe& recipe, const Sample& sample, std::uint64_t seed);
Fit fit_networks(const Recipe& recipe, const Sample& sample, std::uint64_t seed);
Fit fit_svr(const Recipe& recipe, const Sample& sample, std::uint64_t seed);

/// The ridge that keeps a linear model of lagged, and so nearly collinear, signals steady.
constexpr double series_ridge = 1e-4;

}  // namespace sparcap::tool
