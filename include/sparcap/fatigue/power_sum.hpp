#pragma once
#include <cstdint>

#include "sparcap/store/access.hpp"

namespace sparcap::detail {

/// The sum of count * range^m, at any scale, and with the same bits in any order of the terms.
///
/// A term is a 24-bit mantissa and an exponent. It goes, whole, into the integer bucket of its
/// exponent. Only the top three buckets are kept, so what is dropped is under 2^-64 of the largest
/// term, and is the same whenever it came. A bucket holds 2^40 terms. A subnormal range counts as
/// one between 2^-127 and 2^-126.
class PowerSum {
public:
    /// `m` lies between least_slope and most_slope.
    void init(float m) noexcept;
    float slope() const noexcept;

    void add(float range, bool full) noexcept;
    /// The same as add(range, true), and quicker for the usual slopes.
    inline void add_full(float range) noexcept;
    /// Adds, as full cycles, the ranges from `low` to `high`, which is one of them or 0.
    /// Vector builds only. At most 1,024 ranges, followed by zeros to fill the last vector.
    void add_block(const float* ranges, std::uint32_t count, float low, float high) noexcept;

    /// The natural logarithm of the sum; -infinity for an empty one.
    double log() const noexcept;

    static constexpr std::uint32_t buckets = 3;
    static constexpr std::uint32_t bucket_bits = 5;
    static constexpr int exponent_bias = 8192;  ///< Makes every term's exponent positive.

private:
    friend struct Access;
    static constexpr int fraction_bits = 23;

    /// range^m = mantissa * 2^(exponent - exponent_bias - 23).
    struct Power {
        std::uint32_t mantissa;
        std::uint32_t exponent;
    };

    Power power_of(float range) const noexcept;
    /// `raised` is the power of the range's mantissa.
    inline Power scaled(float range, float raised) const noexcept;
    float fractional_power(float range, int& exponent) const noexcept;
    void reach(std::uint32_t bucket) noexcept;
    inline void deposit(std::uint32_t place, Power power) noexcept;
    inline void deposit(std::uint32_t place, std::uint64_t amount) noexcept;

    std::uint64_t low_[buckets] = {};  // From the top bucket down.
    std::uint32_t high_[buckets] = {};
    std::uint32_t top_ = 0;
    std::uint32_t whole_ = 1;  // m = whole_ + fraction_ / 2^23, which holds any float exactly.
    std::uint32_t fraction_ = 0;
};

}  // namespace sparcap::detail
