#include "loads/totals.hpp"

#include <algorithm>
#include <cmath>

namespace sparcap::tool::loads {
namespace {

using Bins = std::vector<RangeSpectrum::Bin>;

/// All spectra share their edges, so the one that reaches less far folds into the other exactly.
void add_spectrum(Bins& sum, Bins other, double repeats) {
    for (RangeSpectrum::Bin& bin : other) bin.cycles *= repeats;
    if (other.empty()) return;
    if (sum.empty() || other.back().high > sum.back().high) std::swap(sum, other);
    auto target = sum.begin();
    for (const RangeSpectrum::Bin& bin : other) {
        while (target->high < bin.high) ++target;
        target->cycles += bin.cycles;
    }
}

}  // namespace

void EquivalentCycles::add(const EquivalentCycles& other, double repeats) {
    m = other.m;
    if (std::isnan(repeats * other.count)) count = unknown;
    if (other.range == 0.0 || repeats == 0.0) return;
    const double largest = std::max(range, other.range);
    count = count * std::pow(range / largest, m) +
            repeats * other.count * std::pow(other.range / largest, m);
    range = largest;
}

double EquivalentCycles::del(double cycles) const {
    if (count == 0.0 || (range == 0.0 && count > 0.0)) return 0.0;
    return cycles > 0.0 ? range * std::pow(count / cycles, 1.0 / m) : unknown;
}

double EquivalentCycles::share_of(const EquivalentCycles& whole) const {
    return whole.range == 0.0 ? 0.0 : count / whole.count * std::pow(range / whole.range, m);
}

void Totals::add(const Totals& other, double repeats) {
    invalid_samples += other.invalid_samples;
    overloads += other.overloads;
    forced_closures += other.forced_closures;
    valid_s += other.valid_s;
    min = std::fmin(min, other.min);
    max = std::fmax(max, other.max);
    cycles += repeats * other.cycles;
    damage += repeats * other.damage;
    sums.resize(other.sums.size());
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add(other.sums[i], repeats);
    add_spectrum(spectrum, other.spectrum, repeats);
}

Totals totals_of(const FatigueCounter& counter, const std::vector<double>& slopes, double step_s,
                 double neq, bool with_spectrum) {
    Totals totals;
    totals.invalid_samples = counter.screen().rejected();
    totals.overloads = counter.overloads();
    totals.forced_closures = counter.forced_closures();
    totals.valid_s = span_s(counter.samples() - totals.invalid_samples, step_s);
    totals.min = counter.min();
    totals.max = counter.max();
    totals.cycles = counter.cycles();
    totals.damage = counter.damage();
    if (std::isnan(neq)) neq = totals.valid_s > 0.0 ? totals.valid_s : 1.0;
    for (std::uint32_t i = 0; i < slopes.size(); ++i) {
        totals.sums.push_back({slopes[i], counter.del(i, neq), neq});
    }
    if (with_spectrum && totals.cycles > 0.0) {
        const RangeSpectrum spectrum = counter.spectrum();
        for (std::uint32_t i = 0; i < RangeSpectrum::bins; ++i) {
            totals.spectrum.push_back(spectrum.bin(i));
        }
    }
    return totals;
}

}  // namespace sparcap::tool::loads
