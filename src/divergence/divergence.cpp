#include "../math/bits.hpp"

#include "sparcap/divergence/divergence.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap {
namespace {

/// KL for a point whose variance is `variance` times the reference's. `spread` is its mean square
/// distance from the reference's values, in the same unit, and is the variance where KL is least.
template <typename Real>
SPARCAP_NOINLINE Real kl_at(Real variance, Real spread) noexcept {
    const Real kl = (math::log(variance) + (spread / variance - 1)) / 2;
    return kl < 0 ? 0 : kl;
}

}  // namespace

template <typename Real>
Status compare(LogDamage<Real> reference, LogDamage<Real> point,
               Divergences<Real>& result) noexcept {
    if (!(reference.sigma > 0 && point.sigma > 0)) return Status::bad_argument;
    const Real shift = (point.mu - reference.mu) / reference.sigma;
    const Real ratio = point.sigma / reference.sigma;
    const Real mirrored = ratio < 1 ? 2 - ratio : ratio;
    const Real square = shift * shift;
    const Real variance = ratio * ratio;
    const Real spread = 1 + square;

    const Real gap = ratio - 1 / ratio;
    const Real j = (gap * gap + square + square / variance) / 2;
    if (!detail::is_finite(j)) return Status::bad_argument;
    // KL falls from square / 2 until the variance reaches `spread`; that part is turned over.
    const Real kl = kl_at(mirrored * mirrored, spread);
    result = {kl_at(variance, spread), j,
              mirrored * mirrored <= spread ? square - kl : square - math::log(spread) + kl};
    return Status::ok;
}

template Status compare(LogDamage<float>, LogDamage<float>, Divergences<float>&) noexcept;
template Status compare(LogDamage<double>, LogDamage<double>, Divergences<double>&) noexcept;

}  // namespace sparcap
