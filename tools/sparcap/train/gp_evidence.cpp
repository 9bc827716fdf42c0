#include "train/gp_evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "train/cholesky.hpp"

namespace sparcap::tool {
namespace {

constexpr double log_two_pi = 1.8378770664093453;
constexpr std::size_t chunk = 128;

Evidence failure() { return {NAN, {}, {}}; }

double inner(const Matrix& a, const Matrix& b) {
    return std::inner_product(a.values.begin(), a.values.end(), b.values.begin(), 0.0);
}

double trace(const Matrix& matrix) {
    double sum = 0.0;
    for (std::size_t i = 0; i < matrix.rows; ++i) sum += matrix(i, i);
    return sum;
}

/// L^-T middle L^-1, for a symmetric middle.
Matrix unwhitened(const Matrix& middle, const Cholesky& factor) {
    const Matrix right = product(middle.view(), factor.inverse_lower.view());
    return product(factor.inverse_lower.transposed(), right.view(), Structure::symmetric);
}

/// With P = L^-1 C(Z, X) and the weights W: the lower triangle of P W P', and P W y.
struct Projection {
    Matrix scatter;
    Matrix outputs;
};

Projection project(Correlations& correlations, const Cholesky& prior, const Sample& sample) {
    const std::size_t points = prior.lower.rows;
    Projection sums{{points, points}, {points, sample.y.rows}};
    Matrix p;
    Matrix y;
    for (std::size_t first = 0; first < sample.size(); first += chunk) {
        const std::size_t count = std::min(chunk, sample.size() - first);
        const Matrix& c = correlations.with(sample.x.view().some_columns(first, count));
        p.zero(points, count);
        y.zero(count, sample.y.rows);
        add_product(p, prior.inverse_lower.view(), c.view(), Structure::lower_left);
        for (std::size_t i = 0; i < count; ++i) {
            const double root = std::sqrt(sample.weights[first + i]);
            for (std::size_t m = 0; m < points; ++m) p(m, i) *= root;
            for (std::size_t o = 0; o < y.columns; ++o) y(i, o) = root * sample.y(o, first + i);
        }
        add_product(sums.scatter, p.view(), p.transposed(), Structure::symmetric);
        add_product(sums.outputs, p.view(), y.view());
    }
    return sums;
}

/// Adds the bound's slope through C(Z, X), whose column i is w_i (pull c_i + a r_i / n).
/// Returns the sum of w_i r_i^2 / n.
double add_data_gradient(Correlations& correlations, const Matrix& pull, const Sample& sample,
                         const GpParameters& parameters, Evidence& evidence) {
    const Matrix& a = evidence.posterior.weights;
    const double precision = 1.0 / evidence.posterior.noise;
    double misfit = 0.0;
    Matrix slope;
    for (std::size_t first = 0; first < sample.size(); first += chunk) {
        const std::size_t count = std::min(chunk, sample.size() - first);
        const Matrix& c = correlations.with(sample.x.view().some_columns(first, count));
        const Matrix means = product(a.transposed(), c.view());
        slope.zero(c.rows, count);
        add_product(slope, pull.view(), c.view());
        for (std::size_t i = 0; i < count; ++i) {
            const double weight = sample.weights[first + i];
            for (std::size_t m = 0; m < c.rows; ++m) slope(m, i) *= weight;
            for (std::size_t o = 0; o < a.columns; ++o) {
                const double residual = sample.y(o, first + i) - means(o, i);
                const double force = weight * precision * residual;
                misfit += force * residual;
                for (std::size_t m = 0; m < c.rows; ++m) slope(m, i) += a(m, o) * force;
            }
        }
        correlations.add_gradient(slope, evidence.gradient.data(),
                                  &evidence.gradient[parameters.points_index()], 1.0);
    }
    return misfit;
}

}  // namespace

Kernel GpParameters::kernel() const {
    Kernel result{kind, std::vector<double>(features)};
    for (std::size_t f = 0; f < features; ++f) result.scales[f] = std::exp(values[f]);
    return result;
}

Evidence exact_evidence(const GpParameters& parameters, const Sample& sample) {
    const std::size_t rows = sample.size();
    const double signal = std::exp(parameters.values[parameters.signal_index()]);
    const double noise = std::exp(parameters.values[parameters.noise_index()]);
    Correlations correlations(parameters.kernel(), sample.x.view());
    Matrix covariance = correlations.with(sample.x.view());
    for (std::size_t i = 0; i < rows; ++i) {
        covariance(i, i) += parameters.jitter + noise / (signal * sample.weights[i]);
    }
    std::optional<Cholesky> factor = Cholesky::of(std::move(covariance));
    if (!factor) return failure();
    const Matrix a = factor->solve(sample.y.transposed());
    const double misfit = inner(a, sample.y) / signal;

    Evidence evidence{0.0, std::vector<double>(parameters.values.size()), {}};
    const auto count = static_cast<double>(rows);
    evidence.value =
        -0.5 * (misfit + count * (log_two_pi + std::log(signal))) - factor->half_log_determinant();
    Matrix slope = factor->inverse();
    double by_noise = 0.0;
    for (std::size_t j = 0; j < rows; ++j) {
        const double scaled = a(j, 0) / signal;
        for (std::size_t i = 0; i < rows; ++i) slope(i, j) = 0.5 * (a(i, 0) * scaled - slope(i, j));
        by_noise += slope(j, j) * noise / (signal * sample.weights[j]);
    }
    evidence.gradient[parameters.noise_index()] = by_noise;
    evidence.gradient[parameters.signal_index()] = 0.5 * (misfit - count) - by_noise;
    correlations.add_gradient(slope, evidence.gradient.data(), nullptr, 0.0);
    evidence.posterior = {parameters.kernel(), sample.x, a, signal,
                          noise + signal * parameters.jitter};
    evidence.posterior.factors.push_back(std::move(factor->lower));
    return evidence;
}

// With the correlations C, L L' = C(Z, Z) + jitter, P = L^-1 C(Z, X) and the weights W:
//   B = I + (s / n) P W P'    v = (s / n) B^-1 P W y    a = L^-T v    r = y - C(X, Z) a
//   bound = log N(y | 0, s P'P + n / W) - lost / 2      lost = (s / n) tr(W - P W P')
Evidence sparse_bound(const GpParameters& parameters, const Sample& sample) {
    const std::size_t features = parameters.features;
    const std::size_t points = (parameters.values.size() - parameters.points_index()) / features;
    const double signal = std::exp(parameters.values[parameters.signal_index()]);
    const double noise = std::exp(parameters.values[parameters.noise_index()]);
    const double ratio = signal / noise;
    const auto outputs = static_cast<double>(sample.y.rows);
    Matrix z(features, points);
    std::copy_n(&parameters.values[parameters.points_index()], z.values.size(), z.values.begin());

    Correlations correlations(parameters.kernel(), z.view());
    Matrix among_points = correlations.with(z.view());
    for (std::size_t m = 0; m < points; ++m) among_points(m, m) += parameters.jitter;
    const std::optional<Cholesky> prior = Cholesky::of(std::move(among_points));
    if (!prior) return failure();
    const Projection sums = project(correlations, *prior, sample);
    Matrix b(points, points);
    for (std::size_t j = 0; j < points; ++j) {
        for (std::size_t i = j; i < points; ++i) b(j, i) = b(i, j) = ratio * sums.scatter(i, j);
        b(j, j) += 1.0;
    }
    const std::optional<Cholesky> posterior = Cholesky::of(b);
    if (!posterior) return failure();
    Matrix v = posterior->solve(sums.outputs.view());
    for (double& value : v.values) value *= ratio;

    Evidence evidence{0.0,
                      std::vector<double>(parameters.values.size()),
                      {parameters.kernel(),
                       z,
                       product(prior->inverse_lower.transposed(), v.view()),
                       signal,
                       noise,
                       {prior->lower, posterior->lower}}};
    const Matrix b_inverse = posterior->inverse();
    Matrix pull(points, points);
    Matrix push = product(v.view(), v.transposed());
    for (std::size_t j = 0; j < points; ++j) {
        for (std::size_t i = 0; i < points; ++i) {
            const double identity = i == j ? 1.0 : 0.0;
            const double learnt = identity - b_inverse(i, j);
            pull(i, j) = outputs * ratio * learnt;
            push(i, j) = 0.5 * (outputs * (learnt + identity - b(i, j)) - push(i, j) / signal);
        }
    }
    const double misfit =
        add_data_gradient(correlations, unwhitened(pull, *prior), sample, parameters, evidence);
    Matrix slope = unwhitened(push, *prior);
    correlations.with(z.view());
    // An inducing point is on both sides of C(Z, Z).
    correlations.add_gradient(slope, evidence.gradient.data(),
                              &evidence.gradient[parameters.points_index()], 2.0);

    double total_weight = 0.0;
    double log_precisions = 0.0;
    for (const double weight : sample.weights) {
        total_weight += weight;
        log_precisions += std::log(weight / noise) - log_two_pi;
    }
    const double lost = ratio * (total_weight - trace(sums.scatter));
    const double roughness = inner(v, v) / signal;
    const double used = static_cast<double>(points) - trace(b_inverse) + lost;
    evidence.value = outputs * (0.5 * (log_precisions - lost) - posterior->half_log_determinant()) -
                     0.5 * (misfit + roughness);
    evidence.gradient[parameters.signal_index()] = 0.5 * (roughness - outputs * used);
    evidence.gradient[parameters.noise_index()] =
        0.5 * (misfit + outputs * (used - static_cast<double>(sample.size())));
    return evidence;
}

}  // namespace sparcap::tool
