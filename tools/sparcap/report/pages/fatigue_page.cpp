#include "report/pages/fatigue_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "loads/fatigue_tables.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using loads::ChannelFatigue;
using loads::FatigueResult;
using Bin = RangeSpectrum::Bin;

constexpr std::size_t most_drawn = 16;

std::string with_unit(const std::string& label, const ChannelFatigue& channel) {
    return channel.column.unit.empty() ? label : label + " (" + channel.column.unit + ')';
}

PageTable page_table(const loads::TableText& text) {
    PageTable table(text.header, text.text_columns);
    for (const std::vector<std::string>& row : text.rows) table.add(row);
    return table;
}

/// The cycles to failure at a range in the channel's unit, without Goodman's correction.
double life_at(DamageModel model, float range) {
    model.ultimate_mpa = 0.0;
    FatigueSettings settings;
    settings.damage = &model;
    Fatigue<RainflowStack::least_capacity> counter;
    if (counter.init(settings) != Status::ok) return loads::unknown;
    for (const float sample : {-range / 2, range / 2, -range / 2}) counter.push(sample);
    return 1.0 / counter.damage();
}

XyPlot envelope_plot(const ChannelFatigue& channel, bool among_several) {
    const loads::WorstRecord& record = channel.worst;
    const auto per_span = static_cast<double>(record.envelope.samples_per_span());
    Numbers times, lows, highs;
    for (const loads::Envelope::Span& span : record.envelope.spans()) {
        times.push_back(static_cast<double>(times.size()) * per_span * record.step_s);
        lows.push_back(span.low);
        highs.push_back(span.high);
    }
    XyPlot plot("Envelope of the signal", linear_axis("Time in the record (s)"),
                linear_axis(with_unit("Load", channel)));
    if (per_span > 1) {
        plot.band("", times, lows, highs);
        plot.line("", times, lows);
    }
    plot.line("", times, highs);
    plot.caption(fmt::format(
        "{}{}{}.", std::filesystem::path(record.file).filename().string(),
        among_several ? ", the record with the highest DEL" : "",
        per_span > 1 ? ": the extremes of every " + duration_text(per_span * record.step_s) : ""));
    return plot;
}

XyPlot spectrum_plot(const ChannelFatigue& channel) {
    const std::vector<Bin>& bins = channel.totals.spectrum;
    Numbers cycles, ranges;
    double above = 0.0;
    for (auto bin = bins.rbegin(); bin != bins.rend(); ++bin) {
        above += bin->cycles;
        if (above == 0.0) continue;
        cycles.insert(cycles.end(), {above, above});
        ranges.insert(ranges.end(), {bin->high, bin->low > 0 ? bin->low : bin->high});
    }
    XyPlot plot("Range spectrum", log_axis("Cycles of this range or more"),
                log_axis(with_unit("Range", channel)).decades(3));
    plot.line("Counted", cycles, ranges);
    if (!channel.model) return plot;

    Numbers lives, curve_ranges;
    for (int step = 0; step <= 64; ++step) {
        const auto range = static_cast<float>(bins.back().high * std::exp2(2 - step / 8.0));
        const double life = life_at(*channel.model, range);
        if (!std::isfinite(life) || (life > 1e10 && step > 24)) break;
        lives.push_back(life);
        curve_ranges.push_back(range);
    }
    plot.line("S-N curve", lives, curve_ranges).dashed();
    plot.caption("The curve gives the cycles to failure, with the scale and every factor applied.");
    return plot;
}

XyPlot damage_plot(const ChannelFatigue& channel) {
    const std::vector<Bin>& bins = channel.totals.spectrum;
    const double m = channel.totals.sums.front().m;
    Numbers edges, shares;
    for (const Bin& bin : bins) {
        const float middle = (bin.low + bin.high) / 2;
        edges.push_back(bin.low);
        shares.push_back(bin.cycles * (channel.model ? 1 / life_at(*channel.model, middle)
                                                     : std::pow(middle / bins.back().high, m)));
    }
    edges.push_back(bins.back().high);
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share = total > 0.0 ? 100 * share / total : 0.0;
    XyPlot plot("Damage by range", linear_axis(with_unit("Range", channel)),
                linear_axis("Share of the damage (%)").including(0));
    plot.columns("", edges, shares);
    plot.caption(fmt::format("{}, from the middle of each bin{}.",
                             channel.model ? "By the S-N curve" : fmt::format("At m = {:g}", m),
                             channel.model && channel.model->ultimate_mpa > 0.0
                                 ? " and without Goodman's correction"
                                 : ""));
    return plot;
}

BarPlot case_plot(const FatigueResult& result, const ChannelFatigue& channel) {
    const Numbers& shares = channel.case_shares;
    std::vector<std::size_t> order(shares.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return shares[a] > shares[b]; });
    BarPlot plot("Damage by load case", linear_axis("Share of the damage (%)"));
    for (const std::size_t i : order) {
        plot.bar(result.cases[i].name, 100 * shares[i], fmt::format("{:.1f} %", 100 * shares[i]));
    }
    return plot;
}

/// The channels that have cycles; with a curve, the most damaged first.
std::vector<const ChannelFatigue*> channels_to_draw(const FatigueResult& result) {
    std::vector<const ChannelFatigue*> channels;
    for (const ChannelFatigue& channel : result.channels) {
        if (channel.totals.cycles > 0.0) channels.push_back(&channel);
    }
    std::stable_sort(channels.begin(), channels.end(), [](const auto* a, const auto* b) {
        return a->model && a->totals.damage > b->totals.damage;
    });
    return channels;
}

void add_headlines(Page& page, const FatigueResult& result, const ChannelFatigue& channel) {
    if (channel.model) {
        page.headline(result.channels.size() > 1 ? "Highest damage" : "Damage",
                      rounded(channel.totals.damage), channel.label);
        page.headline(
            "Fatigue life",
            std::isinf(channel.life_years) ? "unlimited" : rounded(channel.life_years) + " years",
            "until the damage is 1, at this rate");
    }
    for (std::size_t i = 0; i < std::min<std::size_t>(result.slopes.size(), 2); ++i) {
        page.headline(fmt::format("DEL, m = {:g}", result.slopes[i]),
                      rounded(channel.del(i), 5) + ' ' + channel.column.unit,
                      fmt::format("{}: range, N_eq = {}", channel.label, rounded(channel.neq, 6)));
    }
}

void add_settings(Page& page, const FatigueResult& result, const loads::FatigueOptions& options) {
    const auto number = [&](const char* name, double value, const char* unit = "") {
        page.setting(name, value == 0.0 ? "none" : fmt::format("{:g}{}", value, unit));
    };
    page.setting("Counting", "Rainflow (ASTM E1049), unbinned, with the residue as half cycles");
    number("Hysteresis", options.hysteresis);
    number("Skipped at each start", options.reading.skip_s, " s");
    if (!options.weibull.empty()) page.setting("Weibull shape:scale (m/s)", options.weibull);
    if (!options.cases.empty()) {
        page.input(options.cases);
        for (const std::string& file : result.files) page.input(file);
    }
    const std::optional<DamageModel>& model = result.channels.front().model;
    if (!model) return;
    page.setting("S-N curve", result.curve);
    page.setting("Scale", options.damage.scale
                              ? fmt::format("{:g} MPa per unit", model->mpa_per_unit)
                              : "from each channel's unit");
    number("Stress concentration factor", model->scf);
    number("Thickness", model->thickness_mm, " mm");
    number("Ultimate stress (Goodman)", model->ultimate_mpa, " MPa");
    number("Cut-off", model->curve.cutoff_mpa, " MPa");
    number("Safety factor on stress", model->safety_factor);
    number("Design fatigue factor", model->design_fatigue_factor);
}

}  // namespace

Page fatigue_page(const FatigueResult& result, const loads::FatigueOptions& options) {
    Page page("Fatigue", loads::scope_of(result));
    std::vector<const ChannelFatigue*> drawn = channels_to_draw(result);
    add_headlines(page, result, drawn.empty() ? result.channels.front() : *drawn.front());
    page.warnings(result.warnings);

    page.section("Channels");
    page.paragraph(loads::legend_of(result));
    page.table(page_table(loads::channel_table(result)));
    if (drawn.size() > most_drawn) {
        drawn.resize(most_drawn);
        page.paragraph(
            fmt::format("Only {} channels are drawn; --channel chooses others.", most_drawn));
    }
    if (!result.cases.empty()) {
        page.section("Load cases");
        page.paragraph(loads::case_caption(result));
        page.table(page_table(loads::case_table(result)));
    }
    for (const ChannelFatigue* channel : drawn) {
        page.section(channel->label);
        page.plot(envelope_plot(*channel, result.files.size() > 1));
        page.plots(spectrum_plot(*channel), damage_plot(*channel));
        if (!result.cases.empty()) page.plot(case_plot(result, *channel));
    }
    add_settings(page, result, options);
    return page;
}

}  // namespace sparcap::tool
