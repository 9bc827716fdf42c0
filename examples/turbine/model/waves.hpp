#pragma once
#include <algorithm>
#include <array>
#include <cmath>

#include "noise.hpp"
#include "weather.hpp"

namespace sparcap::example {

/// Long-crested irregular waves, and their force on the spar. Noise passes through two broad
/// resonators for the body of a JONSWAP spectrum and a narrow one for its peak.
class Waves {
public:
    void set(const Weather& weather, double dt) {
        const double peak = 2 * pi / weather.wave_period;
        for (Resonator& stage : stages_) stage.set(peak * dt);
        noise_gain_ = 1 / std::sqrt(cascade_variance * peak * dt);
        deviation_ = weather.wave_height / 4;
        along_ = std::cos(weather.wave_direction);
        across_ = std::sin(weather.wave_direction);
        depth_ = std::min(gravity / (peak * peak), 50.0);
    }

    void advance(Noise& noise) {
        double signal = noise_gain_ * noise.next();
        for (Resonator& stage : stages_) signal = stage.filter(signal);
    }

    double elevation() const { return deviation_ * stages_.back().band; }
    double force_x() const { return along_ * force(); }
    double force_y() const { return across_ * force(); }
    /// Where the force acts, below the surface.
    double depth() const { return depth_; }

private:
    /// A band-pass filter, integrated by the trapezoidal rule.
    struct Resonator {
        double frequency, damping;  // The frequency is relative to the spectrum's peak.
        double half_step = 0, gain = 0, band = 0, low = 0, band_state = 0, low_state = 0;

        void set(double peak_angle) {
            half_step = std::tan(0.5 * frequency * peak_angle);
            gain = 1 / (1 + half_step * (half_step + 2 * damping));
        }
        double filter(double input) {
            band = gain * (band_state + half_step * (input - low_state));
            low = low_state + half_step * band;
            band_state = 2 * band - band_state;
            low_state = 2 * low - low_state;
            return band;
        }
    };

    /// Morison's inertia term, which in deep water sums to 2 rho g A times the elevation a quarter
    /// of a period ahead. A lies between the spar's sections at the surface and below its taper.
    double force() const { return -2 * 1025 * gravity * 58 * deviation_ * stages_.back().low; }

    // The cascade's squared gain, integrated over relative frequency and divided by pi.
    static constexpr double cascade_variance = 2.1938;

    std::array<Resonator, 3> stages_{{{1.5, 0.4}, {1.3, 0.4}, {0.985, 0.1}}};
    double noise_gain_ = 0, deviation_ = 0, along_ = 1, across_ = 0, depth_ = 0;
};

}  // namespace sparcap::example
