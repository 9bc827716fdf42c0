#include "io/delimited_reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/timestamp.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t surveyed_rows = 1000;
constexpr std::uint64_t surveyed_bytes = 4 << 20;

std::size_t tail_of(std::string_view number) {
    return number.size() - std::min(number.find_last_of(".,"), number.size());
}

bool is_total(std::string_view cell) {
    if (cell.size() < 3 || cell.size() > 8 || cell.front() < 'A') return false;
    if (cell.back() == ':') cell.remove_suffix(1);
    constexpr std::array<std::string_view, 8> words = {"total",  "totals", "sum",    "summe",
                                                       "gesamt", "totaal", "totale", "somme"};
    return std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

void add_to_survey(std::string_view cell, NumberStyle style, ColumnSurvey& survey) {
    if (double value = 0; parse_number(cell, style, value)) {
        if (std::isnan(value)) return;
        if (survey.numbers++ == 0) {
            survey.first = value;
        } else {
            survey.never_falls = survey.never_falls && value >= survey.last;
            survey.counts_rows = survey.counts_rows && value == survey.last + 1;
        }
        survey.last = value;
    } else if (const auto stamp = parse_timestamp(cell)) {
        survey.dates += stamp->has_date ? 1 : 0;
        survey.clocks += stamp->has_clock ? 1 : 0;
    } else {
        if (survey.texts++ == 0) survey.first_text = quoted_cell(cell);
    }
}

}  // namespace

DelimitedReader::DelimitedReader(InputFile file, const ReadOptions& options)
    : lines_(std::move(file)), layout_(detect_layout(lines_, options)) {
    choose_number_style(options.decimal);
    survey_columns();
    name_columns();
}

void DelimitedReader::choose_number_style(const std::string& decimal) {
    if (!decimal.empty()) {
        if (decimal != "point" && decimal != "comma") {
            fail("--decimal is 'point' or 'comma', not '{}'", decimal);
        }
        style_ = {decimal == "point" ? '.' : ',', true};
        return;
    }
    std::size_t points = 0;
    std::size_t commas = 0;
    std::string doubt;  // About a cell like "1,234", which reads either way.
    rewind();
    for (std::size_t row = 0; next_cells(); ++row) {
        for (const std::string_view cell : cells_) {
            if (cell.find_first_of(".,") == std::string_view::npos) continue;
            double value = 0;
            const bool point = parse_number(cell, {'.', true}, value);
            const bool comma = parse_number(cell, {',', true}, value);
            points += point && !comma ? 1 : 0;
            commas += comma && !point ? 1 : 0;
            // Semicolons come from the countries where a point parts thousands.
            const bool has_comma = cell.find(',') != std::string_view::npos;
            if (point && comma && doubt.empty() && (has_comma || layout_.separator == ';')) {
                doubt = fmt::format("line {}: the {} in {}", line_, has_comma ? "comma" : "point",
                                    quoted_cell(cell));
            }
        }
        const bool settled = doubt.empty() || points + commas > 0;
        if (settled && (row >= surveyed_rows || bytes_read() > surveyed_bytes)) break;
    }
    if (points + commas == 0 && !doubt.empty()) {
        fail("{}: {} may mark decimals or thousands; give --decimal comma or --decimal point",
             name(), doubt);
    }
    style_ = {commas > points ? ',' : '.', (points == 0) != (commas == 0)};
}

void DelimitedReader::survey_columns() {
    surveys_.resize(columns().size());
    std::size_t rows = 0;
    std::optional<std::size_t> tail;
    bool same_tails = true;
    bool exponents = true;
    rewind();
    for (; rows < surveyed_rows && (rows == 0 || bytes_read() <= surveyed_bytes) && next();
         ++rows) {
        for (std::size_t i = 0; i < surveys_.size(); ++i)
            add_to_survey(cells_[i], style_, surveys_[i]);
        if (!lines_.had_line_end() || layout_.fewest_cells == 0) continue;
        const std::string_view last = cells_[layout_.fewest_cells - 1];
        same_tails = same_tails && tail.value_or(tail_of(last)) == tail_of(last);
        exponents = exponents && last.find_first_of("eE") != std::string_view::npos;
        tail = tail_of(last);
    }
    // A few rows that were typed in may have as many decimals by chance.
    constexpr std::size_t convincing_rows = 10;
    if (same_tails && (exponents || rows >= convincing_rows)) fixed_tail_ = tail;
}

void DelimitedReader::name_columns() {
    const bool has_header = std::any_of(columns().begin(), columns().end(),
                                        [](const Column& column) { return !column.name.empty(); });
    for (std::size_t i = 0; i < columns().size(); ++i) {
        Column& column = layout_.columns[i];
        const ColumnSurvey& survey = surveys_[i];
        const bool has_stamps = survey.dates + survey.clocks > 0;
        const std::string lower = lower_case(column.name);
        const bool is_empty = lower.empty() && survey.numbers + survey.texts == 0 && !has_stamps &&
                              columns().size() > 1;
        const bool is_index =
            i == 0 && has_header && survey.numbers > 0 && columns().size() > 1 &&
            (lower.empty() || lower == "unnamed: 0" || (lower == "index" && survey.counts_rows)) &&
            survey.first == std::floor(survey.first) && survey.last == std::floor(survey.last);
        if (!is_empty && !is_index) data_places_.push_back(i);
        if (lower.empty()) column.name = fmt::format("column{}", column.number);
        if (survey.numbers == 0 && (has_stamps || survey.texts > 0)) {
            column.fault = has_stamps ? "it holds dates or times, not numbers"
                                      : "it holds text, such as " + survey.first_text;
        }
    }
}

void DelimitedReader::rewind() {
    lines_.rewind();
    skip_header();
}

void DelimitedReader::rewind_for_good() {
    lines_.rewind_for_good();
    looking_ahead_ = false;
    skip_header();
}

void DelimitedReader::skip_header() {
    warnings_.clear();
    for (std::string_view line; lines_.number() < layout_.lines_before_rows && lines_.next(line);) {
    }
}

bool DelimitedReader::next_cells() {
    for (std::string_view record;;) {
        if (looking_ahead_ && !lines_.file().may_look_further()) return false;
        line_ = lines_.number() + 1;
        if (!next_record(lines_, joined_, record)) return false;
        if (is_empty_record(record) || is_comment(record)) continue;
        split_cells(record, layout_.separator, cells_);
        const bool only_quotes =
            cells_.size() > 1 &&
            std::all_of(cells_.begin(), cells_.end(), [](auto cell) { return cell.empty(); });
        if (!only_quotes) return true;
    }
}

bool DelimitedReader::next() {
    std::size_t previous_line = lines_.number();
    for (;; previous_line = lines_.number()) {
        if (!next_cells()) return false;
        if (!is_total(cells_.front())) break;
        warn(line_, "is a total, and was left out");
    }
    const std::size_t width = columns().size();
    const std::size_t line = line_;
    if (width == 1 && line > previous_line + 1) {
        warn(previous_line + 1, "has no number, and was left out; write NaN for a missing sample");
    }
    while (cells_.size() > width && cells_.back().empty()) cells_.pop_back();
    const std::size_t count = cells_.size();
    // Some OpenFAST modules end with "This output file was closed on ...".
    const bool is_closing = cells_.front().substr(0, 4) == "This" && surveys_.front().numbers > 0;
    if (is_closing || count < layout_.fewest_cells || count > width) {
        const bool is_remark =
            kind_of(cells_.front()) == CellKind::text && surveys_.front().texts == 0;
        if ((count > width && !is_remark) || next_cells()) {
            fail("{}: line {} has {} cells, but the table has {} columns", name(), line, count,
                 width);
        }
        if (!is_closing) warn(line, "is not a whole row, and was left out");
        return false;
    }
    if (!lines_.had_line_end() && ends_in_cut_number()) {
        warn(line, "is not a whole row, and was left out");
        return false;
    }
    cells_.resize(width);
    return true;
}

void DelimitedReader::warn(std::size_t line, std::string_view what) {
    constexpr std::size_t most_warnings = 10;
    if (warnings_.size() == most_warnings) warnings_.pop_back();
    warnings_.push_back(fmt::format("{}: line {} {}", name(), line, what));
}

// A row without a line end may well be whole, so only its last number can tell.
bool DelimitedReader::ends_in_cut_number() const {
    if (cells_.size() != layout_.fewest_cells) return false;
    const std::string_view last = cells_.back();
    if (kind_of(last) == CellKind::text) {
        return last.front() == '"' || kind_of(std::string(last) + "0") == CellKind::value;
    }
    const bool is_mark =
        !last.empty() && last.find_first_of("0123456789") == std::string_view::npos;
    return fixed_tail_ && !is_mark && tail_of(last) < *fixed_tail_;
}

void DelimitedReader::fail_at(std::size_t place, const std::string& why) const {
    fail("{}: line {}, column {} ('{}'): {}", name(), line_, place + 1, columns()[place].name, why);
}

}  // namespace sparcap::tool
