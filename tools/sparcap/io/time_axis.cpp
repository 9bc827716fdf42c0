#include "io/time_axis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sparcap::tool {
namespace {

double quantile(std::vector<double> values, double share) {
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(
                                         share * static_cast<double>(values.size() - 1) + 0.49);
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

// A step of 0.0125 s printed with two decimals advances by 0.01 or 0.02. Unlike lost rows, the
// long advances come often and at an even beat, and the short ones are one unit of the last digit.
bool doubles_by_rounding(const std::vector<double>& advances, double usual) {
    if (std::abs(std::log10(usual) - std::round(std::log10(usual))) > 1e-3) return false;
    std::vector<double> beats;
    std::size_t previous = 0;
    for (std::size_t i = 0; i < advances.size(); ++i) {
        if (std::abs(advances[i] / usual - 2) > 0.01) continue;
        if (previous > 0) beats.push_back(static_cast<double>(i - previous));
        previous = i;
    }
    constexpr std::size_t fewest_beats = 3;
    constexpr double longest_beat = 50;
    if (beats.size() < fewest_beats) return false;
    const double beat = quantile(beats, 0.9);
    // Ties in rounding fall either way, which moves a long advance by one row.
    return beat <= longest_beat && beat - quantile(beats, 0.1) <= 2 &&
           (beat + 1) * static_cast<double>(beats.size() + 2) >=
               static_cast<double>(advances.size());
}

}  // namespace

TimeAxis::TimeAxis(const std::vector<double>& first_times_s) {
    std::vector<double> advances;
    for (std::size_t i = 1; i < first_times_s.size(); ++i) {
        const double advance = first_times_s[i] - first_times_s[i - 1];
        if (advance > 0) advances.push_back(advance);
    }
    if (advances.empty()) {
        longest_advance_s_ = std::numeric_limits<double>::infinity();
        return;
    }
    const double usual = quantile(advances, 0.5);
    std::vector<double> jitters;
    for (const double advance : advances) {
        const double steps = advance / usual;
        if (steps < 2.5) jitters.push_back(std::abs(steps - std::round(steps)));
    }
    const double allowance =
        doubles_by_rounding(advances, usual) ? 1.5 : std::max(0.6, 3 * quantile(jitters, 0.9));
    longest_advance_s_ = usual * (1 + allowance);

    // Sizing holes needs the step and the step needs the holes, so go over the rows twice.
    early_step_s_ = usual * static_cast<double>(advances.size()) /
                    static_cast<double>(first_times_s.size() - 1);
    for (int pass = 0; pass < 2; ++pass) {
        for (std::size_t i = 0; i < first_times_s.size(); ++i) {
            advance(&first_times_s[i], first_times_s.size() - i);
        }
        early_step_s_ = step_s();
        totals_ = {};
    }
}

std::uint64_t TimeAxis::advance(const double* times_s, std::size_t count) {
    if (totals_.rows++ == 0) {
        totals_.first_s = totals_.previous_s = times_s[0];
        return 0;
    }
    const double advance_s = times_s[0] - totals_.previous_s;
    if (advance_s == 0) {
        ++totals_.repeats;
        return 0;
    }
    const std::uint64_t missing =
        advance_s > longest_advance_s_ ? missing_before(times_s, count) : 0;
    if (missing > 0) {
        ++totals_.holes;
        totals_.missing_rows += missing;
        totals_.holes_s += advance_s;
    } else if (totals_.after_tick) {
        ++totals_.ticks;
        totals_.tick_rows += totals_.repeats + 1;
        totals_.ticks_s += advance_s;
    }
    totals_.after_tick = missing == 0;
    totals_.repeats = 0;
    totals_.previous_s = times_s[0];
    return missing;
}

std::uint64_t TimeAxis::missing_before(const double* times_s, std::size_t count) const {
    const auto rows_behind = [&](std::size_t ahead) {
        return std::round((times_s[ahead] - totals_.previous_s) / early_step_s_) -
               static_cast<double>(totals_.repeats + ahead + 1);
    };
    for (std::size_t ahead = 0; ahead < std::min(count, rows_to_catch_up + 1); ++ahead) {
        if (!(rows_behind(ahead) >= 1)) return 0;
    }
    constexpr double most_rows = 1e15;
    return static_cast<std::uint64_t>(std::min(rows_behind(0), most_rows));
}

double TimeAxis::step_s() const {
    constexpr std::uint64_t fewest_ticks = 3;
    if (totals_.ticks >= fewest_ticks && totals_.tick_rows * 2 >= totals_.ticks * 3) {
        return totals_.ticks_s / static_cast<double>(totals_.tick_rows);
    }
    const double covered_s = totals_.previous_s - totals_.first_s - totals_.holes_s;
    if (totals_.rows <= totals_.holes + 1 || covered_s <= 0) return early_step_s_;
    return covered_s / static_cast<double>(totals_.rows - 1 - totals_.holes);
}

}  // namespace sparcap::tool
