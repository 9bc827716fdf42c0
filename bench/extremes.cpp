// The accuracy of the extreme-value estimators, on simulated records.
// Usage: bench_extremes [--quick] [cases] [short] [turbine]. It fails if a target is missed.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "../tests/tool/extremes/trials.hpp"
#include "report/terminal.hpp"
#include "sparcap/monitor/tails.hpp"
#include "turbine/turbine.hpp"

namespace {

using namespace sparcap;
using test::Case;
using test::Score;
using tool::TextTable;

// The estimator's constants were chosen on seeds from 5000 up.
constexpr std::uint64_t first_seed = 1;
constexpr std::uint32_t alarms = SPARCAP_TREND | SPARCAP_OUTLIER | SPARCAP_POOR_FIT;

std::string decades(double value) { return fmt::format("{:.2f}", value); }
std::string percent(double share) { return fmt::format("{:.0f} %", 100 * share); }

std::vector<Score> scores_of(const Case& described, double hours, std::uint64_t seeds,
                             const std::vector<sparcap_method>& methods) {
    const test::KnownRate known(described);
    std::vector<Score> scores(methods.size());
    for (std::uint64_t seed = first_seed; seed < first_seed + seeds; ++seed) {
        const std::vector<float> rows = known.record(seed, hours);
        for (std::size_t i = 0; i < methods.size(); ++i) {
            scores[i].add(test::monitor_over(test::plan_for(known, methods[i]), rows));
        }
    }
    return scores;
}

TextTable score_table(const char* second_column) {
    return TextTable({"case", second_column, "answered", "median error", "90 % error", "bias",
                      "band", "upper end holds", "band holds", "warned"},
                     2);
}

void add_score(TextTable& table, const std::string& name, const std::string& variant,
               const Score& score) {
    table.add({name, variant, percent(score.answered()), decades(score.error()),
               decades(score.error(0.9)), fmt::format("{:+.2f}", score.bias()),
               decades(score.width()), percent(score.upper_holds()), percent(score.coverage()),
               percent(score.doubted(alarms))});
}

bool measure_cases(std::uint64_t seeds) {
    fmt::print("{} records of 20 h a case; errors and bands in decades\n", seeds);
    TextTable table = score_table("method");
    const auto measure = [&](const Case& described) {
        std::vector<Score> scores =
            scores_of(described, 20, seeds, {SPARCAP_PER_CHANNEL, SPARCAP_GAIDAI_XING});
        add_score(table, described.name, "per-channel", scores[0]);
        add_score(table, "", "gaidai-xing", scores[1]);
        return scores;
    };
    bool met = true;
    Score all;
    Score all_merged;
    for (const Case& described : test::main_cases()) {
        const std::vector<Score> scores = measure(described);
        met = met && scores[0].answered() == 1.0 && scores[0].error() <= 0.7 &&
              scores[0].upper_holds() >= 0.93 && scores[0].width() < 3.0;
        all.merge(scores[0]);
        all_merged.merge(scores[1]);
    }
    add_score(table, "all of these", "per-channel", all);
    add_score(table, "", "gaidai-xing", all_merged);
    for (const Case& described : test::further_cases()) measure(described);
    table.print();
    return met && all.error() <= 0.45 && all.coverage() >= 0.9;
}

bool measure_short_records(std::uint64_t seeds) {
    fmt::print("\nShorter records, {} of each\n", seeds);
    const std::set<std::string> chosen = {"gauss", "offset", "skewed", "soft"};
    TextTable table = score_table("length");
    bool met = true;
    for (const Case& described : test::main_cases()) {
        if (chosen.count(described.name) == 0) continue;
        for (const double seconds : {300, 600, 3600, 7200}) {
            const std::vector<Score> scores = scores_of(described, seconds / 3600, seeds,
                                                        {SPARCAP_PER_CHANNEL, SPARCAP_GAIDAI_XING});
            add_score(table, described.name, tool::duration_text(seconds), scores[0]);
            add_score(table, "", "gaidai-xing", scores[1]);
            // As for 20 h, a band may miss on the safe side, but not on a short record.
            met = met && scores[0].upper_holds() >= 0.93 &&
                  (seconds > 3600 || scores[0].coverage() >= 0.9);
        }
    }
    table.print();
    return met;
}

/// One list for each load channel, with a fit for each 20 h of one long run.
std::vector<std::vector<detail::LimitInState>> turbine_fits(std::uint64_t records) {
    example::Conditions conditions;
    conditions.seed = first_seed;
    tool::MonitorPlan plan;
    plan.settings.sample_rate = conditions.rate;
    plan.choose_default_times();
    for (std::uint32_t i = 0; i < example::load_channel_count; ++i) {
        plan.channels.emplace_back().name = example::channels[i].name;
        plan.limits.push_back({i, 0, Screen::largest, 0.0F});
    }
    example::Turbine turbine(conditions);
    std::vector<std::vector<detail::LimitInState>> fits(plan.limits.size());
    for (std::uint64_t record = 0; record < records; ++record) {
        tool::HostMonitor monitor(plan);
        for (std::uint32_t step = plan.steps_in(20 * 3600); step > 0; --step) {
            sparcap_step(monitor.get(), turbine.step().data());
        }
        const sparcap_snapshot& snapshot = *monitor.assessed_snapshot();
        for (std::uint32_t i = 0; i < fits.size(); ++i) {
            fits[i].push_back(detail::per_channel_tail(snapshot, 0, i));
        }
    }
    return fits;
}

float level_passed(std::size_t times, const std::vector<detail::LimitInState>& fits) {
    std::vector<float> highest;
    for (const detail::LimitInState& fit : fits) {
        for (std::uint32_t i = 0; i < EventHistory::highest_kept; ++i) {
            highest.push_back(fit.history.highest(i).value);
        }
    }
    std::sort(highest.begin(), highest.end(), std::greater<>());
    return (highest[times - 1] + highest[times]) / 2;
}

bool measure_turbine(std::uint64_t records) {
    constexpr std::size_t exceedances = 10;
    const auto count = static_cast<double>(records);
    const Band counted = counted_rate(exceedances, 20 * count);
    fmt::print("\nThe simulated turbine: fits to each 20 h, at the level passed {} times in {} h\n",
               exceedances, 20 * records);
    TextTable table({"channel", "level", "median error", "band", "holds the counted rate",
                     "meets its band", "warned"});
    double all_holding = 0.0;
    const auto fits = turbine_fits(records);
    for (std::size_t i = 0; i < fits.size(); ++i) {
        const float level = level_passed(exceedances, fits[i]);
        std::vector<double> errors;
        std::vector<double> widths;
        double holding = 0.0;
        double meeting = 0.0;
        double warned = 0.0;
        for (const detail::LimitInState& fit : fits[i]) {
            const LogRate rate = fit.tail.log_rate(level);
            const auto reaches = [&](double low, double high) {
                return rate.low <= std::log(high) && rate.high >= std::log(low);
            };
            errors.push_back((rate.estimate - std::log(counted.estimate)) / M_LN10);
            widths.push_back((rate.high - rate.low) / M_LN10);
            holding += reaches(counted.estimate, counted.estimate) ? 1 / count : 0;
            meeting += reaches(counted.low, counted.high) ? 1 / count : 0;
            warned += (fit.tail.doubts() & alarms) != 0 ? 1 / count : 0;
        }
        table.add({std::string(example::channels[i].name), tool::rounded(level),
                   fmt::format("{:+.2f}", test::quantile(errors, 0.5)),
                   decades(test::quantile(widths, 0.5)), percent(holding), percent(meeting),
                   percent(warned)});
        all_holding += holding / static_cast<double>(fits.size());
    }
    table.add({"all", "", "", "", percent(all_holding), "", ""});
    table.print();
    return all_holding >= 0.9;
}

}  // namespace

int main(int argc, char** argv) {
    std::set<std::string> parts(argv + 1, argv + argc);
    const bool quick = parts.erase("--quick") > 0;
    const auto wanted = [&](const char* part) { return parts.empty() || parts.count(part) > 0; };
    bool met = true;
    try {
        if (wanted("cases")) met = measure_cases(quick ? 2 : 100);
        if (wanted("short")) met = measure_short_records(quick ? 5 : 200) && met;
        if (wanted("turbine")) met = measure_turbine(quick ? 1 : 50) && met;
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
        return 1;
    }
    if (quick) return 0;  // Too few runs to judge.
    fmt::print("\n{}\n", met ? "Every target is met." : "A target is missed.");
    return met ? 0 : 1;
}
