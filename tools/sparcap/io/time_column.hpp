#pragma once
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/delimited_reader.hpp"
#include "io/timestamp.hpp"

namespace sparcap::tool {

/// Where a table has its time: numbers, timestamps, or dates with the time of day beside them.
struct TimePlaces {
    std::size_t main = 0;
    std::optional<std::size_t> clock;
    bool is_number = false;
};

std::optional<TimePlaces> find_time_places(const DelimitedReader& rows);

/// Turns the time cells of consecutive rows into seconds since the first of them.
class TimeColumn {
public:
    /// May look ahead in `rows` to learn whether days or months come first.
    TimeColumn(DelimitedReader& rows, TimePlaces places, const std::string& date_order);

    /// Of the current row. Throws InputError if it has no time, or one before the previous row's.
    double elapsed_s(const DelimitedReader& rows);
    /// The time of the first row.
    double origin_s() const { return static_cast<double>(origin_whole_s_) + origin_rest_s_; }
    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    void choose_unit(const DelimitedReader& rows);
    void choose_date_order(DelimitedReader& rows, const std::string& date_order);
    double read_number(const DelimitedReader& rows);
    double read_timestamp(const DelimitedReader& rows);
    int clock_change_s(const Timestamp& stamp, std::int64_t days, double advance_s) const;

    TimePlaces places_;
    double unit_s_ = 1.0;
    bool month_first_ = false;
    bool named_utc_ = false;

    bool started_ = false;
    // Apart, because one double holds a present-day time only to 0.2 microseconds.
    std::int64_t origin_whole_s_ = 0;
    double origin_rest_s_ = 0.0;
    double first_number_ = 0.0;
    std::int64_t correction_s_ = 0;  // For midnights without a date, and for daylight saving.
    double previous_s_ = 0.0;
    double last_advance_s_ = 0.0;
    std::vector<std::string> warnings_;
};

}  // namespace sparcap::tool
