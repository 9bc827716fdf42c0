#include "train/dataset.hpp"

#include <algorithm>
#include <filesystem>

#include "io/error.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t most_values = 50'000'000;

bool contains(const std::vector<std::size_t>& indices, std::size_t index) {
    return std::find(indices.begin(), indices.end(), index) != indices.end();
}

std::vector<std::size_t> other_columns(const ColumnReader& file,
                                       const std::vector<std::size_t>& outputs, Dataset& data) {
    std::vector<std::size_t> others;
    for (std::size_t i = 0; i < file.columns().size(); ++i) {
        const Column& column = file.columns()[i];
        if (contains(outputs, i)) continue;
        if (column.fault.empty()) {
            // A model finds its inputs by name, so this refuses a name that two columns have.
            others.push_back(file.find(column.name));
        } else {
            data.warnings.push_back(fmt::format("{}: column '{}' is not an input, because {}",
                                                file.name(), column.name, column.fault));
        }
    }
    if (others.empty()) fail("{}: no column of numbers is left to be an input", file.name());
    return others;
}

/// Names the dataset's columns after the first file's. Returns their indices, inputs first.
std::vector<std::size_t> choose_columns(const ColumnReader& file, const DataRequest& request,
                                        Dataset& data) {
    std::vector<std::size_t> outputs;
    std::vector<std::size_t> inputs;
    const auto add = [&](const std::string& name, std::vector<std::size_t>& to) {
        const std::size_t index = file.find(name);
        if (contains(outputs, index) || contains(inputs, index)) {
            fail("{}: column '{}' is named twice among --input and --output", file.name(), name);
        }
        to.push_back(index);
    };
    for (const std::string& name : request.outputs) add(name, outputs);
    for (const std::string& name : request.inputs) add(name, inputs);
    if (inputs.empty()) inputs = other_columns(file, outputs, data);
    const auto label = [&](std::size_t i) {
        return NamedUnit{file.columns()[i].name, file.columns()[i].unit};
    };
    for (const std::size_t index : inputs) data.inputs.push_back(label(index));
    for (const std::size_t index : outputs) data.outputs.push_back(label(index));
    inputs.insert(inputs.end(), outputs.begin(), outputs.end());
    return inputs;
}

/// A table's time column that only ever rises is the axis of a series, and no input.
void drop_time_axis(Dataset& data, std::size_t column, std::size_t rows_of_first_file) {
    for (std::size_t i = 1; i < rows_of_first_file; ++i) {
        if (!(data.row(i)[column] > data.row(i - 1)[column])) return;
    }
    data.warnings.push_back(fmt::format(
        "{}: column '{}' is taken as the time axis; name it with --input if it is an input",
        data.name, data.inputs[column].name));
    std::size_t kept = 0;
    for (std::size_t i = 0; i < data.values.size(); ++i) {
        if (i % data.width() != column) data.values[kept++] = data.values[i];
    }
    data.values.resize(kept);
    data.inputs.erase(data.inputs.begin() + static_cast<std::ptrdiff_t>(column));
}

void check_count(std::size_t values, const ColumnReader& file) {
    if (values > most_values) {
        fail("{}: training takes at most {} values; give fewer files, or fewer --input columns",
             file.name(), most_values);
    }
}

/// Counts the rows of large files first, which is far quicker than holding them only to refuse.
void check_count_ahead(const DataRequest& request, const Dataset& data) {
    std::uintmax_t bytes = 0;
    for (const std::string& path : request.paths) {
        std::error_code is_a_stream;
        bytes += std::filesystem::file_size(path, is_a_stream);
        if (is_a_stream) return;
    }
    if (bytes <= most_values) return;
    std::size_t count = 0;
    for (const std::string& path : request.paths) {
        ColumnReader file(path, request.read, request.at_one_rate);
        file.select({file.find(data.outputs.front().name)}, {data.outputs.front()});
        for (ColumnReader::Rows rows; file.read(rows);) {
            count += rows.count;
            check_count(count * data.width(), file);
        }
    }
}

void append_rows(ColumnReader& file, std::size_t file_number, Dataset& data) {
    data.records.push_back({data.rows(), file_number});
    for (ColumnReader::Rows rows; file.read(rows);) {
        if (rows.after_gap) data.records.push_back({data.rows(), file_number});
        check_count(data.values.size() + rows.values.size(), file);
        data.values.insert(data.values.end(), rows.values.begin(), rows.values.end());
    }
    for (const std::string& warning : file.warnings()) data.warnings.push_back(warning);
}

}  // namespace

Dataset read_dataset(const DataRequest& request) {
    Dataset data;
    bool series = false;
    std::optional<std::size_t> time_input;
    for (std::size_t number = 0; number < request.paths.size(); ++number) {
        ColumnReader file(request.paths[number], request.read, request.at_one_rate);
        std::vector<std::size_t> indices;
        if (number == 0) {
            data.name = file.name();
            indices = choose_columns(file, request, data);
            check_count_ahead(request, data);
            for (std::size_t i = 0; request.inputs.empty() && i < data.inputs.size(); ++i) {
                if (indices[i] == file.time_column() && data.inputs.size() > 1) time_input = i;
            }
        }
        std::vector<NamedUnit> wanted = data.inputs;
        wanted.insert(wanted.end(), data.outputs.begin(), data.outputs.end());
        while (indices.size() < wanted.size()) {
            indices.push_back(file.find(wanted[indices.size()].name));
        }
        file.select(indices, wanted);
        append_rows(file, number, data);
        series = series || file.is_series();
        if (number == 0) data.rate_hz = file.rate_hz();
        if (request.at_one_rate) {
            if (data.rate_hz == 0.0) fail("{}: too short to tell its sample rate", data.name);
            file.require_rate(data.rate_hz, data.name);
        }
    }
    const std::size_t input_count = data.inputs.size();
    if (time_input) {
        drop_time_axis(data, *time_input,
                       data.records.size() > 1 ? data.records[1].first_row : data.rows());
    }
    if (!series && data.inputs.size() == input_count) data.records.clear();
    return data;
}

}  // namespace sparcap::tool
