#include "io/column_label.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/number_text.hpp"

namespace sparcap::tool {
namespace {

// `list` has a space on either side of each word.
bool is_among(std::string_view word, std::string_view list) {
    return list.find(" " + std::string(word) + " ") != std::string_view::npos;
}

bool is_bracketed(std::string_view text) {
    return text.size() >= 2 && ((text.front() == '(' && text.back() == ')') ||
                                (text.front() == '[' && text.back() == ']'));
}

std::size_t opening_bracket(std::string_view text) {
    if (text.empty() || (text.back() != ')' && text.back() != ']')) return std::string_view::npos;
    const char close = text.back();
    const char open = close == ')' ? '(' : '[';
    int depth = 0;
    for (std::size_t at = text.size(); at-- > 0;) {
        depth += (text[at] == close ? 1 : 0) - (text[at] == open ? 1 : 0);
        if (depth == 0) return at;
    }
    return std::string_view::npos;
}

}  // namespace

Label split_label(std::string_view text) {
    text = trim(text);
    const std::size_t open = opening_bracket(text);
    if (open == std::string_view::npos || open == 0) return {std::string(text), ""};
    const std::string unit = bare_unit(text.substr(open));
    const bool set_apart = text[open] == '[' || text[open - 1] == ' ' || text[open - 1] == '_';
    const bool subscript = !unit.empty() && std::all_of(unit.begin(), unit.end(), is_digit);
    if (subscript || !(set_apart || looks_like_unit(unit))) return {std::string(text), ""};
    const std::size_t name_size = open > 1 && text[open - 1] == '_' ? open - 1 : open;
    return {std::string(trim(text.substr(0, name_size))), unit};
}

std::string bare_unit(std::string_view text) {
    text = trim(text);
    return std::string(is_bracketed(text) ? trim(text.substr(1, text.size() - 2)) : text);
}

bool looks_like_unit(std::string_view text) {
    constexpr std::string_view symbols =
        " m mm cm km in ft n kn mn nm knm mnm nmm lbf kip pa kpa mpa gpa hpa bar mbar psi ksi g kg"
        " t w kw mw kwh mwh va kva var kvar v kv mv a ma ka hz khz rpm rad deg degc degree degrees"
        " c k kt strain microstrain ue percent pct ts rn utc yyyy dd hh ss ";
    if (is_bracketed(text)) return true;
    if (text.empty() || text.size() > 24) return false;
    // A digit that is not a power makes a name: "m1", against "m/s2".
    const bool compound = text.find_first_of("/^") != std::string_view::npos;
    if (!compound && std::any_of(text.begin(), text.end(), is_digit)) return false;
    std::string word;
    for (const char letter : lower_case(text) + " ") {
        if ((letter >= 'a' && letter <= 'z') || letter == '_') {
            word += letter;
        } else if (!word.empty()) {
            if (!is_among(word, symbols) && !seconds_per(word)) return false;
            word.clear();
        }
    }
    return true;
}

std::optional<double> seconds_per(std::string_view unit) {
    constexpr std::array<std::pair<std::string_view, double>, 7> units = {{
        {" s sec secs second seconds sek ", 1.0},
        {" ms msec millis millisecond milliseconds ", 1e-3},
        {" us µs μs usec microsecond microseconds ", 1e-6},
        {" ns nanosecond nanoseconds ", 1e-9},
        {" min mins minute minutes ", 60.0},
        {" h hr hrs hour hours ", 3600.0},
        {" d day days ", 86400.0},
    }};
    const std::string lower = lower_case(unit);
    for (const auto& [names, seconds] : units) {
        if (is_among(lower, names)) return seconds;
    }
    return std::nullopt;
}

std::vector<std::string> words_of(std::string_view name) {
    std::vector<std::string> words;
    char previous = ' ';
    const auto parts_words = [](char letter) {
        return std::string_view(" _-/.,()[]").find(letter) != std::string_view::npos;
    };
    for (const char letter : name) {
        const bool hump = letter >= 'A' && letter <= 'Z' && previous >= 'a' && previous <= 'z';
        if (!parts_words(letter)) {
            if (hump || parts_words(previous)) words.emplace_back();
            words.back() += lower_case({&letter, 1});
        }
        previous = letter;
    }
    return words;
}

bool names_time(std::string_view name) {
    constexpr std::string_view times =
        " time times timestamp datetime date elapsed epoch simtime zeit zeitstempel datum tid tijd"
        " temps tiempo tempo ";
    constexpr std::string_view qualifiers =
        " stamp utc gmt local unix posix sim simulation rel relative abs absolute in ";
    bool found = false;
    for (const std::string& word : words_of(name)) {
        if (is_among(word, times)) {
            found = true;
        } else if (!is_among(word, qualifiers) && !seconds_per(word)) {
            return false;
        }
    }
    return found;
}

std::vector<std::size_t> matches_of_label(const std::string& label,
                                          const std::vector<std::string>& names,
                                          const std::vector<std::string>& units) {
    std::vector<std::size_t> matches = matches_of(label, names);
    if (!matches.empty()) return matches;
    const Label parts = split_label(label);
    for (const std::size_t i : matches_of(parts.name, names)) {
        if (lower_case(units[i]) == lower_case(parts.unit)) matches.push_back(i);
    }
    return matches;
}

std::size_t find_among(const std::vector<Column>& columns, const std::string& file_name,
                       const std::string& name) {
    std::vector<std::string> names;
    std::vector<std::string> units;
    for (const Column& column : columns) {
        names.push_back(column.name);
        units.push_back(column.unit);
    }
    std::vector<std::size_t> matches;
    if (name.size() > 1 && name[0] == '#' && std::all_of(name.begin() + 1, name.end(), is_digit)) {
        std::size_t number = 0;
        std::from_chars(name.data() + 1, name.data() + name.size(), number);
        for (std::size_t i = 0; i < columns.size(); ++i) {
            if (columns[i].number == number) matches.push_back(i);
        }
        if (matches.empty() && !columns.empty()) {
            fail("{}: column '{}' is not a signal; the signals are from '#{}' to '#{}'", file_name,
                 name, columns.front().number, columns.back().number);
        }
    } else {
        matches = matches_of_label(name, names, units);
    }
    if (matches.empty()) fail("{}: has no column '{}'{}", file_name, name, suggestion(name, names));
    if (matches.size() > 1) {
        std::string list;
        constexpr std::size_t most_listed = 6;
        for (std::size_t nth = 0; nth < std::min(matches.size(), most_listed); ++nth) {
            const std::size_t i = matches[nth];
            list += fmt::format("{}'#{}'", list.empty() ? "" : ", ", columns[i].number);
            if (!columns[i].description.empty()) list += " (" + columns[i].description + ")";
        }
        if (matches.size() > most_listed) list += " and more, which `sparcap channels` lists";
        fail("{}: {} columns are named '{}'; choose one by number: {}", file_name, matches.size(),
             name, list);
    }
    const Column& column = columns[matches.front()];
    if (!column.fault.empty()) {
        fail("{}: column '{}' cannot be used: {}", file_name, column.name, column.fault);
    }
    return matches.front();
}

}  // namespace sparcap::tool
