#include "loads/fatigue_csv.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/csv.hpp"

namespace sparcap::tool::loads {
namespace {

template <typename Number>
std::string next_cell(Number value) {
    return std::isnan(value) ? "," : fmt::format(",{}", value);
}

std::string name_and_unit(const ChannelFatigue& channel) {
    return csv_cell(channel.label) + ',' + csv_cell(channel.column.unit);
}

}  // namespace

std::string per_file_header(const std::vector<double>& slopes) {
    std::string header = "file,channel,unit,valid_s,min,max,cycles,neq";
    for (const double m : slopes) header += fmt::format(",del_m{}", m);
    return header + ",damage\n";
}

std::string per_file_rows(const Record& record, const std::vector<ChannelFatigue>& channels,
                          const std::optional<double>& neq) {
    std::string rows;
    for (std::size_t i = 0; i < channels.size(); ++i) {
        const Totals& totals = record.channels[i];
        if (std::isnan(totals.min)) continue;
        const double cycles = neq.value_or(totals.valid_s);
        rows +=
            fmt::format("{},{},{},{},{},{},{}", csv_cell(record.file), name_and_unit(channels[i]),
                        totals.valid_s, static_cast<float>(totals.min),
                        static_cast<float>(totals.max), totals.cycles, cycles);
        for (const EquivalentCycles& sum : totals.sums) rows += next_cell(sum.del(cycles));
        rows += next_cell(totals.damage) + '\n';
    }
    return rows;
}

std::string spectrum_table(const std::vector<ChannelFatigue>& channels) {
    std::string table = "channel,unit,range_low,range_high,cycles\n";
    for (const ChannelFatigue& channel : channels) {
        for (const RangeSpectrum::Bin& bin : channel.totals.spectrum) {
            if (bin.cycles == 0.0) continue;
            table += name_and_unit(channel) + next_cell(bin.low) + next_cell(bin.high) +
                     next_cell(bin.cycles) + '\n';
        }
    }
    return table;
}

}  // namespace sparcap::tool::loads
