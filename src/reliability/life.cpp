#include "../math/bits.hpp"

#include "sparcap/reliability/life.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap {
namespace {

/// The variance of the logarithm of a lognormal variable.
SPARCAP_NOINLINE float log_variance(float cov) noexcept { return math::log(1 + cov * cov); }

/// Finite and not negative. Comparing the bits saves a small processor two calls.
SPARCAP_NOINLINE bool is_size(double x) noexcept {
    const auto bits = detail::bit_cast<std::uint64_t>(x);
    return bits >> 52U < 0x7FFU || bits << 1U == 0;
}

SPARCAP_NOINLINE double time_to_add(double damage, double counted, double seconds) noexcept {
    if (damage <= 0) return 0;
    return counted > 0 ? damage * seconds / counted : double{detail::infinity};
}

}  // namespace

double normal_cdf(double z) noexcept {
    const double square = z * z;
    const double density = math::exp(-0.5 * square - 0.91893853320467274178);
    // Near the centre a series, and in the tails Laplace's continued fraction, both from the end.
    const bool central = square < 4;
    double value = central ? 1 : z;
    for (int n = central ? 26 : 108; n > 0; --n) {
        value = central ? 1 + value * square / (2 * n + 1) : z + n / value;
    }
    if (central) return 0.5 + density * z * value;
    return (z > 0 ? 1 : 0) - density / value;
}

Status validate(const LifeUncertainty& uncertainty) noexcept {
    const auto& [sd, below_mean, mean, cov, stress_cov, target] = uncertainty;
    const bool valid = sd >= 0 && cov >= 0 && stress_cov >= 0 && mean > 0 && sd + cov > 1e-3F &&
                       detail::is_finite(sd * sd + cov * cov + stress_cov * stress_cov +
                                         below_mean * below_mean + mean + target * target);
    return valid ? Status::ok : Status::bad_argument;
}

Status assess_life(const DamageHistory& history, const LifeUncertainty& uncertainty,
                   Life& life) noexcept {
    const double counted = history.damage[0] + history.damage[1];
    const double damage = counted + history.prior_damage;
    if (validate(uncertainty) != Status::ok || !is_size(history.damage[0]) ||
        !is_size(history.damage[1]) || !is_size(history.prior_damage) ||
        !is_size(history.seconds) || !is_size(damage)) {
        return Status::bad_argument;
    }

    // Each slope's share of the damage, once the safety factor is out of it.
    const float low_share = counted > 0 ? static_cast<float>(history.damage[1] / counted) : 0;
    const float m1 = history.slopes[0];
    const float m2 = low_share > 0 ? history.slopes[1] : m1;
    const float log_safety = math::log(history.safety_factor);
    const float low = low_share * math::exp((m1 - m2) * log_safety);
    const float both = 1 - low_share + low;
    const float m = m1 + (m2 - m1) * low / both;

    // ln(critical damage / true damage) is normal, with the mean `margin` - ln(damage).
    const float curve_sd = 2.30258509F * uncertainty.log_a_sd;
    const float critical = log_variance(uncertainty.critical_damage_cov);
    const float stress = log_variance(uncertainty.stress_cov);
    const float margin =
        math::log(uncertainty.critical_damage_mean * history.design_fatigue_factor / both) +
        m1 * log_safety + uncertainty.curve_sds_below_mean * curve_sd + (m * stress - critical) / 2;
    const float sd = math::sqrt(curve_sd * curve_sd + critical + m * m * stress);
    if (!(m1 > 0 && m2 > 0 && detail::is_finite(margin + sd))) return Status::bad_argument;

    life.damage = damage;
    life.beta = (double{margin} - math::log(damage)) / double{sd};
    life.pf = normal_cdf(-life.beta);
    life.remaining_seconds = time_to_add(1 - damage, counted, history.seconds);
    const float at_target = math::exp(margin - uncertainty.target_beta * sd);
    life.seconds_to_target = time_to_add(double{at_target} - damage, counted, history.seconds);
    return Status::ok;
}

}  // namespace sparcap
