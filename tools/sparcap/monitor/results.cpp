#include "monitor/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace sparcap::tool {
namespace {

ChannelResult read_channel(const sparcap_snapshot* snapshot, std::uint32_t index,
                           const std::string& source) {
    ChannelResult channel;
    require(sparcap_get_channel(snapshot, index, &channel.readings), source);
    channel.name = std::exchange(channel.readings.name, "");
    channel.unit = std::exchange(channel.readings.unit, "");
    channel.dels.resize(channel.readings.slopes);
    for (std::uint32_t i = 0; i < channel.readings.slopes; ++i) {
        require(sparcap_get_del(snapshot, index, i, &channel.dels[i]), source);
    }
    sparcap_spectrum spectrum{};
    if (sparcap_get_spectrum(snapshot, index, &spectrum) == SPARCAP_OK) channel.spectrum = spectrum;
    sparcap_life life{};
    if (sparcap_get_life(snapshot, index, &life) == SPARCAP_OK) channel.life = life;
    sparcap_drift drift{};
    if (sparcap_get_drift(snapshot, index, SPARCAP_WORST_STATE, &drift) == SPARCAP_OK)
        channel.drift = drift;
    return channel;
}

std::optional<SystemResult> read_system(const sparcap_snapshot* snapshot) {
    SystemResult system;
    if (sparcap_get_system(snapshot, &system.probability) != SPARCAP_OK) return std::nullopt;
    sparcap_event event{};
    for (std::uint32_t i = 0; sparcap_get_event(snapshot, i, &event) == SPARCAP_OK; ++i) {
        system.events.push_back({event.name, event.live, event.probability});
    }
    return system;
}

void warn_about(const ChannelResult& channel, bool has_samples,
                std::vector<std::string>& warnings) {
    const sparcap_channel& readings = channel.readings;
    const auto warn = [&](std::uint64_t count, const char* text) {
        if (count > 0) warnings.push_back(fmt::format("{}: {} {}", channel.name, count, text));
    };
    warn(readings.invalid_samples, "invalid samples are left out");
    warn(readings.stuck_samples, "samples repeat one value for long; the sensor may be stuck");
    warn(readings.forced_closures, "cycles were closed early; a longer residue would be exact");
    warn(readings.overloads, "cycles have a mean at or past the ultimate stress");
    warn(readings.outside_domain, "predictions lie outside the model's training data");
    if (readings.recomputed) {
        warnings.push_back(channel.name +
                           ": its earlier history was recomputed from the range spectrum");
    }
    if (readings.stale && has_samples) {
        warnings.push_back(channel.name + ": stale: its latest sample is invalid or stuck");
    }
    if (readings.damage >= 1) warnings.push_back(channel.name + ": its damage has reached 1");
}

}  // namespace

const ChannelResult* MonitorResults::shortest_lived() const {
    const ChannelResult* shortest = nullptr;
    double least = 0.0;
    for (const ChannelResult& channel : channels) {
        if (!channel.life || (shortest != nullptr && !(channel.life->remaining_years < least)))
            continue;
        shortest = &channel;
        least = channel.life->remaining_years;
    }
    return shortest;
}

std::size_t MonitorResults::drift_alarms() const {
    return std::count_if(channels.begin(), channels.end(), [](const ChannelResult& channel) {
        return channel.drift && is_alarm(*channel.drift);
    });
}

std::string drift_status_text(sparcap_drift_status status) {
    constexpr const char* texts[] = {"unseen state", "no damage", "too few windows", "no scatter",
                                     "steady",       "risen",     "fallen"};
    return texts[status];
}

std::string drift_state_text(const MonitorPlan& plan, std::uint32_t state) {
    const StateBins bins = plan.drift.value_or(bundle::Drift()).bins;
    const std::uint32_t columns = std::max(bins.turbulence_bins, 1U);
    const std::uint32_t wind = state % bins.states() / columns;
    std::vector<std::string> parts;
    if (plan.extremes.modes > 1) parts.push_back(fmt::format("mode {}", state / bins.states()));
    if (bins.wind_bins > 1) {
        parts.push_back(
            fmt::format("{:g} m/s", bins.first_wind + bins.wind_step * static_cast<float>(wind)));
    }
    if (columns > 1) {
        parts.push_back(
            fmt::format("turbulence {:.2g}",
                        bins.first_turbulence * std::pow(bins.turbulence_ratio, state % columns)));
    }
    return parts.empty() ? "all weather" : fmt::format("{}", fmt::join(parts, ", "));
}

bool is_alarm(const sparcap_drift& drift) { return drift.status >= SPARCAP_RISEN; }

double damage_ratio(const sparcap_drift& drift) {
    return drift.status < SPARCAP_ZERO_SIGMA ? std::nan("")
                                             : std::exp(drift.mu - drift.reference_mu);
}

MonitorResults read_results(HostMonitor& monitor, const Provenance& provenance, double hours) {
    const sparcap_snapshot* const snapshot = monitor.assessed_snapshot();
    MonitorResults results;
    const MonitorPlan& plan = results.plan = monitor.plan();
    require(sparcap_get_summary(snapshot, &results.summary), plan.source);
    results.name = std::exchange(results.summary.name, "");
    results.system = read_system(snapshot);
    results.digest = fmt::format("{:016x}", sparcap_digest(snapshot));
    for (std::uint32_t i = 0; i < results.summary.channels; ++i) {
        ChannelResult& channel =
            results.channels.emplace_back(read_channel(snapshot, i, plan.source));
        const auto seen = provenance.units.find(channel.name);
        if (seen != provenance.units.end() && channel.unit.empty() &&
            plan.channels[i].record.gain == 1) {
            channel.unit = seen->second;
        }
        warn_about(channel, results.summary.samples > 0, results.warnings);
        if (channel.drift && is_alarm(*channel.drift)) {
            results.warnings.push_back(fmt::format(
                "{}: its damage has {}, to {:.3g} times the reference ({})", channel.name,
                drift_status_text(channel.drift->status), damage_ratio(*channel.drift),
                drift_state_text(plan, channel.drift->state)));
        }
    }
    if (results.summary.unclassified_windows > 0) {
        results.warnings.push_back(
            fmt::format("{} windows had no valid sample of {}, and kept the state before them",
                        results.summary.unclassified_windows,
                        plan.channels.at(plan.extremes.state_channel).name));
    }
    if (!plan.limits.empty()) {
        const Risk& risk = results.risk.emplace(read_risk(snapshot, plan, hours));
        results.warnings.insert(results.warnings.end(), risk.warnings.begin(), risk.warnings.end());
    }
    return results;
}

}  // namespace sparcap::tool
