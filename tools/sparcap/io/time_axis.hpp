#pragma once
#include <cstddef>
#include <cstdint>
#include <vector>

namespace sparcap::tool {

/// Tells holes in a record from stamps that are only rounded, repeated or late, and finds its step.
class TimeAxis {
public:
    /// Rows after a late stamp within which the record may catch up, so that it is no hole.
    static constexpr std::size_t rows_to_catch_up = 8;

    TimeAxis() = default;
    /// Learns the usual spacing from the first times of a record, which never fall.
    explicit TimeAxis(const std::vector<double>& first_times_s);

    /// Takes the next row, whose time is times_s[0], and returns the rows missing before it.
    /// `count` includes the rows that follow: rows_to_catch_up of them, unless the record ends.
    std::uint64_t advance(const double* times_s, std::size_t count);

    /// From the first times; 0 if they never advance.
    double early_step_s() const { return early_step_s_; }
    /// Of the rows taken so far, holes left out; the early step if they show none.
    double step_s() const;
    std::uint64_t holes() const { return totals_.holes; }
    std::uint64_t missing_rows() const { return totals_.missing_rows; }

private:
    std::uint64_t missing_before(const double* times_s, std::size_t count) const;

    struct Totals {
        std::uint64_t rows = 0;
        std::uint64_t holes = 0;
        std::uint64_t missing_rows = 0;
        double first_s = 0.0;
        double previous_s = 0.0;
        double holes_s = 0.0;
        std::uint64_t repeats = 0;  // Of the previous stamp.
        // A clock slower than the rows is exact only from one tick to the next.
        bool after_tick = false;
        std::uint64_t ticks = 0;
        std::uint64_t tick_rows = 0;
        double ticks_s = 0.0;
    };

    double longest_advance_s_ = 0.0;  // That is not a hole.
    double early_step_s_ = 0.0;
    Totals totals_;
};

}  // namespace sparcap::tool
