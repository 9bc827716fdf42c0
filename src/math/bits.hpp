#pragma once
#include "strict.hpp"

#include <cstdint>
#include <cstring>
#include <limits>

namespace sparcap::detail {

constexpr float infinity = std::numeric_limits<float>::infinity();
constexpr float not_a_number = std::numeric_limits<float>::quiet_NaN();
/// A double result that cannot be computed.
constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

template <typename To, typename From>
SPARCAP_INLINE To bit_cast(From from) noexcept {
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

SPARCAP_INLINE std::uint32_t bits_of(float x) noexcept { return bit_cast<std::uint32_t>(x); }
SPARCAP_INLINE float magnitude(float x) noexcept {
    return bit_cast<float>(bits_of(x) & 0x7FFFFFFFU);
}

SPARCAP_INLINE bool is_finite(float x) noexcept { return magnitude(x) < infinity; }
SPARCAP_INLINE bool is_finite(double x) noexcept {
    return (bit_cast<std::uint64_t>(x) >> 52 & 0x7FFU) != 0x7FFU;
}
SPARCAP_INLINE bool is_nan(float x) noexcept { return !(magnitude(x) <= infinity); }
SPARCAP_INLINE bool is_positive(double x) noexcept { return x > 0.0 && is_finite(x); }

/// 2^exponent, for an exponent from -126 to 127.
SPARCAP_INLINE float power_of_two(int exponent) noexcept {
    return bit_cast<float>(static_cast<std::uint32_t>(exponent + 127) << 23);
}

/// The e of x = f * 2^e with |f| in [1, 2); -127 for zero and the subnormal numbers.
SPARCAP_INLINE int exponent_of(float x) noexcept {
    return static_cast<int>(bits_of(x) >> 23 & 0xFFU) - 127;
}

/// The |f| of x = f * 2^e.
SPARCAP_INLINE float mantissa_of(float x) noexcept {
    return bit_cast<float>((bits_of(x) & 0x7FFFFFU) | 0x3F800000U);
}

}  // namespace sparcap::detail
