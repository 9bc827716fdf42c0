#include "study/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "study/special.hpp"

namespace sparcap::tool::study {

std::vector<std::size_t> ascending_order(const Vector& values) {
    std::vector<std::size_t> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
    return order;
}

Vector uniform_scores(const Vector& values) {
    const std::vector<std::size_t> order = ascending_order(values);
    const std::size_t count = values.size();
    Vector scores(count);
    for (std::size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && values[order[end]] == values[order[first]]) ++end;
        const double rank = 0.5 * static_cast<double>(first + 1 + end);
        for (std::size_t i = first; i < end; ++i) {
            scores[order[i]] = rank / static_cast<double>(count + 1);
        }
    }
    return scores;
}

Vector normal_scores(const Vector& values) {
    Vector scores = uniform_scores(values);
    for (double& score : scores) score = normal_quantile(score);
    return scores;
}

Matrix correlations_of(std::vector<Vector> series) {
    for (Vector& values : series) {
        const double mean = mean_of(values);
        for (double& value : values) value -= mean;
        const double length = norm(values);
        values = scaled(values, length > 0.0 ? 1.0 / length : 0.0);
    }
    Matrix result = identity(series.size());
    for (std::size_t i = 0; i < series.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) result[i][j] = result[j][i] = dot(series[i], series[j]);
    }
    return result;
}

double sum_of(const Vector& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

double mean_of(const Vector& values) { return sum_of(values) / static_cast<double>(values.size()); }

double sd_of(const Vector& values) {
    const double mean = mean_of(values);
    double largest = 0.0;  // Dividing by it keeps the squares in range in any unit.
    for (const double value : values) largest = std::max(largest, std::fabs(value - mean));
    if (largest == 0.0) return 0.0;
    double sum = 0.0;
    for (const double value : values) sum += std::pow((value - mean) / largest, 2);
    return largest * std::sqrt(sum / static_cast<double>(values.size()));
}

double quantile_of(Vector values, double p) {
    const auto place = static_cast<std::ptrdiff_t>(p * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), values.begin() + place, values.end());
    return values[place];
}

double effective_count(const Vector& weights) {
    const double squares = dot(weights, weights);
    const double total = sum_of(weights);
    return squares > 0.0 ? total * total / squares : 0.0;
}

}  // namespace sparcap::tool::study
