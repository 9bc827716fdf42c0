#pragma once
#include "../math/bits.hpp"

#include "arena.hpp"
#include "sparcap/extremes/events.hpp"
#include "sparcap/extremes/gaidai_xing.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"
#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {

struct Access {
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

    /// PowerSum::log() to about 1e-5, without doubles.
    static float rough_log(const PowerSum& total) noexcept {
        float sum = 0.0F;
        for (std::uint32_t place = PowerSum::buckets; place-- > 0;) {
            const auto upper = static_cast<std::uint32_t>(total.low_[place] >> 32);
            sum = sum * 0x1p-32F + static_cast<float>(total.high_[place]) * 0x1p64F +
                  static_cast<float>(upper) * 0x1p32F +
                  static_cast<float>(static_cast<std::uint32_t>(total.low_[place]));
        }
        const int exponent = static_cast<int>(total.top_ << PowerSum::bucket_bits) -
                             PowerSum::exponent_bias - PowerSum::fraction_bits;
        return math::log(sum) + static_cast<float>(exponent) * 0.693147181F;
    }

    /// A stack over a residue that already has `size` points.
    static RainflowStack stack_over(float* points, std::uint32_t capacity,
                                    std::uint32_t size) noexcept {
        RainflowStack stack;
        stack.points_ = points;
        stack.capacity_ = capacity;
        stack.size_ = size;
        return stack;
    }

    static float last_sample(const TurningPoints& turns) noexcept { return turns.last_; }

    // The work that needs the state of every part, each in the source file of its name.
    struct Storing;
    struct CarryingOver;
    struct Merging;
    struct Testing;  // Defined by the tests.
};

}  // namespace sparcap::detail
