#include "report/pages/monitor_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "monitor/inspect.hpp"
#include "report/pages/risk_page.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t most_spectra = 8;

void add_table(Page& page, const Rows& rows) {
    std::vector<std::string> header = rows.header;
    for (std::string& title : header) title[0] = static_cast<char>(std::toupper(title[0]));
    PageTable table(header, rows.text_columns);
    for (const std::vector<std::string>& row : rows.rows) table.add(row);
    page.table(table);
}

std::string life_text(double years) {
    return std::isinf(years) ? "no damage yet" : rounded(years, 3) + " years";
}

void add_headlines(Page& page, const MonitorResults& results) {
    if (const ChannelResult* const channel = results.shortest_lived()) {
        page.headline(
            "Remaining life", life_text(remaining_years(results)),
            fmt::format("{}, at a damage of {}", channel->name, rounded(channel->readings.damage)));
    } else {
        page.headline("Counted", duration_text(results.summary.duration_s),
                      fmt::format("{} channels", results.channels.size()));
    }
    if (results.risk) {
        const sparcap_band& rate = results.risk->system.rate_per_hour;
        page.headline(
            "Exceedances an hour", rounded(rate.estimate, 2),
            std::isnan(rate.estimate)
                ? "no rate: see the warnings"
                : fmt::format("95 % band: {} to {}", rounded(rate.low, 2), rounded(rate.high, 2)));
    }
    if (results.system)
        page.headline("System's Pf by now", rounded(results.system->probability, 3));
    if (results.plan.drift) {
        const bool tested = std::any_of(
            results.channels.begin(), results.channels.end(), [](const ChannelResult& channel) {
                return channel.drift && channel.drift->status >= SPARCAP_STEADY;
            });
        const std::size_t alarms = results.drift_alarms();
        page.headline("Drift", !tested ? "not tested yet"
                               : alarms == 0
                                   ? "no alarm"
                                   : fmt::format("{} alarm{}", alarms, alarms > 1 ? "s" : ""));
    }
}

/// The most damaged first.
std::vector<const ChannelResult*> by_damage(const MonitorResults& results) {
    std::vector<const ChannelResult*> channels;
    for (const ChannelResult& channel : results.channels) channels.push_back(&channel);
    std::stable_sort(
        channels.begin(), channels.end(), [](const ChannelResult* a, const ChannelResult* b) {
            return std::fmax(a->readings.damage, -1.0) > std::fmax(b->readings.damage, -1.0);
        });
    return channels;
}

XyPlot spectrum_plot(const ChannelResult& channel, const sparcap_spectrum& spectrum) {
    Numbers cycles;
    Numbers ranges;
    double above = 0.0;
    for (int bin = SPARCAP_SPECTRUM_BINS - 1; bin > 0; --bin) {
        above += spectrum.cycles[bin];
        if (spectrum.cycles[bin] == 0) continue;
        cycles.push_back(above);
        ranges.push_back(spectrum.edges[bin]);
    }
    XyPlot plot(
        channel.name, log_axis("Cycles with at least this range"),
        linear_axis(channel.unit.empty() ? "Range" : "Range (" + channel.unit + ")").including(0));
    plot.line("", cycles, ranges);
    return plot;
}

void add_spectra(Page& page, const MonitorResults& results) {
    std::vector<XyPlot> plots;
    for (const ChannelResult* const channel : by_damage(results)) {
        if (!channel->spectrum || !(channel->readings.cycles > 0) || plots.size() == most_spectra)
            continue;
        plots.push_back(spectrum_plot(*channel, *channel->spectrum));
    }
    if (plots.empty()) return;
    page.subsection(plots.size() == most_spectra ? "Range spectra of the most damaged channels"
                                                 : "Range spectra");
    for (std::size_t i = 0; i + 1 < plots.size(); i += 2) page.plots(plots[i], plots[i + 1]);
    if (plots.size() % 2 == 1) page.plot(plots.back());
}

void add_life(Page& page, const MonitorResults& results) {
    const ChannelResult* const shortest = results.shortest_lived();
    if (shortest == nullptr) return;
    page.section("Remaining life");
    std::vector<std::pair<double, std::string>> lives;
    for (const ChannelResult& channel : results.channels) {
        if (channel.life && channel.life->remaining_years >= 0)
            lives.emplace_back(channel.life->remaining_years, channel.name);
    }
    std::sort(lives.begin(), lives.end());
    const bool far_apart =
        !lives.empty() && lives.back().first > 100 * lives.front().first && lives.front().first > 0;
    BarPlot plot("Years until the damage reaches 1",
                 far_apart ? log_axis("Years") : linear_axis("Years").including(0));
    for (const auto& [years, name] : lives)
        plot.bar(name, years, years_text(years)).highlight(name == shortest->name);
    plot.caption("At the mean rate of damage so far, with the configured curves and factors.");
    page.plot(plot);
    add_table(page, life_rows(results));
}

void add_drift(Page& page, const MonitorResults& results) {
    if (!results.plan.drift) return;
    page.section("Drift from the reference");
    page.paragraph(
        "Each channel is shown in the operating state with the strongest evidence. An alarm begins "
        "where that reaches 1 (more damage than the reference) or -1 (less).");
    add_table(page, drift_rows(results));
}

}  // namespace

Page monitor_page(const MonitorResults& results) {
    Page page(results.name.empty() ? "Monitor" : "Monitor: " + results.name, record_text(results));
    add_headlines(page, results);
    page.warnings(results.warnings);
    add_life(page, results);
    page.section("Loads");
    page.paragraph(
        "A DEL is a range, for one cycle in each valid second. Open cycles count as halves.");
    add_table(page, channel_rows(results));
    add_spectra(page, results);
    if (results.risk) add_risk_sections(page, *results.risk);
    add_drift(page, results);
    if (results.system) {
        page.section("System reliability");
        add_table(page, system_rows(results));
    }
    page.setting("Digest", results.digest);
    page.setting("Window",
                 duration_text(results.plan.settings.window_steps * results.plan.step_s()));
    return page;
}

Page fleet_page(const Inspection& inspection) {
    const std::vector<MonitorResults>& states = inspection.states;
    Page page("Fleet", fmt::format("{} turbines, ranked by remaining life", states.size()));
    const MonitorResults& first = states.front();
    const ChannelResult* const channel = first.shortest_lived();
    if (channel != nullptr) {
        page.headline("Shortest remaining life", life_text(remaining_years(first)),
                      turbine_name(first) + ", " + channel->name);
    }
    double seconds = 0.0;
    std::size_t watched = 0;
    std::size_t alarmed = 0;
    BarPlot plot("Years until a channel's damage reaches 1", linear_axis("Years").including(0));
    for (const MonitorResults& state : states) {
        seconds += state.summary.duration_s;
        watched += state.plan.drift ? 1 : 0;
        alarmed += state.drift_alarms() > 0 ? 1 : 0;
        plot.bar(turbine_name(state), remaining_years(state), years_text(remaining_years(state)))
            .highlight(&state == &first);
    }
    page.headline("Counted in all", duration_text(seconds));
    if (watched > 0)
        page.headline("Turbines with a drift alarm", fmt::format("{} of {}", alarmed, watched));
    page.warnings(inspection_warnings(inspection));
    page.section("Ranking");
    if (channel != nullptr) page.plot(plot);
    add_table(page, fleet_rows(states));
    return page;
}

}  // namespace sparcap::tool
