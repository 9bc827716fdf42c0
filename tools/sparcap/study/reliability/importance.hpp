#pragma once
#include <optional>

#include "study/reliability/analysis.hpp"
#include "study/reliability/mixture.hpp"

namespace sparcap::tool::study {

/// Adaptive importance sampling of one mode. Its density starts from every design point and from
/// the failures of a subset simulation, and is then fitted to weighted failures.
class ImportanceSampler {
public:
    /// Explores the mode and fits the density, on the calling thread.
    ImportanceSampler(const Mode& mode, const Random& random);

    /// If false, nothing can be sampled, and upper_bound() is all that is known.
    bool found_failure() const { return density_.has_value(); }
    double upper_bound() const { return upper_bound_; }

    /// Adds samples until the settings are met, or `most` have been drawn in all.
    void sample(const Settings& settings, double most);
    const ModeTally& tally() const { return tally_; }

    /// How many samples reach `cov` and can be trusted. Samples cannot show a region that the
    /// density misses, so this also asks that it reach the failures which other means have found.
    double samples_needed(double cov) const;
    /// What one more sample of the largest weight to be expected would add to the mean.
    double largest_step() const { return weight_to_reach_ / tally_.own.count; }

private:
    ModeTally sample_batch(std::size_t number, const Settings& settings) const;

    Mode mode_;
    std::optional<Mixture> density_;
    double upper_bound_ = 1.0;
    double weight_to_reach_ = 0.0;  // Few of those other failures have a larger one.
    std::size_t batches_ = 0;
    ModeTally tally_;
};

}  // namespace sparcap::tool::study
