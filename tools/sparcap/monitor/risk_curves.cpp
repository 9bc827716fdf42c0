#include "monitor/risk_curves.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "monitor/risk.hpp"
#include "sparcap/monitor/tails.hpp"

namespace sparcap::tool {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int fitted_steps = 64;
constexpr int counted_steps = 24;

class WeightedMean {
public:
    /// Leaves out a term that is NaN.
    void add(const sparcap_band& term, double weight) {
        if (std::isnan(term.estimate)) return;
        sum_.estimate += weight * term.estimate;
        sum_.low += weight * term.low;
        sum_.high += weight * term.high;
        weight_ += weight;
    }
    void add(double term, double weight) { add({term, term, term}, weight); }
    sparcap_band value() const {
        return {sum_.estimate / weight_, sum_.low / weight_, sum_.high / weight_};
    }

private:
    sparcap_band sum_{};
    double weight_ = 0.0;
};

/// Evenly spaced, with both ends; none unless from < to.
std::vector<double> levels_between(double from, double to, int steps) {
    std::vector<double> levels;
    for (int i = 0; from < to && i <= steps; ++i) levels.push_back(from + (to - from) * i / steps);
    return levels;
}

/// From the highest cut-on to a little beyond the limit and the data.
std::vector<double> fitted_levels(double cut_on, double limit, double highest) {
    if (!std::isfinite(cut_on)) return {};
    const double far = std::max(limit, highest);
    return levels_between(cut_on + 1e-3 * (far - cut_on), far + 0.1 * (far - cut_on), fitted_steps);
}

struct WeightedTail {
    detail::LimitInState cell;
    double weight;
};

std::vector<RateCurve::Point> counted_points(const std::vector<WeightedTail>& tails) {
    std::vector<double> levels;
    double lowest = infinity;
    for (const auto& [cell, weight] : tails) {
        const EventHistory& history = cell.history;
        if (history.count() == 0) continue;
        for (std::uint32_t i = 0; i < std::min(history.count(), EventHistory::highest_kept); ++i) {
            levels.push_back(std::nextafter(history.highest(i).value, -INFINITY));
        }
        if (cell.tail.basis() == Basis::fitted) {
            lowest = std::min<double>(lowest, cell.tail.cut_on() - cell.tail.scale() / 4);
        }
    }
    if (levels.empty()) return {};
    std::sort(levels.rbegin(), levels.rend());
    levels.resize(std::min<std::size_t>(levels.size(), EventHistory::highest_kept));
    const std::vector<double> binned = levels_between(lowest, levels.back(), counted_steps);
    if (!binned.empty()) levels.insert(levels.end(), binned.rbegin() + 1, binned.rend());

    std::vector<RateCurve::Point> points;
    for (const double level : levels) {
        WeightedMean rate;
        for (const auto& [cell, weight] : tails) {
            rate.add(cell.history.count_above(static_cast<float>(level)) / cell.valid_hours,
                     weight);
        }
        points.push_back({level, rate.value()});
    }
    return points;
}

bool read_level(const sparcap_snapshot& snapshot, std::uint32_t state, std::uint32_t k,
                std::uint32_t level, sparcap_level& counts) {
    return sparcap_get_level(&snapshot, state, k, level, &counts) == SPARCAP_OK;
}

}  // namespace

RateCurve limit_curve(const sparcap_snapshot& snapshot, const Risk& risk, std::uint32_t limit) {
    std::vector<WeightedTail> tails;
    double cut_on = -infinity;
    for (std::uint32_t state = 0; state < risk.states.size(); ++state) {
        const WeightedTail next{detail::per_channel_tail(snapshot, state, limit),
                                risk.states[state].result.weight};
        if (next.weight == 0.0 || next.cell.valid_hours == 0.0) continue;
        tails.push_back(next);
        const Tail& tail = next.cell.tail;
        if (tail.basis() == Basis::fitted) cut_on = std::max<double>(cut_on, tail.cut_on());
    }
    const Risk::Limit& at = risk.limits[limit];
    const double sign = at.result.lower ? -1.0 : 1.0;
    RateCurve curve{counted_points(tails), {}};
    for (const double level : fitted_levels(cut_on, sign * at.result.level, sign * at.seen)) {
        WeightedMean rate;
        for (const auto& [cell, weight] : tails) {
            if (cell.tail.basis() != Basis::fitted) continue;
            const LogRate log = cell.tail.log_rate(static_cast<float>(level));
            rate.add({std::exp(double{log.estimate}), std::exp(double{log.low}),
                      std::exp(double{log.high})},
                     weight);
        }
        curve.fitted.push_back({sign * level, rate.value()});
    }
    for (RateCurve::Point& point : curve.counted) point.level *= sign;
    return curve;
}

RateCurve merged_curve(const sparcap_snapshot& snapshot, const Risk& risk) {
    RateCurve curve;
    for (std::uint32_t level = 0; level <= SPARCAP_LEVELS; ++level) {
        WeightedMean rate;
        sparcap_level counts{};
        for (std::uint32_t i = 0; i < risk.states.size(); ++i) {
            if (!read_level(snapshot, i, risk.k, level, counts)) continue;
            rate.add(
                static_cast<double>(counts.exceedances) / detail::gaidai_xing_hours(snapshot, i),
                risk.states[i].result.weight);
        }
        if (rate.value().estimate > 0.0) {
            curve.counted.push_back({level / double{SPARCAP_LEVELS}, rate.value()});
        }
    }
    double cut_on = -infinity;
    for (const Risk::State& state : risk.states) {
        if (state.result.weight > 0.0) cut_on = std::fmax(cut_on, state.result.cut_on);
    }
    for (const double lambda : fitted_levels(cut_on, 1.0, 1.0)) {
        WeightedMean rate;
        for (std::uint32_t i = 0; i < risk.states.size(); ++i) {
            rate.add(detail::gaidai_xing_rate(snapshot, i, static_cast<float>(lambda)),
                     risk.states[i].result.weight);
        }
        curve.fitted.push_back({lambda, rate.value()});
    }
    return curve;
}

Convergence convergence_of(const sparcap_snapshot& snapshot, const Risk& risk) {
    Convergence convergence;
    std::size_t exceeded = 0;
    sparcap_level counts{};
    for (std::uint32_t k = 1; k <= std::max(risk.k, 6U); ++k) {
        if (!read_level(snapshot, 0, k, 0, counts)) continue;
        Convergence::Order& order = convergence.orders.emplace_back();
        order.k = k;
        for (std::uint32_t level = 0; level <= SPARCAP_LEVELS; ++level) {
            WeightedMean p;
            double all = 0.0;
            for (std::uint32_t i = 0; i < risk.states.size(); ++i) {
                if (!read_level(snapshot, i, k, level, counts)) continue;
                const auto exceedances = static_cast<double>(counts.exceedances);
                p.add(exceedances / static_cast<double>(counts.trials),
                      risk.states[i].result.weight);
                all += exceedances;
            }
            order.p.push_back(p.value().estimate);
            order.exceedances.push_back(all);
            if (all > 0.0) exceeded = std::max(exceeded, order.p.size());
        }
    }
    for (Convergence::Order& order : convergence.orders) {
        order.p.resize(exceeded);
        order.exceedances.resize(exceeded);
    }
    for (std::size_t level = 0; level < exceeded; ++level) {
        convergence.lambda.push_back(static_cast<double>(level) / SPARCAP_LEVELS);
    }
    return convergence;
}

}  // namespace sparcap::tool
