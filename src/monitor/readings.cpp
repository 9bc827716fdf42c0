// What a snapshot tells without an assessment.
#include "drift_watch.hpp"
#include "model_run.hpp"
#include "snapshot.hpp"
#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {
namespace {

/// In each record, n samples span n - 1 steps.
double span_of(const Monitor& monitor, std::uint64_t steps) noexcept {
    return monitor.seconds_in(steps <= monitor.extra_records ? 0
                                                             : steps - monitor.extra_records - 1);
}

std::uint64_t valid_windows(const Monitor& monitor, const Channel& channel) noexcept {
    return monitor.whole_windows - channel.absent - channel.screen.rejected();
}

bool has_window_del(const Channel& channel) noexcept {
    return channel.per_window() && channel.derivation->origin == bundle::Channel::window_del;
}

}  // namespace

const Channel* channel_of(const sparcap_snapshot* snapshot, std::uint32_t index,
                          const void* result) noexcept {
    if (snapshot == nullptr || result == nullptr || index >= snapshot->monitor->channel_count) {
        return nullptr;
    }
    return &snapshot->monitor->channels[index];
}

double valid_seconds(const Monitor& monitor, const Channel& channel) noexcept {
    if (channel.per_window()) {
        return monitor.seconds_in(valid_windows(monitor, channel) * monitor.settings.window_steps);
    }
    return span_of(monitor, monitor.steps - channel.absent - channel.screen.rejected());
}

CycleTally::Damage damage_of(const Monitor& monitor, std::uint32_t index) noexcept {
    const Channel& channel = monitor.channels[index];
    if (channel.tally != nullptr) return channel.tally->damage(channel.turns.open());
    if (!channel.per_window() || has_window_del(channel)) return {unknown, 0, {}};
    const double counted = math::exp(channel.derivation->window_total.log());
    return {channel.derivation->prior_damage + counted, 0, {counted, 0.0}};
}

}  // namespace sparcap::detail

using namespace sparcap;
using namespace sparcap::detail;

sparcap_status sparcap_get_summary(const sparcap_snapshot* snapshot, sparcap_summary* summary) {
    if (snapshot == nullptr || summary == nullptr) return SPARCAP_BAD_ARGUMENT;
    const Monitor& monitor = *snapshot->monitor;
    summary->name = monitor.name;
    summary->sample_rate_hz = monitor.settings.sample_rate;
    summary->samples = monitor.samples;
    summary->duration_s = span_of(monitor, monitor.steps);
    summary->gaps = monitor.gaps;
    summary->missing_s =
        static_cast<double>(monitor.missing_samples) / monitor.settings.sample_rate;
    summary->unclassified_windows = monitor.watch.unclassified_windows;
    summary->inputs = monitor.input_count;
    summary->channels = monitor.channel_count;
    summary->limits = monitor.watch.limit_count;
    summary->states = monitor.watch.states();
    summary->drift_states = with_drift && monitor.drift != nullptr ? monitor.drift->states : 0;
    summary->events = monitor.tree.event_count();
    summary->start_s = monitor.start_s;
    summary->end_s =
        monitor.time_origin_s + monitor.elapsed_s() - 1.0 / monitor.settings.sample_rate;
    return SPARCAP_OK;
}

sparcap_status sparcap_get_channel(const sparcap_snapshot* snapshot, uint32_t channel,
                                   sparcap_channel* result) {
    const Channel* const found = channel_of(snapshot, channel, result);
    if (found == nullptr) return SPARCAP_BAD_ARGUMENT;
    const Monitor& monitor = *snapshot->monitor;
    *result = {};
    bundle::RecordReader(monitor.bundle.section(bundle::Channel::section, channel))(result->name,
                                                                                    result->unit);
    result->min = double{found->turns.min()};
    result->max = double{found->turns.max()};
    result->valid_s = valid_seconds(monitor, *found);
    result->invalid_samples = found->screen.rejected();
    result->implausible_samples = found->screen.counters().implausible;
    result->stuck_samples = found->screen.counters().stuck;
    result->stale = is_nan(sparcap_value(&monitor, channel));
    result->recomputed = found->recomputed != 0;
    if (with_models && found->derivation != nullptr && found->derivation->model != nullptr) {
        result->outside_domain = found->derivation->model->outside_domain;
    }
    const CycleTally::Damage damage = damage_of(monitor, channel);
    result->damage = damage.miner;
    result->overloads = damage.overloads;
    result->cycles = unknown;
    result->slopes = has_window_del(*found) ? 1 : 0;
    if (found->tally == nullptr) return SPARCAP_OK;
    result->cycles = found->tally->cycles(found->turns.open());
    result->forced_closures = found->tally->forced_closures();
    result->slopes = found->tally->slopes();
    return SPARCAP_OK;
}

sparcap_status sparcap_get_del(const sparcap_snapshot* snapshot, uint32_t channel, uint32_t slope,
                               sparcap_del* result) {
    const Channel* const found = channel_of(snapshot, channel, result);
    if (found != nullptr && has_window_del(*found) && slope == 0) {
        const PowerSum& total = found->derivation->window_total;
        const auto windows = static_cast<double>(valid_windows(*snapshot->monitor, *found));
        result->m = double{total.slope()};
        result->value = math::exp((total.log() - math::log(windows)) / result->m);
        return SPARCAP_OK;
    }
    if (found == nullptr || found->tally == nullptr || slope >= found->tally->slopes()) {
        return SPARCAP_BAD_ARGUMENT;
    }
    result->m = double{found->tally->slope(slope)};
    result->value =
        found->tally->del(slope, valid_seconds(*snapshot->monitor, *found), found->turns.open());
    return SPARCAP_OK;
}

sparcap_status sparcap_get_spectrum(const sparcap_snapshot* snapshot, uint32_t channel,
                                    sparcap_spectrum* result) {
    static_assert(SPARCAP_SPECTRUM_BINS == RangeSpectrum::bins);
    const Channel* const found = channel_of(snapshot, channel, result);
    if (found == nullptr || found->tally == nullptr) return SPARCAP_BAD_ARGUMENT;
    const RangeSpectrum spectrum = found->tally->spectrum(found->turns.open());
    for (std::uint32_t i = 0; i < RangeSpectrum::bins; ++i) {
        const RangeSpectrum::Bin bin = spectrum.bin(i);
        result->edges[i] = bin.low;
        result->edges[i + 1] = bin.high;
        result->cycles[i] = bin.cycles;
    }
    return SPARCAP_OK;
}
