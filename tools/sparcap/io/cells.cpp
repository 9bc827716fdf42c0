#include "io/cells.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "io/error.hpp"
#include "io/little_endian.hpp"
#include "io/number_text.hpp"
#include "io/timestamp.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t none = std::string_view::npos;

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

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

// Bit i is set where byte i of up to 64 is `letter`. Looking at bytes one by one, with a branch
// that no processor can predict, would cost more than reading the numbers.
std::uint64_t places_of(char letter, std::string_view text) {
    std::uint64_t places = 0;
    std::size_t at = 0;
    for (; at + 8 <= text.size(); at += 8) {
        constexpr std::uint64_t each_byte = 0x0101010101010101;
        constexpr std::uint64_t low_bits = 0x7F * each_byte;
        constexpr std::uint64_t gather_high_bits = 0x0002040810204081;
        const std::uint64_t word = load_little_endian<std::uint64_t>(text.data() + at) ^
                                   (each_byte * static_cast<unsigned char>(letter));
        const std::uint64_t zero_bytes = ~(((word & low_bits) + low_bits) | word | low_bits);
        places |= (zero_bytes * gather_high_bits >> 56) << at;
    }
    for (; at < text.size(); ++at) places |= std::uint64_t{text[at] == letter} << at;
    return places;
}

void split_without_quotes(std::string_view record, char separator, Cells& cells) {
    std::size_t start = 0;
    const auto end_cell = [&](std::size_t end) {
        const std::string_view cell = trim({record.data() + start, end - start});
        cells.emplace_back(cell.data(), cell.size());
        start = end + 1;
    };
    for (std::size_t at = 0; at < record.size() && cells.size() <= most_columns; at += 64) {
        for (auto places = places_of(separator, record.substr(at, 64)); places != 0;
             places &= places - 1) {
            end_cell(at + __builtin_ctzll(places));
        }
    }
    end_cell(record.size());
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
    if (separator == runs_of_blanks) {
        split_at_blanks(record, cells);
    } else if (record.find('"') != none) {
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
