#pragma once
#include <cmath>
#include <initializer_list>

#include "hub.hpp"
#include "mode.hpp"
#include "waves.hpp"

namespace sparcap::example {

/// The tower, the spar and its moorings. Motions are taken about the fairleads, 70 m down: the
/// centre of mass with the added water lies there too, so that surge and pitch uncouple.
class Support {
public:
    HubMotion predict(double dt) {
        for (Mode* mode : {&surge_, &pitch_, &roll_, &fore_aft_, &side_side_}) mode->predict(dt);
        return {surge_.velocity() + hub_arm * pitch_.velocity() + fore_aft_.velocity(),
                side_side_.velocity() - hub_arm * roll_.velocity(),
                acceleration_x(),
                acceleration_y(),
                pitch_.position() + top_slope * fore_aft_.position(),
                pitch_.velocity() + top_slope * fore_aft_.velocity()};
    }

    void correct(const HubLoads& rotor, double shaft_torque, double wind, const Waves& waves,
                 const Weather& weather, double dt) {
        top_ = rotor;
        top_.thrust += 0.5 * weather.air_density * tower_drag_area * wind * std::abs(wind);
        top_.torque = shaft_torque;
        top_.tilt_moment -= overhang_moment;

        // The current weakens with depth, and is taken to act at the fairleads.
        const double flow = 0.8 * weather.current - surge_.velocity();
        const double drag = 0.5 * 1025 * spar_drag_area * flow * std::abs(flow);
        const double wave_arm = fairlead_depth - waves.depth();
        surge_.correct(top_.thrust + waves.force_x() + drag, dt);
        pitch_.correct(hub_arm * top_.thrust + top_.tilt_moment + wave_arm * waves.force_x(), dt);
        roll_.correct(top_.torque - hub_arm * top_.side_force - wave_arm * waves.force_y(), dt);
        fore_aft_.correct(
            top_.thrust + top_slope * top_.tilt_moment + swaying_mass * body_force_x(), dt);
        side_side_.correct(
            top_.side_force - top_slope * top_.torque + swaying_mass * body_force_y(), dt);
    }

    double pitch() const { return pitch_.position(); }
    double acceleration_x() const {
        return surge_.acceleration() + hub_arm * pitch_.acceleration() + fore_aft_.acceleration();
    }
    double acceleration_y() const {
        return side_side_.acceleration() - hub_arm * roll_.acceleration();
    }

    double yaw_bearing_moment_y() const {
        return top_.tilt_moment +
               shaft_height * (top_.thrust + top_mass * (gravity * pitch() - acceleration_x()));
    }
    double base_moment_x() const {
        return top_.torque - tower_height * top_.side_force - mass_moment * body_force_y() -
               sway_moment(side_side_);
    }
    double base_moment_y() const {
        return top_.tilt_moment + tower_height * top_.thrust + mass_moment * body_force_x() +
               sway_moment(fore_aft_);
    }
    /// The downwind line, a catenary that slackens as the spar drifts towards its anchor.
    double fairlead_tension() const { return 300e3 + 611e3 * std::exp(-surge_.position() / 23.5); }

private:
    // Per unit mass, high on the tower, from the spar's lean and acceleration.
    double body_force_x() const {
        return gravity * pitch() - surge_.acceleration() - mass_arm * pitch_.acceleration();
    }
    double body_force_y() const {
        return mass_arm * roll_.acceleration() - gravity * roll_.position();
    }

    static double sway_moment(const Mode& mode) {
        return swaying_mass * (gravity * mode.position() - tower_height * mode.acceleration());
    }

    static constexpr double fairlead_depth = 70, hub_arm = fairlead_depth + hub_height;
    static constexpr double tower_height = 80, shaft_height = 2;  // Above the base; the bearing.
    static constexpr double top_mass = 350e3, swaying_mass = 400e3;
    static constexpr double mass_moment = 36e6, mass_arm = 150;  // Of all above the tower's base.
    static constexpr double overhang_moment = 1.4e6;             // The rotor outweighs the nacelle.
    static constexpr double top_slope = 0.022;  // Per metre of the top's deflection.
    static constexpr double tower_drag_area = 120, spar_drag_area = 650;

    Mode surge_{16.3e6, 0.0082, 0.07};
    Mode pitch_{31e9, 0.0325, 0.05}, roll_{31e9, 0.0325, 0.03};
    Mode fore_aft_{450e3, 0.5, 0.01}, side_side_{450e3, 0.49, 0.007};
    HubLoads top_;
};

}  // namespace sparcap::example
