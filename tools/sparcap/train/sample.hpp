#pragma once
#include <cstdint>
#include <random>
#include <vector>

#include "train/matrix.hpp"

namespace sparcap::tool {

/// Standardised observations, one in each column.
struct Sample {
    Matrix x;                     ///< The features, exactly as the library computes them.
    Matrix y;                     ///< One row, except for a joint model.
    std::vector<double> weights;  ///< About 1 on average.

    std::size_t size() const { return x.columns; }
    Sample subset(const std::vector<std::size_t>& indices) const;
    /// At most so many observations, spread evenly.
    Sample thinned(std::size_t most) const;
};

/// At most `most` of the indices below `count`: one from each of as many equal stretches.
std::vector<std::size_t> spread_indices(std::size_t count, std::size_t most);

/// The standard fixes an engine's numbers but not a distribution's, so these are our own.
class Draws {
public:
    explicit Draws(std::uint64_t seed) : engine_(seed) {}
    /// In [0, 1).
    double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
    std::size_t below(std::size_t count) { return engine_() % count; }

private:
    std::mt19937_64 engine_;
};

}  // namespace sparcap::tool
