#pragma once
#include "../math/bits.hpp"

#include "sparcap/fatigue/power_sum.hpp"

namespace sparcap::detail {

/// Raises `value` to the power n >= 1 by squaring. Scalars and vectors share it, and so round
/// alike.
template <typename Value>
SPARCAP_INLINE void raise(Value& value, std::uint32_t n) noexcept {
    for (; (n & 1U) == 0; n >>= 1) value *= value;
    for (Value square = value; (n >>= 1) != 0;) {
        square *= square;
        if ((n & 1U) != 0) value *= square;
    }
}

SPARCAP_INLINE PowerSum::Power PowerSum::scaled(float range, float raised) const noexcept {
    const int exponent = exponent_of(range) * static_cast<int>(whole_) + (exponent_bias - 127);
    return {(bits_of(raised) & 0x7FFFFFU) | 0x800000U,
            static_cast<std::uint32_t>(exponent) + (bits_of(raised) >> fraction_bits)};
}

SPARCAP_INLINE void PowerSum::deposit(std::uint32_t place, std::uint64_t amount) noexcept {
    low_[place] += amount;
    if (low_[place] < amount) ++high_[place];
}

SPARCAP_INLINE void PowerSum::deposit(std::uint32_t place, Power power) noexcept {
    const std::uint32_t scale = 1U << (power.exponent & ((1U << bucket_bits) - 1));
    // A term is under 2^55, so the upper word alone shows whether the sum has wrapped.
    const auto upper_word = static_cast<std::uint32_t>(low_[place] >> 32);
    low_[place] += std::uint64_t{power.mantissa} * scale;
    if (SPARCAP_RARELY(static_cast<std::uint32_t>(low_[place] >> 32) < upper_word)) ++high_[place];
}

SPARCAP_INLINE void PowerSum::add_full(float range) noexcept {
    const std::uint32_t slope = whole_ | (fraction_ << 8);  // A whole one is itself.
    float value = mantissa_of(range);
    // For a constant slope the loops unroll.
    if (SPARCAP_USUALLY(slope == 5)) {
        raise(value, 5);
    } else if (slope == 4) {
        raise(value, 4);
    } else if (slope == 10) {
        raise(value, 10);
    } else if (slope == 3) {
        raise(value, 3);
    } else {
        return add(range, true);
    }
    const Power power = scaled(range, value);
    const std::uint32_t place = top_ - (power.exponent >> bucket_bits);
    if (SPARCAP_USUALLY(place < buckets)) return deposit(place, power);
    if (power.exponent >> bucket_bits > top_) add(range, true);
}

}  // namespace sparcap::detail
