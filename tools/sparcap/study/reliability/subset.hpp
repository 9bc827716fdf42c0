#pragma once
#include "study/reliability/analysis.hpp"

/// Subset simulation (Au and Beck): Markov chains walk down the margin, a factor 10 in
/// probability at each level.
namespace sparcap::tool::study {

struct SubsetRun {
    double probability = 1.0;  ///< Of failure; if there are no failures, of the last level reached.
    Matrix failures;           ///< Equally weighted.
    Vector undefined_at;       ///< The first point met whose margin is NaN.
};

/// One run. It gives up where the margin stops falling, and at a probability of 1e-30.
SubsetRun run_subset(const Mode& mode, std::size_t samples_per_level, Random random);

/// Points spread over the failure domain as the inputs are, by long chains from failing `starts`.
Matrix settle_in_failure(const Mode& mode, const Matrix& starts, Random random);

/// About how many calls sample_subsets() takes for a probability of this size.
double subset_cost(double pf, double cov);

/// Independent runs, whose scatter gives the error. The usual formula for one run leaves out the
/// dependence between levels, and is too low. A margin that is NaN throws InputError.
ModeTally sample_subsets(const Mode& mode, const Settings& settings);

}  // namespace sparcap::tool::study
