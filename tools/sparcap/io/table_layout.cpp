#include "io/table_layout.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include "io/cells.hpp"
#include "io/column_label.hpp"
#include "io/error.hpp"
#include "io/names.hpp"
#include "io/number_text.hpp"
#include "io/separator.hpp"
#include "io/timestamp.hpp"

namespace sparcap::tool {
namespace {

struct Record {
    std::string text;  // Without its '#' if it is a comment.
    std::size_t lines_before = 0;
    std::size_t last_line = 0;
    bool comment = false;
    std::vector<CellKind> kinds;
};

struct Head {
    std::vector<Record> records;
    std::optional<char> declared_separator;
};

// What the rows of data look like.
struct Body {
    std::size_t width = 0;
    std::size_t used = 0;  // Columns with anything in them.
    std::vector<bool> has_values;
    std::vector<std::size_t> text_places;
};

std::size_t count_of(const Record& record, CellKind kind) {
    return std::count(record.kinds.begin(), record.kinds.end(), kind);
}

// Counts only in the columns where the body has values.
std::size_t count_of(const Record& record, CellKind kind, const Body& body) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < std::min(record.kinds.size(), body.width); ++i) {
        count += body.has_values[i] && record.kinds[i] == kind ? 1 : 0;
    }
    return count;
}

std::optional<char> separator_hint(std::string_view record) {
    if (record.size() >= 7 && record[0] == '"' && record[6] == '"') record = record.substr(1, 5);
    if (record.size() < 5 || lower_case(record.substr(0, 4)) != "sep=") return std::nullopt;
    return record[4];
}

Head read_head(LineReader& lines) {
    constexpr std::size_t most_records = 1000;
    constexpr std::size_t most_bytes = 3 << 20;
    Head head;
    std::string joined;
    std::string_view text;
    std::size_t bytes = 0;
    std::size_t comments = 0;
    lines.rewind();
    while (head.records.size() - comments < most_records && bytes < most_bytes &&
           lines.file().may_look_further()) {
        const std::size_t lines_before = lines.number();
        if (!next_record(lines, joined, text)) break;
        if (is_empty_record(text)) continue;
        if (head.records.empty() && !head.declared_separator) {
            head.declared_separator = separator_hint(text);
            if (head.declared_separator) continue;
        }
        const bool comment = is_comment(text);
        if (comment) text.remove_prefix(text.find('#') + 1);
        comments += comment ? 1 : 0;
        bytes += text.size() + sizeof(Record);
        head.records.push_back({std::string(text), lines_before, lines.number(), comment, {}});
    }
    return head;
}

void classify_cells(std::vector<Record>& records, char separator, const std::string& path) {
    Cells cells;
    for (Record& record : records) {
        split_cells(record.text, separator, cells);
        if (cells.size() > most_columns) {
            fail("{}: line {} has more than the limit of {} columns", path, record.last_line,
                 most_columns);
        }
        std::transform(cells.begin(), cells.end(), std::back_inserter(record.kinds), kind_of);
    }
}

Body body_of(const std::vector<Record>& records) {
    const auto has_value = [](const Record& record) {
        return !record.comment && count_of(record, CellKind::value) > 0;
    };
    const bool any_value = std::any_of(records.begin(), records.end(), has_value);
    std::vector<const Record*> rows;
    std::map<std::size_t, std::size_t> widths;
    for (const Record& record : records) {
        if (any_value ? !has_value(record) : record.comment) continue;
        rows.push_back(&record);
        ++widths[record.kinds.size()];
    }
    Body body;
    body.width = std::max_element(widths.rbegin(), widths.rend(), [](const auto& a, const auto& b) {
                     return a.second < b.second;
                 })->first;
    std::vector<std::size_t> values(body.width);
    std::vector<std::size_t> texts(body.width);
    for (const Record* row : rows) {
        if (row->kinds.size() != body.width) continue;
        for (std::size_t i = 0; i < body.width; ++i) {
            values[i] += row->kinds[i] == CellKind::value ? 1 : 0;
            texts[i] += row->kinds[i] == CellKind::text ? 1 : 0;
        }
    }
    for (std::size_t i = 0; i < body.width; ++i) {
        body.has_values.push_back(values[i] > 0 && values[i] >= texts[i]);
        if (texts[i] > values[i]) body.text_places.push_back(i);
        body.used += values[i] + texts[i] > 0 ? 1 : 0;
    }
    return body;
}

std::size_t fewest_cells_of(const Body& body) {
    return body.has_values.rend() -
           std::find(body.has_values.rbegin(), body.has_values.rend(), true);
}

// The first record that can only be data, or the end.
std::size_t first_plain_row(const std::vector<Record>& records, const Body& body) {
    const std::size_t fewest_cells = fewest_cells_of(body);
    const auto is_plain = [&](const Record& record) {
        return !record.comment && record.kinds.size() >= fewest_cells &&
               count_of(record, CellKind::text, body) == 0 &&
               count_of(record, CellKind::value, body) > 0;
    };
    return std::find_if(records.begin(), records.end(), is_plain) - records.begin();
}

// Names of several words can still be told apart where two or more spaces part them.
std::vector<std::string> phrases_of(std::string_view text) {
    std::vector<std::string> phrases;
    for (text = trim(text); !text.empty();) {
        const std::size_t end = std::min(text.find("  "), text.size());
        phrases.emplace_back(text.substr(0, end));
        text = trim(text.substr(end));
    }
    return phrases;
}

// Names or units. Between blanks, "Load [kN]" is one label.
std::vector<std::string> labels_of(const Record& record, char separator, const Body& body) {
    Cells cells;
    const std::string text = plain_forms(record.text);
    split_cells(text, separator, cells);
    // Simulators may put spaces between names and tabs between numbers.
    if (separator == '\t' && cells.size() == 1 && body.used > 1) {
        split_cells(text, runs_of_blanks, cells);
        if (cells.size() != body.used) cells = {trim(text)};
    }
    std::vector<std::string> labels;
    for (const std::string_view cell : cells) {
        const bool unit_of_previous = separator == runs_of_blanks && !labels.empty() &&
                                      bare_unit(cell) != cell &&
                                      bare_unit(labels.back()) == labels.back();
        if (unit_of_previous) {
            labels.back() += " " + cell_text(cell);
        } else {
            labels.push_back(cell_text(cell));
        }
    }
    if (separator == runs_of_blanks && labels.size() > body.width) {
        std::vector<std::string> phrases = phrases_of(text);
        if (phrases.size() == body.width) return phrases;
    }
    while (!labels.empty() && labels.back().empty()) labels.pop_back();
    return labels;
}

// How many labels a header lacks, or has too many. Rows may leave out their last cells.
std::size_t misfit_of(std::size_t labels, char separator, const Body& body) {
    if (labels < body.used) return body.used - labels;
    return separator == runs_of_blanks && labels > body.width ? labels - body.width : 0;
}

// A value with something wrong, such as "about 1.5" or "12 kN", where it is all that a row has.
bool is_flawed_value(const Record& record) {
    const std::string_view text = trim(record.text);
    const auto decimals = [](char a, char b) { return (a == '.' || a == ',') && is_digit(b); };
    return record.kinds.size() == 1 && !text.empty() &&
           (is_digit(text.front()) ||
            std::adjacent_find(text.begin(), text.end(), decimals) != text.end());
}

// What speaks for a record being the header, the weightiest first.
using Merits = std::array<bool, 8>;

std::optional<Merits> merits_as_header(const Record& record, char separator, const Body& body) {
    if (count_of(record, CellKind::text) == 0) return std::nullopt;
    std::vector<std::string> labels = labels_of(record, separator, body);
    labels.erase(std::remove(labels.begin(), labels.end(), ""), labels.end());
    const std::size_t misfit = misfit_of(labels.size(), separator, body);
    const bool has_values =
        count_of(record, CellKind::value, body) > 0 || (body.width == 1 && is_flawed_value(record));
    const bool is_title = labels.size() == 1 && body.used > 2;
    const bool is_remark = record.comment && (misfit > 0 || has_values ||
                                              record.text.find_first_of(":=") != std::string::npos);
    const bool is_flawed_row = has_values && record.kinds.front() == CellKind::value;
    if (is_title || is_remark || is_flawed_row) return std::nullopt;

    const bool fits = misfit <= 1;  // An index column has no name.
    const bool has_time = std::any_of(labels.begin(), labels.end(), [](const auto& label) {
        return names_time(split_label(label).name);
    });
    const bool has_several = labels.size() > 1;
    const std::size_t units = std::count_if(labels.begin(), labels.end(), looks_like_unit);
    const bool is_units = has_several && !has_time && units * 2 > labels.size();
    const bool heads_a_series = has_time && has_several && !has_values;
    return Merits{fits,      !record.comment, heads_a_series, has_several,
                  !is_units, !has_values,     has_time,       misfit == 0};
}

bool is_row_of_units(const Record& record, char separator, const Body& body) {
    const std::vector<std::string> labels = labels_of(record, separator, body);
    return count_of(record, CellKind::text) > 0 &&
           std::all_of(labels.begin(), labels.end(),
                       [](const auto& label) { return label.empty() || looks_like_unit(label); });
}

// Of equals the one nearest the data, unless rows hold text: the nearer may then be a flawed row.
std::optional<std::size_t> find_header(const std::vector<Record>& records, std::size_t plain_row,
                                       char separator, const Body& body) {
    std::optional<std::size_t> header;
    std::optional<Merits> best;
    for (std::size_t i = 0; i < plain_row; ++i) {
        const std::optional<Merits> merits = merits_as_header(records[i], separator, body);
        const bool wins_tie = plain_row < records.size() && body.text_places.empty() &&
                              !is_row_of_units(records[i], separator, body);
        if (merits && (merits > best || (merits == best && wins_tie))) {
            header = i;
            best = merits;
        }
    }
    return header;
}

// Between the names and the first plain row lie units, lines that loggers add, and flawed rows.
bool is_data(const Record& record, const Body& body) {
    if (record.comment) return false;
    const bool fills_text_column =
        std::any_of(body.text_places.begin(), body.text_places.end(), [&](std::size_t place) {
            return place < record.kinds.size() && record.kinds[place] == CellKind::text;
        });
    return fills_text_column || count_of(record, CellKind::value, body) > 0 ||
           count_of(record, CellKind::text) == 0 || is_flawed_value(record);
}

// Where names are one short, the cell without one is the clock of a timestamp, or an index.
// With commas it is more likely the decimals of a number.
std::optional<std::size_t> unnamed_place(const std::vector<Record>& records, std::size_t row,
                                         char separator) {
    Cells cells;
    split_cells(records[row].text, separator, cells);
    for (std::size_t i = 1; i < cells.size(); ++i) {
        const auto date = parse_timestamp(cells[i - 1]);
        const auto clock = parse_timestamp(cells[i]);
        if (date && !date->has_clock && clock && !clock->has_date) return i;
    }
    if (separator == ',' || row + 1 == records.size()) return std::nullopt;
    const std::string first(cells.front());
    split_cells(records[row + 1].text, separator, cells);
    if (cells.empty()) return std::nullopt;
    if ((first == "0" && cells.front() == "1") || (first == "1" && cells.front() == "2")) return 0;
    return std::nullopt;
}

void leave_blank(std::vector<std::string>& labels, std::size_t place) {
    if (place <= labels.size()) labels.emplace(labels.begin() + static_cast<std::ptrdiff_t>(place));
}

std::vector<Column> columns_of(const std::vector<std::string>& labels,
                               const std::vector<std::string>& units, std::size_t width) {
    std::vector<Column> columns(width);
    std::map<std::string, std::size_t> uses;
    std::set<std::string> with_other_brackets;
    for (const std::string& label : labels) {
        const Label parts = split_label(label);
        ++uses[parts.name];
        if (!parts.unit.empty() && !looks_like_unit(parts.unit))
            with_other_brackets.insert(parts.name);
    }
    for (std::size_t i = 0; i < width; ++i) {
        Column& column = columns[i];
        column.number = i + 1;
        if (i < labels.size()) column.name = labels[i];
        if (i < units.size()) column.unit = bare_unit(units[i]);
        // "Load (max)" and "Load (min)" need their brackets.
        const Label parts = split_label(column.name);
        const bool is_unit = uses[parts.name] == 1 || with_other_brackets.count(parts.name) == 0;
        const bool has_other_unit =
            !column.unit.empty() && column.unit != "-" && column.unit != parts.unit;
        if (is_unit && !has_other_unit && !parts.unit.empty()) {
            column.name = parts.name;
            column.unit = parts.unit;
        }
    }
    return columns;
}

}  // namespace

TableLayout detect_layout(LineReader& lines, const ReadOptions& options) {
    const std::string& path = lines.file().name();
    Head head = read_head(lines);
    std::vector<Record>& records = head.records;
    std::vector<std::string_view> texts;
    for (const Record& record : records) {
        if (!record.comment) texts.emplace_back(record.text);
    }
    if (texts.empty()) fail("{}: is empty: it has no header and no rows", path);

    TableLayout layout;
    const char separator = layout.separator = head.declared_separator
                                                  ? *head.declared_separator
                                                  : detect_separator(texts, options.decimal, path);
    classify_cells(records, separator, path);
    const Body body = body_of(records);
    layout.fewest_cells = fewest_cells_of(body);
    const std::size_t plain = first_plain_row(records, body);
    const std::optional<std::size_t> header = find_header(records, plain, separator, body);

    std::vector<std::string> labels;
    std::vector<std::string> units;
    std::size_t row = header ? *header + 1 : 0;
    if (header) labels = labels_of(records[*header], separator, body);
    const bool all_text = plain == records.size();
    if (header && row < plain &&
        (is_row_of_units(records[row], separator, body) ||
         !(all_text || records[row].comment || is_data(records[row], body)))) {
        units = labels_of(records[row++], separator, body);
    }
    while (!all_text && row < plain && !is_data(records[row], body)) ++row;
    layout.lines_before_rows =
        row < records.size() ? records[row].lines_before : records.back().last_line;

    if (header && !all_text) {
        const bool blanks = separator == runs_of_blanks;
        std::size_t named =
            blanks ? labels.size() : std::max(labels.size(), records[*header].kinds.size());
        if (const auto place = unnamed_place(records, plain, separator);
            place && named + 1 == layout.fewest_cells) {
            leave_blank(labels, *place);
            leave_blank(units, *place);
            ++named;
        }
        if (named < layout.fewest_cells || (blanks && named > body.width)) {
            fail("{}: line {} has {} names, but line {} has {} cells{}", path,
                 records[*header].last_line, named, records[plain].last_line,
                 records[plain].kinds.size(),
                 separator == ',' ? "; numbers with decimal commas need quotes or another separator"
                                  : "");
        }
    }
    layout.columns = columns_of(labels, units, std::max(labels.size(), body.width));
    return layout;
}

}  // namespace sparcap::tool
