#include "../math/strict.hpp"

#include "sparcap/extremes/risk.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap {

namespace {

SPARCAP_NOINLINE double byar_end(float events, float z, double hours) noexcept {
    const float root = 1.0F - 1.0F / (9.0F * events) + z / (3.0F * math::sqrt(events));
    return double{root > 0.0F ? events * root * root * root : 0.0F} / hours;
}

SPARCAP_NOINLINE double chance_within(double rate, double hours) noexcept {
    return 0.0 - math::expm1(-rate * hours);
}

}  // namespace

Band counted_rate(double events, double hours) noexcept {
    const auto count = static_cast<float>(events);
    return {events / hours, byar_end(count, -1.96F, hours), byar_end(count + 1.0F, 1.96F, hours)};
}

Band probability_within(const Band& rate_per_hour, double hours) noexcept {
    return {chance_within(rate_per_hour.estimate, hours), chance_within(rate_per_hour.low, hours),
            chance_within(rate_per_hour.high, hours)};
}

}  // namespace sparcap
