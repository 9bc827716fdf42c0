#pragma once
#include "../math/bits.hpp"

#include <cstddef>

namespace sparcap::detail {

/// A 64-bit hash of numbers, by value, so the same on every target. Not cryptographic.
class Digest {
public:
    template <typename... Fields>
    void operator()(const Fields&... fields) noexcept {
        (add(fields), ...);
    }

    std::uint64_t value() const noexcept { return hash_; }

private:
    SPARCAP_NOINLINE void add(std::uint64_t word) noexcept {
        hash_ = (hash_ ^ word) * 0x9E3779B97F4A7C15U;
        hash_ ^= hash_ >> 29;
    }
    void add(std::uint32_t word) noexcept { add(std::uint64_t{word}); }
    void add(std::int32_t word) noexcept { add(static_cast<std::uint32_t>(word)); }
    // Targets differ in the bits of a NaN, and blocks in the sign of a zero.
    SPARCAP_NOINLINE void add(float number) noexcept {
        add(is_nan(number) ? std::uint32_t{UINT32_MAX} : bits_of(number + 0.0F));
    }
    SPARCAP_NOINLINE void add(double number) noexcept {
        add(is_finite(number) ? bit_cast<std::uint64_t>(number + 0.0) : std::uint64_t{UINT64_MAX});
    }
    template <typename Number, std::size_t Size>
    void add(const Number (&numbers)[Size]) noexcept {
        for (const Number number : numbers) add(number);
    }

    std::uint64_t hash_ = 0xCBF29CE484222325U;
};

}  // namespace sparcap::detail
