#include "io/timestamp.hpp"

#include <array>
#include <string>
#include <utility>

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

    /// In lower case. Letters beyond ASCII count, but not the spaces and signs among them.
    std::string word_ahead() const {
        std::size_t size = 0;
        for (;; ++size) {
            const int lower = peek(size) | 0x20;
            if (peek(size) == '\xC3' && size + 1 < rest_.size()) {
                ++size;
            } else if (lower < 'a' || lower > 'z') {
                return lower_case(rest_.substr(0, size));
            }
        }
    }

    /// Takes the next word if `list`, which has a space on either side of each, has it.
    bool take_one_of(std::string_view list) {
        const std::string word = word_ahead();
        if (word.empty() || list.find(' ' + word + ' ') == std::string_view::npos) return false;
        rest_.remove_prefix(word.size());
        return true;
    }

    /// In English, German, Danish or Dutch, in full or short.
    bool take_month_name(int& month) {
        constexpr std::array<std::string_view, 12> names = {
            " jan january januar januari ",
            " feb february februar februari ",
            " mar march mär märz mrz marts mrt maart ",
            " apr april ",
            " may mai maj mei ",
            " jun june juni ",
            " jul july juli ",
            " aug august augustus ",
            " sep sept september ",
            " oct october okt oktober ",
            " nov november ",
            " dec december dez dezember "};
        month = 0;
        for (const std::string_view spellings : names) {
            ++month;
            if (take_one_of(spellings)) return true;
        }
        return false;
    }

    /// Such as "[Europe/Berlin]", to the end of the cell.
    void skip_last_brackets() {
        if ((peek() == '[' && rest_.back() == ']') || (peek() == '(' && rest_.back() == ')')) {
            rest_ = {};
        }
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

// "Jan 31, 2024", or the "Jan 31" that has its year after the clock.
bool take_month_and_day(Scanner& text, Timestamp& stamp, bool& year_follows) {
    if (!text.take_month_name(stamp.month)) return false;
    text.take('.');
    if (!text.take('-')) text.skip_spaces();
    if (!text.take_number(1, 2, stamp.day)) return false;
    text.take(',');
    year_follows = text.peek() == ' ' && text.peek(3) == ':';
    return year_follows || ((text.take(' ') || text.take('-')) && take_year(text, stamp.year));
}

bool take_date(Scanner& text, Timestamp& stamp, bool& year_follows) {
    if (!is_digit(text.peek()) && text.take_one_of(" mon tue wed thu fri sat sun monday tuesday "
                                                   "wednesday thursday friday saturday sunday ")) {
        text.take(',');
        text.skip_spaces();
    }
    const std::size_t digits = text.digits_ahead();
    const char mark = text.peek(digits);
    if (digits == 0) return take_month_and_day(text, stamp, year_follows);
    if (digits == 8 || digits == 12 || digits == 14) {
        return text.take_number(4, 4, stamp.year) && text.take_number(2, 2, stamp.month) &&
               text.take_number(2, 2, stamp.day) && stamp.year >= 1900 && stamp.year < 2200 &&
               days_since_1970(stamp.year, stamp.month, stamp.day);
    }
    if (digits == 4) {
        return is_date_mark(mark) && take_year(text, stamp.year) && text.take(mark) &&
               (text.take_number(1, 2, stamp.month) || text.take_month_name(stamp.month)) &&
               text.take(mark) && text.take_number(1, 2, stamp.day);
    }
    if (digits > 2) return false;
    text.take_number(1, 2, stamp.day);
    if (is_date_mark(mark) && is_digit(text.peek(1))) {
        stamp.order_unknown = mark != '.';
        return text.take(mark) && text.take_number(1, 2, stamp.month) && text.take(mark) &&
               take_year(text, stamp.year);
    }
    // "31-Jan-24", "31. Jan. 2024" and "31JAN2024".
    const auto skip_marks = [&] {
        if (is_date_mark(text.peek())) text.take(text.peek());
        text.skip_spaces();
    };
    skip_marks();
    if (!text.take_month_name(stamp.month)) return false;
    skip_marks();
    return take_year(text, stamp.year);
}

bool take_clock(Scanner& text, Timestamp& stamp) {
    int hour = 0;
    int minute = 0;
    int second = 0;
    const bool compact = stamp.has_date && text.digits_ahead() >= 4;
    if (!text.take_number(1, 2, hour)) return false;
    // After a date, "13.05.00" and "13-05-00" can only be a clock.
    const bool has_own_mark =
        stamp.has_date && (text.peek() == '.' || text.peek() == '-') && text.peek(3) == text.peek();
    const char mark = has_own_mark ? text.peek() : ':';
    const auto another_field = [&] { return compact ? is_digit(text.peek()) : text.take(mark); };
    if (another_field()) {
        if (!text.take_number(2, 2, minute)) return false;
        if (another_field()) {
            if (!text.take_number(2, 2, second)) return false;
            const bool has_milliseconds = text.peek() == ':' && is_digit(text.peek(3));
            if (text.take('.') || text.take(',') || (has_milliseconds && text.take(':')))
                stamp.fraction_s = text.take_fraction();
        }
    } else if (!stamp.has_date) {
        return false;
    }
    text.skip_spaces();
    const bool afternoon = text.take_word("pm") || text.take_word("p.m.");
    if (afternoon || text.take_word("am") || text.take_word("a.m.")) {
        if (hour > 12) return false;
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    stamp.second_of_day = hour * 3600 + minute * 60 + second;
    // Without a date the hours may count on past 24, as time elapsed.
    return minute < 60 && second <= 60 && (!stamp.has_date || stamp.second_of_day <= 86400);
}

// CST is taken as North America's and BST as Britain's. A zone elsewhere of the same name would
// move the whole record, but not change its steps.
std::optional<int> take_zone_hours(Scanner& text) {
    constexpr std::array<std::pair<int, std::string_view>, 12> zones = {{{0, " z utc gmt wet "},
                                                                         {1, " cet mez bst west "},
                                                                         {2, " cest mesz eet "},
                                                                         {3, " eest "},
                                                                         {9, " jst kst "},
                                                                         {10, " aest "},
                                                                         {11, " aedt "},
                                                                         {-4, " edt "},
                                                                         {-5, " est cdt "},
                                                                         {-6, " cst mdt "},
                                                                         {-7, " mst pdt "},
                                                                         {-8, " pst "}}};
    text.skip_spaces();
    if (text.done()) return std::nullopt;
    for (const auto& [hours, names] : zones) {
        if (text.take_one_of(names)) return hours;
    }
    return std::nullopt;
}

bool take_offset(Scanner& text, Timestamp& stamp) {
    const std::optional<int> zone = take_zone_hours(text);
    stamp.has_offset = zone.has_value();
    stamp.offset_s = zone.value_or(0) * 3600;
    const bool behind = text.take('-');
    if (!behind && !text.take('+')) return true;
    int hours = 0;
    int minutes = 0;
    if (!text.take_number(1, 2, hours)) return false;
    text.take(':');
    if (is_digit(text.peek()) && !text.take_number(2, 2, minutes)) return false;
    take_zone_hours(text);  // A name after the offset adds nothing.
    text.skip_last_brackets();
    stamp.has_offset = true;
    stamp.offset_s = (behind ? -1 : 1) * (hours * 3600 + minutes * 60);
    return hours < 24 && minutes < 60;
}

}  // namespace

std::optional<Timestamp> parse_timestamp(std::string_view cell) {
    Scanner text(cell);
    Timestamp stamp;
    bool year_follows = false;
    if (text.peek(text.digits_ahead()) != ':') {
        if (!take_date(text, stamp, year_follows)) return std::nullopt;
        stamp.has_date = true;
        if (text.done()) return stamp;
        // A comma before anything but a clock parts two cells.
        const bool comma = text.peek() == ',' && text.peek(1) == ' ' &&
                           (text.peek(3) == ':' || text.peek(4) == ':');
        if (comma || std::string_view("Tt-_:").find(text.peek()) != std::string_view::npos) {
            text.take(text.peek());
        }
        text.skip_spaces();
    }
    if (!take_clock(text, stamp) || !take_offset(text, stamp)) return std::nullopt;
    text.skip_spaces();
    if ((year_follows && !take_year(text, stamp.year)) || !text.done()) return std::nullopt;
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
