#pragma once
#include <cstdint>

#include "sparcap/signal/turning_points.hpp"

namespace sparcap {
namespace detail {
class CycleTally;
}

/// A load cycle between two reversals.
struct Cycle {
    float from = 0.0F;
    float to = 0.0F;
    bool full = false;  ///< Otherwise it is half a cycle.

    float range() const noexcept { return from > to ? from - to : to - from; }
    float mean() const noexcept { return (from + to) * 0.5F; }
};

/// Rainflow counting of reversals by the four-point rule, over the caller's storage. With the open
/// cycles it equals ASTM E1049, unbinned, for as long as forced_closures() is 0. Not thread-safe.
class RainflowStack {
public:
    static constexpr std::uint32_t least_capacity = 4;

    /// `storage` holds the residue and must outlive this. Real loads need about 40 points.
    [[nodiscard]] Status init(float* storage, std::uint32_t capacity) noexcept {
        if (storage == nullptr || capacity < least_capacity) return Status::bad_argument;
        *this = RainflowStack();
        points_ = storage;
        capacity_ = capacity;
        return Status::ok;
    }

    /// Takes the next reversal, after init(), and calls sink(Cycle) for each cycle that it closes:
    /// half a cycle a call on average, and capacity / 2 at most.
    template <typename Sink>
    void push(float point, Sink&& sink) noexcept {
        while (closed_by(point)) sink(pop_cycle());
        if (size_ == capacity_) {
            sink(make_room(point));
        } else {
            append(point);
        }
    }

    /// Calls sink(Cycle) for the cycles that would remain if the record ended with `open`.
    /// It changes nothing, so no slow cycle is lost by reading.
    template <typename Sink>
    void open_cycles(const TurningPoints::Open& open, Sink&& sink) const noexcept {
        std::uint32_t kept = size_;  // Of the residue; the rest of the points are in `added`.
        std::uint32_t size = size_;
        float added[2] = {};
        const auto at = [&](std::uint32_t i) { return i < kept ? points_[i] : added[i - kept]; };
        for (std::uint32_t i = 0; i < open.count; ++i) {
            const float point = open.points[i];
            for (; size >= 3 && closes(at(size - 3), at(size - 2), at(size - 1), point);
                 size -= 2) {
                sink(Cycle{at(size - 2), at(size - 1), true});
            }
            if (size < kept) kept = size;
            added[size++ - kept] = point;
        }
        for (std::uint32_t i = 1; i < size; ++i) sink(Cycle{at(i - 1), at(i), false});
    }

    std::uint32_t size() const noexcept { return size_; }
    /// How often a full residue made its smallest range close early.
    std::uint64_t forced_closures() const noexcept { return forced_closures_; }

private:
    friend struct detail::Access;
    friend class detail::CycleTally;
    friend class FatigueCounter;

    /// Compares points, not ranges, which would be rounded.
    static bool closes(float a, float b, float c, float d) noexcept {
        return b > c ? d >= b && c >= a : d <= b && c <= a;
    }

    bool closed_by(float point) const noexcept {
        const float* const top = points_ + size_;
        return size_ >= 3 && closes(top[-3], top[-2], top[-1], point);
    }
    Cycle pop_cycle() noexcept {
        size_ -= 2;
        return {points_[size_], points_[size_ + 1], true};
    }
    void append(float point) noexcept { points_[size_++] = point; }

    Cycle make_room(float point) noexcept;
    /// Whether these reversals could be pushed with `spare` places free throughout.
    /// False also where finding out would take long.
    bool has_room_for(const float* points, std::uint32_t count, std::uint32_t spare) const noexcept;

    float* points_ = nullptr;
    std::uint32_t capacity_ = 0;
    std::uint32_t size_ = 0;
    std::uint64_t forced_closures_ = 0;
};

/// Samples in, cycles out, with its own storage.
template <std::uint32_t Capacity>
class Rainflow {
    static_assert(Capacity >= RainflowStack::least_capacity);

public:
    Rainflow() noexcept { static_cast<void>(init(0.0F)); }
    Rainflow(const Rainflow&) = delete;
    Rainflow& operator=(const Rainflow&) = delete;

    /// Clears all state. Returns bad_argument unless `hysteresis` is finite and >= 0.
    [[nodiscard]] Status init(float hysteresis) noexcept {
        const Status status = turns_.init(hysteresis);
        return status == Status::ok ? stack_.init(storage_, Capacity) : status;
    }

    /// Calls sink(Cycle) for each cycle that the sample closes. It must be finite: see Screen.
    template <typename Sink>
    void push(float sample, Sink&& sink) noexcept {
        const TurningPoints::Turn turn = turns_.push(sample);
        if (turn.kind != TurningPoints::Kind::none) stack_.push(turn.value, sink);
    }

    /// Calls sink(Cycle) for the cycles that are still open, and changes nothing.
    template <typename Sink>
    void open_cycles(Sink&& sink) const noexcept {
        stack_.open_cycles(turns_.open(), sink);
    }

    std::uint64_t forced_closures() const noexcept { return stack_.forced_closures(); }

private:
    TurningPoints turns_;
    RainflowStack stack_;
    float storage_[Capacity] = {};
};

}  // namespace sparcap
