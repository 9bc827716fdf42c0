#include "../signal/intake.hpp"

#include "sparcap/fatigue/fatigue_counter.hpp"

namespace sparcap {

Status FatigueCounter::init(const FatigueSettings& settings, float* residue,
                            std::uint32_t capacity) noexcept {
    ready_ = false;
    samples_ = 0;
    std::uint32_t slopes = 0;
    for (const float m : settings.slopes) {
        if (m == 0.0F) break;
        if (!(m >= least_slope && m <= most_slope)) return Status::bad_argument;
        sums_[slopes++].init(m);
    }
    ready_ = screen_.init(settings.screen) == Status::ok &&
             turns_.init(settings.hysteresis) == Status::ok &&
             tally_.init(residue, capacity, sums_, slopes, settings.damage) == Status::ok;
    return ready_ ? Status::ok : Status::bad_argument;
}

void FatigueCounter::push(float sample) noexcept {
    if (!ready_) return;
    ++samples_;
    detail::Intake::push<false>(screen_, turns_, sample,
                                [this](TurningPoints::Turn turn) { tally_.push(turn.value); });
}

}  // namespace sparcap
