#include "io/timestamp.hpp"

#include <array>

#include "io/names.hpp"
#include "io/number_text.hpp"

namespace sparcap::tool {
namespace {

// Takes the parts of a timestamp off the front of a cell.
class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    bool done() const { return rest_.empty(); }
    char peek(std::size_t ahead = 0) const { return ahead < rest_.size() ? rest_[ahead] : '\0'; }

    std::size_t digits_ahead() const {
        std::size_t count = 0;
        while (is_digit(peek(count))) ++count;
        return count;
    }

    bool take(char letter) {
        if (done() || peek() != letter) return false;
        rest_.remove_prefix(1);
        return true;
    }

    bool take_word(std::string_view lower) {
        if ((peek() | 0x20) != lower.front()) return false;
        if (lower_case(rest_.substr(0, lower.size())) != lower) return false;
        rest_.remove_prefix(lower.size());
        return true;
    }

    bool take_number(std::size_t fewest, std::size_t most, int& value) {
        std::size_t count = 0;
        for (value = 0; count < most && is_digit(peek(count)); ++count) {
            value = value * 10 + (peek(count) - '0');
        }
        rest_.remove_prefix(count);
        return count >= fewest;
    }

    double take_fraction() {
        double digits = 0.0;
        double scale = 1.0;
        for (; is_digit(peek()); rest_.remove_prefix(1)) {
            if (scale >= 1e15) continue;
            digits = digits * 10 + (peek() - '0');
            scale *= 10;
        }
        return digits / scale;
    }

    bool take_month_name(int& month) {
        constexpr std::array<std::string_view, 12> names = {
            "january", "february", "march",     "april",   "may",      "june",
            "july",    "august",   "september", "october", "november", "december"};
        month = 0;
        for (const std::string_view name : names) {
            ++month;
            if (take_word(name) || take_word(name.substr(0, 3))) return true;
        }
        return false;
    }

    void skip_spaces() {
        while (take(' ') || take_bytes("\u00A0") || take_bytes("\u202F")) {
        }
    }

private:
    bool take_bytes(std::string_view bytes) {
        if (peek() != bytes.front() || rest_.substr(0, bytes.size()) != bytes) return false;
        rest_.remove_prefix(bytes.size());
        return true;
    }

    std::string_view rest_;
};

bool is_date_mark(char mark) { return mark == '-' || mark == '/' || mark == '.'; }

bool take_year(Scanner& text, int& year) {
    const std::size_t digits = text.digits_ahead();
    if (digits != 2 && digits != 4) return false;
    text.take_number(digits, digits, year);
    if (digits == 2) year += year < 69 ? 2000 : 1900;  // As POSIX has it.
    return true;
}

bool take_date(Scanner& text, Timestamp& stamp) {
    const std::size_t digits = text.digits_ahead();
    const char mark = text.peek(digits);
    if (digits == 8 && mark == 'T') {
        return text.take_number(4, 4, stamp.year) && text.take_number(2, 2, stamp.month) &&
               text.take_number(2, 2, stamp.day);
    }
    if (digits == 4) {
        return is_date_mark(mark) && take_year(text, stamp.year) && text.take(mark) &&
               text.take_number(1, 2, stamp.month) && text.take(mark) &&
               text.take_number(1, 2, stamp.day);
    }
    if (digits == 0) {
        if (!text.take_month_name(stamp.month) || !text.take(' ')) return false;
        if (!text.take_number(1, 2, stamp.day)) return false;
        text.take(',');
        return text.take(' ') && take_year(text, stamp.year);
    }
    if (!is_date_mark(mark) && mark != ' ') return false;
    if (!text.take_number(1, 2, stamp.day) || !text.take(mark)) return false;
    if (is_digit(text.peek())) {
        stamp.order_unknown = mark != '.';
        if (mark == ' ' || !text.take_number(1, 2, stamp.month)) return false;
    } else if (!text.take_month_name(stamp.month)) {
        return false;
    }
    return text.take(mark) && take_year(text, stamp.year);
}

bool take_clock(Scanner& text, Timestamp& stamp) {
    int hour = 0;
    int minute = 0;
    int second = 0;
    const bool compact = stamp.has_date && text.digits_ahead() >= 4;
    if (!text.take_number(1, 2, hour)) return false;
    const auto another_field = [&] { return compact ? is_digit(text.peek()) : text.take(':'); };
    if (another_field()) {
        if (!text.take_number(2, 2, minute)) return false;
        if (another_field()) {
            if (!text.take_number(2, 2, second)) return false;
            if (text.take('.') || text.take(',')) stamp.fraction_s = text.take_fraction();
        }
    } else if (!stamp.has_date) {
        return false;
    }
    text.skip_spaces();
    if (const bool afternoon = text.take_word("pm"); afternoon || text.take_word("am")) {
        if (hour > 12) return false;
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    stamp.second_of_day = hour * 3600 + minute * 60 + second;
    // Without a date the hours may count on past 24, as time elapsed.
    return minute < 60 && second <= 60 && (!stamp.has_date || stamp.second_of_day <= 86400);
}

bool take_offset(Scanner& text, Timestamp& stamp) {
    text.skip_spaces();
    stamp.has_offset = text.take_word("z") || text.take_word("utc") || text.take_word("gmt");
    const bool behind = text.take('-');
    if (!behind && !text.take('+')) return true;
    int hours = 0;
    int minutes = 0;
    if (!text.take_number(1, 2, hours)) return false;
    text.take(':');
    if (!text.done() && !text.take_number(2, 2, minutes)) return false;
    stamp.has_offset = true;
    stamp.offset_s = (behind ? -1 : 1) * (hours * 3600 + minutes * 60);
    return hours < 24 && minutes < 60;
}

}  // namespace

std::optional<Timestamp> parse_timestamp(std::string_view cell) {
    Scanner text(cell);
    Timestamp stamp;
    if (text.peek(text.digits_ahead()) != ':') {
        if (!take_date(text, stamp)) return std::nullopt;
        stamp.has_date = true;
        if (text.done()) return stamp;
        if (!(text.take(' ') || text.take('T') || text.take('t') || text.take('-') ||
              text.take('_'))) {
            return std::nullopt;
        }
        text.skip_spaces();
    }
    if (!take_clock(text, stamp) || !take_offset(text, stamp) || !text.done()) return std::nullopt;
    stamp.has_clock = true;
    return stamp;
}

std::optional<std::int64_t> days_since_1970(int year, int month, int day) {
    constexpr std::array<int, 13> days_before = {0,   31,  59,  90,  120, 151, 181,
                                                 212, 243, 273, 304, 334, 365};
    if (year < 1 || month < 1 || month > 12 || day < 1) return std::nullopt;
    const int leap_day = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 1 : 0;
    if (day > days_before[month] - days_before[month - 1] + (month == 2 ? leap_day : 0)) {
        return std::nullopt;
    }
    constexpr int days_before_1970 = 719162;
    const std::int64_t past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400 + days_before[month - 1] +
           (month > 2 ? leap_day : 0) + day - 1 - days_before_1970;
}

}  // namespace sparcap::tool
