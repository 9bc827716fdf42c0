#pragma once
#include <cmath>
#include <initializer_list>

#include "constants.hpp"
#include "turbine/conditions.hpp"

namespace sparcap::example {

/// Conditions in the form that the model uses and that can be interpolated.
struct Weather {
    double wind, wind_deviation, wind_direction, shear, air_density;
    double wave_height, wave_period, wave_direction, current;
};

inline Weather weather_of(const Conditions& conditions) {
    const Conditions c = completed(conditions);
    return {c.wind,
            c.wind * c.turbulence.value_or(0),
            c.wind_direction * degree,
            c.shear,
            c.air_density,
            c.wave_height.value_or(0),
            c.wave_period.value_or(0),
            c.wave_direction * degree,
            c.current};
}

inline Weather between(Weather from, const Weather& to, double share) {
    for (const auto field :
         {&Weather::wind, &Weather::wind_deviation, &Weather::wind_direction, &Weather::shear,
          &Weather::air_density, &Weather::wave_height, &Weather::wave_period, &Weather::current}) {
        from.*field += share * (to.*field - from.*field);
    }
    from.wave_direction += share * std::remainder(to.wave_direction - from.wave_direction, 2 * pi);
    return from;
}

}  // namespace sparcap::example
