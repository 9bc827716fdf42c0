#pragma once
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sparcap::tool {

/// One signal of a load file. All text is UTF-8.
struct Column {
    std::string name;
    std::string unit;         ///< Without brackets; empty where the file gives none.
    std::string description;  ///< HAWC2 only.
    std::size_t number = 0;   ///< Its place in the file, from 1, as in '#12'.
    std::string fault;        ///< Why it cannot be used; its samples are then NaN.
};

/// What settles a file that does not say enough about itself.
struct ReadOptions {
    std::optional<double> rate_hz;  ///< --rate: for a file with no time column.
    double skip_s = 0.0;            ///< --skip: rows less than this after the first are left out.
    std::string decimal;            ///< --decimal: "point" or "comma"; empty to detect.
    std::string date_order;         ///< --date-order: "dmy" or "mdy"; empty to detect.
    std::string rate_source = "--rate";  ///< What a message calls rate_hz.
};

/// Consecutive, evenly spaced rows of the selected columns.
struct Block {
    std::size_t rows = 0;
    std::uint64_t missing_before = 0;   ///< Rows that the time axis leaves out before this block.
    std::vector<const float*> columns;  ///< In the order selected; valid until the next read().
};

/// A time series, streamed in blocks: memory does not grow with its length.
/// Every method throws InputError on a file that it cannot read.
class LoadFile {
public:
    virtual ~LoadFile() = default;

    /// The path as given, for messages.
    virtual const std::string& name() const = 0;
    /// Every signal. Time is not among them.
    virtual const std::vector<Column>& columns() const = 0;
    /// Chooses what read() delivers, as indices into columns(). Call it once, before read().
    virtual void select(const std::vector<std::size_t>& indices) = 0;
    /// Returns false at the end. A missing value is NaN.
    virtual bool read(Block& block) = 0;

    /// Seconds between rows: a close estimate at first, and the step of the whole record, gaps
    /// left out, once read() has returned false. 0 where a lone row leaves it unknown.
    virtual double step_s() const = 0;
    /// Time of the first row delivered: the file's own seconds, or UTC seconds since 1970.
    virtual double start_s() const = 0;
    /// What was odd but readable, each naming the file. Complete once read() has returned false.
    virtual std::vector<std::string> warnings() const = 0;
};

/// Opens OpenFAST .outb or .out, HAWC2 .sel, or delimited text. "-" is standard input.
std::unique_ptr<LoadFile> open_load_file(const std::string& path, const ReadOptions& options = {});

/// The index in columns() of a name or of '#12'. Letter case counts only where it has to.
/// Throws for an unknown name (suggesting the nearest), a repeated one (listing its columns) and
/// a column with a fault.
std::size_t find_column(const LoadFile& file, const std::string& name);

}  // namespace sparcap::tool
