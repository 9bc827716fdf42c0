#include "io/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace sparcap::tool {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lower;
}

std::vector<std::size_t> matches_of(std::string_view name, const std::vector<std::string>& names) {
    const std::string lower = lower_case(name);
    std::vector<std::size_t> exact;
    std::vector<std::size_t> loose;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i] == name) exact.push_back(i);
        if (lower_case(names[i]) == lower) loose.push_back(i);
    }
    return exact.empty() ? loose : exact;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& names) {
    constexpr std::size_t compared = 64;  // Bounds the time spent on absurdly long names.
    const std::string wanted = lower_case(name.substr(0, compared));
    const std::string* nearest = nullptr;
    std::size_t least = 0;
    for (const std::string& candidate : names) {
        const auto distance = edit_distance(wanted, lower_case(candidate.substr(0, compared)));
        if (nearest == nullptr || distance < least) {
            nearest = &candidate;
            least = distance;
        }
    }
    if (nearest == nullptr) return "";
    // One with nothing in common is no misspelling, and to take it could change the meaning.
    constexpr std::size_t most_listed = 12;
    if (least >= std::max(wanted.size(), nearest->size()) && names.size() > 1 &&
        names.size() <= most_listed) {
        return fmt::format("; the choices are '{}'", fmt::join(names, "', '"));
    }
    return "; did you mean '" + *nearest + "'?";
}

}  // namespace sparcap::tool
