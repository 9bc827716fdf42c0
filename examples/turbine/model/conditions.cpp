#include "turbine/conditions.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

namespace sparcap::example {
namespace {

double checked(const char* name, double value, double low, double high, const char* unit = "") {
    if (value >= low && value <= high) return value;
    std::ostringstream message;
    message << name << " must be from " << low << " to " << high << unit << ", not " << value;
    throw std::invalid_argument(message.str());
}

/// The normal turbulence model of IEC 61400-1, class B, capped in light air.
double usual_turbulence(double wind) {
    return std::min(0.14 * (0.75 + 5.6 / std::max(wind, 1.0)), 0.5);
}

double usual_wave_height(double wind) { return 0.6 + 0.03 * wind * std::sqrt(wind); }
double usual_wave_period(double height) { return 5.0 + 2.2 * std::sqrt(height); }

}  // namespace

Conditions completed(Conditions conditions) {
    Conditions& c = conditions;
    checked("wind", c.wind, 0, 60, " m/s");
    c.turbulence = checked("turbulence", c.turbulence.value_or(usual_turbulence(c.wind)), 0, 0.5,
                           " (a fraction)");
    const double height = c.wave_height.value_or(usual_wave_height(c.wind));
    c.wave_height = checked("wave height", height, 0, 20, " m");
    c.wave_period =
        checked("wave period", c.wave_period.value_or(usual_wave_period(height)), 2, 30, " s");
    checked("wind direction", c.wind_direction, -45, 45, " degrees");
    checked("wave direction", c.wave_direction, -180, 180, " degrees");
    checked("shear", c.shear, -0.2, 0.6);
    checked("air density", c.air_density, 0.8, 1.6, " kg/m^3");
    checked("current", c.current, -2, 2, " m/s");
    checked("rate", c.rate, 1, 200, " Hz");
    return conditions;
}

}  // namespace sparcap::example
