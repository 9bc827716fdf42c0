#pragma once
#include "../math/bits.hpp"

#include <algorithm>

#include "sparcap/fatigue/range_spectrum.hpp"

namespace sparcap {

SPARCAP_INLINE void RangeSpectrum::add_inline(float range, std::uint32_t half_cycles) noexcept {
    // With keys of at least `bins`, lowest_key_ is 0 only while the spectrum is empty.
    const std::uint32_t key = std::max(detail::bits_of(range) >> key_shift, bins);
    if (SPARCAP_RARELY(key >= lowest_key_ + bins)) reach(key);
    counts_[std::max(key, lowest_key_) % bins] += half_cycles;
}

}  // namespace sparcap
