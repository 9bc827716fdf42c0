#include "study/reliability/kriging.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "study/statistics.hpp"
#include "train/gp_evidence.hpp"
#include "train/minimise.hpp"

namespace sparcap::tool::study {
namespace {

constexpr double jitter = 1e-11;

/// The training code keeps a point in each column, which is the same order in memory.
MatrixView<double> as_columns(const Matrix& points, std::size_t first, std::size_t count) {
    return {points[first], points.columns(), count, 1, points.columns()};
}

/// Returns the evidence at the best parameters found; minus infinity if there are none.
double maximise_evidence(GpParameters& parameters, const Sample& sample, int evaluations) {
    Bounds bounds{Vector(parameters.features, std::log(1e-3)),
                  Vector(parameters.features, std::log(5.0))};
    bounds.low.insert(bounds.low.end(), {std::log(0.1), std::log(1e-10)});
    bounds.high.insert(bounds.high.end(), {std::log(1e5), std::log(0.1)});
    const auto count = static_cast<double>(sample.size());
    GpParameters trial = parameters;
    const auto loss = [&](const double* at, double* gradient) {
        std::copy_n(at, trial.values.size(), trial.values.begin());
        const Evidence evidence = exact_evidence(trial, sample);
        for (std::size_t i = 0; i < evidence.gradient.size(); ++i)
            gradient[i] = -evidence.gradient[i] / count;
        return 20.0 - evidence.value / count;  // Kept from 0 for the sake of a relative tolerance.
    };
    minimise(loss, parameters.values, evaluations, bounds);
    const double value = exact_evidence(parameters, sample).value;
    return std::isnan(value) ? -HUGE_VAL : value;
}

GpParameters best_of_all_kernels(GpParameters best, double evidence, const Sample& sample) {
    for (const PartKind kind :
         {PartKind::squared_exponential, PartKind::matern52, PartKind::matern32}) {
        const auto features = static_cast<double>(sample.x.rows);
        GpParameters fresh{kind, sample.x.rows,
                           Vector(sample.x.rows, std::log(0.3 / std::sqrt(features))), jitter};
        fresh.values.insert(fresh.values.end(), {std::log(3.0), std::log(1e-6)});
        const double value = maximise_evidence(fresh, sample, 40);
        if (value <= evidence) continue;
        evidence = value;
        best = fresh;
    }
    return best;
}

/// By forward substitution, a column of the result at a time.
tool::Matrix inverse_of_lower(const tool::Matrix& lower) {
    tool::Matrix inverse(lower.rows, lower.rows);
    for (std::size_t j = 0; j < lower.rows; ++j) {
        inverse(j, j) = 1.0;
        for (std::size_t k = j; k < lower.rows; ++k) {
            inverse(k, j) /= lower(k, k);
            for (std::size_t i = k + 1; i < lower.rows; ++i)
                inverse(i, j) -= lower(i, k) * inverse(k, j);
        }
    }
    return inverse;
}

}  // namespace

struct Kriging::State {
    GpParameters parameters;
    std::size_t size_at_last_choice = 0;
    double offset = 0.0, scale = 0.0;
    KernelExpansion posterior;
    tool::Matrix whitener;
};

Kriging::Kriging() : state_(std::make_unique<State>()) {}
Kriging::Kriging(Kriging&&) noexcept = default;
Kriging::~Kriging() = default;

void Kriging::fit(const Matrix& points, const Vector& values) {
    State& state = *state_;
    state.offset = mean_of(values);
    state.scale = sd_of(values);
    if (state.scale == 0.0) return;
    const std::size_t count = values.size();
    Sample sample{{points.columns(), count}, {1, count}, Vector(count, 1.0)};
    std::copy_n(points[0], sample.x.values.size(), sample.x.values.begin());
    for (std::size_t i = 0; i < count; ++i)
        sample.y(0, i) = (values[i] - state.offset) / state.scale;

    const double evidence =
        state.size_at_last_choice == 0 ? -HUGE_VAL : maximise_evidence(state.parameters, sample, 6);
    if (std::isinf(evidence) || count * 5 >= state.size_at_last_choice * 6) {
        state.parameters = best_of_all_kernels(state.parameters, evidence, sample);
        state.size_at_last_choice = count;
    }
    if (!state.parameters.values.empty())
        state.posterior = exact_evidence(state.parameters, sample).posterior;
    if (state.posterior.factors.empty())
        fail("--method active: a Gaussian process cannot be fitted to the margins");
    state.whitener = inverse_of_lower(state.posterior.factors.front());
}

Kriging::Prediction Kriging::predict(const Matrix& points, bool with_sd) const {
    constexpr std::size_t block = 64;
    const State& state = *state_;
    Prediction prediction{Vector(points.rows(), state.offset), Vector(points.rows())};
    if (state.scale == 0.0) return prediction;
    Correlations correlations(state.posterior.kernel, state.posterior.centres.view());
    for (std::size_t first = 0; first < points.rows(); first += block) {
        const std::size_t count = std::min(block, points.rows() - first);
        const tool::Matrix& near = correlations.with(as_columns(points, first, count));
        const tool::Matrix white =
            with_sd ? product(state.whitener.view(), near.view(), Structure::lower_left)
                    : tool::Matrix();
        for (std::size_t i = 0; i < count; ++i) {
            prediction.mean[first + i] +=
                state.scale * dot(near.column(i), state.posterior.weights.column(0), near.rows);
            if (!with_sd) continue;
            const double unexplained = 1.0 - dot(white.column(i), white.column(i), white.rows);
            prediction.sd[first + i] =
                state.scale * std::sqrt(state.posterior.signal * std::max(unexplained, 1e-15));
        }
    }
    return prediction;
}

}  // namespace sparcap::tool::study
