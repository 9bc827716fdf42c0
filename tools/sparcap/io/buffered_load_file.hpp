#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "io/load_file.hpp"

namespace sparcap::tool {

/// Rows in a block: thousands, or fewer where so many columns would take much memory.
std::size_t rows_per_block(std::size_t columns);

/// What the readers of all formats have in common: their columns, and room for one block.
class BufferedLoadFile : public LoadFile {
public:
    const std::string& name() const final { return name_; }
    const std::vector<Column>& columns() const final { return columns_; }
    void select(const std::vector<std::size_t>& indices) final;
    std::vector<std::string> warnings() const override { return warnings_; }

protected:
    /// A selected column without a fault, and the block's room for it.
    struct Target {
        std::size_t place = 0;  ///< In the file, from 0.
        float* samples = nullptr;
    };

    BufferedLoadFile(std::string name, ReadOptions options);

    const ReadOptions& options() const { return options_; }
    const std::vector<Target>& targets() const { return targets_; }
    std::size_t capacity() const { return capacity_; }

    void add_column(Column column) { columns_.push_back(std::move(column)); }
    void warn(const std::string& what) { warnings_.push_back(name_ + ": " + what); }
    void warn_that_all_is_skipped();
    /// Throws if --rate contradicts the file's own step.
    void check_rate(double own_step_s) const;
    void deliver(std::size_t first, std::size_t rows, std::uint64_t missing_before,
                 Block& block) const;

private:
    std::string name_;
    ReadOptions options_;
    std::vector<Column> columns_;
    std::vector<std::string> warnings_;
    std::vector<Target> targets_;
    std::vector<float> samples_;
    std::size_t selected_ = 0;
    std::size_t capacity_ = rows_per_block(0);
};

/// A file whose header gives its rows and its step.
class EvenLoadFile : public BufferedLoadFile {
public:
    bool read(Block& block) final;
    double step_s() const final { return step_s_; }
    double start_s() const final { return start_s_; }

protected:
    using BufferedLoadFile::BufferedLoadFile;

    void set_time_axis(double first_s, double step, std::uint64_t rows);
    std::uint64_t total_rows() const { return rows_; }
    /// Fills the targets, from row `first` of the file, which rises from call to call.
    /// Returns the rows read: `count`, unless the last row is cut.
    virtual std::size_t decode(std::uint64_t first, std::size_t count) = 0;

private:
    double start_s_ = 0.0;
    double step_s_ = 0.0;
    std::uint64_t rows_ = 0;
    std::uint64_t next_row_ = 0;
};

/// The share of a step by which a rounded time may fall short of --skip and still be kept.
constexpr double skip_tolerance = 0.01;

}  // namespace sparcap::tool
