#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "noise.hpp"
#include "weather.hpp"

namespace sparcap::example {

/// Turbulent wind over the rotor: a part common to the disc, plus harmonics in azimuth.
/// A blade that sweeps through the harmonics feels them at 1P, 2P and so on.
class Wind {
public:
    void set(const Weather& weather, double dt) {
        weather_ = weather;
        along_ = std::cos(weather.wind_direction);
        across_ = std::sin(weather.wind_direction);
        const double travel = std::max(weather.wind, 1.0) * dt;
        for (std::size_t i = 0; i < scales.size(); ++i) eddies_[i].set(travel / scales[i].length);
        for (std::size_t n = 0; n < harmonics.size(); ++n) {
            cosines_[n].set(travel / harmonics[n].length);
            sines_[n].set(travel / harmonics[n].length);
        }
        lateral_.set(travel / lateral.length);
        disc_smoothing_ = 1 - std::exp(-travel / disc_length);
    }

    void advance(Noise& noise) {
        double coherent = 0;
        hub_ = 0;
        for (std::size_t i = 0; i < scales.size(); ++i) {
            eddies_[i].advance(noise);
            hub_ += scales[i].deviation * eddies_[i].value;
            coherent += disc_share[i] * scales[i].deviation * eddies_[i].value;
        }
        disc_ += disc_smoothing_ * (coherent - disc_);
        for (Eddy& eddy : cosines_) eddy.advance(noise);
        for (Eddy& eddy : sines_) eddy.advance(noise);
        lateral_.advance(noise);
    }

    double at_hub() const { return along_ * (weather_.wind + weather_.wind_deviation * hub_); }
    double over_disc() const { return along_ * (weather_.wind + weather_.wind_deviation * disc_); }
    double sideways() const {
        return across_ * weather_.wind +
               weather_.wind_deviation * lateral.deviation * lateral_.value;
    }

    /// What turbulence adds to over_disc() at the outer part of a blade.
    double gust(double cos_azimuth, double sin_azimuth) const {
        double sum = 0, c = cos_azimuth, s = sin_azimuth;
        for (std::size_t n = 0; n < harmonics.size(); ++n) {
            sum += harmonics[n].deviation * (cosines_[n].value * c + sines_[n].value * s);
            const double next_c = c * cos_azimuth - s * sin_azimuth;
            s = s * cos_azimuth + c * sin_azimuth;
            c = next_c;
        }
        return weather_.wind_deviation * sum;
    }

    /// What shear adds at a height above the hub: the power law's series, as pow() is slow.
    double shear(double height) const {
        const double z = height * (1 / hub_height), a = weather_.shear;
        return along_ * weather_.wind * a * z *
               (1 + (a - 1) * 0.5 * z * (1 + (a - 2) * (1.0 / 3) * z));
    }

private:
    /// First-order filtered noise of unit variance, whatever its correlation time.
    struct Eddy {
        double value = 0, memory = 0, gain = 0;
        void set(double decay) {
            memory = std::exp(-decay);
            gain = std::sqrt(1 - memory * memory);
        }
        void advance(Noise& noise) { value = memory * value + gain * noise.next(); }
    };
    struct Scale {
        double length, deviation;  // In metres, and as a share of the wind's standard deviation.
    };

    // Together these follow the Kaimal spectrum with a length scale of 340 m.
    static constexpr std::array<Scale, 4> scales{{{600, 0.693}, {120, 0.6}, {20, 0.346}, {3, 0.2}}};
    // Eddies smaller than the rotor average out over it.
    static constexpr std::array<double, 4> disc_share{0.95, 0.75, 0.3, 0.0};
    static constexpr double disc_length = 15;
    static constexpr std::array<Scale, 6> harmonics{
        {{130, 0.36}, {50, 0.24}, {30, 0.18}, {20, 0.15}, {12, 0.13}, {6, 0.13}}};
    static constexpr Scale lateral{110, 0.6};

    Weather weather_{};
    std::array<Eddy, scales.size()> eddies_;
    std::array<Eddy, harmonics.size()> cosines_, sines_;
    Eddy lateral_;
    double along_ = 1, across_ = 0, hub_ = 0, disc_ = 0, disc_smoothing_ = 0;
};

}  // namespace sparcap::example
