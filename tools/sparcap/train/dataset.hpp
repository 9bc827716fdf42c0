#pragma once
#include <string>
#include <vector>

#include "train/column_reader.hpp"

namespace sparcap::tool {

/// What a model is trained on, in physical units.
struct Dataset {
    /// Where a stretch of consecutive rows begins: at a file's start, or after a gap.
    struct Record {
        std::size_t first_row = 0;
        std::size_t file = 0;
    };

    std::string name;  ///< For messages.
    std::vector<NamedUnit> inputs, outputs;
    /// Row after row: the inputs, then the outputs. NaN where a value is missing.
    std::vector<double> values;
    /// Empty for a table, whose rows are independent.
    std::vector<Record> records;
    double rate_hz = 0.0;  ///< Needed only for a model with memory.
    std::vector<std::string> warnings;

    std::size_t width() const { return inputs.size() + outputs.size(); }
    std::size_t rows() const { return values.size() / width(); }
    const double* row(std::size_t index) const { return &values[index * width()]; }
};

struct DataRequest {
    std::vector<std::string> paths;
    std::vector<std::string> inputs;  ///< Empty for all the other columns of the first file.
    std::vector<std::string> outputs;
    bool at_one_rate = false;  ///< The files must be time series, for a model with memory.
    ReadOptions read;
};

/// Later files are converted to the first one's units. Throws InputError.
Dataset read_dataset(const DataRequest& request);

}  // namespace sparcap::tool
