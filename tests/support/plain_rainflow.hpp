#pragma once
#include <cmath>
#include <cstddef>
#include <map>
#include <vector>

/// Rainflow counting as ASTM E1049 words it, to check the library against: the three-point rule on
/// a whole record, with no bound on memory. It shares no code with the library.
namespace sparcap::test {

/// How many cycles there are of each range.
using CycleCounts = std::map<double, double>;

inline std::vector<double> reversals_of(const std::vector<float>& samples) {
    std::vector<double> points;
    for (const float sample : samples) {
        const std::size_t n = points.size();
        if (!std::isfinite(sample) || (n > 0 && sample == points.back())) continue;
        if (n > 1 && (sample > points[n - 1]) == (points[n - 1] > points[n - 2])) points.pop_back();
        points.push_back(sample);
    }
    return points;
}

/// The ranges are exact where the samples lie within a factor of 2^29 of each other.
inline CycleCounts plain_rainflow(const std::vector<float>& samples) {
    CycleCounts counts;
    std::vector<double> kept;
    for (const double point : reversals_of(samples)) {
        kept.push_back(point);
        while (kept.size() >= 3) {
            const auto end = kept.end();
            const double previous = std::fabs(end[-2] - end[-3]);
            if (std::fabs(end[-1] - end[-2]) < previous) break;
            const bool holds_start = kept.size() == 3;
            counts[previous] += holds_start ? 0.5 : 1.0;
            kept.erase(end - 3, holds_start ? end - 2 : end - 1);
        }
    }
    for (std::size_t i = 1; i < kept.size(); ++i) counts[std::fabs(kept[i] - kept[i - 1])] += 0.5;
    return counts;
}

/// The sum of count * term(range).
template <typename Term>
double sum_over(const CycleCounts& counts, Term term) {
    double sum = 0.0;
    for (const auto& [range, count] : counts) sum += count * term(range);
    return sum;
}

inline double cycles_in(const CycleCounts& counts) {
    return sum_over(counts, [](double) { return 1.0; });
}

/// The DEL for one equivalent cycle.
inline double del_of(const CycleCounts& counts, double m) {
    if (counts.empty()) return 0.0;
    const double largest = counts.rbegin()->first;
    const double sum = sum_over(counts, [=](double range) { return std::pow(range / largest, m); });
    return largest * std::pow(sum, 1 / m);
}

/// Miner's sum for class D in air of DNVGL-RP-C203.
inline double class_d_damage(const CycleCounts& counts, double mpa_per_unit) {
    return sum_over(counts, [=](double range) {
        const double life = std::pow(10.0, 12.164) / std::pow(range * mpa_per_unit, 3);
        return life <= 1e7 ? 1 / life : std::pow(range * mpa_per_unit, 5) / std::pow(10.0, 15.606);
    });
}

}  // namespace sparcap::test
