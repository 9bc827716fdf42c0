#pragma once

namespace sparcap::example {

/// What the rotor does to its support, apart from its weight and its inertia as a rigid body.
struct HubLoads {
    double thrust = 0, side_force = 0;
    double torque = 0, tilt_moment = 0, yaw_moment = 0;  // About x, y and z.
};

/// What the support does to the rotor.
struct HubMotion {
    double velocity_x, velocity_y, acceleration_x, acceleration_y;
    double tilt, tilt_rate;
};

}  // namespace sparcap::example
