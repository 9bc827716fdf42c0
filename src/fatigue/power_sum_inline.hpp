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

SPARCAP_INLINE PowerSum::Power PowerSum::power_of(float range) const noexcept {
    // Only the mantissa is raised in floating point, so nothing can overflow.
    float value = mantissa_of(range);
    raise(value, whole_);
    int exponent = exponent_of(range) * static_cast<int>(whole_) + exponent_bias;
    if (SPARCAP_RARELY(fraction_ != 0)) {
        int extra = 0;
        value *= fractional_power(range, extra);
        exponent += extra;
    }
    return {(bits_of(value) & 0x7FFFFFU) | 0x800000U,
            static_cast<std::uint32_t>(exponent + exponent_of(value))};
}

SPARCAP_INLINE void PowerSum::deposit(std::uint32_t place, std::uint64_t amount) noexcept {
    low_[place] += amount;
    if (SPARCAP_RARELY(low_[place] < amount)) ++high_[place];
}

SPARCAP_INLINE void PowerSum::add_inline(float range, bool full) noexcept {
    const Power power = power_of(range);
    const std::uint32_t exponent = power.exponent - (full ? 0 : 1);
    const std::uint32_t bucket = exponent >> bucket_bits;
    if (SPARCAP_RARELY(bucket > top_)) reach(bucket);
    const std::uint32_t scale = 1U << (exponent & ((1U << bucket_bits) - 1));
    if (top_ - bucket < buckets) deposit(top_ - bucket, std::uint64_t{power.mantissa} * scale);
}

}  // namespace sparcap::detail
