#pragma once
#include "../math/bits.hpp"

#include <algorithm>

#include "sparcap/fatigue/range_spectrum.hpp"

namespace sparcap {

SPARCAP_INLINE void RangeSpectrum::add_inline(float range, std::uint32_t half_cycles) noexcept {
    std::uint32_t key = detail::bits_of(range) >> key_shift;
    if (SPARCAP_RARELY(key - lowest_key_ >= bins || key < bins)) {
        if (key >= lowest_key_ || lowest_key_ < bins) return add(range, half_cycles);
        key = lowest_key_;
    }
    counts_[key % bins] += half_cycles;
}

}  // namespace sparcap
