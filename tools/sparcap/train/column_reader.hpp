#pragma once
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "io/table.hpp"

namespace sparcap::tool {

struct NamedUnit {
    std::string name;
    std::string unit;
};

/// Streams named columns of a table or of a load file. Failures throw InputError.
class ColumnReader {
public:
    /// Delimited text is read as a table, unless `as_series` or the options ask for a time axis.
    ColumnReader(const std::string& path, const ReadOptions& options, bool as_series);

    const std::string& name() const;
    const std::vector<Column>& columns() const;
    std::size_t find(const std::string& column_name) const;
    /// Where a table has what looks like time.
    std::optional<std::size_t> time_column() const;
    bool is_series() const { return series_ != nullptr; }
    /// 0 for a table, and where a lone row leaves it unknown.
    double rate_hz() const;
    /// Refuses a series at another rate. `whose` ends the sentence "... but ... is at 10 Hz".
    void require_rate(double wanted_hz, const std::string& whose) const;

    /// Chooses columns as indices into columns(), and converts each to the unit beside it where
    /// both that and the file's are known.
    void select(const std::vector<std::size_t>& indices, const std::vector<NamedUnit>& wanted);

    struct Rows {
        std::size_t count = 0;
        bool after_gap = false;
        std::vector<double> values;  ///< Row after row; NaN for an empty cell.
    };
    /// Returns false at the end.
    bool read(Rows& rows);
    std::vector<std::string> warnings() const;

private:
    std::unique_ptr<LoadFile> series_;
    std::unique_ptr<TableFile> table_;
    std::vector<double> factors_;
};

/// The nearest float, or infinity beyond their range.
float to_float(double value);

}  // namespace sparcap::tool
