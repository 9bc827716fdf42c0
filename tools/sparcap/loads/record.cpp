#include "loads/record.hpp"

#include <algorithm>
#include <iterator>
#include <memory>

#include "io/error.hpp"
#include "report/csv.hpp"

namespace sparcap::tool::loads {
namespace {

/// The residues of all channels. They are left uninitialised, so only what is used takes memory.
class Residues {
public:
    Residues(std::size_t channels, std::size_t each)
        : capacity_(static_cast<std::uint32_t>(
              std::clamp<std::size_t>(most_points / channels, 256, 16384))),
          points_(new float[each * channels * capacity_]) {}

    float* of(std::size_t nth) const { return &points_[nth * capacity_]; }
    std::uint32_t capacity() const { return capacity_; }

private:
    static constexpr std::size_t most_points = 1 << 22;
    std::uint32_t capacity_;
    std::unique_ptr<float[]> points_;
};

void require(Status status) {
    if (status != Status::ok) fail("the hysteresis or the S-N curve is out of range");
}

/// Lists one channel's cycles, which FatigueCounter only sums.
class CycleLister {
public:
    CycleLister(std::string row_start, const Counting& counting, float* residue,
                std::uint32_t capacity)
        : row_start_(std::move(row_start)), file_(counting.cycles) {
        require(turns_.init(counting.hysteresis));
        require(stack_.init(residue, capacity));
    }

    void push(const float* samples, std::size_t count) {
        std::string rows;
        for (std::size_t i = 0; i < count; ++i) {
            if (!screen_.accept(samples[i])) continue;
            const TurningPoints::Turn turn = turns_.push(samples[i]);
            if (turn.kind == TurningPoints::Kind::none) continue;
            stack_.push(turn.value, [&](const Cycle& cycle) { append(cycle, rows); });
        }
        file_->write(rows);
    }

    void finish() const {
        std::string rows;
        stack_.open_cycles(turns_.open(), [&](const Cycle& cycle) { append(cycle, rows); });
        file_->write(rows);
    }

private:
    void append(const Cycle& cycle, std::string& rows) const {
        fmt::format_to(std::back_inserter(rows), "{},{},{},{}\n", row_start_, cycle.range(),
                       cycle.mean(), cycle.full ? "1" : "0.5");
    }

    std::string row_start_;
    OutputFile* file_;
    Screen screen_;
    TurningPoints turns_;
    RainflowStack stack_;
};

FatigueSettings settings_of(const Counting& counting, std::size_t channel) {
    FatigueSettings settings;
    settings.hysteresis = counting.hysteresis;
    std::transform(counting.slopes.begin(), counting.slopes.end(), settings.slopes,
                   [](double m) { return static_cast<float>(m); });
    const std::optional<DamageModel>& model = counting.models[channel];
    settings.damage = model ? &*model : nullptr;
    return settings;
}

const float* converted(const float* samples, std::size_t count, double factor,
                       std::vector<float>& room) {
    if (factor == 1.0) return samples;
    room.resize(count);
    for (std::size_t i = 0; i < count; ++i) room[i] = static_cast<float>(samples[i] * factor);
    return room.data();
}

}  // namespace

Record count_record(LoadFile& file, const ChannelChoice& choice, const Counting& counting) {
    Record record;
    const std::vector<ChannelChoice::Source> sources = choice.find_in(file, record.warnings);
    const std::size_t count = sources.size();
    const Residues residues(count, counting.cycles != nullptr ? 2 : 1);
    std::vector<FatigueCounter> counters(count);
    std::vector<CycleLister> listers;
    std::vector<std::size_t> present;
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < count; ++i) {
        require(counters[i].init(settings_of(counting, i), residues.of(i), residues.capacity()));
        if (counting.cycles != nullptr) {
            listers.emplace_back(csv_cell(file.name()) + ',' + csv_cell(choice.label(i)), counting,
                                 residues.of(count + i), residues.capacity());
        }
        if (const std::optional<std::size_t> index = sources[i].index) {
            present.push_back(i);
            indices.push_back(*index);
        }
    }
    if (counting.envelopes) record.envelopes.resize(count);

    file.select(indices);
    std::uint64_t rows = 0;
    std::vector<float> room;
    for (Block block; file.read(block); rows += block.rows) {
        for (std::size_t place = 0; place < present.size(); ++place) {
            const std::size_t i = present[place];
            const float* const samples =
                converted(block.columns[place], block.rows, sources[i].factor, room);
            counters[i].push(samples, block.rows);
            if (counting.envelopes) record.envelopes[i].add(samples, block.rows);
            if (!listers.empty()) listers[i].push(samples, block.rows);
        }
    }
    for (const CycleLister& lister : listers) lister.finish();

    record.file = file.name();
    record.step_s = file.step_s();
    record.duration_s = span_s(rows, record.step_s);
    for (const FatigueCounter& counter : counters) {
        record.channels.push_back(
            totals_of(counter, counting.slopes, record.step_s, counting.neq, counting.spectra));
    }
    const std::vector<std::string> warnings = file.warnings();
    record.warnings.insert(record.warnings.begin(), warnings.begin(), warnings.end());
    return record;
}

}  // namespace sparcap::tool::loads
