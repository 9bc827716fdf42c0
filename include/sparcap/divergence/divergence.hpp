#pragma once
#include "sparcap/status.hpp"

namespace sparcap {

/// Lognormal damage, as the mean and the standard deviation of its natural logarithm.
template <typename Real>
struct LogDamage {
    Real mu = 0;
    Real sigma = 0;
};

/// How far one lognormal law lies from another, in nats. Each is 0 for equal laws.
template <typename Real>
struct Divergences {
    Real kl = 0;  ///< Kullback-Leibler, KL(reference || point). It can fall as the scatter grows.
    Real j = 0;   ///< Jeffreys: the sum of KL in both directions.
    /// Grows with the distance between the means and with that between the sigmas, and is the
    /// same whichever way the point's differ from the reference's.
    Real kl_transformed = 0;
};

/// The closed forms, for Real = float or double. Constant time. Returns bad_argument, changing
/// nothing, unless both sigmas are positive and the results are finite.
template <typename Real>
[[nodiscard]] Status compare(LogDamage<Real> reference, LogDamage<Real> point,
                             Divergences<Real>& result) noexcept;

}  // namespace sparcap
