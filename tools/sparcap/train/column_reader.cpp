#include "train/column_reader.hpp"

#include <cfloat>
#include <cmath>
#include <filesystem>

#include "io/error.hpp"
#include "io/formats.hpp"
#include "io/names.hpp"
#include "report/terminal.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool {
namespace {

bool is_solver_output(const std::string& path) {
    const std::string extension = lower_case(std::filesystem::path(path).extension().string());
    return extension == ".outb" || extension == ".out" || extension == ".sel" ||
           (extension == ".dat" && sibling_of(path, "sel"));
}

template <typename AnyBlock>
void interleave(const AnyBlock& block, const std::vector<double>& factors,
                ColumnReader::Rows& rows) {
    rows.count = block.rows;
    rows.values.resize(block.rows * factors.size());
    for (std::size_t c = 0; c < factors.size(); ++c) {
        for (std::size_t i = 0; i < block.rows; ++i) {
            rows.values[i * factors.size() + c] = block.columns[c][i] * factors[c];
        }
    }
}

}  // namespace

ColumnReader::ColumnReader(const std::string& path, const ReadOptions& options, bool as_series) {
    if (as_series || options.rate_hz || options.skip_s > 0.0 || is_solver_output(path)) {
        series_ = open_load_file(path, options);
    } else {
        table_ = open_table(path, options);
    }
}

const std::string& ColumnReader::name() const { return series_ ? series_->name() : table_->name(); }

const std::vector<Column>& ColumnReader::columns() const {
    return series_ ? series_->columns() : table_->columns();
}

std::size_t ColumnReader::find(const std::string& column_name) const {
    return series_ ? find_column(*series_, column_name) : find_column(*table_, column_name);
}

std::optional<std::size_t> ColumnReader::time_column() const {
    return series_ ? std::nullopt : table_->time_column();
}

double ColumnReader::rate_hz() const {
    return series_ && series_->step_s() > 0.0 ? 1.0 / series_->step_s() : 0.0;
}

void ColumnReader::require_rate(double wanted_hz, const std::string& whose) const {
    if (rate_hz() > 0.0 && std::abs(rate_hz() / wanted_hz - 1.0) > 1e-3) {
        fail("{}: sampled at {} Hz, but {} is at {} Hz; a model with memory needs one rate", name(),
             rounded(rate_hz(), 5), whose, rounded(wanted_hz, 5));
    }
}

void ColumnReader::select(const std::vector<std::size_t>& indices,
                          const std::vector<NamedUnit>& wanted) {
    for (std::size_t i = 0; i < indices.size(); ++i) {
        const Column& column = columns()[indices[i]];
        const bool both_known = !column.unit.empty() && !wanted[i].unit.empty();
        factors_.push_back(both_known ? unit_factor(column.unit.c_str(), wanted[i].unit.c_str())
                                      : 1.0);
        if (factors_.back() == 0.0) {
            fail("{}: column '{}' is in {}, which does not convert to the model's {}", name(),
                 column.name, column.unit, wanted[i].unit);
        }
    }
    series_ ? series_->select(indices) : table_->select(indices);
}

bool ColumnReader::read(Rows& rows) {
    if (series_) {
        Block block;
        if (!series_->read(block)) return false;
        rows.after_gap = block.missing_before > 0;
        interleave(block, factors_, rows);
    } else {
        TableBlock block;
        if (!table_->read(block)) return false;
        interleave(block, factors_, rows);
    }
    return true;
}

std::vector<std::string> ColumnReader::warnings() const {
    return series_ ? series_->warnings() : table_->warnings();
}

float to_float(double value) {
    return std::abs(value) > FLT_MAX ? HUGE_VALF : static_cast<float>(value);
}

}  // namespace sparcap::tool
