#include "range_spectrum_inline.hpp"

namespace sparcap {

void RangeSpectrum::add(float range, std::uint32_t half_cycles) noexcept {
    // With keys of at least `bins`, lowest_key_ is 0 only while the spectrum is empty.
    const std::uint32_t key = std::max(detail::bits_of(range) >> key_shift, bins);
    reach(key);
    counts_[std::max(key, lowest_key_) % bins] += half_cycles;
}

void RangeSpectrum::reach(std::uint32_t key) noexcept {
    if (key < lowest_key_ + bins) return;
    const std::uint32_t lowest = key - (bins - 1);
    // Every channel meets its first cycle at about the same time: spare that step the walk.
    const std::uint32_t leaving = lowest_key_ == 0 ? 0 : std::min(lowest - lowest_key_, bins);
    std::uint32_t place = lowest_key_ % bins;
    std::uint64_t folded = 0;
    for (std::uint32_t left = leaving; left > 0; --left) {
        folded += counts_[place];
        counts_[place] = 0;
        if (++place == bins) place = 0;
    }
    counts_[lowest % bins] += folded;
    lowest_key_ = lowest;
}

RangeSpectrum::Bin RangeSpectrum::bin(std::uint32_t index) const noexcept {
    if (index >= bins) return {};
    const std::uint32_t key = lowest_key_ + index;
    return {index == 0 ? 0.0F : detail::bit_cast<float>(key << key_shift),
            detail::bit_cast<float>((key + 1) << key_shift),
            0.5 * static_cast<double>(counts_[key % bins])};
}

std::uint64_t RangeSpectrum::half_cycles() const noexcept {
    std::uint64_t total = 0;
    for (const std::uint64_t count : counts_) total += count;
    return total;
}

}  // namespace sparcap
