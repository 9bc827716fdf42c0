#pragma once
#include "../math/bits.hpp"

#include "arena.hpp"
#include "sparcap/extremes/events.hpp"
#include "sparcap/extremes/gaidai_xing.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"
#include "sparcap/signal/conditioning.hpp"
#include "sparcap/signal/window_statistics.hpp"

namespace sparcap::detail {

struct Access {
    // The per-sample paths, without a call. Templates, so that only their users need their bodies.
    template <typename Part>
    SPARCAP_INLINE static bool accept(Part& screen, float sample) noexcept {
        return screen.accept_inline(sample);
    }

    template <typename Part>
    SPARCAP_INLINE static TurningPoints::Turn push(Part& turns, float sample) noexcept {
        return turns.push_inline(sample);
    }

    /// The next turn so far, times `direction`, if the signal is going that way; otherwise NaN.
    static float next_turn(const TurningPoints& turns, float direction) noexcept {
        return turns.direction_ == direction ? direction * turns.extreme_ : not_a_number;
    }

    static void relocate(CycleTally& tally, const Relocation& move) noexcept {
        move(tally.stack_.points_, tally.sums_);
    }

    static void relocate(gaidai_xing::Counter& counter, const Relocation& move) noexcept {
        move(counter.faces_);
    }

    // What each part has measured, as opposed to how it was set up, for visit(fields...).

    template <typename Visit>
    static void measured(const Decimator& decimator, Visit& visit) noexcept {
        visit(decimator.to_skip_);
    }

    template <typename Visit>
    static void measured(const Screen& screen, Visit& visit) noexcept {
        visit(screen.last_, screen.repeats_, screen.counters_.not_finite,
              screen.counters_.implausible, screen.counters_.stuck);
    }

    template <typename Visit>
    static void measured(const TurningPoints& turns, Visit& visit) noexcept {
        visit(turns.direction_, turns.extreme_, turns.last_, turns.min(), turns.max());
    }

    template <typename Visit>
    static void measured(const WindowStatistics& window, Visit& visit) noexcept {
        visit(window.count_, window.first_, window.min_, window.max_, window.sum_, window.squares_,
              window.run_sum_, window.run_squares_);
    }

    template <typename Visit>
    static void measured(const PowerSum& sum, Visit& visit) noexcept {
        visit(sum.top_, sum.low_, sum.high_);
    }

    template <typename Visit>
    static void measured(const CycleTally& tally, Visit& visit) noexcept {
        visit(tally.stack_.size_, tally.stack_.forced_closures_, tally.miner_.overloads,
              tally.spectrum_.lowest_key_, tally.spectrum_.counts_);
        for (std::uint32_t i = 0; i < tally.stack_.size_; ++i) visit(tally.stack_.points_[i]);
        for (std::uint32_t i = 0; i < tally.slopes_; ++i) measured(tally.sums_[i], visit);
        for (const PowerSum& sum : tally.miner_.segments) measured(sum, visit);
    }

    template <typename Visit>
    static void measured(const FatigueCounter& counter, Visit& visit) noexcept {
        visit(counter.samples_);
        measured(counter.screen_, visit);
        measured(counter.turns_, visit);
        measured(counter.tally_, visit);
    }

    template <typename Visit>
    static void measured(const Declusterer& declusterer, Visit& visit) noexcept {
        visit(std::uint32_t{declusterer.holding_}, declusterer.held_.value, declusterer.held_.step);
    }

    template <typename Visit>
    static void measured(const EventHistory& history, Visit& visit) noexcept {
        visit(history.count_, history.sum_, history.ordered_sum_, history.exponent_,
              history.first_bin_, history.bins_used_, history.lowest_, history.counts_);
        for (const Event& event : history.highest_) visit(event.value, event.step);
    }

    template <typename Visit>
    static void measured(const gaidai_xing::Counts& counts, Visit& visit) noexcept {
        visit(counts.peaks_, counts.steps_, counts.exceedance_steps_, counts.trial_steps_);
    }

    template <typename Visit>
    static void measured(const gaidai_xing::Counter& counter, Visit& visit) noexcept {
        visit(counter.remembered_, counter.highest_count_);
        for (const std::uint16_t level : counter.recent_) visit(std::uint32_t{level});
        for (const auto& peak : counter.highest_) visit(peak.lambda, peak.face);
        for (std::uint32_t i = 0; i < counter.face_count_; ++i) {
            measured(counter.faces_[i].turns_, visit);
        }
    }
};

}  // namespace sparcap::detail
