#pragma once
#include <cstddef>
#include <cstdint>
#include <vector>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

constexpr std::uint64_t default_seed = 1;

/// SplitMix64. Parallel jobs each take a numbered stream, so no result depends on their order.
class Random {
public:
    using result_type = std::uint64_t;

    explicit Random(std::uint64_t seed) : state_(mix(seed + increment)) {}
    /// Another generator, which depends only on this one's state and on `number`.
    Random stream(std::uint64_t number) const { return Random(state_ ^ mix(number + increment)); }

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }
    result_type operator()() { return mix(state_ += increment); }

    /// Between 0 and 1, and never either.
    double uniform() { return (static_cast<double>((*this)() >> 12U) + 0.5) * 0x1p-52; }
    /// From 0 to `count` - 1.
    std::size_t below(std::size_t count) {
        return static_cast<std::size_t>(uniform() * static_cast<double>(count));
    }
    /// 0 to `count` - 1 in random order.
    std::vector<std::size_t> permutation(std::size_t count);
    /// Independent standard normal values.
    Matrix normals(std::size_t rows, std::size_t columns);
    /// A standard normal value from the slice `stratum` of `strata` equally likely ones.
    double normal_in_stratum(std::size_t stratum, std::size_t strata);

private:
    static constexpr std::uint64_t increment = 0x9E3779B97F4A7C15;

    static constexpr std::uint64_t mix(std::uint64_t bits) {
        bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31U);
    }

    std::uint64_t state_;
};

}  // namespace sparcap::tool::study
