#pragma once
#include <cstdint>

namespace sparcap::example {

/// White noise of unit variance, from integer arithmetic so that every platform draws the same.
class Noise {
public:
    explicit Noise(std::uint64_t seed) : state_(mixed(seed)) {}

    /// A sum of four uniform numbers: cheaper than a Gaussian, which the filters make of it anyway.
    double next() {
        const std::uint64_t bits = mixed(state_ += 0x9E3779B97F4A7C15U);
        const std::uint64_t sum =
            (bits & 0xFFFFU) + (bits >> 16 & 0xFFFFU) + (bits >> 32 & 0xFFFFU) + (bits >> 48);
        return (static_cast<int>(sum) - 2 * 0xFFFF) * (1.7320508075688772 / 65536);
    }

private:
    // The output function of SplitMix64.
    static std::uint64_t mixed(std::uint64_t bits) {
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
        return bits ^ bits >> 31;
    }

    std::uint64_t state_;
};

}  // namespace sparcap::example
