#include "report/pages/reliability_page.hpp"

#include <map>

#include "report/pages/study_tables.hpp"

namespace sparcap::tool {
namespace {

using study::LimitStateResult;
using study::ReliabilityResult;

std::string method_text(const std::string& method) {
    const std::map<std::string, std::string> names = {{"mc", "Monte Carlo"},
                                                      {"form", "FORM"},
                                                      {"importance", "importance sampling"},
                                                      {"subset", "subset simulation"},
                                                      {"active", "active learning"}};
    return names.at(method);
}

void add_headlines(Page& page, const ReliabilityResult& result) {
    const study::Probability& system = result.system;
    if (system.pf == 0.0 && system.high > 0.0) {
        page.headline("Probability of failure", "below " + rounded(system.high, 3),
                      "no failure was found");
        page.headline("Reliability index", "above " + beta_text(system.high));
        return;
    }
    const bool bounded = !std::isnan(system.low);
    page.headline("Probability of failure", rounded(system.pf, 3),
                  bounded ? rounded(system.low, 3) + " to " + rounded(system.high, 3) + ", at 95 %"
                          : "an approximation, with no interval");
    page.headline("Reliability index", beta_text(system.pf),
                  bounded ? beta_text(system.high) + " to " + beta_text(system.low) : "");
    if (result.limit_states.size() > 1 && system.pf > 0.0) {
        const LimitStateResult& leading = result.leading_state();
        page.headline("Leading limit state", share_text(leading.share), leading.name);
    }
    if (const std::vector<std::size_t> order = result.leading_inputs(); !order.empty()) {
        const study::InputImportance& input = result.inputs[order.front()];
        page.headline("Leading input", share_text(input.importance), input.name);
    }
}

BarPlot state_plot(const ReliabilityResult& result) {
    std::vector<LimitStateResult> states = result.limit_states;
    std::stable_sort(states.begin(), states.end(), [](const auto& a, const auto& b) {
        return a.probability.pf > b.probability.pf;
    });
    BarPlot plot("Each limit state alone", log_axis("Probability of failure").decades(8));
    for (const LimitStateResult& state : states) {
        const study::Probability& p = state.probability;
        BarPlot::Bar& bar = plot.bar(state.name, p.pf);
        if (p.low > 0.0) bar.interval(p.low, p.high);
    }
    return plot;
}

BarPlot dependence_plot(const ReliabilityResult& result) {
    BarPlot plot("The system, under four views of dependence",
                 linear_axis("Probability of failure").from(0.0));
    bool first = true;
    for (const auto& [view, pf] : dependence_views(result)) {
        plot.bar(view, pf).highlight(std::exchange(first, false));
    }
    plot.caption(
        "The first is the answer. The others combine the limit states' own probabilities, and "
        "show what assuming a dependence would give.");
    return plot;
}

BarPlot importance_plot(const ReliabilityResult& result) {
    BarPlot plot("Importance", linear_axis("Share (%)").from(0.0));
    for (const std::size_t j : result.leading_inputs()) {
        const study::InputImportance& input = result.inputs[j];
        plot.bar(input.name, 100.0 * input.importance, share_text(input.importance));
    }
    plot.caption("How far failure moves each input from its usual distribution.");
    return plot;
}

XyPlot failure_scatter(const ReliabilityResult& result, std::size_t x, std::size_t y) {
    XyPlot plot("Where failures lie", linear_axis(result.inputs[x].name),
                linear_axis(result.inputs[y].name));
    plot.points("all cases", result.ordinary_points.column(x), result.ordinary_points.column(y))
        .grey();
    if (!result.failing_points.empty()) {
        plot.points("failures", result.failing_points.column(x), result.failing_points.column(y));
    }
    if (const study::Vector& point = result.leading_state().design_point; !point.empty()) {
        plot.mark("design point", point[x], point[y]);
    }
    plot.caption("The two leading inputs. The number of points says nothing of the probability.");
    return plot;
}

XyPlot convergence_plot(const ReliabilityResult& result) {
    const bool active = result.method == "active";
    Numbers samples, pf, low, high;
    for (const study::Stage& stage : result.convergence) {
        samples.push_back(stage.samples);
        pf.push_back(stage.probability.pf);
        low.push_back(stage.probability.low);
        high.push_back(stage.probability.high);
    }
    const std::string label = "Probability of failure";
    XyPlot plot("The estimate as it settles", active ? linear_axis("Calls") : log_axis("Samples"),
                active ? log_axis(label).decades(4) : linear_axis(label));
    plot.band("estimate, with its 95 % interval", samples, low, high);
    plot.line("", samples, pf);
    plot.horizontal("result", result.system.pf);
    plot.caption(active ? "The band is what the Gaussian processes leave in doubt."
                        : "Calls that only searched for failures are not counted here.");
    return plot;
}

}  // namespace

Page reliability_page(const ReliabilityResult& result, const study::ReliabilityOptions& options) {
    Page page("Reliability",
              fmt::format("By {}, in {} calls", method_text(result.method), result.calls));
    add_headlines(page, result);
    page.warnings(result.warnings);

    page.section("Limit states");
    page.table(probability_table<PageTable>(result));
    if (result.limit_states.size() > 1 && result.system.pf > 0.0) {
        page.paragraph(
            "The system fails when any limit state is below zero. A failure of several at once is "
            "shared equally among them.");
        page.plot(state_plot(result));
        page.section("Dependence");
        page.table(dependence_table<PageTable>(result));
        page.plot(dependence_plot(result));
    }
    if (const std::vector<std::size_t> order = result.leading_inputs(); !order.empty()) {
        page.section("Inputs");
        if (order.size() > 1) {
            page.plots(importance_plot(result), failure_scatter(result, order[0], order[1]));
        } else {
            page.plot(importance_plot(result));
        }
        if (result.method == "form") page.table(input_table<PageTable>(result, order.size()));
    }
    if (result.convergence.size() > 1 && result.system.pf > 0.0) {
        page.section("Convergence");
        page.plot(convergence_plot(result));
    }
    for (const std::string& path : result.model_paths) page.input(path);
    page.setting("Method", options.method);
    page.setting("Coefficient of variation sought", fmt::format("{}", options.cov));
    page.setting("Seed", std::to_string(options.seed));
    return page;
}

}  // namespace sparcap::tool
