#pragma once
#include <cmath>

#include "train/sample.hpp"

namespace sparcap::test {

/// A smooth function of three features, the last of which hardly matters.
inline double smooth_response(const double* x, std::size_t output = 0) {
    return std::sin(1.5 * x[0] + static_cast<double>(output)) + 0.5 * x[0] * x[1] + 0.1 * x[2];
}

inline tool::Sample smooth_sample(std::size_t rows, double noise, std::size_t outputs = 1,
                                  std::uint64_t seed = 1) {
    tool::Draws draws(seed);
    tool::Sample sample{{3, rows}, {outputs, rows}, {}};
    for (double& x : sample.x.values) x = static_cast<float>(3.0 * draws.uniform() - 1.5);
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t o = 0; o < outputs; ++o) {
            sample.y(o, i) =
                smooth_response(sample.x.column(i), o) + noise * (2.0 * draws.uniform() - 1.0);
        }
        sample.weights.push_back(0.5 + draws.uniform());
    }
    return sample;
}

}  // namespace sparcap::test
