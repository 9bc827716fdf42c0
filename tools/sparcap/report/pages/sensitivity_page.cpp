#include "report/pages/sensitivity_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "report/terminal.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool {
namespace {

using study::SensitivityResult;

constexpr double significant = 0.05;
constexpr std::size_t most_plotted_inputs = 16;

std::string title_of(const std::string& indicator) {
    const std::map<std::string, std::string> titles = {{"kl", "KL"},
                                                       {"j", "J"},
                                                       {"kl_transformed", "Transformed KL"},
                                                       {"mu", "Mean of ln damage"},
                                                       {"sigma", "Sd of ln damage"}};
    return titles.at(indicator);
}

Axis input_axis(const SensitivityResult& result, std::size_t input) {
    const std::string& unit = result.units[input];
    return linear_axis(result.inputs[input] + (unit.empty() ? "" : " (" + unit + ")"));
}

/// What a divergence is divided by, so that its largest value is 1.
double unit_of(const SensitivityResult& result, const std::string& indicator) {
    if (indicator == "mu" || indicator == "sigma") return 1.0;
    const double largest = study::quantile_of(result.indicator(indicator), 1.0);
    return largest > 0.0 ? largest : 1.0;
}

template <typename SomePlot>
void add_in_pairs(Page& page, const std::vector<SomePlot>& plots, std::size_t first) {
    for (std::size_t i = first; i < plots.size(); i += 2) {
        if (i + 1 < plots.size()) {
            page.plots(plots[i], plots[i + 1]);
        } else {
            page.plot(plots[i]);
        }
    }
}

void add_ranking(Page& page, const SensitivityResult& result, const std::string& indicator) {
    for (std::size_t i = 0; i < std::min<std::size_t>(2, result.ranking.size()); ++i) {
        const auto& [input, effect] = result.ranking[i];
        page.headline(i == 0 ? "First input" : "Second input", result.inputs[input],
                      fmt::format("score {:.3f}, p = {:.4f}{}", effect.score, effect.p_value,
                                  effect.p_value < significant ? "" : ": may be chance"));
    }
    page.section("Ranking");
    BarPlot bars(title_of(indicator) + ": the share of its variance that each input explains",
                 linear_axis("Score").from(0).including(0.1));
    for (const auto& [input, effect] : result.ranking) {
        bars.bar(result.inputs[input], effect.score,
                 fmt::format("{}, p = {:.4f}", rounded(effect.score, 3), effect.p_value))
            .highlight(effect.p_value < significant);
    }
    bars.caption(
        "Bars with p below 0.05 are marked; by chance, one idle input in twenty is. An "
        "input also scores for the effect of any that it is correlated with.");
    page.plot(bars);
}

void add_maps(Page& page, const SensitivityResult& result, const std::string& indicator) {
    const double scale = 1.0 / unit_of(result, indicator);
    std::vector<MapPlot> plots;
    for (const auto& [x, y, map] : result.maps) {
        MapPlot& plot = plots.emplace_back(
            fmt::format("{} and {}", result.inputs[x], result.inputs[y]), input_axis(result, x),
            input_axis(result, y), linear_axis(title_of(indicator)));
        plot.cells(map.x, map.y, study::scaled(map.values, scale));
        plot.points(result.input(x), result.input(y),
                    study::scaled(result.indicator(indicator), scale));
    }
    page.section("Maps");
    page.paragraph(
        "Dots are the points of the design, and the ground is their local mean. "
        "A divergence is shown as a share of its largest value.");
    page.plot(plots.front());
    add_in_pairs(page, plots, 1);
}

void add_inputs(Page& page, const SensitivityResult& result, const std::string& indicator) {
    std::vector<XyPlot> plots;
    for (const auto& [input, effect] : result.ranking) {
        if (plots.size() == most_plotted_inputs) break;
        XyPlot& plot = plots.emplace_back(result.inputs[input], input_axis(result, input),
                                          linear_axis("Share of the largest").including(0));
        for (const char* name : {"kl_transformed", "kl", "j"}) {
            const double scale = 1.0 / unit_of(result, name);
            plot.points(title_of(name), result.input(input),
                        study::scaled(result.indicator(name), scale));
            if (name != indicator) continue;
            plot.line("", effect.slice_inputs, study::scaled(effect.slice_responses, scale));
        }
    }
    page.section("The three divergences against each input");
    page.paragraph(
        fmt::format("The first {} inputs, in the order of the ranking. A line joins the "
                    "means of the slices that the score compares.",
                    plots.size()));
    add_in_pairs(page, plots, 0);
}

void add_points(Page& page, const SensitivityResult& result) {
    page.section("Points");
    XyPlot laws("The law of the damage at each point", linear_axis(title_of("mu")),
                linear_axis(title_of("sigma")));
    laws.points("", result.indicator("mu"), result.indicator("sigma"));
    laws.mark("Reference", result.reference.mu, result.reference.sigma);
    if (result.lognormal) {
        const study::Normality& check = *result.lognormal;
        page.headline("Lognormal damage", fmt::format("p = {:.3f}", check.p_value),
                      check.p_value < 0.01 ? "rejected" : "not rejected");
        XyPlot paper("Is the damage lognormal?", linear_axis("Expected, if so"),
                     linear_axis("ln damage, standardised"));
        paper.points("", check.expected, check.residuals);
        const Numbers ends{check.expected.front(), check.expected.back()};
        paper.line("", ends, ends).grey().guide();
        page.plots(laws, paper);
    } else {
        page.plot(laws);
    }
    PageTable table({"Row", "mu", "sigma", "KL", "J", "Transformed KL", "Status"});
    for (const study::DamagePoint& point : result.points) {
        const auto [kl, j, kl_transformed] = point.divergences;
        table.add({std::to_string(point.row), rounded(point.law.mu), rounded(point.law.sigma),
                   rounded(kl), rounded(j), rounded(kl_transformed),
                   point.ok() ? "" : point.status});
    }
    page.table(table);
}

}  // namespace

Page sensitivity_page(const study::SensitivityOptions& options, const SensitivityResult& result) {
    Page page("Sensitivity of fatigue damage",
              fmt::format("{} points, {} inputs", result.points.size(), result.inputs.size()));
    page.warnings(result.warnings);
    if (!result.ranking.empty()) add_ranking(page, result, options.indicator);
    page.headline("Reference", "mu " + rounded(result.reference.mu),
                  "sigma " + rounded(result.reference.sigma) + ", of ln damage");
    if (!result.maps.empty()) add_maps(page, result, options.indicator);
    if (!result.ranking.empty()) add_inputs(page, result, options.indicator);
    add_points(page, result);
    page.setting("Reference", options.reference);
    page.setting("Indicator", options.indicator);
    page.setting("Seed", std::to_string(options.seed));
    return page;
}

}  // namespace sparcap::tool
