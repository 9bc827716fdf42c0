#include "report/pages/fit_page.hpp"

#include <map>

#include "report/pages/study_tables.hpp"
#include "study/special.hpp"

namespace sparcap::tool {
namespace {

using study::ColumnFits;
using study::Family;
using study::Fit;

constexpr std::size_t most_plotted = 20;

study::Distribution law_of(const Fit& fit) {
    const std::map<std::string, Family> families = {{"normal", Family::normal},
                                                    {"lognormal", Family::lognormal},
                                                    {"gumbel", Family::gumbel},
                                                    {"weibull", Family::weibull},
                                                    {"gamma", Family::gamma}};
    return {families.at(fit.family), fit.parameters[0].second, fit.parameters[1].second};
}

Numbers evenly(double low, double high, std::size_t steps) {
    Numbers values(steps + 1);
    for (std::size_t i = 0; i <= steps; ++i) {
        values[i] = low + (high - low) * static_cast<double>(i) / static_cast<double>(steps);
    }
    return values;
}

/// Normal scores, labelled with their probabilities.
Axis probability_axis(const std::string& label) {
    std::vector<std::pair<double, std::string>> ticks;
    for (const double percent : {0.0001, 0.01, 1.0, 10.0, 50.0, 90.0, 99.0, 99.99, 99.9999}) {
        ticks.emplace_back(study::normal_quantile(percent / 100.0), fmt::format("{}", percent));
    }
    return linear_axis(label + " (%)").ticks(ticks).including(-1.3).including(1.3);
}

XyPlot probability_plot(const ColumnFits& entry) {
    const Numbers& values = entry.plotted.front();
    const auto count = static_cast<double>(values.size());
    const double reach = -study::normal_quantile(1.0 / (count + 1.0));
    // Every value in the tails, and in the crowded middle only those that can be told apart.
    Numbers shown, scores;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double score = study::normal_quantile(static_cast<double>(i + 1) / (count + 1.0));
        if (i > 0 && score < scores.back() + 0.02) continue;
        shown.push_back(values[i]);
        scores.push_back(score);
    }
    XyPlot plot("Probability plot", linear_axis(entry.columns.front()),
                probability_axis("Not exceeded"));
    const Numbers levels = evenly(-reach - 0.3, reach + 0.3, 60);
    for (std::size_t i = 0; i < std::min<std::size_t>(3, entry.ranking.fits.size()); ++i) {
        const Fit& fit = entry.ranking.fits[i];
        const study::Distribution law = law_of(fit);
        Numbers quantiles = levels;
        for (double& value : quantiles) value = law.from_normal(value);
        Series& line = plot.line(fit.family, quantiles, levels).guide();
        if (i > 0) line.dashed();
    }
    plot.points("data", shown, scores).grey();
    return plot;
}

XyPlot density_plot(const ColumnFits& entry) {
    const Numbers& values = entry.plotted.front();
    const auto count = static_cast<double>(values.size());
    const auto bins = static_cast<std::size_t>(std::min(40.0, 2.0 * std::cbrt(count)));
    const double width = (values.back() - values.front()) / static_cast<double>(bins);
    Numbers heights(bins);
    for (const double value : values) {
        const double place = (value - values.front()) / width;
        const bool inside = place < static_cast<double>(bins);
        heights[inside ? static_cast<std::size_t>(place) : bins - 1] += 1.0 / (count * width);
    }
    XyPlot plot("Histogram", linear_axis(entry.columns.front()),
                linear_axis("Probability density").from(0.0));
    plot.columns("data", evenly(values.front(), values.back(), bins), heights).grey();
    if (entry.ranking.fits.empty()) return plot;
    const study::Distribution law = law_of(entry.ranking.fits.front());
    const Numbers places = evenly(values.front(), values.back(), 120);
    const double step = 0.05 * width;
    Numbers density = places;
    for (double& x : density) x = (law.cdf(x + step) - law.cdf(x - step)) / (2.0 * step);
    plot.line(entry.ranking.fits.front().family, places, density);
    return plot;
}

XyPlot copula_scatter(const ColumnFits& entry) {
    XyPlot plot("Ranks on normal scales", probability_axis(entry.columns.front()),
                probability_axis(entry.columns.back()));
    plot.points("", entry.plotted.front(), entry.plotted.back());
    const std::size_t shown = entry.plotted.front().size();
    if (shown < entry.rows) plot.caption(fmt::format("{} evenly spaced rows are drawn.", shown));
    return plot;
}

BarPlot aic_plot(const ColumnFits& entry) {
    BarPlot plot("AIC above the best", linear_axis("Difference").from(0.0).including(2.0));
    for (const Fit& fit : entry.ranking.fits) {
        const double gap = fit.aic - entry.ranking.fits.front().aic;
        plot.bar(fit.family, gap, fmt::format("{:.1f}", gap));
    }
    return plot;
}

void add_section(Page& page, const std::string& title, const std::string& guide,
                 const std::vector<ColumnFits>& entries) {
    if (entries.empty()) return;
    page.section(title);
    page.paragraph(guide);
    if (entries.size() > most_plotted) {
        page.paragraph(fmt::format("The first {} of {} are plotted; --column chooses others.",
                                   most_plotted, entries.size()));
    }
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const ColumnFits& entry = entries[i];
        page.subsection(title_of(entry));
        page.table(fit_table<PageTable>(entry));
        for (const std::string& line : notes_on(entry)) page.paragraph("Note: " + line + ".");
        if (i >= most_plotted) continue;
        if (entry.columns.size() == 1) {
            page.plots(probability_plot(entry), density_plot(entry));
        } else {
            page.plots(copula_scatter(entry), aic_plot(entry));
        }
    }
}

void add_headline(Page& page, const ColumnFits& entry) {
    if (entry.ranking.fits.empty()) return;
    const Fit& best = entry.ranking.fits.front();
    page.headline(title_of(entry), best.family + (entry.columns.size() == 2 ? " copula" : ""),
                  parameters_of(best, 4));
}

}  // namespace

Page fit_page(const study::FitResult& result) {
    Page page(result.copulas.empty() ? "Distributions" : "Distributions and copulas",
              "Fitted by maximum likelihood, and ranked by AIC");
    for (std::size_t i = 0; i < std::min<std::size_t>(2, result.marginals.size()); ++i) {
        add_headline(page, result.marginals[i]);
    }
    if (!result.copulas.empty()) add_headline(page, result.copulas.front());
    page.warnings(result.warnings);
    if (result.marginals.size() > 2) {
        PageTable best({"data", "best fit", "parameters"}, 3);
        for (const auto* entries : {&result.marginals, &result.copulas}) {
            for (const ColumnFits& entry : *entries) {
                if (entry.ranking.fits.empty()) continue;
                const Fit& fit = entry.ranking.fits.front();
                best.add({title_of(entry), fit.family, parameters_of(fit, 4)});
            }
        }
        page.section("Summary");
        page.table(best);
    }
    add_section(page, "Distributions",
                "Each probability plot has the three best fits, the first as a solid line. AIC "
                "weighs the bulk of the data, so also look at the tail that causes failure.",
                result.marginals);
    add_section(page, "Copulas",
                "On normal scales a Gaussian copula makes an ellipse. Clayton's narrows at the "
                "lower left, Gumbel's at the upper right, and t at both. The data hardly tell "
                "apart families whose AIC is within about 2.",
                result.copulas);
    page.setting("Plotting position, and the copulas' data", "rank / (n + 1)");
    return page;
}

}  // namespace sparcap::tool
