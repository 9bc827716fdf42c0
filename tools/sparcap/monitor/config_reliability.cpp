// The [drift] and [system] tables of a configuration.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "monitor/config.hpp"
#include "sparcap/math/elementary.hpp"
#include "sparcap/signal/units.hpp"
#include "system/compile.hpp"

namespace sparcap::tool {
namespace {

float positive_at(const TomlTable& table, const std::string& key, float otherwise) {
    return table.has(key) && table.positive(key) > 0 ? float_at(table, key) : otherwise;
}

void read_wind(const TomlTable& table, const MonitorPlan& plan, bundle::Drift& drift) {
    StateBins& bins = drift.bins;
    if (!table.has("wind")) {
        for (const char* key : {"wind_bins", "first_wind", "wind_step", "turbulence_bins",
                                "first_turbulence", "turbulence_ratio"}) {
            if (table.has(key)) table.refuse(key, "it needs wind, the channel of the wind speed");
        }
        bins.wind_bins = bins.turbulence_bins = 0;
        return;
    }
    drift.wind_channel = channel_named(plan, table.text("wind"), table, "wind");
    const std::string& unit = plan.channels[drift.wind_channel].unit;
    drift.wind_factor = unit.empty() ? 1.0F : static_cast<float>(unit_factor(unit.c_str(), "m/s"));
    if (drift.wind_factor == 0) table.refuse("wind", fmt::format("'{}' is no unit of speed", unit));
    if (table.has("wind_bins")) bins.wind_bins = table.whole("wind_bins", 1, 64);
    if (table.has("turbulence_bins")) bins.turbulence_bins = table.whole("turbulence_bins", 0, 64);
    bins.first_wind = positive_at(table, "first_wind", bins.first_wind);
    bins.wind_step = positive_at(table, "wind_step", bins.wind_step);
    bins.first_turbulence = positive_at(table, "first_turbulence", bins.first_turbulence);
    bins.turbulence_ratio = positive_at(table, "turbulence_ratio", bins.turbulence_ratio);
    if (validate(bins) != Status::ok) table.refuse("turbulence_ratio", "it must be above 1");
}

/// Returns the watched channels, in the plan's order.
std::vector<std::uint32_t> choose_channels(const TomlTable& table, std::uint32_t wind,
                                           MonitorPlan& plan) {
    const auto has_fatigue = [](const bundle::Channel& record) {
        return record.residue > 0 && record.slope_count + record.has_damage > 0;
    };
    for (const std::string& name :
         table.has("channels") ? table.texts("channels") : std::vector<std::string>()) {
        bundle::Channel& record =
            plan.channels[channel_named(plan, name, table, "channels")].record;
        if (!has_fatigue(record))
            table.refuse("channels", fmt::format("the cycles of '{}' are not counted", name));
        record.drift = 1;
    }
    std::vector<std::uint32_t> watched;
    for (std::uint32_t i = 0; i < plan.channels.size(); ++i) {
        bundle::Channel& record = plan.channels[i].record;
        if (!table.has("channels") && i != wind && has_fatigue(record)) record.drift = 1;
        if (record.drift != 0) watched.push_back(i);
    }
    if (watched.empty())
        table.refuse("", "no channel has m or a curve, so there is no damage to watch");
    return watched;
}

std::uint32_t state_of(const TomlTable& entry, const StateBins& bins, std::uint32_t modes) {
    const float wind =
        bins.wind_bins > 1 || entry.has("wind") ? float_at(entry, "wind") : bins.first_wind;
    const float turbulence =
        bins.turbulence_bins > 1 ? float_at(entry, "turbulence") : bins.first_turbulence;
    OperatingPoint point;
    if (!locate(bins, wind, turbulence * (0.75F * wind + 5.6F), point) ||
        std::max(std::abs(point.wind), std::abs(point.turbulence)) > 0.1F) {
        entry.refuse("", "its wind and turbulence must be the centres of bins");
    }
    return (entry.has("mode") ? entry.whole("mode", 0, modes - 1) : 0) * bins.states() +
           point.state;
}

void read_references(const TomlTable& table, const StateBins& bins,
                     const std::vector<std::uint32_t>& watched, MonitorPlan& plan) {
    const std::size_t states = plan.extremes.modes * bins.states();
    plan.references.assign(watched.size() * states, {0.0F, -1.0F, 0});
    for (const TomlTable& entry : table.tables("references")) {
        entry.allow_only({"channel", "wind", "turbulence", "mode", "del", "sigma", "windows"});
        const std::uint32_t channel = channel_named(plan, entry.text("channel"), entry, "channel");
        const auto nth = std::find(watched.begin(), watched.end(), channel);
        if (nth == watched.end()) entry.refuse("channel", "its drift is not watched");
        const bundle::Channel& record = plan.channels[channel].record;
        const double m = record.slope_count > 0 ? double{record.slopes[0]} : record.damage.curve.m;
        DriftReference& given = plan.references[(nth - watched.begin()) * states +
                                                state_of(entry, bins, plan.extremes.modes)];
        if (given.sigma >= 0)
            entry.refuse("", "this channel has a reference in this state already");
        if (entry.not_negative("sigma") > 100)
            entry.refuse("sigma", "it is of ln damage, and at most 100");
        given = {static_cast<float>(m * math::log(double{positive_at(entry, "del", 0.0F)})),
                 static_cast<float>(entry.number("sigma")),
                 entry.has("windows") ? entry.whole("windows", 2, 1'000'000) : 0};
        if (!entry.has("del")) entry.refuse("", "it needs del, the median DEL of a window");
    }
}

}  // namespace

void read_drift(const TomlTable& table, MonitorPlan& plan) {
    table.allow_only({"wind", "channels", "wind_bins", "first_wind", "wind_step", "turbulence_bins",
                      "first_turbulence", "turbulence_ratio", "false_alarms_per_year",
                      "learning_windows", "least_sigma", "references"});
    bundle::Drift drift;
    read_wind(table, plan, drift);
    const std::vector<std::uint32_t> watched = choose_channels(table, drift.wind_channel, plan);
    constexpr std::size_t most_states = 1 << 16;
    if (plan.extremes.modes * drift.bins.states() > most_states ||
        watched.size() * plan.extremes.modes * drift.bins.states() > 32 * most_states) {
        table.refuse("", fmt::format("there may be at most {} states, and {} over all channels",
                                     most_states, 32 * most_states));
    }
    DriftSettings& settings = drift.settings;
    settings.channels = static_cast<std::uint32_t>(watched.size());
    settings.window_seconds = static_cast<float>(plan.settings.window_steps * plan.step_s());
    settings.false_alarms_per_year =
        positive_at(table, "false_alarms_per_year", settings.false_alarms_per_year);
    if (table.has("least_sigma"))
        settings.least_sigma =
            table.not_negative("least_sigma") > 0 ? float_at(table, "least_sigma") : 0.0F;
    if (table.has("learning_windows"))
        settings.learning_windows = table.whole("learning_windows", 0, 100'000);
    if (DriftRule().init(settings) != Status::ok) {
        table.refuse(
            "", "false_alarms_per_year may allow at most one alarm in 1,000 windows of a channel");
    }
    plan.drift = drift;
    if (table.has("references")) read_references(table, drift.bins, watched, plan);
}

void read_system(const TomlTable& table, MonitorPlan& plan) {
    std::vector<std::string> names;
    std::vector<std::uint32_t> channels;
    for (std::uint32_t i = 0; i < plan.channels.size(); ++i) {
        if (plan.channels[i].record.has_damage == 0) continue;
        names.push_back(plan.channels[i].name);
        channels.push_back(i);
    }
    const system::CompiledTree tree = system::compile_tree(table, names);
    if (tree.events.empty() || tree.events.size() > bundle::most_events) {
        table.refuse("",
                     fmt::format("the tree must have from 1 to {} events", bundle::most_events));
    }
    plan.tree = tree.bytes;
    for (const system::CompiledEvent& event : tree.events) {
        plan.events.push_back(
            {event.name,
             {"", event.component ? channels[*event.component] : bundle::no_channel,
              event.probability}});
    }
}

}  // namespace sparcap::tool
