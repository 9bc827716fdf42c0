#include "study/sensitivity/dependence.hpp"

#include <algorithm>
#include <cmath>

#include "study/distribution.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

/// Where each slice of the rising `values` ends. A few levels, as in a factorial design, each get
/// their own.
std::vector<std::size_t> slice_ends(const Vector& values) {
    const std::size_t n = values.size();
    const auto wanted = std::clamp<std::size_t>(std::lround(std::sqrt(n)), 2, 20);
    std::vector<std::size_t> levels;
    for (std::size_t i = 1; i <= n; ++i) {
        if (i == n || values[i] != values[i - 1]) levels.push_back(i);
    }
    if (levels.size() <= std::min(2 * wanted, n / 2)) return levels;
    std::vector<std::size_t> ends;
    for (std::size_t slice = 1; slice <= wanted; ++slice) {
        auto end = std::lower_bound(levels.begin(), levels.end(), slice * n / wanted);
        if (*end == n && slice < wanted && end != levels.begin()) --end;
        if (ends.empty() || *end > ends.back()) ends.push_back(*end);
    }
    return ends;
}

double squares_between(const Vector& centred, const std::vector<std::size_t>& ends) {
    double squares = 0.0;
    std::size_t first = 0;
    for (const std::size_t end : ends) {
        double sum = 0.0;
        for (std::size_t i = first; i < end; ++i) sum += centred[i];
        squares += sum * sum / static_cast<double>(end - first);
        first = end;
    }
    return squares;
}

/// An axis of a map, with each point's weight in each of its cells.
struct MapAxis {
    static constexpr std::size_t cells = 24;

    explicit MapAxis(const Vector& values) : weights(cells, values.size()) {
        const auto [least, most] = std::minmax_element(values.begin(), values.end());
        // Narrower than Scott's rule, which would flatten the peak at rated wind.
        const double width = 0.6 * sd_of(values) * std::pow(values.size(), -1.0 / 6);
        for (std::size_t cell = 0; cell < cells; ++cell) {
            centres.push_back(*least + (*most - *least) * static_cast<double>(cell) / (cells - 1));
            for (std::size_t i = 0; i < values.size(); ++i) {
                weights[cell][i] =
                    std::exp(-0.5 * std::pow((values[i] - centres[cell]) / width, 2));
            }
        }
    }
    Vector centres;
    Matrix weights;
};

}  // namespace

InputEffect effect_of(const Vector& response, const Vector& input, std::size_t shuffles,
                      Random random) {
    const double mean = mean_of(response);
    Vector inputs, centred;
    for (const std::size_t i : ascending_order(input)) {
        inputs.push_back(input[i]);
        centred.push_back(response[i] - mean);
    }
    const std::vector<std::size_t> ends = slice_ends(inputs);
    InputEffect result;
    std::ptrdiff_t first = 0;
    for (const std::size_t slice_end : ends) {
        const auto end = static_cast<std::ptrdiff_t>(slice_end);
        result.slice_inputs.push_back(mean_of({inputs.begin() + first, inputs.begin() + end}));
        result.slice_responses.push_back(mean +
                                         mean_of({centred.begin() + first, centred.begin() + end}));
        first = end;
    }
    const std::size_t n = inputs.size();
    const double total = dot(centred, centred);
    if (!(total > 1e-24 * mean * mean) || ends.size() == n) return result;

    const double between = squares_between(centred, ends);
    result.score = 1.0 - (1.0 - between / total) * static_cast<double>(n - 1) /
                             static_cast<double>(n - ends.size());
    double as_high = 1;
    for (std::size_t shuffle = 0; shuffle < shuffles; ++shuffle) {
        for (std::size_t i = n - 1; i > 0; --i) std::swap(centred[i], centred[random.below(i + 1)]);
        as_high += squares_between(centred, ends) >= between - 1e-12 * total ? 1 : 0;
    }
    result.p_value = as_high / static_cast<double>(shuffles + 1);
    return result;
}

ResponseMap map_of(const Vector& response, const Vector& x, const Vector& y) {
    const MapAxis across(x), up(y);
    ResponseMap map{across.centres, up.centres, {}};
    for (std::size_t row = 0; row < MapAxis::cells; ++row) {
        for (std::size_t column = 0; column < MapAxis::cells; ++column) {
            double weights = 0.0, sum = 0.0;
            for (std::size_t i = 0; i < response.size(); ++i) {
                const double weight = up.weights[row][i] * across.weights[column][i];
                weights += weight;
                sum += weight * response[i];
            }
            map.values.push_back(weights > 0.1 ? sum / weights : not_a_number);
        }
    }
    return map;
}

}  // namespace sparcap::tool::study
