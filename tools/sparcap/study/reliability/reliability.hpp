#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "study/campaign/campaign.hpp"
#include "study/reliability/analysis.hpp"

namespace sparcap::tool::study {

inline const std::vector<std::string> reliability_methods = {"auto",       "mc",     "form",
                                                             "importance", "subset", "active"};

struct ReliabilityOptions {
    std::string path;
    std::string method = "auto";  ///< One of reliability_methods.
    double cov = 0.05;            ///< 0 to sample until max_calls.
    std::optional<std::uint64_t> max_calls;
    std::uint64_t seed = default_seed;
    std::uint64_t threads = 0;
    Execution execution;        ///< For limit states that use the solver's outputs.
    bool with_samples = false;  ///< Whether the result should have points to plot.
};

struct LimitStateResult {
    std::string name, method;
    Probability probability;
    double share = 0.0;   ///< Of the system's pf; the shares sum to 1.
    Vector design_point;  ///< From FORM only: each variable's value.
};

/// The system's pf under each view of how its modes depend on each other.
struct Dependence {
    double joint, gaussian_copula, independent, fully_dependent;
};

struct InputImportance {
    std::string name;
    double importance;  ///< They sum to 1. For a plane, FORM's squared direction cosines.
};

struct ReliabilityResult {
    std::string method;
    Probability system;
    std::vector<LimitStateResult> limit_states;
    Dependence dependence{};
    std::vector<InputImportance> inputs;  ///< In the study's order.
    std::uint64_t calls = 0;
    std::vector<std::string> warnings;
    std::vector<Stage> convergence;
    /// If asked for, rows of the inputs' values: drawn at random, and drawn given failure.
    Matrix ordinary_points, failing_points;
    std::vector<std::string> model_paths;

    /// The inputs that matter at all, as indices, the most important first.
    std::vector<std::size_t> leading_inputs() const;
    /// The one with the largest share.
    const LimitStateResult& leading_state() const;
};

/// The probability that any of a study's limit states is below 0. Throws InputError.
ReliabilityResult assess_reliability(const ReliabilityOptions& options);

/// The reliability index.
double beta_of(double pf);

}  // namespace sparcap::tool::study
