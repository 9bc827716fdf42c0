#pragma once
#include <vector>

#include "train/kernel.hpp"

namespace sparcap::tool {

/// What a Gaussian process learns. Observation i has the noise variance n / weight i.
struct GpParameters {
    PartKind kind = PartKind::squared_exponential;
    std::size_t features = 0;
    /// The logarithms of the features' scales, of the signal variance and of the noise variance;
    /// then, for a sparse process, the inducing points one after another.
    std::vector<double> values;
    /// Added to the diagonal of the correlations. It stays in place during training, because it
    /// also keeps the weights small enough for float32.
    double jitter = 1e-6;

    std::size_t signal_index() const { return features; }
    std::size_t noise_index() const { return features + 1; }
    std::size_t points_index() const { return features + 2; }
    Kernel kernel() const;
};

struct Evidence {
    double value = 0.0;            ///< NaN where a factorisation failed; the rest is then empty.
    std::vector<double> gradient;  ///< In GpParameters::values.
    KernelExpansion posterior;
};

/// The log marginal likelihood of an exact process with one output. O(N^3).
Evidence exact_evidence(const GpParameters& parameters, const Sample& sample);

/// The variational lower bound on it for M inducing points, summed over the outputs, which share
/// every parameter. O(N M^2) in time, and its memory does not grow with N.
Evidence sparse_bound(const GpParameters& parameters, const Sample& sample);

}  // namespace sparcap::tool
