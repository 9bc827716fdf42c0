#include "study/campaign/solver_result.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <fstream>
#include <optional>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/number_text.hpp"
#include "io/table.hpp"
#include "study/distribution.hpp"

namespace sparcap::tool::study {
namespace {

/// A log may be of any length, and its results are at its end.
std::string end_of(const std::string& path) {
    constexpr std::streamoff most_bytes = 16 << 20;
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    if (!file) fail("{}: the solver did not write it", path);
    const std::streamoff size = std::clamp<std::streamoff>(file.tellg(), 0, most_bytes);
    std::string text(static_cast<std::size_t>(size), '\0');
    file.seekg(-size, std::ios::end).read(text.data(), size);
    return text;
}

bool is_in_word(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '.';
}

/// The value after a name that ends at `end`. NaN for one that cannot be used, so that an earlier
/// value never stands in for it; nothing where the name is only mentioned.
std::optional<double> value_after(std::string_view text, std::size_t end) {
    const std::size_t start = text.find_first_not_of("\"' \t=:,;", end);
    if (start == end || start == std::string::npos) return std::nullopt;
    const bool assigned = text.substr(end, start - end).find_first_of("=:") != std::string::npos;
    std::string_view word = text.substr(start, text.find_first_of(" \t\r\n;}\"", start) - start);
    if (!word.empty() && word.back() == ',') word.remove_suffix(1);
    double value = not_a_number;
    if (!word.empty() && parse_number(word, {}, value)) return value;
    const bool garbled = word.find_first_of("0123456789*") == 0;
    return assigned || garbled ? std::optional(not_a_number) : std::nullopt;
}

std::optional<double> last_value_of(const std::string& name, std::string_view text) {
    for (std::size_t at = text.rfind(name); at != std::string::npos;
         at = text.substr(0, at).rfind(name)) {
        if (at > 0 && is_in_word(text[at - 1])) continue;
        if (const auto value = value_after(text, at + name.size())) return value;
    }
    return std::nullopt;
}

}  // namespace

Vector read_solver_result(const std::string& path, const std::vector<std::string>& outputs) {
    const std::string text = end_of(path);
    const bool is_table = path.size() > 4 && lower_case(path.substr(path.size() - 4)) == ".csv";
    const Table table = is_table ? read_table(path) : Table();
    Vector values;
    for (const std::string& name : outputs) {
        const std::optional<std::size_t> column =
            table.rows.empty() ? std::nullopt : table.find(name);
        std::optional<double> value =
            column ? table.number(table.rows.size() - 1, *column) : last_value_of(name, text);
        if (!value) value = last_value_of(lower_case(name), lower_case(text));
        if (!value) fail("{}: has no value of '{}'", path, name);
        if (!std::isfinite(*value)) fail("{}: '{}' is not a finite number", path, name);
        values.push_back(*value);
    }
    return values;
}

}  // namespace sparcap::tool::study
