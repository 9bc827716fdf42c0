#include "io/time_column.hpp"

#include <algorithm>
#include <cmath>

#include "io/column_label.hpp"
#include "io/error.hpp"
#include "io/names.hpp"

namespace sparcap::tool {
namespace {

constexpr int hour_s = 3600;
constexpr int day_s = 86400;

bool has_word(const Column& column, std::initializer_list<std::string_view> wanted) {
    const std::vector<std::string> words = words_of(column.name + " " + column.unit);
    return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) !=
           words.end();
}

// From the unit, or from a name like "time_ms".
std::optional<double> stated_unit_s(const Column& column) {
    if (const auto seconds = seconds_per(column.unit)) return seconds;
    const std::vector<std::string> words = words_of(column.name);
    return words.empty() ? std::nullopt : seconds_per(words.back());
}

// "T" may be a temperature and "Tp [s]" a period, so these count only if they rise like time.
bool may_be_time(const Column& column, const ColumnSurvey& survey) {
    if (survey.numbers == 0 || !survey.never_falls ||
        (survey.numbers > 1 && survey.last == survey.first))
        return false;
    const std::vector<std::string> words = words_of(column.name);
    if (words.empty()) return false;
    if (seconds_per(column.unit)) return column.number == 1 || words.front() == "t";
    if (!column.unit.empty() && column.unit != "-") return false;
    if (words.size() == 2) return words.front() == "t" && seconds_per(words.back());
    return words.size() == 1 && (words[0] == "t" || (words[0].size() > 2 && seconds_per(words[0])));
}

// Numbers such as 20240131 and 20240131130500, under a name of time that states no unit.
std::optional<Timestamp> first_packed_date(const Column& column, const ColumnSurvey& survey) {
    if (survey.numbers == 0 || !names_time(column.name) || stated_unit_s(column))
        return std::nullopt;
    const auto stamp = parse_timestamp(fmt::format("{}", survey.first));
    if (!stamp || !parse_timestamp(fmt::format("{}", survey.last))) return std::nullopt;
    // Eight digits under "Time" are as likely to be the seconds of a long run.
    return stamp->has_clock || has_word(column, {"date", "datum"}) ? stamp : std::nullopt;
}

// The Sundays on which Europe, North America, Australia or New Zealand put their clocks forward.
bool is_spring_sunday(int month, int day) {
    return (month == 3 && ((day >= 8 && day <= 14) || day >= 25)) || (month == 9 && day >= 24) ||
           (month == 10 && day <= 7);
}

bool is_autumn_sunday(int month, int day) {
    return (month == 10 && day >= 25) || ((month == 11 || month == 4) && day <= 7);
}

Timestamp timestamp_at(const DelimitedReader& rows, std::size_t place) {
    const auto stamp = parse_timestamp(rows.cell(place));
    if (!stamp) rows.fail_at(place, quoted_cell(rows.cell(place)) + " is not a date or a time");
    return *stamp;
}

}  // namespace

std::optional<TimePlaces> find_time_places(const DelimitedReader& rows) {
    const auto first_where = [&](auto holds) -> std::optional<std::size_t> {
        for (const std::size_t i : rows.data_places()) {
            if (holds(rows.columns()[i], rows.surveys()[i])) return i;
        }
        return std::nullopt;
    };
    const auto date = first_where([](const Column& column, const ColumnSurvey& survey) {
        return survey.dates > survey.numbers + survey.texts || first_packed_date(column, survey);
    });
    const auto clock = first_where([](const Column&, const ColumnSurvey& survey) {
        return survey.dates == 0 && survey.clocks > survey.numbers + survey.texts;
    });
    // Spreadsheets give a bare date the time 00:00, so a separate clock goes with any date.
    if (date && clock) return TimePlaces{*date, clock, false};
    if (date) {
        const auto packed = first_packed_date(rows.columns()[*date], rows.surveys()[*date]);
        if (rows.surveys()[*date].clocks > 0 || (packed && packed->has_clock))
            return TimePlaces{*date, std::nullopt, false};
    }
    const auto named = first_where([&](const Column& column, const ColumnSurvey& survey) {
        const bool has_stamps =
            survey.dates + survey.clocks > survey.numbers || first_packed_date(column, survey);
        return names_time(column.name) && !has_stamps && (survey.numbers > 0 || !(date || clock));
    });
    if (named) return TimePlaces{*named, std::nullopt, true};
    if (const auto stamps = date ? date : clock) return TimePlaces{*stamps, std::nullopt, false};
    if (const auto likely = first_where(may_be_time))
        return TimePlaces{*likely, std::nullopt, true};
    return std::nullopt;
}

TimeColumn::TimeColumn(DelimitedReader& rows, TimePlaces places, const std::string& date_order)
    : places_(places) {
    named_utc_ = has_word(rows.columns()[places.main], {"utc", "gmt"}) ||
                 has_word(rows.columns()[places.clock.value_or(places.main)], {"utc", "gmt"});
    if (places.is_number) {
        choose_unit(rows);
    } else {
        choose_date_order(rows, date_order);
    }
}

void TimeColumn::choose_unit(const DelimitedReader& rows) {
    const Column& column = rows.columns()[places_.main];
    if (const auto stated = stated_unit_s(column)) {
        unit_s_ = *stated;
        return;
    }
    const ColumnSurvey& survey = rows.surveys()[places_.main];
    if (survey.numbers > 0 && !column.unit.empty() && column.unit != "-" && !named_utc_) {
        fail("{}: the unit '{}' of column '{}' is not one of ns, us, ms, s, min, h and d",
             rows.name(), column.unit, column.name);
    }
    const bool calendar =
        named_utc_ || has_word(column, {"date", "datetime", "datum", "timestamp", "stamp"});
    if (calendar && survey.first > 25569 && survey.last < 73051) {  // 1970 to 2100
        fail("{}: column '{}' may hold a spreadsheet's day numbers; name it '{} [d]' or '{} [s]'",
             rows.name(), column.name, column.name, column.name);
    }
    // As seconds, these would be thousands of years from now.
    for (const char* unit : {"ms", "us", "ns"}) {
        const double unit_s = seconds_per(unit).value_or(1.0);
        if (survey.first * unit_s < 3e8 || survey.first * unit_s > 5e9) continue;
        unit_s_ = unit_s;
        warnings_.push_back(fmt::format("{}: column '{}' is read as {} since 1970", rows.name(),
                                        column.name, unit));
    }
}

void TimeColumn::choose_date_order(DelimitedReader& rows, const std::string& date_order) {
    month_first_ = date_order == "mdy";
    if (!date_order.empty()) return;
    std::string doubt;
    for (rows.rewind(); rows.next();) {
        const Timestamp stamp = timestamp_at(rows, places_.main);
        if (!stamp.order_unknown || stamp.day > 12) return;
        if (stamp.month > 12) {
            month_first_ = true;
            return;
        }
        if (doubt.empty() && stamp.day != stamp.month) {
            doubt = fmt::format("line {}: {}", rows.line(), quoted_cell(rows.cell(places_.main)));
        }
    }
    if (doubt.empty() && rows.saw_every_row()) return;
    fail("{}: {} may have the day or the month first; give --date-order dmy or --date-order mdy",
         rows.name(), doubt.empty() ? "its dates" : doubt);
}

double TimeColumn::elapsed_s(const DelimitedReader& rows) {
    const double elapsed = places_.is_number ? read_number(rows) : read_timestamp(rows);
    if (elapsed < previous_s_) {
        const std::size_t place = places_.clock.value_or(places_.main);
        rows.fail_at(place, fmt::format("time runs backwards, by {:g} s, at {}",
                                        previous_s_ - elapsed, quoted_cell(rows.cell(place))));
    }
    if (elapsed > previous_s_) last_advance_s_ = elapsed - previous_s_;
    previous_s_ = elapsed;
    started_ = true;
    return elapsed;
}

double TimeColumn::read_number(const DelimitedReader& rows) {
    constexpr double latest_s = 1e15;
    const double number = rows.number(places_.main);
    if (!(std::abs(number * unit_s_) < latest_s)) {
        rows.fail_at(places_.main, quoted_cell(rows.cell(places_.main)) + " is not a time");
    }
    if (!started_) {
        first_number_ = number;
        origin_rest_s_ = number * unit_s_;
    }
    return (number - first_number_) * unit_s_;
}

double TimeColumn::read_timestamp(const DelimitedReader& rows) {
    Timestamp stamp = timestamp_at(rows, places_.main);
    if (stamp.order_unknown && month_first_) std::swap(stamp.day, stamp.month);
    if (places_.clock) {
        const Timestamp date = stamp;
        stamp = timestamp_at(rows, *places_.clock);
        stamp.has_date = date.has_date;
        stamp.year = date.year;
        stamp.month = date.month;
        stamp.day = date.day;
    }
    const auto days = days_since_1970(stamp.year, stamp.month, stamp.day);
    if (!days) {
        rows.fail_at(places_.main, quoted_cell(rows.cell(places_.main)) +
                                       " is not in the calendar" +
                                       (stamp.month > 12 ? "; see --date-order" : ""));
    }
    const std::int64_t whole_s = *days * day_s + stamp.second_of_day - stamp.offset_s;
    if (!started_) {
        origin_whole_s_ = whole_s;
        origin_rest_s_ = stamp.fraction_s;
    }
    const auto elapsed = [&] {
        return static_cast<double>(whole_s + correction_s_ - origin_whole_s_) +
               (stamp.fraction_s - origin_rest_s_);
    };
    if (!stamp.has_date) {
        if (elapsed() < previous_s_ - 0.5 * day_s) correction_s_ += day_s;
    } else if (const int change = clock_change_s(stamp, *days, elapsed() - previous_s_);
               change != 0) {
        correction_s_ -= change;
        constexpr std::size_t most_warnings = 4;
        if (warnings_.size() < most_warnings) {
            warnings_.push_back(fmt::format(
                "{}: line {}: the clock goes {} an hour, which is taken as daylight saving",
                rows.name(), rows.line(), change > 0 ? "forward" : "back"));
        }
    }
    return elapsed();
}

// A change of the clocks is a step that is an hour off, in the small hours of the right Sunday.
int TimeColumn::clock_change_s(const Timestamp& stamp, std::int64_t days, double advance_s) const {
    const bool sunday = days % 7 == 3;
    if (!sunday || !started_ || stamp.has_offset || named_utc_ || last_advance_s_ > hour_s)
        return 0;
    const bool spring = is_spring_sunday(stamp.month, stamp.day);
    if (!spring && !is_autumn_sunday(stamp.month, stamp.day)) return 0;
    const int change = spring ? hour_s : -hour_s;
    const double step = advance_s - change;
    const bool is_usual = last_advance_s_ > 0
                              ? std::abs(step - last_advance_s_) <= 0.5 * last_advance_s_
                              : step > 0 && advance_s < 0;
    const int hour = stamp.second_of_day / hour_s - (spring ? 1 : 0);
    const bool starts_hour = stamp.second_of_day % hour_s <= step;
    return is_usual && starts_hour && hour >= 1 && hour <= 3 ? change : 0;
}

}  // namespace sparcap::tool
