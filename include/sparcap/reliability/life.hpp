#pragma once
#include "sparcap/status.hpp"

namespace sparcap {

/// The standard normal law's probability below z, within 1e-12 of its value down to z = -37.
/// It takes at most 110 divisions. NaN gives NaN.
double normal_cdf(double z) noexcept;

/// Miner damage as it was counted, with the curve and the factors of a DamageModel.
struct DamageHistory {
    double damage[2] = {};  ///< Counted above the curve's knee, and below it.
    double seconds = 0.0;   ///< The time in which that was counted.
    /// From before the counting began, with the same curve and factors, and like loads.
    double prior_damage = 0.0;
    float slopes[2] = {};  ///< m and m2. The second is read only where it has damage.
    // Margins are no part of the true damage, so the probabilities take these out again.
    float safety_factor = 1.0F;
    float design_fatigue_factor = 1.0F;
};

/// What stands between counted damage and failure. The defaults are usual for offshore welds.
struct LifeUncertainty {
    float log_a_sd = 0.2F;  ///< Of the curve's intercept, in log10 of cycles.
    /// How many of those the counting curve lies below the mean curve: 2 for a design curve, as
    /// every dnv_curve() is, and 0 for a mean curve.
    float curve_sds_below_mean = 2.0F;
    float critical_damage_mean = 1.0F;  ///< The damage at failure is lognormal.
    float critical_damage_cov = 0.3F;   ///< Its sd over its mean.
    float stress_cov = 0.1F;            ///< Of a lognormal factor on all stresses, with mean 1.
    float target_beta = 3.1F;           ///< A probability of failure of about 1e-3.
};

/// Never NaN. Times run from now, at the mean rate so far: 0 once the end has passed, and
/// otherwise infinite while no damage has been counted.
struct Life {
    double damage = 0.0;             ///< As counted, with the prior damage.
    double beta = 0.0;               ///< The reliability index; infinite without damage.
    double pf = 0.0;                 ///< The probability of having failed by now.
    double remaining_seconds = 0.0;  ///< Until `damage` reaches 1.
    double seconds_to_target = 0.0;  ///< Until beta falls to its target.
};

/// Returns bad_argument for a negative size, a mean that is not positive, anything not finite, or
/// no scatter in either the curve or the critical damage.
[[nodiscard]] Status validate(const LifeUncertainty& uncertainty) noexcept;

/// Exact for one slope; with two, the stress factor acts through their damage-weighted mean.
/// Bounded time, for a slow task. Returns bad_argument, changing nothing, for a bad uncertainty, a
/// negative damage or time, a slope or factor that is not positive, or anything not finite.
[[nodiscard]] Status assess_life(const DamageHistory& history, const LifeUncertainty& uncertainty,
                                 Life& life) noexcept;

}  // namespace sparcap
