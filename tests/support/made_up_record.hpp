#pragma once
#include <array>
#include <cstdint>

#include "sparcap/sparcap.h"

namespace sparcap::test {

/// Noise from -128 to 128 in steps of 1/8, so the same on every target and exact in a text file.
inline float noise(std::uint32_t index) {
    std::uint32_t bits = (index + 1) * 0x9E3779B9U;
    for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
    return static_cast<float>(bits >> 21) / 8 - 128;
}

/// The nth row of the record behind the stored states: wind, a and b.
inline std::array<float, 3> made_up_row(std::uint32_t n) {
    const float wind = n / 160 % 2 == 0 ? 6.0F : 12.0F;
    return {wind + noise(3 * n) / 64, noise(3 * n + 1) + noise(3 * n + 4),
            noise(3 * n + 2) / 4 + 100};
}

/// Those rows, from `first` up to `last`.
inline void feed(sparcap_monitor* monitor, std::uint32_t first, std::uint32_t last) {
    for (std::uint32_t n = first; n < last; ++n) sparcap_step(monitor, made_up_row(n).data());
}

}  // namespace sparcap::test
