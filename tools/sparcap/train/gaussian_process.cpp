#include "train/gaussian_process.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/error.hpp"
#include "train/fit.hpp"
#include "train/gp_evidence.hpp"
#include "train/minimise.hpp"

namespace sparcap::tool {
namespace {

using EvidenceOf = Evidence (*)(const GpParameters&, const Sample&);

/// How far float32 may be from double, in standard deviations of the output.
constexpr double float_tolerance = 5e-4;

/// The scale of a length of sqrt(features), at which two typical rows still correlate.
double typical_log_scale(PartKind kind, std::size_t features) {
    const double square = kind == PartKind::matern52 ? 5 : kind == PartKind::matern32 ? 3 : 0.5;
    return 0.5 * std::log(square / static_cast<double>(features));
}

void optimise(EvidenceOf evidence_of, GpParameters& parameters, const Sample& sample, int steps) {
    // A wide prior on each log scale keeps a few rows from choosing an absurd one.
    constexpr double prior_precision = 0.25;
    // An inducing point moves the bound far less than a scale does; L-BFGS likes them alike.
    constexpr double point_step = 4.0;
    const std::size_t first_point = parameters.points_index();
    const auto step_of = [&](std::size_t i) { return i < first_point ? 1.0 : point_step; };
    const double typical = typical_log_scale(parameters.kind, parameters.features);
    const double per_value = 1.0 / static_cast<double>(sample.y.values.size());

    std::vector<double> point = parameters.values;
    for (std::size_t i = 0; i < point.size(); ++i) point[i] /= step_of(i);
    const auto move_to = [&](const double* at) {
        for (std::size_t i = 0; i < point.size(); ++i) parameters.values[i] = at[i] * step_of(i);
    };
    const auto loss = [&](const double* at, double* gradient) {
        move_to(at);
        Evidence evidence = evidence_of(parameters, sample);
        if (std::isnan(evidence.value)) return evidence.value;
        for (std::size_t f = 0; f < parameters.features; ++f) {
            evidence.value -= 0.5 * prior_precision * (at[f] - typical) * (at[f] - typical);
            evidence.gradient[f] -= prior_precision * (at[f] - typical);
        }
        for (std::size_t i = 0; i < point.size(); ++i) {
            gradient[i] = -evidence.gradient[i] * step_of(i) * per_value;
        }
        // The offset keeps the loss from zero, so that a relative tolerance means something.
        return 10.0 - evidence.value * per_value;
    };
    Bounds bounds{std::vector(point.size(), -HUGE_VAL), std::vector(point.size(), HUGE_VAL)};
    const auto limit = [&](std::size_t i, double low, double high) {
        bounds.low[i] = std::log(low);
        bounds.high[i] = std::log(high);
    };
    for (std::size_t f = 0; f < parameters.features; ++f) limit(f, 1e-4, 1e2);
    limit(parameters.signal_index(), 1e-4, 1e3);
    limit(parameters.noise_index(), 1e-7, 10.0);
    minimise(loss, point, steps, bounds);
    move_to(point.data());
}

Sample unweighted(Sample sample) {
    std::fill(sample.weights.begin(), sample.weights.end(), 1.0);
    return sample;
}

/// Starts from an exact process on a few rows: it is cheap, and avoids the sparse bound's habit of
/// explaining everything as noise. A joint model averages its outputs' answers.
GpParameters first_guess(PartKind kind, const Sample& sample) {
    const std::size_t features = sample.x.rows;
    const Sample few = unweighted(sample.thinned(300));
    GpParameters mean{kind, features, std::vector<double>(features + 2)};
    for (std::size_t output = 0; output < few.y.rows; ++output) {
        Sample one{few.x, {1, few.size()}, few.weights};
        for (std::size_t i = 0; i < few.size(); ++i) one.y(0, i) = few.y(output, i);
        GpParameters guess{kind, features,
                           std::vector(features, typical_log_scale(kind, features))};
        guess.values.insert(guess.values.end(), {0.0, std::log(0.1)});
        optimise(exact_evidence, guess, one, 35);
        for (std::size_t i = 0; i < mean.values.size(); ++i) {
            mean.values[i] += guess.values[i] / static_cast<double>(few.y.rows);
        }
    }
    return mean;
}

/// Appends the rows that the earlier ones explain least: a pivoted Cholesky factorisation.
/// Returns the share of the signal's variance that they leave unexplained.
double choose_points(GpParameters& parameters, const Matrix& x, std::size_t most) {
    Correlations correlations(parameters.kernel(), x.view());
    std::vector<double> unexplained(x.columns, 1.0);
    std::vector<std::vector<double>> factor;
    while (factor.size() < most) {
        const auto worst = std::max_element(unexplained.begin(), unexplained.end());
        if (*worst < 1e-10) break;
        const auto pivot = static_cast<std::size_t>(worst - unexplained.begin());
        const double inverse_root = 1.0 / std::sqrt(*worst);
        parameters.values.insert(parameters.values.end(), x.column(pivot), x.column(pivot + 1));
        std::vector<double> column = correlations.with(x.view().some_columns(pivot, 1)).values;
        for (const std::vector<double>& earlier : factor) {
            for (std::size_t i = 0; i < x.columns; ++i) column[i] -= earlier[i] * earlier[pivot];
        }
        for (std::size_t i = 0; i < x.columns; ++i) {
            column[i] *= inverse_root;
            unexplained[i] -= column[i] * column[i];
        }
        factor.push_back(std::move(column));
    }
    const double total = std::accumulate(unexplained.begin(), unexplained.end(), 0.0);
    return std::max(total, 0.0) / static_cast<double>(x.columns);
}

/// Tried at rows and between them.
bool survives_float32(const KernelExpansion& gp, const Sample& sample) {
    Matrix probes = sample.thinned(256).x;
    for (std::size_t i = 1; i < probes.columns; i += 2) {
        for (std::size_t f = 0; f < probes.rows; ++f) {
            probes(f, i) = static_cast<float>(0.5 * (probes(f, i) + probes(f, i / 2)));
        }
    }
    const Fit fit{{gp.to_part(false)}, std::vector<double>(sample.y.rows)};
    const std::vector<double> wanted = gp.means(probes).values;
    const std::vector<float> got = fit.predict(probes).means;
    return std::equal(wanted.begin(), wanted.end(), got.begin(),
                      [](double a, double b) { return std::abs(a - b) <= float_tolerance; });
}

/// Raises the jitter until the factorisations succeed and float32 agrees with double.
KernelExpansion finish(EvidenceOf evidence_of, GpParameters parameters, const Sample& sample) {
    for (; parameters.jitter < 10.0; parameters.jitter *= 4) {
        Evidence evidence = evidence_of(parameters, sample);
        if (!std::isnan(evidence.value) && survives_float32(evidence.posterior, sample)) {
            return std::move(evidence.posterior);
        }
    }
    fail("a Gaussian process cannot be fitted to these values; try another --model");
}

}  // namespace

KernelExpansion train_gaussian_process(const Recipe& recipe, const Sample& sample) {
    GpParameters parameters = first_guess(recipe.kernel, sample);
    if (recipe.family == Family::gp) {
        const Sample kept = sample.thinned(recipe.size);
        optimise(exact_evidence, parameters, kept.thinned(1000), 20);
        return finish(exact_evidence, parameters, kept);
    }
    // Most of the way is covered on a part of the rows.
    const Sample some = unweighted(sample.thinned(std::max<std::size_t>(2000, 8 * recipe.size)));
    const double lost = choose_points(parameters, some.x, recipe.size) + 10 * parameters.jitter;
    // With less noise than the points lose, the first step would leap to calling everything noise.
    double& log_noise = parameters.values[parameters.noise_index()];
    log_noise = std::max(log_noise, parameters.values[parameters.signal_index()] + std::log(lost));
    optimise(sparse_bound, parameters, some, 70);
    optimise(sparse_bound, parameters, sample.thinned(20'000), 30);
    return finish(sparse_bound, parameters, sample);
}

}  // namespace sparcap::tool
