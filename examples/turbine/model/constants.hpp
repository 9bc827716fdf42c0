#pragma once

// The model works in SI units and radians. x points downwind, z up, and y to the left of x.
namespace sparcap::example {

inline constexpr double pi = 3.14159265358979323846;
inline constexpr double degree = pi / 180;
inline constexpr double rpm = pi / 30;
inline constexpr double gravity = 9.81;

inline constexpr double hub_height = 90.0;
inline constexpr double rotor_radius = 63.0;
inline constexpr double gear_ratio = 97.0;
inline constexpr double rated_speed = 12.1 * rpm;

}  // namespace sparcap::example
