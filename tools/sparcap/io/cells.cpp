#include "io/cells.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "io/error.hpp"
#include "io/little_endian.hpp"
#include "io/number_text.hpp"
#include "io/timestamp.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// Of one letter or a vector of them.
constexpr auto are_blank = [](auto letters) { return (letters == ' ') | (letters == '\t'); };

bool is_blank(char letter) { return are_blank(letter) != 0; }

std::size_t closing_quote(std::string_view record, std::size_t opening) {
    std::size_t at = record.find('"', opening + 1);
    while (at != none && record.substr(at, 2) == "\"\"") at = record.find('"', at + 2);
    return at;
}

std::string_view unquoted(std::string_view cell) {
    const bool quoted = cell.size() >= 2 && cell.front() == '"' && cell.back() == '"';
    return quoted ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

void split_at_blanks(std::string_view record, Cells& cells) {
    for (std::size_t at = 0; cells.size() <= most_columns;) {
        while (at < record.size() && is_blank(record[at])) ++at;
        if (at == record.size()) return;
        const std::size_t start = at;
        if (const char first = record[at]; first == '"') {
            if (const std::size_t end = closing_quote(record, at); end != none) at = end;
        } else if (first == '(' || first == '[') {
            constexpr std::size_t longest_unit = 32;
            const std::size_t end = record.substr(at, longest_unit).find_first_of("()[]", 1);
            if (end != none && record[at + end] == (first == '(' ? ')' : ']')) at += end;
        }
        while (at < record.size() && !is_blank(record[at])) ++at;
        const std::string_view cell = unquoted(record.substr(start, at - start));
        cells.emplace_back(cell.data(), cell.size());
    }
}

void split_with_quotes(std::string_view record, char separator, Cells& cells) {
    for (std::size_t start = 0; start <= record.size() && cells.size() <= most_columns;) {
        std::size_t at = std::min(record.find_first_not_of(' ', start), record.size());
        if (at < record.size() && record[at] == '"') {
            if (const std::size_t end = closing_quote(record, at); end != none) at = end;
        }
        at = std::min(record.find(separator, at), record.size());
        cells.push_back(unquoted(trim(record.substr(start, at - start))));
        start = at + 1;
    }
}

using Letters = char __attribute__((vector_size(16)));

/// One bit for each byte of a comparison.
template <typename Comparison>
std::uint64_t bits_of(Comparison comparison) {
#ifdef __SSE2__
    return static_cast<unsigned>(_mm_movemask_epi8(reinterpret_cast<__m128i>(comparison)));
#else
    const auto half = [&](std::size_t at) {
        constexpr std::uint64_t high_bits = 0x8080808080808080;
        constexpr std::uint64_t gather = 0x0002040810204081;
        const auto* const bytes = reinterpret_cast<const char*>(&comparison);
        return (load_little_endian<std::uint64_t>(bytes + at) & high_bits) * gather >> 56;
    };
    return half(0) | half(8) << 8;
#endif
}

constexpr std::size_t stretch = 64;

// Bit i is set where `test` holds for record[first + i]. Looking at bytes one by one, with a branch
// that no processor can predict, would cost more than reading the numbers.
template <typename Test>
std::uint64_t places_where(std::string_view record, std::size_t first, Test test) {
    const std::size_t end = std::min(first + stretch, record.size());
    std::uint64_t places = 0;
    if (record.size() < sizeof(Letters)) {
        for (std::size_t at = 0; at < end; ++at)
            places |= std::uint64_t{test(record[at]) != 0} << at;
        return places;
    }
    const auto before = [&](std::size_t stop) {
        Letters letters;
        std::memcpy(&letters, record.data() + stop - sizeof letters, sizeof letters);
        return bits_of(test(letters));
    };
    std::size_t at = first;
    for (; at + sizeof(Letters) < end; at += sizeof(Letters)) {
        places |= before(at + sizeof(Letters)) << (at - first);
    }
    return places | before(end) >> (at + sizeof(Letters) - end) << (at - first);
}

void split_without_quotes(std::string_view record, char separator, Cells& cells) {
    const auto is_separator = [=](auto letters) { return letters == separator; };
    std::size_t start = 0;
    const auto end_cell = [&](std::size_t end) {
        cells.emplace_back(record.data() + start, end - start);
        start = end + 1;
    };
    std::uint64_t blanks = 0;
    for (std::size_t at = 0; at < record.size() && cells.size() <= most_columns; at += stretch) {
        std::uint64_t places = places_where(record, at, is_separator);
        blanks |= places_where(record, at, are_blank) & ~places;
        for (; places != 0; places &= places - 1) end_cell(at + __builtin_ctzll(places));
    }
    end_cell(record.size());
    if (blanks == 0) return;
    for (std::string_view& cell : cells) {
        // A fixed format has a blank where a number has no sign, which no branch can foresee.
        const std::size_t first = !cell.empty() && cell.front() == ' ' ? 1 : 0;
        cell = trim({cell.data() + first, cell.size() - first});
    }
}

/// For a record without quotes or brackets.
void split_words(std::string_view record, Cells& cells) {
    std::size_t start = none;
    for (std::size_t at = 0; at < record.size() && cells.size() <= most_columns; at += stretch) {
        const std::uint64_t letters =
            places_where(record, at, [](auto some) { return are_blank(some) == 0; });
        const std::uint64_t after_letter = letters << 1 | (start == none ? 0 : 1);
        for (std::uint64_t edges = letters ^ after_letter; edges != 0; edges &= edges - 1) {
            const std::size_t edge = at + __builtin_ctzll(edges);
            if (start != none) cells.emplace_back(record.data() + start, edge - start);
            start = start == none ? edge : none;
        }
    }
    if (start != none) cells.push_back(record.substr(start));
}

bool ends_inside_quotes(std::string_view record) {
    for (std::size_t at = record.find('"'); at != none; at = record.find('"', at + 1)) {
        const std::size_t before = record.substr(0, at).find_last_not_of(' ');
        const bool opens_cell = before == none || std::strchr(",;\t|", record[before]) != nullptr;
        if (!opens_cell) continue;
        at = closing_quote(record, at);
        if (at == none) return true;
    }
    return false;
}

}  // namespace

void split_cells(std::string_view record, char separator, Cells& cells) {
    cells.clear();
    const auto has = [&](char letter) { return record.find(letter) != none; };
    if (separator == runs_of_blanks && (has('"') || has('(') || has('['))) {
        split_at_blanks(record, cells);
    } else if (separator == runs_of_blanks) {
        split_words(record, cells);
    } else if (has('"')) {
        split_with_quotes(record, separator, cells);
    } else {
        split_without_quotes(record, separator, cells);
    }
}

std::string cell_text(std::string_view cell) {
    std::string text;
    for (std::size_t i = 0; i < cell.size(); ++i) {
        text += cell[i] == '\n' ? ' ' : cell[i];
        if (cell.substr(i, 2) == "\"\"") ++i;
    }
    return text;
}

bool next_record(LineReader& lines, std::string& joined, std::string_view& record) {
    if (!lines.next(record)) return false;
    if (!ends_inside_quotes(record) || is_comment(record) || !lines.had_line_end()) return true;
    constexpr std::size_t most_lines = 100;
    const std::size_t first = lines.number();
    joined = record;
    for (std::string_view line; ends_inside_quotes(joined); joined.append("\n").append(line)) {
        if (lines.number() - first == most_lines ||
            joined.size() > LineReader::default_longest_line || !lines.next(line)) {
            fail("{}: line {}: a quote is never closed", lines.file().name(), first);
        }
    }
    record = joined;
    return true;
}

bool is_comment(std::string_view record) {
    if (!record.empty() && record.front() > '#') return false;  // The usual case, at once.
    record = trim(record);
    if (record.empty() || record.front() != '#') return false;
    if (record.size() > 1 && is_digit(record[1])) return false;
    return kind_of(record.substr(0, record.find_first_of(",;\t| "))) == CellKind::text;
}

CellKind kind_of(std::string_view cell) {
    if (double value = 0;
        parse_number(cell, {'.', true}, value) || parse_number(cell, {',', true}, value)) {
        return std::isnan(value) ? CellKind::missing : CellKind::value;
    }
    return parse_timestamp(cell) ? CellKind::value : CellKind::text;
}

}  // namespace sparcap::tool
