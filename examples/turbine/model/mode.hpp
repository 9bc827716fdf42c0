#pragma once
#include "constants.hpp"

namespace sparcap::example {

/// One damped mode of vibration. A step is predict(), then correct() with the force at the
/// predicted state: velocity Verlet, which is of second order and adds no damping of its own.
class Mode {
public:
    Mode(double mass, double hertz, double damping_ratio)
        : per_mass_(1 / mass), omega_(2 * pi * hertz), damping_(2 * damping_ratio * omega_) {}

    void predict(double dt) {
        position_ += dt * (velocity_ + 0.5 * dt * acceleration_);
        velocity_ += dt * acceleration_;
    }

    void correct(double force, double dt) {
        const double now = force * per_mass_ - damping_ * velocity_ - omega_ * omega_ * position_;
        velocity_ += 0.5 * dt * (now - acceleration_);
        acceleration_ = now;
    }

    double position() const { return position_; }
    double velocity() const { return velocity_; }
    double acceleration() const { return acceleration_; }
    double spring_force() const { return omega_ * omega_ * position_ / per_mass_; }

private:
    double per_mass_, omega_, damping_;
    double position_ = 0, velocity_ = 0, acceleration_ = 0;
};

}  // namespace sparcap::example
