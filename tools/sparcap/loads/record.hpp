#pragma once
#include <optional>
#include <string>
#include <vector>

#include "io/output_file.hpp"
#include "loads/channel_choice.hpp"
#include "loads/envelope.hpp"
#include "loads/totals.hpp"

namespace sparcap::tool::loads {

/// How every record of an analysis is counted.
struct Counting {
    std::vector<double> slopes;
    float hysteresis = 0.0F;
    double neq = unknown;                            ///< See totals_of().
    std::vector<std::optional<DamageModel>> models;  ///< For each channel.
    bool spectra = false;
    bool envelopes = false;
    OutputFile* cycles = nullptr;  ///< Gets a row for each cycle.
};

constexpr const char* cycles_header = "file,channel,range,mean,count\n";

/// The fatigue of one file.
struct Record {
    std::string file;
    double duration_s = 0.0;
    double step_s = 0.0;
    std::vector<Totals> channels;
    std::vector<Envelope> envelopes;  ///< For each channel, if asked for.
    std::vector<std::string> warnings;
};

/// Streams the file through the library's counters. Throws InputError.
Record count_record(LoadFile& file, const ChannelChoice& choice, const Counting& counting);

}  // namespace sparcap::tool::loads
