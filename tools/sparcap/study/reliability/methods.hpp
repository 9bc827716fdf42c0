#pragma once
#include "study/reliability/analysis.hpp"

/// The reliability methods. Each throws InputError where a margin is NaN, with the inputs.
namespace sparcap::tool::study {

/// Plain sampling where failure is common. Otherwise importance sampling of each mode, or subset
/// simulation of a mode for which no good sampling density is found.
Analysis analyse_automatically(const FailureModes& modes, const Settings& settings);

Analysis analyse_by_monte_carlo(const FailureModes& modes, const Settings& settings);
Analysis analyse_by_importance(const FailureModes& modes, const Settings& settings);
Analysis analyse_by_subsets(const FailureModes& modes, const Settings& settings);

/// Few calls, chosen one by one to teach a Gaussian process of each margin. The interval includes
/// what those leave in doubt. `settings.max_calls` is exact here.
Analysis analyse_by_learning(const FailureModes& modes, const Settings& settings);

/// The tangent plane at each mode's nearest design point. It gives no interval.
Analysis analyse_by_form(const FailureModes& modes, const Settings& settings);

}  // namespace sparcap::tool::study
