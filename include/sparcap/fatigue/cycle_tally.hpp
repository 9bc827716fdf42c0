#pragma once
#include <cstdint>

#include "sparcap/fatigue/power_sum.hpp"
#include "sparcap/fatigue/rainflow.hpp"
#include "sparcap/fatigue/range_spectrum.hpp"
#include "sparcap/fatigue/sn_curve.hpp"

namespace sparcap {
class FatigueCounter;
}

namespace sparcap::detail {

/// From reversals to sums: what FatigueCounter and a Monitor's channel have in common.
/// Each result takes the reversals that are still open, and counts them on a copy.
class CycleTally {
public:
    using Open = TurningPoints::Open;

    struct Damage {
        double miner;  ///< NaN without a damage model.
        std::uint64_t overloads;
        double segments[2];  ///< Counted above the knee, and below it.
    };

    /// `sums` are initialised with their slopes. `model` may be null.
    [[nodiscard]] Status init(float* residue, std::uint32_t capacity, PowerSum* sums,
                              std::uint32_t slopes, const DamageModel* model) noexcept;

    void push(float reversal) noexcept;
    /// The same, and quicker where the compiler knows the kind.
    void push(TurningPoints::Turn turn) noexcept {
        if (turn.kind == TurningPoints::Kind::peak) return push_peak(turn.value);
        if (turn.kind == TurningPoints::Kind::valley) return push_valley(turn.value);
        push(turn.value);
    }

    double cycles(const Open& open) const noexcept;
    double del(std::uint32_t slope, double equivalent_cycles, const Open& open) const noexcept;
    Damage damage(const Open& open) const noexcept;
    RangeSpectrum spectrum(const Open& open) const noexcept;
    std::uint32_t slopes() const noexcept { return slopes_; }
    float slope(std::uint32_t index) const noexcept;
    std::uint64_t forced_closures() const noexcept { return stack_.forced_closures(); }

private:
    friend struct Access;
    friend class sparcap::FatigueCounter;

    struct Miner {
        // In the channel's unit.
        float knee = 0.0F;
        float cutoff = 0.0F;
        float ultimate = 0.0F;
        bool enabled = false;
        PowerSum segments[2];  // At and above the knee, and below it.
        std::uint64_t overloads = 0;

        void add(const Cycle& cycle) noexcept;
    };

    void add(const Cycle& cycle) noexcept;
    inline void add_full(float range) noexcept;
    inline void push_open(float reversal) noexcept;
    void push_peak(float reversal) noexcept;
    void push_valley(float reversal) noexcept;
    void close_with_means(float reversal) noexcept;
    void close_and_push(float reversal) noexcept;
    void push_to_full_stack(float reversal) noexcept;
    /// Vector builds only, as PowerSum::add_block. Not for a Goodman correction, which needs means.
    void add_block(const float* ranges, std::uint32_t count) noexcept;

    RainflowStack stack_;
    PowerSum* sums_ = nullptr;
    std::uint32_t slopes_ = 0;
    Miner miner_;
    double log_damage_per_sum_[2] = {};
    double prior_damage_ = 0.0;
    RangeSpectrum spectrum_;
};

}  // namespace sparcap::detail
