#pragma once
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "extremes/spool.hpp"
#include "io/load_file.hpp"
#include "loads/channel_choice.hpp"

namespace sparcap::tool::extremes {

/// What a pass over the records is told.
class RowSink {
public:
    virtual ~RowSink() = default;
    virtual void start_file(std::size_t file, double step_s) = 0;
    virtual void gap(std::uint64_t missing_rows) = 0;
    /// `count` rows, each with a value for each channel; NaN where the file lacks one.
    virtual void rows(const float* values, std::size_t count) = 0;
    virtual void end_file() = 0;
};

/// The load files of an analysis, in the channels and the units of the first.
class Records {
public:
    /// Only with `two_passes` may stream() be called twice.
    Records(const std::vector<std::string>& paths, ReadOptions options, bool two_passes);

    /// Valid until stream() is called.
    const LoadFile& first() const { return *first_; }
    /// The shortest step of any file, or 1 s if none has two rows.
    double step_s() const { return step_s_; }

    /// Returns the files' warnings.
    std::vector<std::string> stream(const loads::ChannelChoice& choice, RowSink& sink);

private:
    ReadOptions options_;
    std::vector<std::string> paths_;
    std::vector<Spool> spools_;
    std::unique_ptr<LoadFile> first_;
    double step_s_ = 0.0;
};

}  // namespace sparcap::tool::extremes
