// The one list of what a Monitor has measured, for digests and checkpoints.
#include <initializer_list>

#include "../access.hpp"
#include "../drift_watch.hpp"
#include "../model_run.hpp"
#include "../snapshot.hpp"
#include "transfer.hpp"

namespace sparcap::detail {

struct Access::Storing {
    Transfer& io;

    /// Stored as 32 bits.
    template <typename Narrow>
    void narrow(Narrow& value, std::uint32_t most) const noexcept {
        std::uint32_t wide = value;
        io.at_most(wide, most);
        if (io.is_reading()) value = static_cast<Narrow>(wide);
    }

    void state_index(std::uint16_t& state, const LimitWatch& watch) const noexcept {
        narrow(state, open_window);
        io.require(state == open_window || state < watch.states());
    }

    void part(TurningPoints& turns) const noexcept {
        io(turns.direction_, turns.extreme_, turns.last_, turns.min_, turns.max_);
        const bool started = !is_nan(turns.extreme_);
        io.require(is_nan(turns.direction_) || (started && magnitude(turns.direction_) == 1.0F));
        for (const float value : {turns.extreme_, turns.last_, turns.min_, turns.max_}) {
            io.require(started ? magnitude(value) <= Screen::largest : is_nan(value));
        }
    }

    void part(WindowStatistics& window) const noexcept {
        io(window.count_, window.first_, window.min_, window.max_, window.sum_, window.squares_,
           window.run_sum_, window.run_squares_);
    }

    void part(PowerSum& sum) const noexcept {
        io.at_most(sum.top_, 2 * PowerSum::exponent_bias >> PowerSum::bucket_bits);
        io(sum.low_, sum.high_);
    }

    void part(Event& event) const noexcept {
        io.samples(&event.value, 1);
        io(event.step);
    }

    void residue(float* points, std::uint32_t& size, std::uint32_t capacity) const noexcept {
        io.at_most(size, capacity);
        io.samples(points, size);
        io.pad(4 * (capacity - size));
    }

    void part(CycleTally& tally) const noexcept {
        residue(tally.stack_.points_, tally.stack_.size_, tally.stack_.capacity_);
        io.at_most(tally.spectrum_.lowest_key_, bits_of(infinity) >> RangeSpectrum::key_shift);
        io(tally.spectrum_.counts_, tally.stack_.forced_closures_, tally.miner_.overloads);
        for (PowerSum& sum : tally.miner_.segments) part(sum);
        for (std::uint32_t i = 0; i < tally.slopes_; ++i) part(tally.sums_[i]);
    }

    void part(DriftChannel& drift, std::uint32_t states) const noexcept {
        residue(drift.residue, drift.size, DriftChannel::capacity);
        part(drift.total);
        io(drift.rejected_before);
        for (std::uint32_t i = 0; i < states; ++i) drift.states[i].transfer(io);
    }

    void part(Channel& channel, const Monitor& monitor) const noexcept {
        Screen& screen = channel.screen;
        io(channel.absent, channel.recomputed, screen.last_, screen.repeats_,
           screen.counters_.not_finite, screen.counters_.implausible, screen.counters_.stuck);
        part(channel.turns);
        if (channel.tally != nullptr) part(*channel.tally);
        if (channel.per_window()) part(channel.derivation->window_total);
        if (with_drift && channel.drift != nullptr) part(*channel.drift, monitor.drift->states);
    }

    void part(ModelRun& run) const noexcept {
        io(run.outside_domain);
        io.numbers(run.state, run.model.state_bytes() / 4, 4, true);
        for (std::uint32_t i = 0; run.statistics != nullptr && i < run.model.input_count(); ++i) {
            part(run.statistics[i]);
        }
    }

    void part(EventHistory& history) const noexcept {
        io(history.count_, history.sum_, history.ordered_sum_, history.exponent_,
           history.first_bin_);
        io.at_most(history.bins_used_, EventHistory::bins);
        const float first = magnitude(static_cast<float>(history.first_bin_));
        io.require(history.exponent_ >= -126 && history.exponent_ <= 120 && first <= 0x1p24F &&
                   first * power_of_two(history.exponent_) <= 2 * Screen::largest);
        for (Event& event : history.highest_) part(event);
        io.samples(history.lowest_, EventHistory::lowest_kept);
        io(history.counts_);
        if (!io.is_reading()) return;
        constexpr std::uint32_t exact = EventHistory::highest_kept + EventHistory::lowest_kept;
        std::uint64_t binned = 0;
        for (std::uint32_t i = 0; i < history.bins_used_; ++i) binned += history.counts_[i];
        io.require(history.count_ > exact ? binned == history.count_ - exact
                                          : history.bins_used_ == 0);
    }

    void events(LimitWatch& watch) const noexcept {
        for (std::uint32_t i = 0; i < watch.limit_count; ++i) {
            Limit& limit = watch.limits[i];
            io(limit.settled_rejections, limit.offered);
            narrow(limit.declusterer.holding_, 1);
            part(limit.declusterer.held_);
            state_index(limit.held_state, watch);
        }
        for (std::uint32_t i = 0; i < watch.states() * watch.limit_count; ++i) {
            io(watch.records[i].valid_steps, watch.records[i].exceedances);
            part(watch.records[i].history);
        }
        io.at_most(watch.waiting_count, watch.waiting_capacity);
        for (std::uint32_t i = 0; i < watch.waiting_count; ++i) {
            WaitingEvent& next = watch.waiting_at(i);
            part(next.event);
            narrow(next.limit, watch.limit_count - 1);
            state_index(next.state, watch);
        }
        io.pad(16 * (watch.waiting_capacity - watch.waiting_count));
    }

    void merged_peaks(LimitWatch& watch) const noexcept {
        gaidai_xing::Counter& counter = *watch.merger;
        io.at_most(counter.remembered_, counter.orders_[counter.order_count_ - 1]);
        io.at_most(counter.highest_count_, gaidai_xing::Counter::highest_kept);
        for (std::uint16_t& level : counter.recent_) narrow(level, gaidai_xing::levels + 1);
        for (auto& peak : counter.highest_) io(peak.lambda, peak.face);
        for (std::uint32_t i = 0; i < counter.face_count_; ++i) part(counter.faces_[i].turns_);
        for (std::uint32_t i = 0; i < watch.count_tables(); ++i) {
            gaidai_xing::Counts& counts = watch.counts[i];
            io(counts.peaks_, counts.steps_, counts.exceedance_steps_, counts.trial_steps_);
        }
    }

    void part(LimitWatch& watch) const noexcept {
        io(watch.clock, watch.follows_a_window, watch.unsettled_steps, watch.unclassified_windows);
        io.at_most(watch.mode, watch.settings.modes - 1);
        io.at_most(watch.last_bin, watch.bins - 1);
        part(watch.window);
        io.numbers(watch.state_steps, watch.states(), 8, false);
        if (watch.records != nullptr) events(watch);
        if (with_gaidai_xing && watch.merger != nullptr) merged_peaks(watch);
    }

    void part(Monitor& monitor) const noexcept {
        if (!io.is_hashing()) io(monitor.start_s, monitor.time_origin_s);
        io(monitor.samples, monitor.steps, monitor.gaps, monitor.missing_samples,
           monitor.whole_windows, monitor.extra_records);
        io.at_most(monitor.decimator.to_skip_, monitor.decimator.factor_ - 1);
        io.numbers(monitor.values, monitor.channel_count, 4, true);
        for (std::uint32_t i = 0; i < monitor.channel_count; ++i)
            part(monitor.channels[i], monitor);
        for (std::uint32_t i = 0; with_models && i < monitor.model_count; ++i)
            part(monitor.models[i]);
        if (with_drift && monitor.drift != nullptr) {
            io(monitor.drift->window_steps_seen);
            part(monitor.drift->wind);
        }
        part(monitor.watch);
    }
};

void transfer_state(Monitor& monitor, Transfer& io) noexcept { Access::Storing{io}.part(monitor); }

}  // namespace sparcap::detail

uint64_t sparcap_digest(const sparcap_snapshot* snapshot) {
    if (snapshot == nullptr) return 0;
    auto io = sparcap::detail::Transfer::hashing();
    transfer_state(*snapshot->monitor, io);
    return io.hash();
}
