#pragma once
#include <cstdint>

#include "sparcap/store/access.hpp"

namespace sparcap {

/// The highest peak of a cluster. For a lower limit, negate the valleys and the limit.
struct Event {
    float value = 0.0F;
    std::uint32_t step = 0;  ///< The sample's number, which may wrap.
};

/// Thins peaks into events: a peak is held until `window` steps pass with none higher.
/// Constant time; not thread-safe.
class Declusterer {
public:
    enum class Outcome : std::uint8_t {
        ignored,   ///< A higher peak is held.
        held,      ///< The peak is now the held one.
        released,  ///< The same, and the one held before is a finished event.
    };

    /// Peaks come in order of time. `finished` is set only on Outcome::released.
    Outcome offer(Event peak, std::uint32_t window, Event& finished) noexcept {
        if (ignores(peak, window)) return Outcome::ignored;
        const bool expired = holding_ && peak.step - held_.step > window;
        if (expired) finished = held_;
        held_ = peak;
        holding_ = true;
        return expired ? Outcome::released : Outcome::held;
    }

    /// Whether offer() would return Outcome::ignored.
    bool ignores(Event peak, std::uint32_t window) const noexcept {
        return holding_ && peak.value <= held_.value && peak.step - held_.step <= window;
    }

    /// Gives up the held event, at a gap or, on a copy, for a result. False if there is none.
    bool release(Event& finished) noexcept {
        const bool held = holding_;
        finished = held_;
        holding_ = false;
        return held;
    }

private:
    friend struct detail::Access;
    Event held_;
    bool holding_ = false;
};

/// The events of one limit in one operating state, in the signal's own unit, so that any limit can
/// be applied to them later. The highest and lowest few are exact, and keep stray values from
/// stretching the histogram of the rest, which finds its own range. Not thread-safe.
class EventHistory {
public:
    static constexpr std::uint32_t highest_kept = 16;
    static constexpr std::uint32_t lowest_kept = 4;
    static constexpr std::uint32_t bins = 96;
    static constexpr std::uint32_t most_cells = highest_kept + bins + lowest_kept;

    /// So many events from `low` to `high`, which are equal for an exact one.
    struct Cell {
        float low = 0.0F;
        float high = 0.0F;
        std::uint32_t count = 0;
    };

    /// The value must be finite. At most two passes over the bins, and usually none.
    void add(Event event) noexcept;

    std::uint32_t count() const noexcept { return count_; }
    /// The nth highest event, for nth below count() and highest_kept.
    Event highest(std::uint32_t nth) const noexcept { return highest_[nth]; }

    /// All events as cells, from the highest down. A bin may be empty.
    std::uint32_t cells() const noexcept;
    Cell cell(std::uint32_t index) const noexcept;

    /// How many events exceed `level`: exact where it lies among the highest, else interpolated.
    float count_above(float level) const noexcept;

    /// The correlation between the events' values and their order; 0 if they do not vary.
    float trend() const noexcept;

private:
    friend struct detail::Access;
    void add_to_bins(float value) noexcept;
    void widen(float value) noexcept;

    double sum_ = 0.0;          // Of the values,
    double ordered_sum_ = 0.0;  // and of each times its place in the order.
    std::uint32_t count_ = 0;
    std::int32_t exponent_ = 0;  // Bin i starts at (first_bin_ + i) * 2^exponent_.
    std::int32_t first_bin_ = 0;
    std::uint32_t bins_used_ = 0;
    Event highest_[highest_kept] = {};
    float lowest_[lowest_kept] = {};
    std::uint32_t counts_[bins] = {};
};

}  // namespace sparcap
