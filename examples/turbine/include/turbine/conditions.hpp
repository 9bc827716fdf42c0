#pragma once
#include <cstdint>
#include <optional>

namespace sparcap::example {

/// The weather of a run, and how it is sampled. An empty optional follows the wind speed.
struct Conditions {
    double wind = 12.0;                 ///< Mean at hub height, 0 to 60 m/s.
    std::optional<double> turbulence;   ///< Standard deviation over mean, 0 to 0.5.
    std::optional<double> wave_height;  ///< Significant height Hs, 0 to 20 m.
    std::optional<double> wave_period;  ///< Peak period Tp, 2 to 30 s.
    double wind_direction = 0.0;        ///< From the rotor's axis, -45 to 45 degrees.
    double wave_direction = 0.0;        ///< From the rotor's axis, -180 to 180 degrees.
    double shear = 0.14;                ///< Power-law exponent, -0.2 to 0.6.
    double air_density = 1.225;         ///< 0.8 to 1.6 kg/m^3.
    double current = 0.0;               ///< At the surface, downwind, -2 to 2 m/s.
    std::uint64_t seed = 1;
    double rate = 10.0;  ///< Rows per second, 1 to 200.
};

/// Returns `conditions` with every optional filled in.
/// Throws std::invalid_argument, naming the quantity, if one is out of range or NaN.
Conditions completed(Conditions conditions);

}  // namespace sparcap::example
