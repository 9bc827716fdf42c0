#include "../math/strict.hpp"

#include "sparcap/extremes/risk.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap {

Band counted_rate(double events, double hours) noexcept {
    const auto end = [hours](double n, double z) {
        const double root = 1.0 - 1.0 / (9.0 * n) + z / (3.0 * math::sqrt(n));
        return n > 0.0 && root > 0.0 ? n * root * root * root / hours : 0.0;
    };
    return {events / hours, end(events, -1.96), end(events + 1.0, 1.96)};
}

Band probability_within(const Band& rate_per_hour, double hours) noexcept {
    const auto chance = [hours](double rate) { return 0.0 - math::expm1(-rate * hours); };
    return {chance(rate_per_hour.estimate), chance(rate_per_hour.low), chance(rate_per_hour.high)};
}

}  // namespace sparcap
