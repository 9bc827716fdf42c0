// What a snapshot tells without an assessment.
#include "access.hpp"
#include "digest.hpp"
#include "snapshot.hpp"

namespace sparcap::detail {
namespace {

const Channel* channel_of(const sparcap_snapshot* snapshot, std::uint32_t index,
                          const void* result) noexcept {
    if (snapshot == nullptr || result == nullptr || index >= snapshot->monitor->channel_count) {
        return nullptr;
    }
    return &snapshot->monitor->channels[index];
}

/// n samples span n - 1 steps.
double span_of(const Monitor& monitor, std::uint64_t steps) noexcept {
    return monitor.seconds_in(steps == 0 ? 0 : steps - 1);
}

double valid_seconds(const Monitor& monitor, const Channel& channel) noexcept {
    return span_of(monitor, monitor.steps - channel.screen.rejected());
}

void add_measured(const LimitWatch& watch, Digest& digest) noexcept {
    digest(watch.clock, watch.mode, watch.last_bin, std::uint32_t{watch.follows_a_window},
           watch.unsettled_steps, watch.unclassified_windows);
    Access::measured(watch.window, digest);
    for (std::uint32_t i = 0; i < watch.states(); ++i) digest(watch.state_steps[i]);
    for (std::uint32_t i = 0; i < watch.limit_count; ++i) {
        const Limit& limit = watch.limits[i];
        digest(limit.settled_rejections, limit.offered, std::uint32_t{limit.held_state});
        Access::measured(limit.declusterer, digest);
    }
    for (std::uint32_t i = 0; i < watch.waiting_count; ++i) {
        const WaitingEvent& next = watch.waiting_at(i);
        digest(next.event.value, next.event.step, std::uint32_t{next.limit},
               std::uint32_t{next.state});
    }
    for (std::uint32_t i = 0; watch.records != nullptr && i < watch.states() * watch.limit_count;
         ++i) {
        digest(watch.records[i].valid_steps, watch.records[i].exceedances);
        Access::measured(watch.records[i].history, digest);
    }
    if (watch.merger == nullptr) return;
    Access::measured(*watch.merger, digest);
    const std::uint32_t tables =
        (watch.states() + (watch.binned() ? 1 : 0)) * watch.merger->order_count();
    for (std::uint32_t i = 0; i < tables; ++i) Access::measured(watch.counts[i], digest);
}

}  // namespace
}  // namespace sparcap::detail

using namespace sparcap;
using namespace sparcap::detail;

uint64_t sparcap_digest(const sparcap_snapshot* snapshot) {
    if (snapshot == nullptr) return 0;
    const Monitor& monitor = *snapshot->monitor;
    Digest digest;
    digest(monitor.samples, monitor.steps, monitor.gaps, monitor.missing_samples);
    Access::measured(monitor.decimator, digest);
    for (std::uint32_t i = 0; i < monitor.channel_count; ++i) {
        const Channel& channel = monitor.channels[i];
        Access::measured(channel.screen, digest);
        Access::measured(channel.turns, digest);
        if (channel.tally != nullptr) Access::measured(*channel.tally, digest);
    }
    add_measured(monitor.watch, digest);
    return digest.value();
}

sparcap_status sparcap_get_summary(const sparcap_snapshot* snapshot, sparcap_summary* summary) {
    if (snapshot == nullptr || summary == nullptr) return SPARCAP_BAD_ARGUMENT;
    const Monitor& monitor = *snapshot->monitor;
    summary->name = monitor.settings.name;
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
    result->cycles = result->damage = unknown;
    if (found->tally == nullptr) return SPARCAP_OK;

    const TurningPoints::Open open = found->turns.open();
    const CycleTally::Damage damage = found->tally->damage(open);
    result->cycles = found->tally->cycles(open);
    result->damage = damage.miner;
    result->overloads = damage.overloads;
    result->forced_closures = found->tally->forced_closures();
    result->slopes = found->tally->slopes();
    return SPARCAP_OK;
}

sparcap_status sparcap_get_del(const sparcap_snapshot* snapshot, uint32_t channel, uint32_t slope,
                               sparcap_del* result) {
    const Channel* const found = channel_of(snapshot, channel, result);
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
