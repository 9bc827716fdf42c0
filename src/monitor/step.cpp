// What the control task calls.
#include "../signal/screen_inline.hpp"

#include "../signal/turning_points_inline.hpp"
#include "access.hpp"
#include "monitor.hpp"

namespace sparcap::detail {
namespace {

/// Returns the value, or NaN if the channel refuses it.
SPARCAP_INLINE float take_sample(LimitWatch& watch, Channel& channel, float raw) noexcept {
    using Kind = TurningPoints::Kind;
    const float value = raw * channel.gain + channel.offset;
    if (!Access::accept(channel.screen, value)) return not_a_number;
    const TurningPoints::Turn turn = Access::push(channel.turns, value);
    if (turn.kind == Kind::none) return value;
    if (channel.tally != nullptr) channel.tally->push(turn.value);
    if (turn.kind != Kind::valley && channel.upper != nullptr)
        watch.take_turn(*channel.upper, turn.value);
    if (turn.kind != Kind::peak && channel.lower != nullptr)
        watch.take_turn(*channel.lower, turn.value);
    return value;
}

SPARCAP_NOINLINE void take_samples(Monitor& monitor, std::uint32_t first, std::uint32_t count,
                                   const float* raw) noexcept {
    Channel* channel = monitor.channels + first;
    float* value = monitor.values + first;
    for (const float* const end = raw + count; raw != end; ++raw) {
        *value++ = take_sample(monitor.watch, *channel++, *raw);
    }
}

void derive_channels(Monitor& monitor) noexcept {
    for (std::uint32_t i = monitor.input_count; i < monitor.channel_count; ++i) {
        const Channel& channel = monitor.channels[i];
        const float raw = combine(channel.terms, channel.term_count, monitor.values);
        take_samples(monitor, i, 1, &raw);
    }
}

}  // namespace
}  // namespace sparcap::detail

using namespace sparcap::detail;

void sparcap_step(sparcap_monitor* monitor, const float* inputs) {
    if (monitor == nullptr || inputs == nullptr) return;
    ++monitor->samples;
    if (!monitor->decimator.keep()) return;
    ++monitor->steps;
    take_samples(*monitor, 0, monitor->input_count, inputs);
    derive_channels(*monitor);
    monitor->watch.end_step(monitor->values);
}

void sparcap_gap(sparcap_monitor* monitor, uint64_t missing_samples) {
    if (monitor == nullptr) return;
    ++monitor->gaps;
    monitor->missing_samples += missing_samples;
    const bool known = missing_samples - 1 < UINT32_MAX;
    monitor->watch.gap(known ? static_cast<std::uint32_t>(missing_samples) /
                                   monitor->settings.decimation
                             : UINT32_MAX);
    for (std::uint32_t i = 0; i < monitor->channel_count; ++i) monitor->values[i] = not_a_number;
}

sparcap_status sparcap_set_mode(sparcap_monitor* monitor, uint32_t mode) {
    if (monitor == nullptr || mode >= monitor->watch.settings.modes) return SPARCAP_BAD_ARGUMENT;
    monitor->watch.set_mode(mode);
    return SPARCAP_OK;
}

float sparcap_value(const sparcap_monitor* monitor, uint32_t channel) {
    const bool live = monitor != nullptr && channel < monitor->channel_count &&
                      !monitor->channels[channel].screen.stale();
    return live ? monitor->values[channel] : not_a_number;
}
