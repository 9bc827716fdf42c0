#pragma once
#include <cstdint>
#include <optional>
#include <string_view>

namespace sparcap::tool {

/// A date, a time of day or both, as written.
struct Timestamp {
    bool has_date = false;
    bool has_clock = false;
    bool has_offset = false;
    /// Written like 01/02/2024. It is stored as day first, which may be the wrong way round.
    bool order_unknown = false;
    int year = 1970;
    int month = 1;
    int day = 1;
    int second_of_day = 0;
    int offset_s = 0;  ///< Ahead of UTC.
    double fraction_s = 0.0;
};

/// Reads a whole trimmed cell: ISO 8601 and its looser forms, d.m.y, d/m/y, m/d/y, "31 Jan 2024",
/// 20240131130500, with a 24-hour or AM/PM clock and an offset or a zone's name. Whether the date
/// exists is for days_since_1970() to say.
std::optional<Timestamp> parse_timestamp(std::string_view cell);

/// Nothing for a date that is not in the calendar.
std::optional<std::int64_t> days_since_1970(int year, int month, int day);

}  // namespace sparcap::tool
