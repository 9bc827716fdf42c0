#include "turning_points_inline.hpp"

#include <algorithm>

#include "../math/bits.hpp"

namespace sparcap {

Status TurningPoints::init(float hysteresis) noexcept {
    if (!(hysteresis >= 0.0F && detail::is_finite(hysteresis))) return Status::bad_argument;
    *this = TurningPoints();
    hysteresis_ = hysteresis;
    return Status::ok;
}

TurningPoints::Turn TurningPoints::push(float sample) noexcept { return push_inline(sample); }

TurningPoints::Turn TurningPoints::push_undecided(float sample) noexcept {
    if (detail::is_nan(extreme_)) {
        extreme_ = min_ = max_ = sample;
        return {Kind::first, sample};
    }
    min_ = std::min(min_, sample);
    max_ = std::max(max_, sample);
    if (!(max_ - min_ > hysteresis_)) return {};

    const bool rising = sample == max_;
    const float first = extreme_;
    const float turn = rising ? min_ : max_;
    direction_ = rising ? 1.0F : -1.0F;
    extreme_ = sample;
    if (turn == first) return {};
    return {rising ? Kind::valley : Kind::peak, turn};
}

TurningPoints::Open TurningPoints::open() const noexcept {
    Open open;
    if (decided()) open.points[open.count++] = extreme_;
    if (last_ < extreme_ || last_ > extreme_) open.points[open.count++] = last_;
    return open;
}

// Adding zero turns -0 into +0: which of the two was kept depends on how the samples were split.
float TurningPoints::min() const noexcept { return std::min(min_, extreme_) + 0.0F; }
float TurningPoints::max() const noexcept { return std::max(max_, extreme_) + 0.0F; }

}  // namespace sparcap
