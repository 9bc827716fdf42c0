#include "monitor/results.hpp"

#include <fmt/core.h>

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
    return channel;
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
    if (readings.stale && has_samples) {
        warnings.push_back(channel.name + ": stale: its latest sample is invalid or stuck");
    }
    if (readings.damage >= 1) warnings.push_back(channel.name + ": its damage has reached 1");
}

}  // namespace

MonitorResults read_results(HostMonitor& monitor, const Provenance& provenance, double hours) {
    const sparcap_snapshot* const snapshot = monitor.assessed_snapshot();
    MonitorResults results;
    const MonitorPlan& plan = results.plan = monitor.plan();
    require(sparcap_get_summary(snapshot, &results.summary), plan.source);
    results.summary.name = "";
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
