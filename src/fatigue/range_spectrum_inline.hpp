#pragma once
#include "../math/bits.hpp"

#include <algorithm>

#include "sparcap/fatigue/range_spectrum.hpp"

namespace sparcap {

SPARCAP_INLINE void RangeSpectrum::add_inline(float range, std::uint32_t half_cycles) noexcept {
    const std::uint32_t key = std::max(detail::bits_of(range) >> key_shift, lowest_key_);
    if (SPARCAP_RARELY(lowest_key_ < bins || key - lowest_key_ >= bins))
        return add(range, half_cycles);
    counts_[key % bins] += half_cycles;
}

}  // namespace sparcap
