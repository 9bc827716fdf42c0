#include "io/table.hpp"

#include <algorithm>
#include <limits>

#include "io/buffered_load_file.hpp"
#include "io/column_label.hpp"
#include "io/delimited_reader.hpp"
#include "io/error.hpp"
#include "io/time_column.hpp"

namespace sparcap::tool {
namespace {

class TextTableFile final : public TableFile {
public:
    TextTableFile(const std::string& path, const ReadOptions& options)
        : rows_(InputFile(path), options) {
        const std::optional<TimePlaces> time = find_time_places(rows_);
        for (const std::size_t place : rows_.data_places()) {
            if (time && time->main == place) time_column_ = columns_.size();
            columns_.push_back(rows_.columns()[place]);
        }
        rows_.rewind_for_good();
    }

    const std::string& name() const override { return rows_.name(); }
    const std::vector<Column>& columns() const override { return columns_; }
    std::optional<std::size_t> time_column() const override { return time_column_; }
    std::vector<std::string> warnings() const override { return rows_.warnings(); }

    void select(const std::vector<std::size_t>& indices) override {
        selected_.clear();
        for (const std::size_t index : indices) selected_.push_back(&columns_.at(index));
        capacity_ = rows_per_block(indices.size());
        values_.assign(indices.size() * capacity_, std::numeric_limits<double>::quiet_NaN());
    }

    bool read(TableBlock& block) override {
        lines_.clear();
        while (lines_.size() < capacity_ && rows_.next()) {
            for (std::size_t i = 0; i < selected_.size(); ++i) {
                if (!selected_[i]->fault.empty()) continue;
                values_[i * capacity_ + lines_.size()] = rows_.number(selected_[i]->number - 1);
            }
            lines_.push_back(rows_.line());
        }
        block.rows = lines_.size();
        block.lines = lines_.data();
        block.columns.resize(selected_.size());
        for (std::size_t i = 0; i < selected_.size(); ++i)
            block.columns[i] = &values_[i * capacity_];
        return block.rows > 0;
    }

private:
    DelimitedReader rows_;
    std::vector<Column> columns_;
    std::optional<std::size_t> time_column_;
    std::vector<const Column*> selected_;
    std::size_t capacity_ = rows_per_block(0);
    std::vector<double> values_;
    std::vector<std::size_t> lines_;
};

}  // namespace

double Table::number(std::size_t row, std::size_t column) const {
    const std::string& cell = rows.at(row).at(column);
    double value = 0;
    if (!parse_number(cell, style, value)) {
        fail("{}: line {}, column '{}': {}", name, lines[row], header[column],
             why_not_a_number(cell, style));
    }
    return value;
}

std::optional<std::size_t> Table::find(const std::string& column_name) const {
    const std::vector<std::size_t> matches = matches_of_label(column_name, header, units);
    if (matches.size() > 1)
        fail("{}: {} columns are named '{}'", name, matches.size(), column_name);
    if (matches.empty()) return std::nullopt;
    return matches.front();
}

Table read_table(const std::string& path, const ReadOptions& options) {
    constexpr std::size_t most_bytes = 16 << 20;
    constexpr std::size_t most_cells = 4'000'000;
    DelimitedReader rows(InputFile(path), options);
    Table table;
    table.name = path;
    table.style = rows.style();
    for (const std::size_t place : rows.data_places()) {
        table.header.push_back(rows.columns()[place].name);
        table.units.push_back(rows.columns()[place].unit);
    }
    for (rows.rewind_for_good(); rows.next();) {
        if (rows.bytes_read() > most_bytes ||
            table.rows.size() * table.header.size() > most_cells) {
            fail("{}: is larger than the limit of {} MB or {} cells for this kind of table", path,
                 most_bytes >> 20, most_cells);
        }
        std::vector<std::string>& row = table.rows.emplace_back();
        for (const std::size_t place : rows.data_places())
            row.push_back(cell_text(rows.cell(place)));
        table.lines.push_back(rows.line());
    }
    table.warnings = rows.warnings();
    return table;
}

std::unique_ptr<TableFile> open_table(const std::string& path, const ReadOptions& options) {
    return std::make_unique<TextTableFile>(path, options);
}

std::size_t find_column(const TableFile& file, const std::string& name) {
    return find_among(file.columns(), file.name(), name);
}

}  // namespace sparcap::tool
