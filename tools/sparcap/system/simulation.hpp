#pragma once
#include <cstdint>
#include <optional>
#include <vector>

#include "system/result.hpp"
#include "system/tree.hpp"

namespace sparcap::tool::system {

struct SimulationPlan {
    std::optional<double> time;
    bool has_life = false;  ///< Whether the top has a time of failure, and so a rate and a mean.
    NodeIds subjects;       ///< To diagnose.
    std::uint64_t seed = 1;
    std::size_t most_samples = 1'000'000;
};

struct Simulated {
    std::size_t samples = 0;   ///< Those that agree with the evidence.
    std::size_t failures = 0;  ///< By the time asked about.
    Estimate probability, failure_rate, mttf;
    std::vector<Diagnosis> subjects;
    std::vector<double> lives;  ///< The top's times of failure in the first samples, sorted.
};

/// Plays histories of any tree, and drops those that disagree with its evidence. The work is
/// bounded. Throws InputError if none agrees.
Simulated simulate(const Tree& tree, const SimulationPlan& plan);

/// The share of `count` trials that `hits` is, with Clopper and Pearson's interval.
Estimate share_of(std::size_t hits, std::size_t count);

}  // namespace sparcap::tool::system
