#include "report/csv.hpp"

#include "report/terminal.hpp"

namespace sparcap::tool {

std::string csv_cell(std::string_view text) {
    const std::string shown = printable(text);
    // Spreadsheets may trim a cell first. A lone dash, the unit of a ratio, is no formula.
    const std::size_t sign = shown.find_first_of("=+-@");
    const bool is_formula =
        sign != std::string::npos && sign == shown.find_first_not_of(' ') && shown != "-";
    std::string cell = is_formula ? "'" : "";
    for (const char letter : shown) cell.append(letter == '"' ? 2 : 1, letter);
    return shown.find_first_of(",;\"") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace sparcap::tool
