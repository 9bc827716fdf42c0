// Adding one Monitor's history to another's.
#include <algorithm>

#include "../access.hpp"
#include "../drift_watch.hpp"
#include "../model_run.hpp"
#include "sparcap/monitor/checkpoint.hpp"

namespace sparcap::detail {

struct Access::Merging {
    Monitor& into;
    Monitor& next;
    bool independent;

    static void add(PowerSum& sum, PowerSum other) noexcept {
        sum.reach(other.top_);
        other.reach(sum.top_);
        for (std::uint32_t place = 0; place < PowerSum::buckets; ++place) {
            sum.low_[place] += other.low_[place];
            sum.high_[place] += other.high_[place] + (sum.low_[place] < other.low_[place] ? 1 : 0);
        }
    }

    static void add(RangeSpectrum& spectrum, const RangeSpectrum& other) noexcept {
        constexpr std::uint32_t bins = RangeSpectrum::bins;
        spectrum.reach(other.lowest_key_ + bins - 1);
        for (std::uint32_t key = other.lowest_key_; key < other.lowest_key_ + bins; ++key) {
            spectrum.counts_[std::max(key, spectrum.lowest_key_) % bins] +=
                other.counts_[key % bins];
        }
    }

    static void add_closed(CycleTally& tally, const CycleTally& other) noexcept {
        add(tally.spectrum_, other.spectrum_);
        for (std::uint32_t i = 0; i < tally.slopes_; ++i) add(tally.sums_[i], other.sums_[i]);
        for (int i = 0; i < 2; ++i) add(tally.miner_.segments[i], other.miner_.segments[i]);
        tally.miner_.overloads += other.miner_.overloads;
        tally.stack_.forced_closures_ += other.stack_.forced_closures_;
    }

    static void push(Channel& channel, float sample) noexcept {
        const TurningPoints::Turn turn = channel.turns.push(sample);
        if (turn.kind != TurningPoints::Kind::none) channel.tally->push(turn.value);
    }

    /// A cycle that closed in one record closes in the two together, so only the open points meet.
    void join_cycles(Channel& channel, const Channel& other) const noexcept {
        CycleTally& tally = *channel.tally;
        if (independent) {
            tally.stack_.open_cycles(channel.turns.open(),
                                     [&](const Cycle& cycle) { tally.add(cycle); });
            tally.stack_.size_ = 0;
            static_cast<void>(
                channel.turns.init(channel.turns.hysteresis_));  // It was accepted before.
        }
        add_closed(tally, *other.tally);
        const RainflowStack& residue = other.tally->stack_;
        for (std::uint32_t i = 0; i < residue.size_; ++i) push(channel, residue.points_[i]);
        const TurningPoints::Open open = other.turns.open();
        for (std::uint32_t i = 0; i < open.count; ++i) push(channel, open.points[i]);
    }

    void add(Channel& channel, const Channel& other) const noexcept {
        Screen::Counters& counters = channel.screen.counters_;
        counters.not_finite += other.screen.counters_.not_finite;
        counters.implausible += other.screen.counters_.implausible;
        counters.stuck += other.screen.counters_.stuck;
        channel.screen.last_ = other.screen.last_;
        channel.screen.repeats_ = other.screen.repeats_;
        channel.absent += other.absent;
        channel.recomputed |= other.recomputed;
        if (channel.per_window())
            add(channel.derivation->window_total, other.derivation->window_total);
        for (std::uint32_t i = 0; channel.drift != nullptr && i < into.drift->states; ++i) {
            DriftState& state = channel.drift->states[i];
            if (state.status() == DriftStatus::unseen_state) state = other.drift->states[i];
        }
        if (is_nan(other.turns.max())) return;

        // std::min and std::max return their first argument where the second is NaN.
        const float least = std::min(other.turns.min(), channel.turns.min());
        const float most = std::max(other.turns.max(), channel.turns.max());
        if (channel.tally == nullptr) {
            channel.turns = other.turns;
        } else if (!independent || other.turns.decided() || is_nan(channel.turns.max())) {
            join_cycles(channel, other);
        }
        if (is_nan(channel.turns.max())) channel.turns = other.turns;
        channel.turns.min_ = least;
        channel.turns.max_ = most;
    }

    /// Binned events go in spread over their bin, and so land in it or in a wider one.
    void add(EventHistory& history, const EventHistory& other) const noexcept {
        const double sum = history.sum_ + other.sum_;
        const double ordered_sum =
            history.ordered_sum_ + other.ordered_sum_ + other.sum_ * history.count_;
        const std::uint32_t cells = other.cells();
        std::uint32_t left = other.count();
        for (const bool exact : {true, false}) {  // First those that the exact lists may keep.
            for (std::uint32_t i = 0; i < cells; ++i) {
                const bool highest = i < EventHistory::highest_kept;
                if (exact != (highest || i >= EventHistory::highest_kept + other.bins_used_))
                    continue;
                const EventHistory::Cell cell = other.cell(i);
                const std::uint32_t step = into.watch.clock + (highest ? other.highest(i).step : 0);
                for (std::uint32_t nth = 0; nth < cell.count && left > 0; ++nth, --left) {
                    const float place =
                        (static_cast<float>(nth) + 0.5F) / static_cast<float>(cell.count);
                    history.add({std::clamp(cell.low + (cell.high - cell.low) * place,
                                            -Screen::largest, Screen::largest),
                                 step});
                }
            }
        }
        history.sum_ = sum;
        history.ordered_sum_ = ordered_sum;
    }

    static void add(gaidai_xing::Counter& counter, const gaidai_xing::Counter& other) noexcept {
        for (std::uint32_t i = 0; i < other.highest_count_; ++i)
            counter.keep_if_high(other.highest_[i]);
    }

    void add(LimitWatch& watch, const LimitWatch& other) const noexcept {
        for (std::uint32_t i = 0; i < watch.states(); ++i)
            watch.state_steps[i] += other.state_steps[i];
        for (std::uint32_t i = 0;
             watch.records != nullptr && i < watch.states() * watch.limit_count; ++i) {
            watch.records[i].valid_steps += other.records[i].valid_steps;
            watch.records[i].exceedances += other.records[i].exceedances;
            add(watch.records[i].history, other.records[i].history);
        }
        for (std::uint32_t i = 0; i < watch.limit_count; ++i) {
            Limit& limit = watch.limits[i];
            limit.settled_rejections = watch.channels[limit.channel].screen.rejected();
            limit.offered = next_turn(watch.channels[limit.channel].turns, limit.sign);
        }
        if (watch.merger != nullptr) {
            for (std::uint32_t i = 0; i < watch.count_tables(); ++i)
                watch.counts[i].add(other.counts[i]);
            add(*watch.merger, *other.merger);
        }
        watch.clock += other.clock;
        watch.unclassified_windows += other.unclassified_windows;
        watch.mode = other.mode;
        watch.last_bin = other.last_bin;
    }

    void run() const noexcept {
        for (Monitor* monitor : {&into, &next}) {
            start_window(*monitor);
            monitor->watch.gap(UINT32_MAX);
            monitor->watch.flush();
        }
        for (std::uint32_t i = 0; i < into.channel_count; ++i) {
            add(into.channels[i], next.channels[i]);
            into.values[i] = next.values[i];
        }
        for (std::uint32_t i = 0; i < into.model_count; ++i) {
            ModelRun& run = into.models[i];
            run.outside_domain += next.models[i].outside_domain;
            std::copy_n(next.models[i].state, run.model.state_bytes() / 4, run.state);
        }
        add(into.watch, next.watch);

        const double end_s =
            std::max(next.time_origin_s + next.elapsed_s(), into.time_origin_s + into.elapsed_s());
        into.extra_records +=
            next.extra_records + (independent && into.steps > 0 && next.steps > 0 ? 1 : 0);
        into.samples += next.samples;
        into.steps += next.steps;
        into.gaps += next.gaps;
        into.missing_samples += next.missing_samples;
        into.whole_windows += next.whole_windows;
        into.decimator = next.decimator;
        into.start_s = std::min(next.start_s, into.start_s);
        into.time_origin_s = end_s - into.elapsed_s();
        start_window(into);
    }
};

void checkpoint::merge(sparcap_monitor& monitor, sparcap_monitor& next, bool independent) noexcept {
    Access::Merging{monitor, next, independent}.run();
}

}  // namespace sparcap::detail
