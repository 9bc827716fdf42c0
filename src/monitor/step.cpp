// What the control task calls.
#include "../signal/intake.hpp"

#include "access.hpp"
#include "drift_watch.hpp"
#include "model_run.hpp"
#include "monitor.hpp"

namespace sparcap::detail {
namespace {

/// Returns the value, or NaN if the channel refuses it.
template <bool Plain>
SPARCAP_INLINE float take_sample(LimitWatch& watch, Channel& channel, float raw) noexcept {
    using Kind = TurningPoints::Kind;
    const float value = Plain ? raw : raw * channel.gain + channel.offset;
    const auto take_turn = [&](TurningPoints::Turn turn) SPARCAP_INLINE_LAMBDA {
        if (channel.tally != nullptr) channel.tally->push(turn);
        if (SPARCAP_RARELY(with_drift && channel.drift != nullptr)) channel.drift->push(turn.value);
        if (turn.kind != Kind::valley && channel.upper != nullptr)
            watch.take_peak(*channel.upper, turn.value);
        if (turn.kind != Kind::peak && channel.lower != nullptr)
            watch.take_peak(*channel.lower, -turn.value);
    };
    return Intake::push<Plain>(channel.screen, channel.turns, value, take_turn) ? value
                                                                                : not_a_number;
}

template <bool Plain>
SPARCAP_INLINE void take_each(Monitor& monitor, std::uint32_t first, std::uint32_t count,
                              const float* raw) noexcept {
    Channel* channel = monitor.channels + first;
    float* value = monitor.values + first;
    for (const float* const end = raw + count; raw != end; ++raw) {
        *value++ = take_sample<Plain>(monitor.watch, *channel++, *raw);
    }
}

SPARCAP_NOINLINE void take_samples(Monitor& monitor, std::uint32_t first, std::uint32_t count,
                                   const float* raw) noexcept {
    take_each<false>(monitor, first, count, raw);
}

SPARCAP_NOINLINE void derive_channels(Monitor& monitor) noexcept {
    for (std::uint32_t i = monitor.input_count; i < monitor.channel_count; ++i) {
        if (monitor.channels[i].per_window()) continue;
        const Derivation& from = *monitor.channels[i].derivation;
        float raw = 0.0F;
        if (with_models && from.model != nullptr) {
            if (from.model->first_channel == i) from.model->run(monitor.values, monitor.scratch);
            raw = from.model->outputs[from.output];
        } else {
            raw = combine(from.terms, from.term_count, monitor.values);
        }
        take_samples(monitor, i, 1, &raw);
    }
}

void run_window_models(Monitor& monitor) noexcept {
    ++monitor.whole_windows;
    for (std::uint32_t i = monitor.input_count; i < monitor.channel_count; ++i) {
        if (!monitor.channels[i].per_window()) continue;
        Derivation& from = *monitor.channels[i].derivation;
        if (from.model->first_channel == i) {
            from.model->run_on_window(monitor.settings.window_steps, monitor.scratch);
        }
        const float output = from.model->outputs[from.output];
        const float raw = output < 0.0F ? 0.0F : output;
        take_samples(monitor, i, 1, &raw);
        if (monitor.values[i] > 0.0F) from.window_total.add(monitor.values[i], true);
    }
}

SPARCAP_NOINLINE void advance_window(Monitor& monitor) noexcept {
    for (std::uint32_t i = 0; with_models && i < monitor.model_count; ++i) {
        monitor.models[i].observe(monitor.values);
    }
    if (with_drift && monitor.drift != nullptr) monitor.drift->observe(monitor.values);
    if (monitor.watch.unsettled_steps < monitor.settings.window_steps) return;
    if (with_models) run_window_models(monitor);
    if (with_drift && monitor.drift != nullptr) monitor.drift->judge(monitor);
    start_window(monitor);
}

}  // namespace

void start_window(Monitor& monitor) noexcept {
    monitor.watch.end_window();
    for (std::uint32_t i = 0; with_models && i < monitor.model_count; ++i) {
        monitor.models[i].start_window();
    }
    if (with_drift && monitor.drift != nullptr) monitor.drift->start_window(monitor);
}

}  // namespace sparcap::detail

using namespace sparcap::detail;

void sparcap_step(sparcap_monitor* monitor, const float* inputs) {
    if (monitor == nullptr || inputs == nullptr) return;
    ++monitor->samples;
    if (!monitor->decimator.keep()) return;
    ++monitor->steps;
    if (SPARCAP_USUALLY(monitor->plain)) {
        take_each<true>(*monitor, 0, monitor->input_count, inputs);
    } else {
        take_samples(*monitor, 0, monitor->input_count, inputs);
    }
    if (monitor->input_count < monitor->channel_count) derive_channels(*monitor);
    monitor->watch.end_step(monitor->values);
    if (monitor->windowed) advance_window(*monitor);
}

void sparcap_gap(sparcap_monitor* monitor, uint64_t missing_samples) {
    if (monitor == nullptr) return;
    ++monitor->gaps;
    monitor->missing_samples += missing_samples;
    start_window(*monitor);
    const bool known = missing_samples - 1 < UINT32_MAX;
    monitor->watch.gap(known ? static_cast<std::uint32_t>(missing_samples) /
                                   monitor->settings.decimation
                             : UINT32_MAX);
    for (std::uint32_t i = 0; with_models && i < monitor->model_count; ++i) {
        monitor->models[i].model.reset(monitor->models[i].state);
    }
    for (std::uint32_t i = 0; i < monitor->channel_count; ++i) monitor->values[i] = not_a_number;
}

sparcap_status sparcap_set_mode(sparcap_monitor* monitor, uint32_t mode) {
    if (monitor == nullptr || mode >= monitor->watch.settings.modes) return SPARCAP_BAD_ARGUMENT;
    if (mode == monitor->watch.mode) return SPARCAP_OK;
    ++monitor->other_calls;
    start_window(*monitor);
    monitor->watch.mode = mode;
    return SPARCAP_OK;
}

void sparcap_set_time(sparcap_monitor* monitor, double seconds) {
    if (monitor == nullptr || !is_finite(seconds)) return;
    ++monitor->other_calls;
    monitor->time_origin_s = seconds - monitor->elapsed_s();
    if (!is_finite(monitor->start_s)) monitor->start_s = monitor->time_origin_s;
}

float sparcap_value(const sparcap_monitor* monitor, uint32_t channel) {
    const bool live = monitor != nullptr && channel < monitor->channel_count &&
                      !monitor->channels[channel].screen.stale();
    return live ? monitor->values[channel] : not_a_number;
}
