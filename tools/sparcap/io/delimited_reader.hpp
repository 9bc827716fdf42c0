#pragma once
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/cells.hpp"
#include "io/line_reader.hpp"
#include "io/load_file.hpp"
#include "io/number_text.hpp"
#include "io/table_layout.hpp"

namespace sparcap::tool {

/// What the first rows of a column hold.
struct ColumnSurvey {
    std::size_t numbers = 0;
    std::size_t dates = 0;   ///< With or without a time of day.
    std::size_t clocks = 0;  ///< With or without a date.
    std::size_t texts = 0;
    std::string first_text;  ///< In quotes.
    double first = 0.0;      ///< Of the numbers.
    double last = 0.0;
    bool never_falls = true;
    bool counts_rows = true;
};

/// The rows of delimited text, in whatever dialect: the part that load files and tables share.
class DelimitedReader {
public:
    DelimitedReader(InputFile file, const ReadOptions& options);

    const std::string& name() const { return lines_.file().name(); }
    /// One for each cell of a row.
    const std::vector<Column>& columns() const { return layout_.columns; }
    const std::vector<ColumnSurvey>& surveys() const { return surveys_; }
    /// The columns that hold data: not an index, and not those that trailing separators make.
    const std::vector<std::size_t>& data_places() const { return data_places_; }
    NumberStyle style() const { return style_; }
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// Goes back to the first row to look ahead. In a pipe the rows may then end early.
    void rewind();
    /// Goes back to the first row to read them all.
    void rewind_for_good();

    /// After the last row of a look ahead: whether that was the end of the file.
    bool saw_every_row() const { return lines_.file().may_look_further(); }

    /// Moves to the next row, past empty rows, comments, a footer and a cut last row.
    bool next();
    std::size_t line() const { return line_; }
    std::uint64_t bytes_read() const { return lines_.file().position(); }
    std::string_view cell(std::size_t place) const { return cells_[place]; }
    double number(std::size_t place) const {
        double value = 0;
        if (!parse_number(cells_[place], style_, value)) {
            fail_at(place, why_not_a_number(cells_[place], style_));
        }
        return value;
    }
    [[noreturn]] void fail_at(std::size_t place, const std::string& why) const;

private:
    bool next_cells();
    void warn(std::size_t line, std::string_view what);
    bool ends_in_cut_number() const;
    void skip_header();
    void choose_number_style(const std::string& decimal);
    void survey_columns();
    void name_columns();

    LineReader lines_;
    TableLayout layout_;
    NumberStyle style_;
    std::vector<ColumnSurvey> surveys_;
    std::vector<std::size_t> data_places_;
    /// Bytes from the decimal mark to the end of a row, where a fixed format keeps them the same.
    std::optional<std::size_t> fixed_tail_;
    std::string joined_;
    Cells cells_;
    std::size_t line_ = 0;
    bool looking_ahead_ = true;
    std::vector<std::string> warnings_;
};

}  // namespace sparcap::tool
