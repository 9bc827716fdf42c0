#include <algorithm>
#include <cmath>

#include "io/buffered_load_file.hpp"
#include "io/column_label.hpp"
#include "io/delimited_reader.hpp"
#include "io/error.hpp"
#include "io/formats.hpp"
#include "io/time_axis.hpp"
#include "io/time_column.hpp"

namespace sparcap::tool {
namespace {

class TextLoadFile final : public BufferedLoadFile {
public:
    TextLoadFile(InputFile file, const ReadOptions& read_options)
        : BufferedLoadFile(file.name(), read_options), rows_(std::move(file), read_options) {
        const std::optional<TimePlaces> places = find_time_places(rows_);
        for (const std::size_t i : rows_.data_places()) {
            if (!places || (i != places->main && i != places->clock))
                add_column(rows_.columns()[i]);
        }
        warn_of_units_in_cells();
        if (read_options.rate_hz) given_step_s_ = 1 / *read_options.rate_hz;
        if (places) {
            look_ahead(time_.emplace(rows_, *places, read_options.date_order));
        } else if (!read_options.rate_hz) {
            fail(
                "{}: has no time column; give its sampling rate with --rate HZ, or name a column "
                "'Time'",
                name());
        }
        rows_.rewind_for_good();
        start_s_ += read_options.skip_s;
    }

    bool read(Block& block) override {
        if (next_ == ready_) refill();
        if (next_ == ready_) {
            finish();
            deliver(0, 0, 0, block);
            return false;
        }
        std::size_t end = next_ + 1;
        while (end < ready_ && missing_[end] == 0) ++end;
        deliver(next_, end - next_, missing_[next_], block);
        next_ = end;
        return true;
    }

    double step_s() const override {
        const double own = finished_ ? axis_.step_s() : axis_.early_step_s();
        return own > 0 ? own : given_step_s_;
    }

    double start_s() const override { return start_s_; }

    std::vector<std::string> warnings() const override {
        std::vector<std::string> all = time_ ? time_->warnings() : std::vector<std::string>();
        for (const auto& more : {rows_.warnings(), BufferedLoadFile::warnings()}) {
            all.insert(all.end(), more.begin(), more.end());
        }
        return all;
    }

private:
    // A column of remarks is best passed over quietly, but "12 kN" was meant as a signal.
    void warn_of_units_in_cells() {
        for (const Column& column : columns()) {
            const std::string& text = rows_.surveys()[column.number - 1].first_text;
            const std::size_t unit = text.find_first_not_of("'+-.,0123456789");
            if (column.fault.empty() || unit < 2 || unit >= text.size()) continue;
            if (looks_like_unit(trim(text.substr(unit, text.size() - unit - 1)))) {
                warn(fmt::format("column '{}' cannot be used: {}; put the unit in its name",
                                 column.name, column.fault));
            }
        }
    }

    // Takes a copy of the column, so that the real one still starts from the first row.
    void look_ahead(TimeColumn time) {
        // Stamps rounded to a whole step still give the step to 0.01 % over this many rows.
        constexpr std::size_t enough_rows = 12000;
        constexpr std::size_t fewest_rows = 1000;
        constexpr std::uint64_t enough_bytes = 32 << 20;
        std::vector<double> times;
        for (rows_.rewind(); times.size() < enough_rows && rows_.next();) {
            times.push_back(time.elapsed_s(rows_));
            if (times.size() >= fewest_rows && rows_.bytes_read() > enough_bytes) break;
        }
        axis_ = TimeAxis(times);
        start_s_ = time.origin_s();
        if (times.size() > 1 && step_s() == 0) {
            fail(
                "{}: time stands still in its first {} rows; give its sampling rate with --rate HZ",
                name(), times.size());
        }
        check_rate(axis_.early_step_s());
    }

    // The last rows wait for the next call, since only those after them show whether they follow a
    // hole.
    void refill() {
        times_s_.erase(times_s_.begin(), times_s_.begin() + static_cast<std::ptrdiff_t>(ready_));
        for (const Target& target : targets())
            std::copy_n(target.samples + ready_, times_s_.size(), target.samples);
        while (!ended_ && times_s_.size() < capacity()) {
            ended_ = !rows_.next();
            if (!ended_) take_row();
        }
        next_ = 0;
        ready_ = ended_ ? times_s_.size() : times_s_.size() - TimeAxis::rows_to_catch_up;
        missing_.assign(ready_, 0);
        for (std::size_t i = 0; time_ && i < ready_; ++i)
            missing_[i] = axis_.advance(&times_s_[i], times_s_.size() - i);
    }

    void take_row() {
        const double own_s = time_ ? time_->elapsed_s(rows_) : 0.0;
        const bool has_own = axis_.early_step_s() > 0;
        const double elapsed_s = has_own ? own_s : static_cast<double>(rows_seen_) * given_step_s_;
        ++rows_seen_;
        if (!started_) {
            if (elapsed_s < options().skip_s - skip_tolerance * step_s()) return;
            start_s_ = (time_ ? time_->origin_s() : 0.0) + elapsed_s;
            started_ = true;
        }
        for (const Target& target : targets()) {
            target.samples[times_s_.size()] = static_cast<float>(rows_.number(target.place));
        }
        times_s_.push_back(own_s);
    }

    void finish() {
        if (finished_) return;
        finished_ = true;
        if (rows_seen_ > 0 && !started_) warn_that_all_is_skipped();
        check_rate(axis_.step_s());
        if (axis_.holes() > 0) {
            warn(fmt::format("its time axis leaves out {} {} in {} {}", axis_.missing_rows(),
                             axis_.missing_rows() == 1 ? "row" : "rows", axis_.holes(),
                             axis_.holes() == 1 ? "place" : "places"));
        }
        if (std::abs(axis_.step_s() - axis_.early_step_s()) > 0.01 * axis_.step_s()) {
            warn(fmt::format("its step changes: it is {:g} s at first and {:g} s on average",
                             axis_.early_step_s(), axis_.step_s()));
        }
    }

    DelimitedReader rows_;
    std::optional<TimeColumn> time_;
    TimeAxis axis_;
    double given_step_s_ = 0.0;
    double start_s_ = 0.0;
    std::vector<double> times_s_;         // Of the rows in the buffer.
    std::vector<std::uint64_t> missing_;  // Before each row that is ready.
    std::size_t next_ = 0;
    std::size_t ready_ = 0;
    std::uint64_t rows_seen_ = 0;
    bool started_ = false;
    bool ended_ = false;
    bool finished_ = false;
};

}  // namespace

std::unique_ptr<LoadFile> open_text_loads(InputFile file, const ReadOptions& options) {
    return std::make_unique<TextLoadFile>(std::move(file), options);
}

}  // namespace sparcap::tool
