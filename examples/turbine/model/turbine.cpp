#include "turbine/turbine.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "controller.hpp"
#include "drivetrain.hpp"
#include "rotor.hpp"
#include "support.hpp"

namespace sparcap::example {
namespace {

constexpr double least_step_rate = 20;  // A dozen steps in a period of the fastest mode.
constexpr double run_in = 1800;         // Surge, the slowest mode, settles in some 300 s.
constexpr double generator_efficiency = 0.944;
constexpr double rotor_weight_moment = 2.4e6;  // At the shaft's strain gauge.

bool produces_in(double wind) { return wind >= 3 && wind <= 25; }

// Near the steady state, so that the run-in starts gently.
double first_speed(double wind) {
    return produces_in(wind) ? std::clamp(0.12 * wind, 0.6 * rated_speed, rated_speed) : 0;
}
double first_pitch(double wind) {
    return (produces_in(wind) ? 6 * std::sqrt(std::max(wind - 11.4, 0.0)) : 90) * degree;
}

}  // namespace

class Turbine::Model {
public:
    explicit Model(const Conditions& conditions)
        : steps_per_row_(static_cast<int>(std::ceil(least_step_rate / conditions.rate))),
          dt_(1 / (conditions.rate * steps_per_row_)),
          noise_(conditions.seed),
          drivetrain_(first_speed(conditions.wind)),
          controller_(first_speed(conditions.wind), first_pitch(conditions.wind)) {
        set(weather_of(conditions));
        for (long steps = std::lround(run_in / dt_); steps > 0; --steps) advance();
    }

    void change_to(const Weather& target, double seconds) {
        target_ = target;
        change_left_ = std::max(seconds, dt_);
    }

    Row step() {
        for (int i = 0; i < steps_per_row_; ++i) advance();
        return row();
    }

private:
    void set(const Weather& weather) {
        weather_ = weather;
        wind_.set(weather, dt_);
        waves_.set(weather, dt_);
    }

    void advance() {
        if (change_left_ > 0) {
            set(change_left_ > dt_ ? between(weather_, target_, dt_ / change_left_) : target_);
            change_left_ -= dt_;
        }
        wind_.advance(noise_);
        waves_.advance(noise_);
        drivetrain_.predict(dt_);
        const HubMotion hub = support_.predict(dt_);
        controller_.advance(drivetrain_.generator_speed(), produces_in(weather_.wind), dt_);
        loads_ = rotor_.advance(wind_, hub,
                                {drivetrain_.azimuth(), drivetrain_.rotor_speed(),
                                 controller_.pitch(), weather_.air_density},
                                dt_);
        drivetrain_.correct(loads_.torque, controller_.torque(), dt_);
        support_.correct(loads_, drivetrain_.shaft_torque(), wind_.over_disc(), waves_, weather_,
                         dt_);
    }

    Row row() const {
        const auto& blades = rotor_.blades();
        const double c = std::cos(drivetrain_.azimuth()), s = std::sin(drivetrain_.azimuth());
        const double shaft_tilt_moment = loads_.tilt_moment - rotor_weight_moment;
        const double power =
            generator_efficiency * controller_.torque() * drivetrain_.generator_speed();
        const auto plain = [](double value) { return static_cast<float>(value); };
        const auto kilo = [](double value) { return static_cast<float>(1e-3 * value); };
        return {kilo(blades[0].in_plane_moment),
                kilo(blades[1].in_plane_moment),
                kilo(blades[2].in_plane_moment),
                kilo(blades[0].out_of_plane_moment),
                kilo(blades[1].out_of_plane_moment),
                kilo(blades[2].out_of_plane_moment),
                kilo(drivetrain_.shaft_torque()),
                kilo(shaft_tilt_moment * c + loads_.yaw_moment * s),
                kilo(loads_.yaw_moment * c - shaft_tilt_moment * s),
                kilo(support_.yaw_bearing_moment_y()),
                kilo(loads_.yaw_moment),
                kilo(support_.base_moment_x()),
                kilo(support_.base_moment_y()),
                kilo(support_.fairlead_tension()),
                plain(wind_.at_hub()),
                plain(waves_.elevation()),
                plain(drivetrain_.rotor_speed() / rpm),
                plain(drivetrain_.generator_speed() / rpm),
                kilo(controller_.torque()),
                kilo(power),
                plain(controller_.pitch() / degree),
                plain(drivetrain_.azimuth() / degree),
                plain(support_.acceleration_x()),
                plain(support_.acceleration_y()),
                plain(support_.pitch() / degree)};
    }

    int steps_per_row_;
    double dt_;
    Weather weather_{}, target_{};
    double change_left_ = 0;
    Noise noise_;
    Wind wind_;
    Waves waves_;
    Rotor rotor_;
    Drivetrain drivetrain_;
    Controller controller_;
    Support support_;
    HubLoads loads_;
};

Turbine::Turbine(const Conditions& conditions)
    : model_(std::make_unique<Model>(completed(conditions))) {}
Turbine::Turbine(Turbine&&) noexcept = default;
Turbine& Turbine::operator=(Turbine&&) noexcept = default;
Turbine::~Turbine() = default;

Row Turbine::step() noexcept { return model_->step(); }

void Turbine::change_to(const Conditions& target, double seconds) {
    if (!std::isfinite(seconds) || seconds < 0) {
        throw std::invalid_argument("a change must take a finite time of 0 s or more");
    }
    model_->change_to(weather_of(target), seconds);
}

}  // namespace sparcap::example
