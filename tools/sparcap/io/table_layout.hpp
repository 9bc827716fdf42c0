#pragma once
#include <cstddef>
#include <string>
#include <vector>

#include "io/line_reader.hpp"
#include "io/load_file.hpp"

namespace sparcap::tool {

/// Where a delimited file has its cells, its header and its rows.
struct TableLayout {
    char separator = ',';
    std::size_t lines_before_rows = 0;
    /// One for each cell of a row. A name is empty where the file gives none.
    std::vector<Column> columns;
    /// A row with fewer cells is cut short. Remarks at the end of a row are optional.
    std::size_t fewest_cells = 0;
};

/// Works the layout out from the first lines. Throws InputError where it is ambiguous.
TableLayout detect_layout(LineReader& lines, const ReadOptions& options);

}  // namespace sparcap::tool
