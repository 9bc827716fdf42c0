#include "report/pages/life_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/terminal.hpp"
#include "study/special.hpp"

namespace sparcap::tool {
namespace {

using study::ComponentLife;
using study::LifeResult;
using Lives = std::vector<const ComponentLife*>;

constexpr std::size_t most_lines = 8;
constexpr std::size_t most_papers = 4;

std::string law_text(const std::vector<study::Fit>& fits) {
    if (fits.empty()) return "";
    std::string text = fits.front().family;
    for (const auto& [name, value] : fits.front().parameters) {
        text += fmt::format(", {} {}", name, rounded(value));
    }
    return text;
}

std::string life_text(const ComponentLife& life) {
    const double median = life.lifetime.quantile(0.5);
    return std::isfinite(median) ? rounded(median) : "unlimited";
}

void add_courses(Page& page, const LifeResult& result, const Lives& lives) {
    XyPlot pf("Probability of having failed", linear_axis("Years").from(0),
              log_axis("Pf").decades(8));
    // The indices of the first years, and of parts that never fail, would squash the rest.
    const double least = std::clamp(lives.front()->failure.beta, -40.0, 40.0);
    XyPlot beta("Reliability index", linear_axis("Years").from(0),
                linear_axis("Beta").from(std::floor(least)).to(std::max(least, 0.0) + 6));
    for (std::size_t i = 0; i < std::min(most_lines, lives.size()); ++i) {
        Numbers times, chances, indices;
        for (int step = 2; step <= 100; ++step) {
            times.push_back(result.years * step / 100);
            chances.push_back(lives[i]->lifetime.cdf(times.back()));
            indices.push_back(lives[i]->lifetime.beta(times.back()));
        }
        pf.line(lives[i]->name, times, chances);
        beta.line(lives[i]->name, times, indices);
    }
    if (lives.size() > most_lines) pf.caption(fmt::format("The {} weakest.", most_lines));
    page.section("Over time");
    page.plots(pf, beta);
}

void add_tables(Page& page, const Lives& lives) {
    PageTable components(
        {"Component", "Pf", "95 % interval", "Beta", "Pf in the last year", "Median life (years)"});
    PageTable modes({"Component", "Mode", "Stress ranges", "Curve", "Damage", "Pf", "Fails first"},
                    4);
    for (const ComponentLife* life : lives) {
        const study::Chance& failure = life->failure;
        components.add(
            {life->name, rounded(failure.value),
             life->is_exact ? "exact" : rounded(failure.low) + " to " + rounded(failure.high),
             rounded(failure.beta), rounded(life->last_year_pf, 3), life_text(*life)});
        for (const study::ModeLife& mode : life->modes) {
            modes.add({life->name, mode.name, mode.fits.empty() ? mode.ranges : law_text(mode.fits),
                       mode.curve, rounded(mode.damage, 3), rounded(mode.failure.value),
                       life->modes.size() > 1 ? fmt::format("{:.1f} %", 100 * mode.share) : ""});
        }
    }
    page.section("Components");
    page.table(components);
    page.section("Modes");
    page.paragraph(
        "Damage is Miner's sum with every uncertain number at its median. A named curve "
        "is taken at its mean, 0.4 above the design curve in log N. A mode's Pf is as "
        "if it were alone.");
    page.table(modes);
}

XyPlot probability_paper(const ComponentLife& life) {
    std::vector<std::pair<double, std::string>> ticks;
    for (const double percent : {0.1, 1.0, 10.0, 50.0, 90.0, 99.0, 99.9}) {
        ticks.emplace_back(study::normal_quantile(percent / 100), fmt::format("{:g}", percent));
    }
    XyPlot plot(life.name, log_axis("Life (years)"), linear_axis("Failed (%)").ticks(ticks));
    const study::Fit& fit = life.fits.front();
    const study::Distribution law(study::family_of(fit.family), fit.parameters[0].second,
                                  fit.parameters[1].second);
    Numbers sorted = life.lives, scores, simulated, fitted;
    std::sort(sorted.begin(), sorted.end());
    for (int step = -16; step <= 16; ++step) {
        scores.push_back(0.2 * step);
        const double place = study::normal_cdf(scores.back()) * static_cast<double>(sorted.size());
        simulated.push_back(sorted[static_cast<std::size_t>(place)]);
        fitted.push_back(law.from_normal(scores.back()));
    }
    plot.points("Monte Carlo", simulated, scores);
    plot.line("Best fit", fitted, scores).guide();
    plot.caption(law_text(life.fits));
    return plot;
}

void add_lifetimes(Page& page, const Lives& lives) {
    std::vector<XyPlot> plots;
    for (const ComponentLife* life : lives) {
        if (plots.size() < most_papers && !life->fits.empty()) {
            plots.push_back(probability_paper(*life));
        }
    }
    if (plots.empty()) return;
    page.section("Lifetimes of the weakest components");
    page.paragraph(
        "A lognormal law is a straight line here. The probabilities above do not rest "
        "on the fits.");
    for (std::size_t i = 0; i + 1 < plots.size(); i += 2) page.plots(plots[i], plots[i + 1]);
    if (plots.size() % 2 == 1) page.plot(plots.back());
}

}  // namespace

Page life_page(const LifeResult& result, const study::LifeSampling& sampling) {
    Lives lives;
    for (const ComponentLife& life : result.components) lives.push_back(&life);
    std::stable_sort(lives.begin(), lives.end(), [](const auto* a, const auto* b) {
        return a->failure.beta < b->failure.beta;
    });
    const ComponentLife& weakest = *lives.front();
    Page page("Fatigue life", fmt::format("{} component{}, {:g} years in service", lives.size(),
                                          lives.size() == 1 ? "" : "s", result.years));
    page.headline("Weakest component", weakest.name);
    page.headline("Its probability of failure", rounded(weakest.failure.value),
                  fmt::format("within {:g} years", result.years));
    page.headline("Its reliability index", rounded(weakest.failure.beta));
    page.headline("Its median life", life_text(weakest), "years");
    page.warnings(result.warnings);
    if (weakest.failure.value > 0.0) add_courses(page, result, lives);
    add_tables(page, lives);
    add_lifetimes(page, lives);
    for (const std::string& file : result.files) page.input(file);
    page.setting("Samples", std::to_string(weakest.lives.size()));
    page.setting("Seed", std::to_string(sampling.seed));
    return page;
}

}  // namespace sparcap::tool
