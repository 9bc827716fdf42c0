#include "io/toml_text.hpp"

#include <algorithm>

#include "io/encoding.hpp"
#include "io/error.hpp"
#include "io/number_text.hpp"

namespace sparcap::tool {
namespace {

constexpr int most_levels = 32;

/// The place of the last character of the string or comment that opens at `start`.
std::size_t end_of_literal(std::string_view text, std::size_t start) {
    const char quote = text[start];
    if (quote == '#') return std::min(text.find('\n', start), text.size()) - 1;
    const std::string triple(3, quote);
    const bool multiline = text.substr(start, 3) == triple;
    for (std::size_t i = start + (multiline ? 3 : 1); i < text.size(); ++i) {
        if (text[i] == '\\' && quote == '"') {
            ++i;
        } else if (!multiline && (text[i] == quote || text[i] == '\n')) {
            return i;
        } else if (multiline && text.substr(i, 3) == triple) {
            return std::min(text.find_first_not_of(quote, i), text.size()) - 1;
        }
    }
    return text.size();
}

}  // namespace

void check_toml_limits(std::string_view text, const std::string& path) {
    if (text.size() > most_toml_bytes) {
        fail("{}: is larger than the limit of {} MB", path, most_toml_bytes >> 20);
    }
    int brackets = 0;
    int parts = 1;  // Of a dotted key.
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto is_one_of = [&](std::string_view set) { return set.find(text[i]) != set.npos; };
        if (is_one_of("#\"'")) {
            i = end_of_literal(text, i);
            continue;
        }
        if (is_one_of("[{")) ++brackets;
        if (is_one_of("]}") && brackets > 0) --brackets;
        if (is_one_of("\n=,")) parts = 1;
        if (text[i] == '.') ++parts;
        if (std::max(brackets, parts) > most_levels) {
            fail("{}:{}: is nested deeper than the limit of {} levels", path,
                 1 + std::count(text.begin(), text.begin() + i, '\n'), most_levels);
        }
    }
}

std::string toml_hint(std::string_view text, std::size_t line) {
    for (; line > 1; --line) text.remove_prefix(text.find('\n') + 1);
    text = trim(text.substr(0, text.find_first_of("\n#")));
    const auto has = [&](std::string_view part) { return text.find(part) != text.npos; };
    const std::size_t equals = text.find('=');
    const std::string_view key = text.substr(0, equals);
    const std::string_view value = equals == text.npos ? "" : trim(text.substr(equals + 1));
    if (has("“") || has("”") || has("‘") || has("’")) return "; use straight quotes";
    if (has("\u00A0")) return "; the line has a no-break space";
    if (has("\\") && has("\"")) return "; put text with a backslash in 'single quotes'";
    if (!value.empty() && has(",") && value.find_first_not_of("+-0123456789,eE") == value.npos) {
        return "; write decimals with a point, and lists in [brackets]";
    }
    if (!key.empty() && key.find_first_of("\"'") == key.npos && (key.front() == '[' || has("=")) &&
        (!is_ascii(key) || trim(key).find_first_of(" (/") != key.npos)) {
        return "; put a name with spaces, signs or accents in \"quotes\"";
    }
    if (!value.empty() && value.front() >= 'A' && value.front() <= 'z' && value.front() != '[') {
        return "; put text in \"quotes\", and write true and false in lower case";
    }
    return "";
}

}  // namespace sparcap::tool
