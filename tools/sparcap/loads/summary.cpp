#include "loads/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "sparcap/signal/screen.hpp"

namespace sparcap::tool::loads {
namespace {

/// Sums differences from the first sample, so that a large mean does not swamp the scatter.
class Moments {
public:
    void add(const float* samples, std::size_t count) {
        Moments local = *this;  // Stays in registers.
        for (std::size_t i = 0; i < count; ++i) local.add(samples[i]);
        *this = local;
    }

    void describe(std::uint64_t samples, ChannelSummary& channel) const {
        channel.invalid_samples = samples - count_;
        if (count_ == 0) return;
        const auto count = static_cast<double>(count_);
        channel.min = min_;
        channel.max = max_;
        channel.mean = first_ + sum_ / count;
        channel.sd = std::sqrt(std::max(squares_ - sum_ * sum_ / count, 0.0) / count);
    }

private:
    void add(float sample) {
        if (!(std::fabs(sample) <= Screen::largest)) return;
        if (count_++ == 0) first_ = min_ = max_ = sample;
        min_ = std::min(min_, sample);
        max_ = std::max(max_, sample);
        const double difference = sample - first_;
        sum_ += difference;
        squares_ += difference * difference;
    }

    std::uint64_t count_ = 0;
    float min_ = 0.0F;
    float max_ = 0.0F;
    double first_ = 0.0;
    double sum_ = 0.0;
    double squares_ = 0.0;
};

}  // namespace

std::vector<NamedColumn> find_columns(const LoadFile& file, const std::vector<std::string>& names) {
    std::vector<NamedColumn> found;
    std::set<std::size_t> seen;
    for (const std::string& name : names) {
        const std::size_t index = find_column(file, name);
        if (seen.insert(index).second) found.push_back({index, name});
    }
    return found;
}

std::vector<bool> columns_needing_numbers(const std::vector<Column>& columns) {
    std::map<std::string, std::size_t> uses;
    for (const Column& column : columns) ++uses[column.name];
    std::vector<bool> needs;
    needs.reserve(columns.size());
    for (const Column& column : columns) {
        needs.push_back(uses[column.name] > 1 || column.name.empty() || column.name[0] == '#');
    }
    return needs;
}

FileSummary summarise(const std::string& path, const std::vector<std::string>& names,
                      const ReadOptions& options) {
    const auto file = open_load_file(path, options);
    std::vector<std::size_t> indices;
    for (const auto& [index, name] : find_columns(*file, names)) indices.push_back(index);
    if (names.empty()) {
        indices.resize(file->columns().size());
        std::iota(indices.begin(), indices.end(), 0);
    }
    file->select(indices);

    FileSummary summary;
    std::vector<Moments> moments(indices.size());
    for (Block block; file->read(block); summary.samples += block.rows) {
        for (std::size_t i = 0; i < moments.size(); ++i) {
            moments[i].add(block.columns[i], block.rows);
        }
    }
    summary.file = path;
    summary.duration_s = span_s(summary.samples, file->step_s());
    if (file->step_s() > 0.0) summary.rate_hz = 1.0 / file->step_s();
    summary.warnings = file->warnings();
    const std::vector<bool> needs_number = columns_needing_numbers(file->columns());
    for (std::size_t i = 0; i < indices.size(); ++i) {
        ChannelSummary& channel = summary.channels.emplace_back();
        channel.column = file->columns()[indices[i]];
        channel.needs_number = needs_number[indices[i]];
        moments[i].describe(summary.samples, channel);
    }
    return summary;
}

}  // namespace sparcap::tool::loads
