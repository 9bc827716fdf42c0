#pragma once
#include "../math/strict.hpp"

#include "sparcap/signal/turning_points.hpp"

namespace sparcap {

SPARCAP_INLINE TurningPoints::Turn TurningPoints::push_inline(float sample) noexcept {
    last_ = sample;
    const float extreme = extreme_;
    // While the direction is undecided this is NaN, which fails both tests.
    const float retreat = (extreme - sample) * direction_;
    if (retreat <= 0.0F) {
        extreme_ = sample;
        return {};
    }
    if (retreat <= hysteresis_) return {};
    if (direction_ > 0.0F) {
        direction_ = -1.0F;
        extreme_ = sample;
        if (SPARCAP_RARELY(extreme > max_)) max_ = extreme;
        return {Kind::peak, extreme};
    }
    if (SPARCAP_RARELY(!(direction_ < 0.0F))) return push_undecided(sample);
    direction_ = 1.0F;
    extreme_ = sample;
    if (SPARCAP_RARELY(extreme < min_)) min_ = extreme;
    return {Kind::valley, extreme};
}

}  // namespace sparcap
