#pragma once
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "study/random.hpp"

/// Simulated loads whose exceedance rate is known. Each is a rising function of a Gaussian process,
/// so it passes a level exactly when the process does, at the rate of Rice's formula.
namespace sparcap::test {

constexpr double true_rate_per_hour = 3e-4;

using Shape = double (*)(double);
inline double linear(double z) { return z; }
inline double skewed(double z) { return z + 0.15 * (z * z - 1) + 0.02 * z * z * z; }
inline double soft(double z) { return 3 * std::asinh(z / 3); }
inline double drag(double z) { return z + 0.2 * z * std::fabs(z); }
inline double squared(double z) { return z * std::fabs(z); }
inline double lognormal(double z) { return std::exp(z / 7); }

/// A further channel with the same events as its source.
struct Echo {
    double lag_s;
    double gain;
};

struct Source {
    double centre_hz;  ///< Of a bell-shaped spectrum.
    double width_hz;
    Shape shape = linear;
    double upper_share = 1.0;  ///< Weights in the system's rate.
    double lower_share = 0.0;
    double mean_share = 0.0;  ///< The mean, as a part of the upper limit.
    std::vector<Echo> echoes = {};
};

/// The process of one hour. The hours of a record go round the case's regimes.
struct Regime {
    double mean;
    double sd;
};

struct Case {
    std::string name;
    std::vector<Source> sources;
    std::vector<Regime> regimes = {{0.0, 1.0}};
    bool regimes_are_known = false;  ///< A last channel then gives the regime's number.
    double offset = 0.0;
    double speed = 1.0;  ///< Multiplies the frequencies and the sample rate of 4 Hz.
};

/// The cases that the targets are set for.
inline std::vector<Case> main_cases() {
    const Source waves{0.10, 0.05};
    return {
        {"gauss", {waves}},
        {"offset", {{0.0, 0.10, linear, 1, 0, 0.6}}},
        {"skewed", {{0.08, 0.05, skewed, 1, 0, 0.2}}},
        {"twosided", {{0.09, 0.06, linear, 0.3, 0.7, 0.15}}},
        {"multi14",
         {{0.10, 0.05, linear, 4, 0, 0.0, {{0, 1}, {1.5, 0.998}, {3, 1}}},
          {0.0, 0.04, linear, 2, 0, 0.3, {{2, 1}, {4, 0.995}}},
          {0.13, 0.05, linear, 2, 0, 0.1, {{0.75, 0.999}}},
          {0.05, 0.03, linear, 1, 0, 0.2},
          {0.0, 0.12, linear, 0.5},
          {0.12, 0.04, linear, 0.3, 0, 0.3},
          {0.0, 0.02, linear, 0.1, 0, 0.1},
          {0.08, 0.08, linear, 0.1}}},
        {"crossing", {{0.10, 0.05, linear, 1e-3, 0, 0.6}, {0.08, 0.05, skewed, 1, 0, 0.1}}},
        {"soft", {{0.10, 0.05, soft, 1, 0, 0.3}}},
        {"mixture", {{0.10, 0.05, linear, 1, 0, 0.2}}, {{0, 0.7}, {0, 0.85}, {0, 1}, {0, 1.15}}},
        {"states", {waves}, {{0.5, 0.6}, {3.2, 0.42}, {1.5, 0.7}, {0, 1.15}}, true},
        {"mean1000", {waves}, {{0, 1}}, false, 1000.0},
    };
}

/// Other tails and time scales.
inline std::vector<Case> further_cases() {
    return {
        {"drag", {{0.10, 0.05, drag}}},
        {"squared", {{0.10, 0.05, squared}}},
        {"lognormal", {{0.05, 0.08, lognormal}}},
        {"narrow", {{0.15, 0.025}}},
        {"slow", {{0.0, 0.08}}, {{0, 1}}, false, 0.0, 0.25},
        {"fast", {{0.12, 0.07}}, {{0, 1}}, false, 0.0, 5.0},
    };
}

/// A Gaussian process of unit variance: white noise at 1 Hz, filtered and sampled at 4 Hz.
class GaussianProcess {
public:
    static constexpr std::size_t phases = 4;

    GaussianProcess(double centre_hz, double width_hz) : taps_(phases * length) {
        constexpr int bands = 250;
        double power = 0.0;
        double second_moment = 0.0;
        for (int band = 0; band < bands; ++band) {
            const double hz = (band + 0.5) / (2 * bands);
            const double density = std::exp(-0.5 * std::pow((hz - centre_hz) / width_hz, 2));
            power += density;
            second_moment += density * hz * hz;
            for (std::size_t i = 0; i < taps_.size(); ++i) {
                const double seconds = static_cast<double>(i) / phases - 0.5 * length;
                taps_[i] += std::sqrt(density) * std::cos(2 * M_PI * hz * seconds);
            }
        }
        crossing_hz_ = std::sqrt(second_moment / power);
        double squares = 0.0;
        for (const double tap : taps_) squares += tap * tap / phases;
        for (double& tap : taps_) tap /= std::sqrt(squares);
    }

    /// How often it rises through zero.
    double crossing_hz() const { return crossing_hz_; }

    std::vector<float> sample(std::size_t count, tool::study::Random random) const {
        std::vector<float> noise(count / phases + length + 2);
        for (std::size_t i = 0; i + 1 < noise.size(); i += 2) {
            const float radius = std::sqrt(-2 * std::log(static_cast<float>(random.uniform())));
            const auto angle = static_cast<float>(2 * M_PI * random.uniform());
            noise[i] = radius * std::cos(angle);
            noise[i + 1] = radius * std::sin(angle);
        }
        const std::vector<float> taps(taps_.begin(), taps_.end());
        std::vector<float> samples(count + phases);
        for (std::size_t second = 0; second * phases < count; ++second) {
            float sums[phases] = {};
            for (std::size_t lag = 0; lag < length; ++lag) {
                const float value = noise[second + length - lag];
                for (std::size_t i = 0; i < phases; ++i) sums[i] += taps[lag * phases + i] * value;
            }
            std::copy_n(sums, phases, &samples[second * phases]);
        }
        return samples;
    }

private:
    static constexpr std::size_t length = 48;  // Seconds.
    std::vector<double> taps_;
    double crossing_hz_ = 0.0;
};

/// The records of one case, and the limits that they pass at true_rate_per_hour.
class KnownRate {
public:
    struct Channel {
        std::size_t source;
        Echo echo;
        double shift;
        double low;  ///< -infinity if there is no lower limit.
        double high;
    };

    explicit KnownRate(Case described) : case_(std::move(described)) {
        double shares = 0.0;
        for (const Source& source : case_.sources)
            shares += source.upper_share + source.lower_share;
        for (const Source& source : case_.sources) {
            processes_.emplace_back(source.centre_hz, source.width_hz);
            const double high = source.shape(level_for(source.upper_share / shares));
            const double low = source.lower_share == 0.0
                                   ? -HUGE_VAL
                                   : source.shape(-level_for(source.lower_share / shares));
            const double shift = case_.offset + high * source.mean_share / (1 - source.mean_share);
            Channel channel{processes_.size() - 1, {0, 1}, shift, shift + low, shift + high};
            channels_.push_back(channel);
            for (const Echo& echo : source.echoes) {
                channel.echo = echo;
                channels_.push_back(channel);
            }
        }
    }

    const Case& described() const { return case_; }
    const std::vector<Channel>& channels() const { return channels_; }
    double sample_rate() const { return GaussianProcess::phases * case_.speed; }
    std::size_t row_size() const { return channels_.size() + (case_.regimes_are_known ? 1 : 0); }

    /// Row after row. The same seed gives other records in other cases.
    std::vector<float> record(std::uint64_t seed, double hours) const {
        constexpr std::size_t longest_lag = 64;
        const auto an_hour = static_cast<std::size_t>(3600 * sample_rate());
        const auto count = static_cast<std::size_t>(std::round(hours * 3600 * sample_rate()));
        tool::study::Random random(seed);
        for (const char letter : case_.name) random = random.stream(static_cast<unsigned>(letter));

        const std::size_t size = row_size();
        std::vector<float> rows(count * size);
        std::vector<float> process;
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            const Channel& channel = channels_[i];
            if (i == 0 || channel.source != channels_[i - 1].source) {
                process = processes_[channel.source].sample(count + longest_lag, random.stream(i));
            }
            const float* const z = &process[longest_lag - static_cast<std::size_t>(
                                                              channel.echo.lag_s * sample_rate())];
            const Shape shape = case_.sources[channel.source].shape;
            for (std::size_t start = 0; start < count; start += an_hour) {
                const std::size_t number = start / an_hour % case_.regimes.size();
                const auto [mean, sd] = case_.regimes[number];
                for (std::size_t row = start; row < std::min(start + an_hour, count); ++row) {
                    const double load = channel.shift + shape(mean + sd * z[row]);
                    rows[row * size + i] = static_cast<float>(channel.echo.gain * load);
                    if (case_.regimes_are_known)
                        rows[(row + 1) * size - 1] = static_cast<float>(number);
                }
            }
        }
        return rows;
    }

private:
    /// The level that the latest process passes at this share of the true rate.
    double level_for(double share) const {
        const double crossings_an_hour = 3600 * case_.speed * processes_.back().crossing_hz();
        double level = 8.0;
        for (int halvings = 0; halvings < 40; ++halvings) {
            double rate = 0.0;
            for (const auto& [mean, sd] : case_.regimes) {
                rate += crossings_an_hour * std::exp(-0.5 * std::pow((level - mean) / sd, 2));
            }
            rate /= static_cast<double>(case_.regimes.size());
            level += std::ldexp(rate > share * true_rate_per_hour ? 2.0 : -2.0, -halvings);
        }
        return level;
    }

    Case case_;
    std::vector<GaussianProcess> processes_;
    std::vector<Channel> channels_;
};

}  // namespace sparcap::test
