#pragma once
#include <algorithm>

#include "constants.hpp"

namespace sparcap::example {

/// The NREL 5 MW baseline controller as OC3 adapted it to a spar: constant torque above rated
/// wind, and a pitch loop slower than the platform's pitching, which it would otherwise excite.
class Controller {
public:
    Controller(double rotor_speed, double pitch)
        : speed_(gear_ratio * rotor_speed), integral_(pitch), pitch_(pitch) {}

    void advance(double generator_speed, bool producing, double dt) {
        speed_ += dt * filter_corner / (1 + 0.5 * dt * filter_corner) * (generator_speed - speed_);
        torque_ += std::clamp(wanted_torque(producing) - torque_, -15e3 * dt, 15e3 * dt);

        // Stops and starts move the lower pitch limit slowly, and the loop works above it.
        least_pitch_ = producing
                           ? std::max(least_pitch_ - 0.5 * degree * dt, 0.0)
                           : std::min(std::max(least_pitch_, pitch_) + 2 * degree * dt, feathered);
        const double error = (speed_ - gear_ratio * rated_speed) / (1 + pitch_ / (6.302 * degree));
        integral_ = std::clamp(integral_ + 0.000897 * error * dt, least_pitch_, feathered);
        const double wanted = std::clamp(integral_ + 0.006276 * error, least_pitch_, feathered);
        pitch_ += std::clamp(wanted - pitch_, -8 * degree * dt, 8 * degree * dt);
    }

    double torque() const { return torque_; }
    double pitch() const { return pitch_; }

private:
    double wanted_torque(bool producing) const {
        if (producing && least_pitch_ == 0 && pitch_ > degree) return rated_torque;
        const double cut_in = 1024 * (speed_ - 70.16);
        const double best_power = 2.332 * speed_ * speed_;
        const double approach_to_rated = 3896 * (speed_ - 110.62);
        return std::clamp(std::max(std::min(cut_in, best_power), approach_to_rated), 0.0,
                          rated_torque);
    }

    static constexpr double rated_torque = 43093.55;
    static constexpr double filter_corner = 2 * pi * 0.25;
    static constexpr double feathered = 90 * degree;

    double speed_, integral_, pitch_;
    double torque_ = 0, least_pitch_ = 0;
};

}  // namespace sparcap::example
