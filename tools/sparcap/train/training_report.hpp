#pragma once
#include <string>
#include <vector>

#include "train/train.hpp"

namespace sparcap::tool {

void print_training(const TrainResult& result);
Json training_json(const TrainResult& result);

/// The cells of a table that the terminal and the page share.
struct TableRows {
    std::vector<std::string> header;
    std::size_t text_columns;
    std::vector<std::vector<std::string>> rows = {};
};

TableRows output_rows(const TrainResult& result);
/// Each family's best, and whatever else was kept.
TableRows candidate_rows(const OutputResult& output);

template <typename Table>
Table table_of(const TableRows& cells) {
    Table table(cells.header, cells.text_columns);
    for (const std::vector<std::string>& row : cells.rows) table.add(row);
    return table;
}

/// The worst one as a signed percentage; empty for a table's rows.
std::string del_error_text(const Errors& errors);

}  // namespace sparcap::tool
