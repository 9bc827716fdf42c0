#include "study/reliability/mixture.hpp"

#include <algorithm>
#include <cmath>

#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr double clear_of_noise = 3.5;  // Standard errors.

/// Keeps the values that stand out, and draws the rest to their mean as James and Stein do.
/// Returns which were kept as they were.
std::vector<bool> denoise(Vector& values, double error) {
    constexpr std::size_t fewest_to_pool = 8;
    std::vector<bool> kept(values.size(), true);
    if (values.size() < fewest_to_pool) return kept;
    const double median = quantile_of(values, 0.5);
    double count = 0.0, sum = 0.0, squares = 0.0;
    for (std::size_t j = 0; j < values.size(); ++j) {
        kept[j] = std::fabs(values[j] - median) > clear_of_noise * error;
        if (kept[j]) continue;
        ++count;
        sum += values[j];
        squares += values[j] * values[j];
    }
    const double mean = sum / count;
    const double scatter = squares / count - mean * mean;
    const double trust = scatter > error * error ? 1.0 - error * error / scatter : 0.0;
    for (std::size_t j = 0; j < values.size(); ++j) {
        if (!kept[j]) values[j] = mean + trust * (values[j] - mean);
    }
    return kept;
}

}  // namespace

Component Component::at(Vector mean, double weight) {
    Vector variance(mean.size(), 1.0);
    return {weight, std::move(mean), std::move(variance)};
}

void Component::learn(const Matrix& points, const Vector& weights, double effective_count) {
    const std::size_t size = mean.size();
    const double total = sum_of(weights);
    Vector shift(size), log_variance(size);
    for (std::size_t i = 0; i < points.rows(); ++i) {
        const double share = weights[i] / total;
        if (share < 1e-7) continue;
        for (std::size_t j = 0; j < size; ++j) {
            const double offset = points[i][j] - mean[j];
            shift[j] += share * offset;
            log_variance[j] += share * offset * offset;
        }
    }
    const double unbiased = effective_count / (effective_count - 1.0);
    for (std::size_t j = 0; j < size; ++j) {
        const double spread = unbiased * (log_variance[j] - shift[j] * shift[j]);
        log_variance[j] = std::log(std::max(spread, 1e-12)) + 1.0 / effective_count;
    }
    // The move along the mean's own direction is one number, and so is well known.
    const double length = dot(mean, mean);
    const double stretch = length > 1.0 ? dot(shift, mean) / length : 0.0;
    for (std::size_t j = 0; j < size; ++j) shift[j] -= stretch * mean[j];
    const double typical_variance = std::exp(quantile_of(log_variance, 0.5));
    denoise(shift, std::sqrt(typical_variance / effective_count));
    const std::vector<bool> alone = denoise(log_variance, std::sqrt(2.0 / effective_count));
    for (std::size_t j = 0; j < size; ++j) {
        mean[j] += stretch * mean[j] + shift[j];
        variance[j] = std::exp(log_variance[j]);
        // A density as narrow as its target has too thin tails.
        if (alone[j] && variance[j] < 1.0) variance[j] = std::min(1.0, 3.0 * variance[j]);
    }
}

Mixture::Mixture(std::vector<Component> components) : components_(std::move(components)) {
    double total = 0.0;
    for (const Component& component : components_) total += component.weight;
    for (Component& component : components_) {
        component.weight /= total;
        LogRatio ratio{std::log(component.weight), {}, {}};
        for (std::size_t j = 0; j < component.mean.size(); ++j) {
            const double variance = component.variance[j];
            ratio.linear.push_back(component.mean[j] / variance);
            ratio.square.push_back(0.5 - 0.5 / variance);
            ratio.constant -= 0.5 * (component.mean[j] * ratio.linear[j] + std::log(variance));
        }
        if (norm(ratio.square) == 0.0) ratio.square.clear();
        ratios_.push_back(std::move(ratio));
    }
}

Mixture Mixture::blended(double share, const Mixture& other) const {
    std::vector<Component> all = components_;
    for (Component& component : all) component.weight *= share;
    for (Component component : other.components_) {
        component.weight *= 1.0 - share;
        const auto twin = std::find_if(all.begin(), all.end(), [&](const Component& known) {
            return known.mean == component.mean && known.variance == component.variance;
        });
        if (twin == all.end()) {
            all.push_back(std::move(component));
        } else {
            twin->weight += component.weight;
        }
    }
    return Mixture(std::move(all));
}

Matrix Mixture::sample(std::size_t count, Random& random) const {
    const std::size_t size = components_.front().mean.size();
    Matrix points = random.normals(count, size);
    double reach = random.uniform();
    std::size_t first = 0;
    for (const Component& component : components_) {
        reach += component.weight * static_cast<double>(count);
        const std::size_t end = &component == &components_.back()
                                    ? count
                                    : std::min(count, static_cast<std::size_t>(reach));
        const double length = norm(component.mean);
        const Vector direction = scaled(component.mean, length > 0.0 ? 1.0 / length : 0.0);
        Vector sd = component.variance;
        for (double& value : sd) value = std::sqrt(value);
        for (std::size_t i = first; i < end; ++i) {
            const double along = random.normal_in_stratum(i - first, end - first) -
                                 dot(points[i], direction.data(), size);
            for (std::size_t j = 0; j < size; ++j) {
                points[i][j] = component.mean[j] + sd[j] * (points[i][j] + along * direction[j]);
            }
        }
        first = end;
    }
    return points;
}

double Mixture::split(const double* point, Vector& shares) const {
    const std::size_t size = components_.front().mean.size();
    shares.resize(size + ratios_.size());
    double* squares = shares.data() + ratios_.size();
    for (std::size_t j = 0; j < size; ++j) squares[j] = point[j] * point[j];
    for (std::size_t k = 0; k < ratios_.size(); ++k) {
        const LogRatio& ratio = ratios_[k];
        shares[k] = ratio.constant + dot(ratio.linear.data(), point, size) +
                    dot(ratio.square.data(), squares, ratio.square.size());
    }
    shares.resize(ratios_.size());
    const double largest = *std::max_element(shares.begin(), shares.end());
    double total = 0.0;
    for (double& share : shares) {
        share = share > largest - 25.0 ? std::exp(share - largest) : 0.0;
        total += share;
    }
    for (double& share : shares) share /= total;
    return std::exp(-largest) / total;
}

Vector Mixture::weights_at(const Matrix& points) const {
    Vector weights(points.rows()), shares;
    for (std::size_t i = 0; i < points.rows(); ++i) weights[i] = split(points[i], shares);
    return weights;
}

Mixture Mixture::refitted(const Matrix& points, const Vector& weights) const {
    constexpr double fewest_to_learn_from = 20.0;
    const double total = sum_of(weights);
    std::vector<Vector> owned(components_.size(), Vector(points.rows()));
    Vector shares;
    for (std::size_t i = 0; i < points.rows(); ++i) {
        split(points[i], shares);
        for (std::size_t k = 0; k < owned.size(); ++k) owned[k][i] = shares[k] * weights[i] / total;
    }
    std::vector<Component> next;
    for (std::size_t k = 0; k < owned.size(); ++k) {
        Component component = components_[k];
        component.weight = sum_of(owned[k]);
        if (component.weight < 0.01 / static_cast<double>(owned.size())) continue;
        const double count = effective_count(owned[k]);
        if (count >= fewest_to_learn_from) component.learn(points, owned[k], count);
        next.push_back(std::move(component));
    }
    return Mixture(std::move(next));
}

}  // namespace sparcap::tool::study
