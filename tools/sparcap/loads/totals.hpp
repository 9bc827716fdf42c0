#pragma once
#include <cstdint>
#include <vector>

#include "loads/summary.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"

namespace sparcap::tool::loads {

/// The sum of n * range^m, held as so many cycles of one range, so that no power overflows.
struct EquivalentCycles {
    double m = 0.0;
    double range = 0.0;
    double count = 0.0;

    void add(const EquivalentCycles& other, double repeats);
    /// The range that does the same damage in `cycles`; NaN if there is damage and they are 0.
    double del(double cycles) const;
    /// The part of `whole` that this is; 0 of nothing.
    double share_of(const EquivalentCycles& whole) const;
};

/// The fatigue of one channel in one record, or in several independent ones.
struct Totals {
    // What was read, never weighted.
    std::uint64_t invalid_samples = 0;
    std::uint64_t overloads = 0;
    std::uint64_t forced_closures = 0;
    double valid_s = 0.0;
    double min = unknown;
    double max = unknown;

    double cycles = 0.0;
    double damage = 0.0;                       ///< NaN without a curve.
    std::vector<EquivalentCycles> sums;        ///< For each slope.
    std::vector<RangeSpectrum::Bin> spectrum;  ///< Rising and adjacent; empty unless asked for.

    /// Adds other records as if they happened `repeats` times.
    void add(const Totals& other, double repeats = 1.0);
};

/// What a counter holds. Its DELs come back to the bit for `neq` cycles, or for the valid time at
/// 1 Hz if that is NaN.
Totals totals_of(const FatigueCounter& counter, const std::vector<double>& slopes, double step_s,
                 double neq, bool with_spectrum);

}  // namespace sparcap::tool::loads
