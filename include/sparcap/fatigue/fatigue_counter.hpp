#pragma once
#include <cstddef>
#include <cstdint>

#include "sparcap/fatigue/cycle_tally.hpp"
#include "sparcap/signal/screen.hpp"
#include "sparcap/signal/turning_points.hpp"

namespace sparcap {

struct FatigueSettings {
    static constexpr std::uint32_t most_slopes = 8;

    Screen::Settings screen;
    float hysteresis = 0.0F;
    float slopes[most_slopes] = {};  ///< Of the damage-equivalent loads; the first 0 ends them.
    const DamageModel* damage = nullptr;  ///< Optional; read only by init().
};

/// The fatigue of one signal: screening, rainflow, Miner damage, damage-equivalent loads and the
/// range spectrum. Every result includes the open residue as half cycles, without consuming it, and
/// has the same bits however the samples were split into blocks. Not thread-safe.
class FatigueCounter {
public:
    FatigueCounter() noexcept = default;
    FatigueCounter(const FatigueCounter&) = delete;
    FatigueCounter& operator=(const FatigueCounter&) = delete;

    /// Clears all state. `residue` must outlive this; see RainflowStack. Returns bad_argument for
    /// a setting that its part refuses; samples are then ignored until an init() succeeds.
    [[nodiscard]] Status init(const FatigueSettings& settings, float* residue,
                              std::uint32_t capacity) noexcept;

    /// Constant time on average; a sample can close capacity / 2 cycles.
    void push(float sample) noexcept;
    /// The same as pushing each, but faster with AVX2 or NEON, where it takes 32 KiB of stack.
    void push(const float* samples, std::size_t count) noexcept;

    double cycles() const noexcept { return tally_.cycles(turns_.open()); }
    /// The range that does the same damage in so many cycles, for the nth slope. 0 with no cycles;
    /// otherwise NaN unless the slope exists and `equivalent_cycles` is positive.
    double del(std::uint32_t nth, double equivalent_cycles) const noexcept {
        return tally_.del(nth, equivalent_cycles, turns_.open());
    }
    /// Miner's sum, prior damage included; NaN without a damage model.
    double damage() const noexcept { return tally_.damage(turns_.open()).miner; }
    /// Cycles whose mean reached the ultimate stress. They count without Goodman's correction.
    std::uint64_t overloads() const noexcept { return tally_.damage(turns_.open()).overloads; }
    RangeSpectrum spectrum() const noexcept { return tally_.spectrum(turns_.open()); }
    /// NaN before the first valid sample.
    float min() const noexcept { return turns_.min(); }
    float max() const noexcept { return turns_.max(); }

    /// All samples pushed, valid or not.
    std::uint64_t samples() const noexcept { return samples_; }
    const Screen& screen() const noexcept { return screen_; }
    std::uint64_t forced_closures() const noexcept { return tally_.forced_closures(); }

private:
    friend struct detail::Access;
    bool push_vectorised(const float* samples, std::uint32_t count) noexcept;
    bool close_cycles_vectorised(const float* turns, std::uint32_t count) noexcept;

    bool ready_ = false;
    std::uint64_t samples_ = 0;
    Screen screen_;
    TurningPoints turns_;
    detail::CycleTally tally_;
    detail::PowerSum sums_[FatigueSettings::most_slopes];
};

/// A FatigueCounter with its own storage for the residue.
template <std::uint32_t Capacity>
class Fatigue : public FatigueCounter {
public:
    [[nodiscard]] Status init(const FatigueSettings& settings) noexcept {
        return FatigueCounter::init(settings, residue_, Capacity);
    }

private:
    float residue_[Capacity] = {};
};

}  // namespace sparcap
