#include "monitor/feed.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <ctime>

#include "io/error.hpp"
#include "report/terminal.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool {
namespace {

constexpr std::uint64_t fingerprint_rows = 1024;
constexpr std::size_t most_fingerprints = 1 << 16;
constexpr const char* overlap_hint = "--allow-overlap counts it all the same";

class Fingerprint {
public:
    template <typename Number>
    void add(Number number) {
        const double wide = std::isnan(number) ? std::numeric_limits<double>::max() : number;
        std::uint64_t bits = 0;
        std::memcpy(&bits, &wide, sizeof bits);
        hash_ = (hash_ ^ bits) * 0x9E3779B97F4A7C15U;
        hash_ ^= hash_ >> 32;
    }
    std::uint64_t value() const { return hash_; }

private:
    std::uint64_t hash_ = 1;
};

class FileFeed {
public:
    FileFeed(const MonitorPlan& plan, const FeedOptions& options, const std::string& path,
             Provenance& provenance, SampleSink& sink)
        : plan_(plan), options_(options), provenance_(provenance), sink_(sink) {
        ReadOptions reading = options.reading;
        const double rate = plan.settings.sample_rate;
        if (std::abs(reading.rate_hz.value_or(rate) / rate - 1) > 1e-3) {
            fail("--rate is {:g} Hz, but sample_rate in {} is {:g} Hz", reading.rate_hz.value_or(0),
                 plan.source, rate);
        }
        reading.rate_hz = rate;
        reading.rate_source = "sample_rate in " + plan.source;
        file_ = open_load_file(path, reading);
    }

    std::vector<std::string> run() {
        select_columns();
        std::uint64_t ticks = 0;  // Rows, and the rows left out between them.
        for (Block block; file_->read(block);) {
            if (ticks == 0) {
                join_record();
            } else if (block.missing_before > 0) {
                sink_.gap(block.missing_before);
                ticks += block.missing_before;
            }
            pass_on(block);
            ticks += block.rows;
        }
        if (ticks == 0) warnings_.push_back(file_->name() + ": it has no rows");
        if (ticks > 0) close_record(ticks);
        for (const std::string& warning : file_->warnings()) warnings_.push_back(warning);
        return warnings_;
    }

private:
    void select_columns() {
        std::vector<std::size_t> indices;
        for (std::size_t i = 0; i < plan_.input_count(); ++i) {
            indices.push_back(find_column(*file_, plan_.channels[i].column));
            factors_.push_back(factor_for(plan_.channels[i], file_->columns()[indices.back()]));
        }
        if (!plan_.mode_column.empty()) indices.push_back(find_column(*file_, plan_.mode_column));
        file_->select(indices);
    }

    double factor_for(const MonitorPlan::Channel& channel, const Column& column) {
        if (column.unit.empty()) return 1.0;
        const bool configured = !channel.input_unit.empty();
        const std::string& unit =
            configured ? channel.input_unit
                       : provenance_.units.emplace(channel.name, column.unit).first->second;
        const double factor = unit_factor(column.unit.c_str(), unit.c_str());
        if (factor == 0) {
            fail("{}: '{}' is in '{}', which does not convert to the unit '{}' of {}",
                 file_->name(), column.name, column.unit, unit,
                 configured ? plan_.source : "the earlier files");
        }
        return factor;
    }

    /// A later start is a gap. The same start again is another simulation, which simply follows.
    void join_record() {
        const double start = file_->start_s();
        const double rate = plan_.settings.sample_rate;
        const double missing = std::round((start - provenance_.last_end_s) * rate) - 1;
        if (missing >= 1) {
            sink_.gap(static_cast<std::uint64_t>(std::min(missing, 1e18)));
            warnings_.push_back(fmt::format("{}: a gap of {} before it is not counted as time",
                                            file_->name(), duration_text(missing / rate)));
        } else if (missing < -1) {
            const bool restarts = !is_utc(start) && start <= provenance_.last_start_s;
            if (!restarts && !options_.allow_overlap) {
                fail("{}: it starts at {}, but the record already runs to {}; {}", file_->name(),
                     time_text(start), time_text(provenance_.last_end_s), overlap_hint);
            }
            provenance_.clock_offset_s += provenance_.last_end_s + 1 / rate - start;
        }
        sink_.set_time(start + provenance_.clock_offset_s);
        fingerprint_.add(start);
    }

    void pass_on(const Block& block) {
        const std::size_t inputs = factors_.size();
        rows_.resize(block.rows * inputs);
        for (std::size_t i = 0; i < inputs; ++i) {
            for (std::size_t row = 0; row < block.rows; ++row) {
                const double value = double{block.columns[i][row]} * factors_[i];
                rows_[row * inputs + i] = static_cast<float>(std::clamp(value, -3e38, 3e38));
                if (std::isinf(value)) rows_[row * inputs + i] = block.columns[i][row];
            }
        }
        for (std::size_t i = 0; i < rows_.size() && hashed_ < fingerprint_rows * inputs;
             ++hashed_) {
            fingerprint_.add(rows_[i++]);
        }

        std::size_t first = 0;
        for (std::size_t row = 0; !plan_.mode_column.empty() && row < block.rows; ++row) {
            const float mode = block.columns[inputs][row];
            if (std::isnan(mode) || mode == mode_) continue;
            check_mode(mode, rows_read_ + row + 1);
            sink_.steps(rows_.data() + first * inputs, row - first);
            sink_.set_mode(static_cast<std::uint32_t>(mode));
            first = row;
            mode_ = mode;
        }
        sink_.steps(rows_.data() + first * inputs, block.rows - first);
        rows_read_ += block.rows;
    }

    void check_mode(float mode, std::uint64_t row) const {
        const auto modes = static_cast<float>(plan_.extremes.modes);
        if (mode >= 0 && mode < modes && mode == std::floor(mode)) return;
        fail("{}: sample {} of '{}' is {:g}, but the modes are the whole numbers from 0 to {:g}",
             file_->name(), row, plan_.mode_column, mode, modes - 1);
    }

    void close_record(std::uint64_t ticks) {
        std::vector<std::uint64_t>& seen = provenance_.fingerprints;
        if (std::count(seen.begin(), seen.end(), fingerprint_.value()) > 0 &&
            !options_.allow_overlap) {
            fail("{}: this record has been counted already; {}", file_->name(), overlap_hint);
        }
        if (seen.size() >= most_fingerprints) seen.erase(seen.begin());
        seen.push_back(fingerprint_.value());
        provenance_.last_start_s = file_->start_s();
        provenance_.last_end_s =
            file_->start_s() + static_cast<double>(ticks - 1) * file_->step_s();
    }

    const MonitorPlan& plan_;
    const FeedOptions& options_;
    Provenance& provenance_;
    SampleSink& sink_;
    std::unique_ptr<LoadFile> file_;
    std::vector<double> factors_;
    std::vector<float> rows_;
    std::vector<std::string> warnings_;
    Fingerprint fingerprint_;
    std::uint64_t hashed_ = 0;
    std::uint64_t rows_read_ = 0;
    float mode_ = std::numeric_limits<float>::quiet_NaN();
};

}  // namespace

std::string time_text(double seconds) {
    std::tm date{};
    const auto whole = static_cast<std::time_t>(is_utc(seconds) ? std::min(seconds, 2e11) : 0);
    char text[32];
    if (!is_utc(seconds) || gmtime_r(&whole, &date) == nullptr) return rounded(seconds, 8) + " s";
    return {text, std::strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S UTC", &date)};
}

std::vector<std::string> feed_files(const MonitorPlan& plan, const FeedOptions& options,
                                    Provenance& provenance, SampleSink& sink) {
    std::vector<std::string> warnings;
    for (const std::string& path : options.files) {
        show_progress(path);
        const std::vector<std::string> more = FileFeed(plan, options, path, provenance, sink).run();
        warnings.insert(warnings.end(), more.begin(), more.end());
    }
    show_progress("");
    return warnings;
}

}  // namespace sparcap::tool
