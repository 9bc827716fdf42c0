// Support vector regression, by coordinate descent on its dual.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "train/fit.hpp"
#include "train/kernel.hpp"
#include "train/wide_vectors.hpp"

namespace sparcap::tool {
namespace {

constexpr double tube = 0.05;  // Errors below this many standard deviations cost nothing.
constexpr double tolerance = 2e-3;
constexpr int most_sweeps = 150;

/// The correlations plus 1. The constant stands for the bias, which spares the dual its equality
/// constraint.
BasicMatrix<float> gram_matrix(const Kernel& kernel, const Matrix& x) {
    Correlations correlations(kernel, x.view());
    BasicMatrix<float> gram(x.columns, x.columns);
    for (std::size_t j = 0; j < x.columns; ++j) {
        const Matrix& column = correlations.with(x.view().some_columns(j, 1));
        for (std::size_t i = 0; i < x.columns; ++i) {
            gram(i, j) = static_cast<float>(column(i, 0) + 1.0);
        }
    }
    return gram;
}

std::vector<double> solve_dual(const BasicMatrix<float>& gram, const Sample& sample, double c,
                               Draws draws) {
    const std::size_t count = sample.size();
    std::vector<double> weights(count);
    std::vector<double> residuals = sample.y.values;
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    double largest_step = HUGE_VAL;
    for (int sweep = 0; sweep < most_sweeps && largest_step > tolerance; ++sweep) {
        largest_step = 0.0;
        for (std::size_t k = 0; k < count; ++k) {
            std::swap(order[k], order[k + draws.below(count - k)]);
            const std::size_t j = order[k];
            const double free = weights[j] * gram(j, j) + residuals[j];
            const double size =
                std::clamp((std::abs(free) - tube) / gram(j, j), 0.0, c * sample.weights[j]);
            const double step = std::copysign(size, free) - weights[j];
            if (step == 0.0) continue;
            weights[j] = std::copysign(size, free);
            largest_step = std::max(largest_step, std::abs(step));
            with_wide_vectors([column = gram.column(j), to = residuals.data(), step, count] {
                for (std::size_t i = 0; i < count; ++i) to[i] -= step * column[i];
            });
        }
    }
    return weights;
}

}  // namespace

Fit fit_svr(const Recipe& recipe, const Sample& sample, std::uint64_t seed) {
    const Sample kept = sample.thinned(recipe.size);
    const std::size_t features = kept.x.rows;
    const Kernel kernel{
        PartKind::squared_exponential,
        std::vector(features, std::sqrt(recipe.sharpness / static_cast<double>(features)))};
    const std::vector<double> weights =
        solve_dual(gram_matrix(kernel, kept.x), kept, 1.0 / recipe.penalty, Draws(seed));

    std::vector<std::size_t> support;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (weights[i] != 0.0) support.push_back(i);
    }
    Fit fit{{}, {std::accumulate(weights.begin(), weights.end(), 0.0)}};
    if (support.empty()) return fit;
    KernelExpansion expansion{kernel, kept.subset(support).x, {support.size(), 1}};
    for (std::size_t i = 0; i < support.size(); ++i) expansion.weights(i, 0) = weights[support[i]];
    fit.parts.push_back(expansion.to_part(false));
    return fit;
}

}  // namespace sparcap::tool
