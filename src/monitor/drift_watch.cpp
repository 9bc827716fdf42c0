#include "drift_watch.hpp"

#include "access.hpp"
#include "snapshot.hpp"

namespace sparcap::detail {
namespace {

constexpr std::uint32_t most_drift_states = 1 << 16;

/// Higher for a state that says more.
float urgency(const Drift& drift) noexcept {
    const float evidence = magnitude(drift.evidence);
    const auto rank = drift.status == DriftStatus::risen ? 7 : static_cast<int>(drift.status);
    return static_cast<float>(rank) + evidence / (2.0F + 2.0F * evidence);
}

}  // namespace

bool DriftWatch::make(Monitor& monitor, Arena& arena) noexcept {
    DriftWatch watch;
    bundle::Drift& settings = watch.settings;
    if (monitor.bundle.section(bundle::Drift::section).data == nullptr) return true;
    if (!bundle::read(monitor.bundle, 0, settings) || validate(settings.bins) != Status::ok)
        return false;
    watch.states = monitor.watch.settings.modes * settings.bins.states();
    const bool needs_wind = settings.bins.wind_bins + settings.bins.turbulence_bins > 0;
    if (watch.states > most_drift_states ||
        (needs_wind ? settings.wind_channel >= monitor.channel_count
                    : settings.wind_channel != bundle::no_channel)) {
        return false;
    }

    ByteReader references(monitor.bundle.section(bundle::references_section));
    const bool has_references = references.remaining() > 0;
    settings.settings.channels = 0;
    for (std::uint32_t i = 0; i < monitor.channel_count; ++i) {
        bundle::Channel record;
        if (!bundle::read(monitor.bundle, i, record) || record.drift == 0) continue;
        if (record.residue == 0 || record.slope_count + record.has_damage == 0) return false;
        ++settings.settings.channels;
        auto* const channel = arena.take<DriftChannel>();
        auto* const states = arena.take<DriftState>(watch.states);
        const Bytes given =
            has_references ? references.take(watch.states * bundle::reference_bytes) : Bytes();
        if (channel == nullptr) continue;
        channel->total.init(record.slope_count > 0 ? record.slopes[0]
                                                   : static_cast<float>(record.damage.curve.m));
        channel->states = states;
        channel->references = given.data;
        monitor.channels[i].drift = channel;
    }
    settings.settings.window_seconds =
        static_cast<float>(monitor.seconds_in(monitor.settings.window_steps));
    if (references.failed() || watch.rule.init(settings.settings) != Status::ok) return false;
    monitor.drift = arena.take<DriftWatch>();
    if (monitor.drift != nullptr) *monitor.drift = watch;
    monitor.windowed = true;
    return true;
}

void DriftChannel::push(float reversal) noexcept {
    RainflowStack stack = Access::stack_over(residue, capacity, size);
    stack.push(reversal, [this](const Cycle& cycle) { total.add(cycle.range(), cycle.full); });
    size = stack.size();
}

const DriftReference* DriftChannel::reference(std::uint32_t state,
                                              DriftReference& storage) const noexcept {
    if (references == nullptr) return nullptr;
    ByteReader({references + state * bundle::reference_bytes, bundle::reference_bytes})(
        storage.mu, storage.sigma, storage.windows);
    return storage.sigma >= 0.0F && storage.sigma < 1e4F && magnitude(storage.mu) < 1e4F ? &storage
                                                                                         : nullptr;
}

void DriftWatch::observe(const float* values) noexcept {
    ++window_steps_seen;
    if (settings.wind_channel != bundle::no_channel) {
        wind.push(values[settings.wind_channel] * settings.wind_factor);
    }
}

void DriftWatch::judge(Monitor& monitor) const noexcept {
    const std::uint32_t steps = monitor.settings.window_steps;
    const bool has_wind = settings.wind_channel == bundle::no_channel || wind.count() >= steps / 2;
    OperatingPoint point;
    if (window_steps_seen != steps || !has_wind ||
        !locate(settings.bins, wind.mean(), wind.sd(), point)) {
        return;
    }
    const std::uint32_t state = monitor.watch.mode * settings.bins.states() + point.state;
    const float log_seconds = math::log(settings.settings.window_seconds);
    for (std::uint32_t i = 0; i < monitor.channel_count; ++i) {
        const Channel& channel = monitor.channels[i];
        if (channel.drift == nullptr) continue;
        DriftChannel& drift = *channel.drift;
        // Cycles that a faulty sensor hid would read as a fall.
        if (channel.screen.rejected() - drift.rejected_before > steps / 50) continue;
        const TurningPoints::Open open = channel.turns.open();
        for (std::uint32_t point_index = 0; point_index < open.count; ++point_index)
            drift.push(open.points[point_index]);
        for (std::uint32_t end = 1; end < drift.size; ++end) {
            const float range = magnitude(drift.residue[end] - drift.residue[end - 1]);
            if (range > 0.0F) drift.total.add(range, false);
        }
        DriftReference given;
        drift.states[state].update(rule, point, Access::rough_log(drift.total) - log_seconds,
                                   drift.reference(state, given));
    }
}

void DriftWatch::start_window(Monitor& monitor) noexcept {
    wind = WindowStatistics();
    window_steps_seen = 0;
    for (std::uint32_t i = 0; i < monitor.channel_count; ++i) {
        const Channel& channel = monitor.channels[i];
        if (channel.drift == nullptr) continue;
        DriftChannel& drift = *channel.drift;
        drift.total.init(drift.total.slope());
        drift.rejected_before = channel.screen.rejected();
        drift.residue[0] = Access::last_sample(channel.turns);
        drift.size = is_nan(drift.residue[0]) ? 0 : 1;
    }
}

}  // namespace sparcap::detail

using namespace sparcap;
using namespace sparcap::detail;

sparcap_status sparcap_get_drift(const sparcap_snapshot* snapshot, uint32_t channel, uint32_t state,
                                 sparcap_drift* result) {
    const Channel* const found = channel_of(snapshot, channel, result);
    if (!with_drift || found == nullptr || found->drift == nullptr) return SPARCAP_BAD_ARGUMENT;
    const std::uint32_t states = snapshot->monitor->drift->states;
    const bool any = state == SPARCAP_WORST_STATE;
    if (!any && state >= states) return SPARCAP_BAD_ARGUMENT;

    const std::uint32_t first = any ? 0 : state;
    float highest = 0.0F;
    for (std::uint32_t i = first; i < (any ? states : state + 1); ++i) {
        DriftReference given;
        const Drift drift = found->drift->states[i].result(found->drift->reference(i, given));
        if (i != first && !(urgency(drift) > highest)) continue;
        highest = urgency(drift);
        *result = {static_cast<sparcap_drift_status>(drift.status),
                   i,
                   drift.windows,
                   double{found->drift->total.slope()},
                   double{drift.reference.mu},
                   double{drift.reference.sigma},
                   double{drift.recent.mu},
                   double{drift.recent.sigma},
                   double{drift.evidence},
                   double{drift.divergences.kl},
                   double{drift.divergences.j},
                   double{drift.divergences.kl_transformed}};
    }
    return SPARCAP_OK;
}
