// Detection and false alarms of the drift alarm, on synthetic windows and on the simulated turbine.
// Usage: drift [--quick]
#include <array>
#include <cstdio>
#include <string_view>

#include "../tests/library/divergence/trials.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"
#include "sparcap/signal/window_statistics.hpp"
#include "turbine/turbine.hpp"

namespace sparcap::test {
namespace {

void synthetic_trials(bool quick) {
    const std::uint32_t runs = quick ? 50 : 1000;
    const int years = quick ? 1 : 2;
    const std::uint32_t sites = quick ? 1 : 10;
    std::printf(
        "Synthetic windows. Found: a 10 %% rise in stress, within 100 windows, in %u runs.\n"
        "False alarms: a year on 14 channels, at %u sites for %d years each.\n"
        "reference   change  sigma  memory  found m=3     m=4     m=5  false alarms\n",
        runs, sites, years);
    for (const Scenario& scenario :
         {Scenario{0.2}, Scenario{0.3}, Scenario{0.4}, Scenario{0.5}, Scenario{0.75},
          Scenario{0.4, 0, 100}, Scenario{0.4, 0, 500, false, 300}, Scenario{0.5, 0, 2000},
          Scenario{0.5, 0, 500, true}, Scenario{0.4, 1.5}}) {
        std::printf("%-6s %4u  %6u  %5.2f  %6.1f    ", scenario.given ? "given" : "learnt",
                    scenario.learnt, scenario.learnt - scenario.early, scenario.sigma,
                    scenario.memory);
        for (const double m : {3, 4, 5}) {
            std::printf("%6.1f %%", 100 * detection(scenario, m, 1.1, runs));
        }
        double alarms = 0;
        for (std::uint32_t site = 1; site <= sites; ++site) {
            alarms += false_alarms(scenario, years, site);
        }
        std::printf("%13.2f\n", alarms / (sites * years));
    }
}

/// The six blade channels come first.
float slope_of(std::size_t channel) { return channel < 6 ? 10.0F : 4.0F; }

/// Idling, producing, or some of each.
constexpr std::size_t modes = 3;

/// The mode of each window of turbine_windows(), as the turbine's controller would know it.
std::vector<std::size_t> turbine_modes(std::size_t count, std::uint32_t seed) {
    Site site(seed);
    std::vector<std::size_t> found;
    for (bool before = true; found.size() < count; site.advance()) {
        const bool producing = site.wind() >= 3 && site.wind() <= 25;
        found.push_back(producing != before ? 2 : static_cast<std::size_t>(producing));
        before = producing;
    }
    return found;
}

struct TurbineWindow {
    float wind, wind_sd;
    std::array<float, trial_channels> log_damage;
};

/// One unbroken record at a Site, with starts and stops. The sea follows the wind.
std::vector<TurbineWindow> turbine_windows(int count, std::uint32_t seed) {
    std::array<Fatigue<128>, trial_channels> counters;
    for (std::size_t channel = 0; channel < trial_channels; ++channel) {
        FatigueSettings settings;
        settings.slopes[0] = slope_of(channel);
        if (counters[channel].init(settings) != Status::ok) throw std::logic_error("bad slope");
    }
    Site site(seed);
    example::Conditions conditions;
    conditions.seed = seed;
    example::Turbine turbine(conditions);
    std::array<double, trial_channels> totals{};
    std::vector<std::array<float, 6000>> loads(trial_channels);
    std::vector<TurbineWindow> windows;
    for (int i = 0; i < count; ++i, site.advance()) {
        conditions.wind = site.wind();
        conditions.turbulence = std::min(0.5, site.wind_sd() / site.wind());
        turbine.change_to(conditions, 600);
        WindowStatistics wind;
        for (std::size_t sample = 0; sample < loads[0].size(); ++sample) {
            const example::Row row = turbine.step();
            for (std::size_t c = 0; c < trial_channels; ++c) loads[c][sample] = row[c];
            wind.push(row[example::column_of("WindVxi")]);
        }
        TurbineWindow window{wind.mean(), wind.sd(), {}};
        for (std::size_t c = 0; c < trial_channels; ++c) {
            counters[c].push(loads[c].data(), loads[c].size());
            const double total = std::pow(counters[c].del(0, 1), slope_of(c));
            window.log_damage[c] = static_cast<float>(std::log(total - totals[c]));
            totals[c] = total;
        }
        windows.push_back(window);
    }
    return windows;
}

struct Score {
    int false_alarms = 0, runs = 0, found = 0;
    std::vector<float> sigmas;
};

/// Follows one state's windows. After commissioning, each 100 of them are also run with the rise.
void score_state(const std::vector<Window>& windows, float m, Score& score) {
    const DriftRule rule = trial_rule();
    DriftState state;
    for (std::size_t i = 0; i < windows.size(); ++i) {
        if (i >= DriftSettings{}.learning_windows && i % 100 == 0 && i + 100 <= windows.size()) {
            DriftState changed = state;
            for (std::size_t j = i; j < i + 100 && changed.status() != DriftStatus::risen; ++j) {
                changed.update(rule, windows[j].point,
                               static_cast<float>(windows[j].mu + m * std::log(1.1)));
            }
            ++score.runs;
            score.found += changed.status() == DriftStatus::risen ? 1 : 0;
            score.sigmas.push_back(changed.result().reference.sigma);
        }
        const bool before = is_alarm(state.status());
        state.update(rule, windows[i].point, static_cast<float>(windows[i].mu));
        score.false_alarms += is_alarm(state.status()) && !before ? 1 : 0;
    }
}

Score score_channel(const std::vector<TurbineWindow>& record, const std::vector<std::size_t>& mode,
                    std::size_t channel) {
    const StateBins bins;
    std::vector<std::vector<Window>> states(modes * bins.states());
    for (std::size_t i = 0; i < record.size(); ++i) {
        OperatingPoint point;
        if (!locate(bins, record[i].wind, record[i].wind_sd, point)) continue;
        states[point.state * modes + mode[i]].push_back({point, record[i].log_damage[channel]});
    }
    Score score;
    for (const std::vector<Window>& state : states) score_state(state, slope_of(channel), score);
    std::sort(score.sigmas.begin(), score.sigmas.end());
    return score;
}

void turbine_trials(const std::vector<TurbineWindow>& record, std::uint32_t seed) {
    std::printf(
        "\nThe simulated turbine, %zu windows.\n"
        "channel     m  median sigma  found  of runs  false alarms  without the mode\n",
        record.size());
    const std::vector<std::size_t> mode = turbine_modes(record.size(), seed), none(record.size());
    for (std::size_t channel = 0; channel < trial_channels; ++channel) {
        const Score score = score_channel(record, mode, channel);
        std::printf("%-10s %2.0f  %12.2f  %5d  %7d  %12d  %16d\n",
                    example::channels[channel].name.data(), slope_of(channel),
                    score.runs > 0 ? score.sigmas[score.runs / 2] : NAN, score.found, score.runs,
                    score.false_alarms, score_channel(record, none, channel).false_alarms);
    }
}

}  // namespace
}  // namespace sparcap::test

int main(int argc, char** argv) try {
    using namespace sparcap::test;
    const bool quick = argc > 1 && std::string_view(argv[1]) == "--quick";
    constexpr std::uint32_t seed = 2;
    synthetic_trials(quick);
    turbine_trials(turbine_windows(quick ? 150 : windows_per_year / 2, seed), seed);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "drift: %s\n", error.what());
    return 1;
}
