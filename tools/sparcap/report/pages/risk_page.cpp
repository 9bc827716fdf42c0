#include "report/pages/risk_page.hpp"

#include <fmt/core.h>

#include <cmath>

#include "monitor/risk_tables.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

constexpr const char* lambda_label = "Scaled level λ (1 at the limits)";

struct Columns {
    Numbers level, estimate, low, high;

    explicit Columns(const std::vector<RateCurve::Point>& points) {
        for (const auto& [at, rate] : points) {
            level.push_back(at);
            estimate.push_back(rate.estimate);
            low.push_back(rate.low);
            high.push_back(rate.high);
        }
    }
};

XyPlot rate_plot(const std::string& title, const std::string& level_label, const RateCurve& curve,
                 double limit) {
    XyPlot plot(title, linear_axis(level_label).including(limit),
                log_axis("Exceedances an hour").decades(14));
    const Columns fitted(curve.fitted);
    const Columns counted(curve.counted);
    if (!curve.fitted.empty()) {
        plot.band("Fit and 95 % band", fitted.level, fitted.low, fitted.high);
        plot.line("Fit and 95 % band", fitted.level, fitted.estimate);
    }
    plot.points("Counted", counted.level, counted.estimate);
    plot.vertical("Limit", limit);
    return plot;
}

XyPlot limit_plot(const Risk::Limit& limit) {
    return rate_plot(limit.label, limit.unit.empty() ? "Level" : "Level (" + limit.unit + ")",
                     limit.curve, limit.result.level);
}

/// The governing limit at full width, and the next in pairs.
void add_limit_plots(Page& page, const Risk& risk) {
    std::vector<XyPlot> plots;
    for (const Risk::Limit* limit : risk.ranked_limits()) {
        if (!limit->curve.counted.empty()) plots.push_back(limit_plot(*limit));
    }
    if (plots.empty()) return;
    plots.front().caption(
        "How often the load passes each level. Beyond the last point the curve is an "
        "extrapolation, which cannot show a mechanism that the record lacks.");
    page.plot(plots.front());
    for (std::size_t i = 1; i < plots.size(); i += 2) {
        if (i + 1 < plots.size()) {
            page.plots(plots[i], plots[i + 1]);
        } else {
            page.plot(plots[i]);
        }
    }
}

void add_merged_plots(Page& page, const Risk& risk) {
    if (risk.merged_curve.counted.empty()) return;
    XyPlot rates = rate_plot("All channels, merged", lambda_label, risk.merged_curve, 1.0);
    rates.caption("The fit follows whichever channel is highest in the data.");
    page.plot(rates);

    XyPlot orders("Convergence in k", linear_axis(lambda_label), log_axis("Empirical p_k"));
    for (const Convergence::Order& order : risk.convergence.orders) {
        Numbers lambda;
        Numbers p;
        for (std::size_t i = 0; i < order.p.size(); ++i) {
            if (!(order.p[i] > 0.0)) continue;
            lambda.push_back(risk.convergence.lambda[i]);
            p.push_back(order.p[i]);
        }
        orders.line(fmt::format("k = {}", order.k), lambda, p);
    }
    orders.caption("k is high enough once the curves of the last orders coincide in the tail.");
    page.plot(orders);
}

void add_share_plot(Page& page, const Risk& risk) {
    if (risk.limits.size() < 2 || !risk.reason.empty()) return;
    BarPlot plot("Each channel's share", linear_axis("Share (%)").including(0.0));
    for (const Risk::Limit* limit : risk.ranked_limits()) {
        const double share = limit->result.share;
        if (std::isnan(share)) continue;
        plot.bar(limit->label, 100 * share, percent_text(share))
            .highlight(limit == &risk.governing_limit());
    }
    plot.caption(risk.merged() ? "Of the highest merged peaks."
                               : "A limit's own rate over the sum of all. Limits that are passed "
                                 "together count once in the system's rate.");
    page.plot(plot);
}

}  // namespace

void add_risk_headlines(Page& page, const Risk& risk) {
    const auto add = [&](const std::string& label, const sparcap_band& band) {
        if (risk.reason.empty()) {
            page.headline(label, rounded(band.estimate, 3), "95 % band " + band_text(band));
        } else {
            page.headline(label, "unknown", basis_name(risk.system.basis));
        }
    };
    add("Exceedances an hour", risk.system.rate_per_hour);
    add("Probability in " + duration_text(3600 * risk.hours), risk.probability);
}

void add_risk_sections(Page& page, const Risk& risk) {
    page.section("Risk of passing a limit");
    page.paragraph(risk_summary(risk));
    if (risk.merged()) {
        add_merged_plots(page, risk);
    } else {
        add_limit_plots(page, risk);
    }
    add_share_plot(page, risk);
    for (const RiskTable& table : risk_tables(risk)) {
        page.subsection(table.caption);
        page.table(table.as<PageTable>());
    }

    page.setting("Extreme-value method", method_name(risk.system.method));
    if (risk.merged()) {
        page.setting("Order k", std::to_string(risk.k));
    } else {
        page.setting("Declustering time", duration_text(risk.decluster_s));
    }
}

}  // namespace sparcap::tool
