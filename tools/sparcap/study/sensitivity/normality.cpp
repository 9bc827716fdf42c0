#include "study/sensitivity/normality.hpp"

#include <algorithm>
#include <cmath>

#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t most_values = 10'000;
constexpr std::size_t simulations = 999;
constexpr std::size_t plotted_simulations = 20;

Vector residuals_of(const std::vector<Vector>& groups) {
    Vector residuals;
    for (const Vector& group : groups) {
        const double mean = mean_of(group), sd = sd_of(group);
        for (const double value : group) residuals.push_back((value - mean) / sd);
    }
    return residuals;
}

}  // namespace

std::optional<Normality> check_normality(const std::vector<Vector>& all, Random random) {
    std::vector<Vector> groups;
    std::size_t room = most_values;
    for (Vector group : all) {
        group.resize(std::min(group.size(), room));
        if (group.size() < 3 || quantile_of(group, 0.0) == quantile_of(group, 1.0)) continue;
        room -= group.size();
        groups.push_back(std::move(group));
    }
    if (groups.empty()) return std::nullopt;

    // The data come first, and are ranked among the simulations as one of them.
    Normality result;
    Vector cubes, fourths, normal;
    for (std::size_t trial = 0; trial <= simulations; ++trial) {
        const Vector residuals = residuals_of(groups);
        if (trial == 0) {
            result.residuals = residuals;
        } else if (trial <= plotted_simulations) {
            normal.insert(normal.end(), residuals.begin(), residuals.end());
        }
        double cube = 0.0, fourth = 0.0;
        for (const double r : residuals) {
            cube += r * r * r;
            fourth += r * r * r * r;
        }
        cubes.push_back(cube);
        fourths.push_back(fourth);
        for (Vector& group : groups) {
            for (double& value : group) value = normal_quantile(random.uniform());
        }
    }
    Vector distances(cubes.size());
    for (const Vector* moments : {&cubes, &fourths}) {
        // In groups of three the kurtosis is always the same, and only rounding would be left.
        const double mean = mean_of(*moments), sd = std::max(sd_of(*moments), 1e-3);
        for (std::size_t i = 0; i < distances.size(); ++i) {
            distances[i] += std::pow(((*moments)[i] - mean) / sd, 2);
        }
    }
    const auto as_far = std::count_if(distances.begin(), distances.end(),
                                      [&](double distance) { return distance >= distances[0]; });
    result.p_value = static_cast<double>(as_far) / static_cast<double>(distances.size());

    std::sort(result.residuals.begin(), result.residuals.end());
    std::sort(normal.begin(), normal.end());
    for (std::size_t i = plotted_simulations / 2; i < normal.size(); i += plotted_simulations) {
        result.expected.push_back(normal[i]);
    }
    return result;
}

}  // namespace sparcap::tool::study
