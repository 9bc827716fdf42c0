#pragma once
#include <cstdint>

#include "sparcap/store/access.hpp"

namespace sparcap {
namespace detail {
class CycleTally;
}

/// A histogram of cycle ranges with 8 bins to a doubling. It follows the largest range and covers
/// the 12 doublings below it; the first bin also holds everything smaller. The edges are the same
/// numbers for every channel, so the result does not depend on the order of the cycles.
class RangeSpectrum {
public:
    static constexpr std::uint32_t bins = 96;

    struct Bin {
        float low = 0.0F;  ///< Ranges from here up to, but not including, `high`.
        float high = 0.0F;
        double cycles = 0.0;
    };

    /// `range` must be finite and not negative. At most `bins` steps, and usually one.
    void add(float range, std::uint32_t half_cycles) noexcept;

    /// From the smallest ranges, at 0, to the largest.
    Bin bin(std::uint32_t index) const noexcept;
    std::uint64_t half_cycles() const noexcept;

private:
    friend struct detail::Access;
    friend class detail::CycleTally;
    /// A range's key is its exponent and the first three bits of its mantissa.
    static constexpr int key_shift = 20;

    inline void add_inline(float range, std::uint32_t half_cycles) noexcept;
    void reach(std::uint32_t key) noexcept;

    std::uint32_t lowest_key_ = 0;
    std::uint64_t counts_[bins] = {};  // A ring: a key's place is key % bins.
};

}  // namespace sparcap
