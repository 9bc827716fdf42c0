#pragma once
#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "monitor/plan.hpp"

namespace sparcap::tool {

/// What a controller would do with a record: the calls of the C API.
class SampleSink {
public:
    virtual ~SampleSink() = default;
    /// `count` rows, each with one value for each input.
    virtual void steps(const float* rows, std::size_t count) = 0;
    virtual void gap(std::uint64_t missing_samples) = 0;
    virtual void set_mode(std::uint32_t mode) = 0;
    virtual void set_time(double seconds) = 0;
};

/// What the desk remembers of the files behind a state.
struct Provenance {
    /// Of each file's start time and first rows: they tell a record that comes a second time.
    std::vector<std::uint64_t> fingerprints;
    /// By channel: the unit of the first file, where the configuration gives none.
    std::map<std::string, std::string> units;
    /// On the last file's own clock.
    double last_start_s = std::numeric_limits<double>::quiet_NaN();
    double last_end_s = std::numeric_limits<double>::quiet_NaN();
    /// From that clock to the record's, which does not start anew with each simulation.
    double clock_offset_s = 0.0;
};

/// Whether a time is a date, and not the clock of a simulation.
inline bool is_utc(double seconds) { return seconds > 3e8; }
/// A date, or else seconds.
std::string time_text(double seconds);

struct FeedOptions {
    std::vector<std::string> files;
    ReadOptions reading;
    bool allow_overlap = false;
};

/// Streams the files, as consecutive parts of one record, and returns the warnings.
std::vector<std::string> feed_files(const MonitorPlan& plan, const FeedOptions& options,
                                    Provenance& provenance, SampleSink& sink);

}  // namespace sparcap::tool
