#pragma once
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "io/number_text.hpp"

namespace sparcap::tool {

/// A small table with text cells, held whole. Unnamed columns are called "column1" and so on.
struct Table {
    std::string name;  ///< The path as given.
    std::vector<std::string> header, units;
    std::vector<std::vector<std::string>> rows;  ///< Each as long as the header.
    std::vector<std::size_t> lines;              ///< Where each row is in the file, from 1.
    std::vector<std::string> warnings;
    NumberStyle style;

    /// NaN for an empty cell or a mark such as NA. Throws InputError, naming the place, for text.
    double number(std::size_t row, std::size_t column) const;
    /// Letter case counts only where it has to. Throws InputError if the name is repeated.
    std::optional<std::size_t> find(const std::string& column_name) const;
};

/// Reads delimited text of up to 16 MB, in every form that open_load_file() accepts.
Table read_table(const std::string& path, const ReadOptions& options = {});

/// Consecutive rows of the selected columns; valid until the next read().
struct TableBlock {
    std::size_t rows = 0;
    std::vector<const double*> columns;  ///< In the order selected.
    const std::size_t* lines = nullptr;  ///< Where each row is in the file, from 1.
};

/// A table of numbers, streamed like a LoadFile but in double precision and with no time axis.
class TableFile {
public:
    virtual ~TableFile() = default;

    virtual const std::string& name() const = 0;
    /// Every column but an index. Those of text, timestamps included, have a fault.
    virtual const std::vector<Column>& columns() const = 0;
    /// The index in columns() of what open_load_file() would take as time, if anything.
    virtual std::optional<std::size_t> time_column() const = 0;
    /// Chooses what read() delivers, as indices into columns(). Call it once, before read().
    virtual void select(const std::vector<std::size_t>& indices) = 0;
    /// Returns false at the end. A missing value is NaN.
    virtual bool read(TableBlock& block) = 0;
    /// Complete once read() has returned false.
    virtual std::vector<std::string> warnings() const = 0;
};

/// Opens delimited text of any length. Of the options, only `decimal` matters.
std::unique_ptr<TableFile> open_table(const std::string& path, const ReadOptions& options = {});

/// As find_column() for a load file.
std::size_t find_column(const TableFile& file, const std::string& name);

}  // namespace sparcap::tool
