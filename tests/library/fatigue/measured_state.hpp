#pragma once
#include "monitor/access.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"

namespace sparcap::detail {

struct Access::Testing {
    /// Calls visit(fields...) with all that a counter has measured.
    template <typename Visit>
    static void measured(const FatigueCounter& counter, Visit& visit) {
        const Screen& screen = counter.screen_;
        const TurningPoints& turns = counter.turns_;
        const CycleTally& tally = counter.tally_;
        visit(counter.samples_, screen.last_, screen.repeats_, screen.counters_.not_finite,
              screen.counters_.implausible, screen.counters_.stuck);
        visit(turns.direction_, turns.extreme_, turns.last_, turns.min(), turns.max());
        visit(tally.stack_.size_, tally.stack_.forced_closures_, tally.miner_.overloads,
              tally.spectrum_.lowest_key_, tally.spectrum_.counts_);
        for (std::uint32_t i = 0; i < tally.stack_.size_; ++i) visit(tally.stack_.points_[i]);
        const auto visit_sum = [&](const PowerSum& sum) { visit(sum.top_, sum.low_, sum.high_); };
        for (std::uint32_t i = 0; i < tally.slopes_; ++i) visit_sum(tally.sums_[i]);
        for (const PowerSum& sum : tally.miner_.segments) visit_sum(sum);
    }
};

}  // namespace sparcap::detail
