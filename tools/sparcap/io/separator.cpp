#include "io/separator.hpp"

#include <algorithm>

#include "io/cells.hpp"
#include "io/error.hpp"
#include "io/number_text.hpp"

namespace sparcap::tool {
namespace {

// How well a separator explains the last records, which are the likeliest to be data.
struct Fit {
    char separator = no_separator;
    std::size_t rows = 0;  // With a value and more than one cell; the next two count their cells.
    std::size_t values = 0;
    std::size_t texts = 0;
    std::size_t lone_values = 0;  // Rows that are one value.
    std::size_t last_width = 0;
};

Fit fit_of(const std::vector<std::string_view>& records, char separator) {
    constexpr std::size_t judged = 50;
    Fit fit;
    fit.separator = separator;
    Cells cells;
    for (std::size_t i = records.size() - std::min(records.size(), judged); i < records.size();
         ++i) {
        split_cells(records[i], separator, cells);
        fit.last_width = cells.size();
        std::size_t values = 0;
        std::size_t texts = 0;
        for (const std::string_view cell : cells) {
            const CellKind kind = kind_of(cell);
            values += kind == CellKind::value ? 1 : 0;
            texts += kind == CellKind::text ? 1 : 0;
        }
        if (values == 0) continue;
        if (cells.size() == 1) {
            ++fit.lone_values;
        } else {
            ++fit.rows;
            fit.values += values;
            fit.texts += texts;
        }
    }
    return fit;
}

// Rows like "1,5" are one number or two. A header settles it by having a comma or not.
bool is_one_column_with_commas(const std::vector<std::string_view>& records,
                               const std::string& decimal, const std::string& path) {
    const auto is_number = [](std::string_view record) {
        double value = 0;
        return parse_number(trim(record), {',', true}, value);
    };
    const auto first = std::find_if(records.begin(), records.end(), is_number);
    if (first == records.end() || !std::all_of(first, records.end(), is_number)) return false;
    if (!decimal.empty() && (decimal == "point" || first == records.begin())) {
        return decimal == "comma";
    }
    if (first == records.begin()) {
        fail("{}: rows like {} may be one number or two; give --decimal comma or --decimal point",
             path, quoted_cell(records.back()));
    }
    Cells cells;
    split_cells(*(first - 1), ',', cells);
    return cells.size() == 1;
}

}  // namespace

char detect_separator(const std::vector<std::string_view>& records, const std::string& decimal,
                      const std::string& path) {
    // A comma also turns up inside numbers and text, so it wins no tie.
    Fit best;
    for (const char separator : {'\t', ';', '|', ','}) {
        const Fit fit = fit_of(records, separator);
        const bool wider_text =
            best.values == 0 && fit.last_width > std::max<std::size_t>(best.last_width, 1);
        if (fit.values > best.values || wider_text) best = fit;
    }
    const Fit blanks = fit_of(records, runs_of_blanks);
    const bool blanks_part_numbers =
        blanks.rows > blanks.lone_values && blanks.values > blanks.texts;
    if (best.values == 0 && best.last_width > 1 && !blanks_part_numbers) return best.separator;

    if (best.separator == ',' && is_one_column_with_commas(records, decimal, path)) {
        return no_separator;
    }
    // "1,5 2,5" has decimal commas, and "1 2<tab>3" mixes its blanks.
    const bool blanks_fit_better = blanks.values >= best.values && blanks.texts < best.texts &&
                                   (best.separator == '\t' || blanks.texts < blanks.rows);
    const bool on_most_rows = best.rows > 0 && best.rows * 2 >= blanks.rows + blanks.lone_values;
    if (on_most_rows && !blanks_fit_better) return best.separator;
    return blanks.rows > blanks.lone_values ? runs_of_blanks : no_separator;
}

}  // namespace sparcap::tool
