#pragma once
#include <cmath>

#include "mode.hpp"

namespace sparcap::example {

/// The rotor and the generator, joined by a shaft that twists.
class Drivetrain {
public:
    explicit Drivetrain(double speed) : speed_(speed) {}

    void predict(double dt) {
        azimuth_ += dt * speed_;
        azimuth_ -= 2 * pi * std::floor(azimuth_ * (0.5 / pi));
        twist_.predict(dt);
    }

    void correct(double rotor_torque, double generator_torque, double dt) {
        const double braking = gear_ratio * generator_torque;
        speed_ += dt * (rotor_torque - braking - friction * speed_) * (1 / inertia);
        twist_.correct(generator_share * rotor_torque + (1 - generator_share) * braking, dt);
    }

    /// Of blade 1, from upright.
    double azimuth() const { return azimuth_; }
    double rotor_speed() const { return speed_; }
    double generator_speed() const { return gear_ratio * (speed_ - twist_.velocity()); }
    double shaft_torque() const { return twist_.spring_force(); }

private:
    static constexpr double inertia = 43.8e6;
    static constexpr double generator_share = 0.115;
    static constexpr double friction = 5e3;

    Mode twist_{inertia * generator_share * (1 - generator_share), 1.7, 0.03};
    double speed_, azimuth_ = 0;
};

}  // namespace sparcap::example
