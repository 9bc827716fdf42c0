#pragma once
// Simulated weather and windows, and the trials of the drift alarm that its tests and its
// benchmark share.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <stdexcept>
#include <vector>

#include "sparcap/divergence/drift.hpp"

namespace sparcap::test {

constexpr int windows_per_year = 52596;
constexpr std::uint32_t trial_channels = 14;

/// Standard normal values, the same with any standard library.
class Noise {
public:
    explicit Noise(std::uint32_t seed) : bits_(seed) {}
    double operator()() {
        const double radius = std::sqrt(-2 * std::log(uniform()));
        return radius * std::cos(6.283185307179586 * uniform());
    }
    /// The next value of a standard normal series that remembers so many steps.
    double after(double last, double memory) {
        const double kept = memory > 0 ? std::exp(-1 / memory) : 0;
        return kept * last + std::sqrt(1 - kept * kept) * (*this)();
    }

private:
    double uniform() { return (static_cast<double>(bits_()) + 0.5) / 4294967296.0; }
    std::mt19937 bits_;
};

/// Ten-minute weather. The wind is Weibull (9.7 m/s, 2.5) and remembers 12 hours; its sd scatters
/// by 25 % about that of an offshore site, and remembers 2 hours.
class Site {
public:
    explicit Site(std::uint32_t seed) : noise_(seed), wind_(noise_()), turbulence_(noise_()) {}
    void advance() {
        wind_ = noise_.after(wind_, 72);
        turbulence_ = noise_.after(turbulence_, 12);
    }
    double wind() const {
        return 9.7 * std::pow(-std::log(0.5 * std::erfc(wind_ / std::sqrt(2.0))), 0.4);
    }
    double wind_sd() const { return 0.1 * (0.75 * wind() + 5.6) * std::exp(0.25 * turbulence_); }

private:
    Noise noise_;
    double wind_, turbulence_;
};

/// A tower's mean ln damage: it peaks at rated wind, and grows as the cube of the turbulence.
inline double tower_mu(double wind, double wind_sd) {
    return -22 + 0.1 * wind + 3 * std::exp(-std::pow((wind - 12) / 3, 2)) + 3 * std::log(wind_sd);
}

/// The mean of tower_mu() across a default state, by Simpson's rule.
inline float mean_mu(std::uint32_t state) {
    const StateBins bins;
    const std::uint32_t wind_bin = state / bins.turbulence_bins;
    const double turbulence =
        bins.first_turbulence * std::pow(bins.turbulence_ratio, state % bins.turbulence_bins);
    const auto at = [&](double place) {
        const double wind = bins.first_wind + (wind_bin + place) * bins.wind_step;
        return tower_mu(wind, turbulence * (0.75 * wind + 5.6));
    };
    return static_cast<float>((at(-0.5) + 4 * at(0) + at(0.5)) / 6);
}

inline DriftRule trial_rule(std::uint32_t learning_windows = DriftSettings{}.learning_windows) {
    DriftSettings settings;
    settings.channels = trial_channels;
    settings.learning_windows = learning_windows;
    DriftRule rule;
    if (rule.init(settings) != Status::ok) throw std::logic_error("bad drift settings");
    return rule;
}

inline bool is_alarm(DriftStatus status) { return status >= DriftStatus::risen; }

struct Scenario {
    double sigma = 0.4;          ///< Of ln damage in fixed weather.
    double memory = 0;           ///< Of that scatter, in windows.
    std::uint32_t learnt = 500;  ///< Windows of the state before commissioning ends.
    bool given = false;          ///< The reference is the true one, and not learnt.
    std::uint32_t early = 0;     ///< A change comes so many windows before commissioning ends.
};

/// One channel's windows at a site, and their alarm.
class Trial {
public:
    Trial(const Scenario& scenario, std::uint32_t seed)
        : scenario_(scenario), rule_(trial_rule(scenario.learnt)), noise_(seed) {
        for (std::uint32_t state = 0; state < states_.size(); ++state) {
            truths_.push_back({mean_mu(state), static_cast<float>(scenario.sigma), 0});
        }
    }

    /// Returns the status of the window's state, before and after it.
    std::pair<DriftStatus, DriftStatus> update(const OperatingPoint& point, double mu) {
        const DriftReference* given = scenario_.given ? &truths_[point.state] : nullptr;
        DriftState& state = states_[point.state];
        const DriftStatus before = state.status(given);
        scatter_ = noise_.after(scatter_, scenario_.memory);
        state.update(rule_, point, static_cast<float>(mu + scenario_.sigma * scatter_), given);
        return {before, state.status(given)};
    }

private:
    Scenario scenario_;
    DriftRule rule_;
    Noise noise_;
    double scatter_ = 0;
    std::vector<DriftState> states_{StateBins{}.states()};
    std::vector<DriftReference> truths_;
};

struct Window {
    OperatingPoint point;
    double mu = 0;
};

inline std::vector<Window> site_windows(int count, std::uint32_t seed) {
    Site site(seed);
    std::vector<Window> windows;
    for (int i = 0; i < count; ++i, site.advance()) {
        Window window{{}, tower_mu(site.wind(), site.wind_sd())};
        const auto wind = static_cast<float>(site.wind());
        if (locate({}, wind, static_cast<float>(site.wind_sd()), window.point)) {
            windows.push_back(window);
        }
    }
    return windows;
}

/// How many alarms begin on 14 unchanged channels, from the first day of commissioning.
inline int false_alarms(const Scenario& scenario, int years, std::uint32_t seed) {
    const std::vector<Window> windows = site_windows(years * windows_per_year, seed);
    int alarms = 0;
    for (std::uint32_t channel = 1; channel <= trial_channels; ++channel) {
        Trial trial(scenario, seed * 1000 + channel);
        for (const Window& window : windows) {
            const auto [before, after] = trial.update(window.point, window.mu);
            alarms += is_alarm(after) && !is_alarm(before) ? 1 : 0;
        }
    }
    return alarms;
}

/// The share of runs in which the state at rated wind says, within 100 of its windows and the
/// right way, that the stress changed by `factor` on a curve of slope `m`.
inline double detection(const Scenario& scenario, double m, double factor, std::uint32_t runs) {
    constexpr std::uint32_t rated = 5 * 3 + 1;
    std::vector<Window> windows = site_windows(2 * windows_per_year, 1);
    windows.erase(std::remove_if(windows.begin(), windows.end(),
                                 [](const Window& window) { return window.point.state != rated; }),
                  windows.end());
    const DriftStatus wanted = factor > 1 ? DriftStatus::risen : DriftStatus::fallen;
    const std::uint32_t change = scenario.learnt - scenario.early;
    int found = 0;
    for (std::uint32_t run = 0; run < runs; ++run) {
        Trial trial(scenario, run);
        for (std::uint32_t i = 0; i < change + 100; ++i) {
            const Window& window = windows[(run * 997 + i) % windows.size()];
            const double shift = i < change ? 0 : m * std::log(factor);
            if (trial.update(window.point, window.mu + shift).second == wanted && shift != 0) {
                ++found;
                break;
            }
        }
    }
    return static_cast<double>(found) / runs;
}

}  // namespace sparcap::test
