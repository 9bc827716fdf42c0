#include "study/sensitivity/sensitivity.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/parallel.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t least_points_to_rank = 6;

LogDamage<double> reference_of(const SensitivityResult& result, const std::string& choice) {
    if (lower_case(choice) == "min") {
        return {quantile_of(result.indicator("mu"), 0.0),
                quantile_of(result.indicator("sigma"), 0.0)};
    }
    std::size_t row = 0;
    const char* end = choice.data() + choice.size();
    if (std::from_chars(choice.data(), end, row).ptr != end || row < 1 ||
        row > result.point_of_row.size()) {
        fail("--reference: must be 'min' or a row from 1 to {}, not '{}'",
             result.point_of_row.size(), choice);
    }
    const DamagePoint& point = result.points[result.point_of_row[row - 1]];
    if (!point.ok()) fail("--reference: row {} has the status '{}'", row, point.status);
    return point.law;
}

void warn_about_points(SensitivityResult& result) {
    std::map<std::string, std::vector<std::size_t>> rows;
    for (const DamagePoint& point : result.points) {
        if (!point.ok()) rows[point.status].push_back(point.row);
    }
    const std::map<std::string, std::string> causes = {{"missing", "a value is missing"},
                                                       {"no_damage", "there is no damage"},
                                                       {"no_scatter", "sigma is 0"},
                                                       {"too_few_seeds", "there is only one seed"}};
    for (const auto& [status, list] : rows) {
        result.warnings.push_back(
            fmt::format("{} of {} points, the first in row {}, have no divergence and are not "
                        "ranked: {}",
                        list.size(), result.points.size(), list.front(), causes.at(status)));
    }
}

void rank_inputs(const SensitivityOptions& options, SensitivityResult& result) {
    const Vector response = result.indicator(options.indicator);
    if (response.size() < least_points_to_rank) {
        result.warnings.push_back(fmt::format("a ranking needs at least {} points, not {}",
                                              least_points_to_rank, response.size()));
        return;
    }
    for (std::size_t i = 0; i < result.inputs.size(); ++i) {
        const Vector values = result.input(i);
        if (quantile_of(values, 0.0) < quantile_of(values, 1.0)) {
            result.ranking.push_back({i, {}});
        } else {
            result.warnings.push_back(
                fmt::format("'{}' is constant, and is not ranked", result.inputs[i]));
        }
    }
    const std::size_t work = response.size() * result.ranking.size();
    const std::size_t shuffles = work <= 20'000 ? 9999 : work <= 1'000'000 ? 999 : 99;
    run_in_parallel(result.ranking.size(), options.threads, [&](std::size_t i) {
        RankedInput& entry = result.ranking[i];
        entry.effect =
            effect_of(response, result.input(entry.input), shuffles, Random(options.seed));
    });
    std::stable_sort(
        result.ranking.begin(), result.ranking.end(),
        [](const RankedInput& a, const RankedInput& b) { return a.effect.score > b.effect.score; });
    for (RankedInput& entry : result.ranking) {
        entry.effect.score = std::max(entry.effect.score, 0.0);
    }
    for (std::size_t b = 1; b < std::min<std::size_t>(3, result.ranking.size()); ++b) {
        for (std::size_t a = 0; a < b; ++a) {
            const std::size_t x = result.ranking[a].input, y = result.ranking[b].input;
            result.maps.push_back({x, y, map_of(response, result.input(x), result.input(y))});
        }
    }
}

void check_lognormal(const SensitivityOptions& options, SensitivityResult& result) {
    std::vector<Vector> groups;
    groups.reserve(result.points.size());
    for (const DamagePoint& point : result.points) groups.push_back(point.log_damages);
    result.lognormal = check_normality(groups, Random(options.seed).stream(1));
    if (!result.lognormal) {
        result.warnings.emplace_back("checking that the damage is lognormal takes 3 seeds a point");
    } else if (result.lognormal->p_value < 0.01) {
        result.warnings.push_back(fmt::format(
            "the damage is not lognormal (p = {:.3f}), so the divergences are only a guide",
            result.lognormal->p_value));
    }
}

}  // namespace

Vector SensitivityResult::indicator(const std::string& name) const {
    const auto place = std::find(indicators.begin(), indicators.end(), name) - indicators.begin();
    Vector values;
    for (const DamagePoint& point : points) {
        const auto [kl, j, kl_transformed] = point.divergences;
        const double all[] = {kl, j, kl_transformed, point.law.mu, point.law.sigma};
        if (point.ok()) values.push_back(all[place]);
    }
    return values;
}

Vector SensitivityResult::input(std::size_t index) const {
    Vector values;
    for (const DamagePoint& point : points) {
        if (point.ok()) values.push_back(point.inputs[index]);
    }
    return values;
}

SensitivityResult analyse_sensitivity(const SensitivityOptions& options) {
    SensitivityResult result{read_damage_points(options.table), {}, {}, {}, {}};
    warn_about_points(result);
    if (result.indicator("mu").empty()) {
        fail("{}: no point can be compared{}", options.table.path,
             result.warnings.empty() ? "" : "; " + result.warnings.back());
    }
    result.reference = reference_of(result, options.reference);
    for (DamagePoint& point : result.points) {
        if (point.ok() && (compare(result.reference, point.law, point.divergences) != Status::ok ||
                           point.divergences.j > 1e100)) {
            fail("{}: row {}: mu {} and sigma {} are too far from the reference's {} and {}",
                 options.table.path, point.row, point.law.mu, point.law.sigma, result.reference.mu,
                 result.reference.sigma);
        }
    }
    rank_inputs(options, result);
    if (!options.table.damage.empty()) check_lognormal(options, result);
    return result;
}

}  // namespace sparcap::tool::study
