#include "io/buffered_load_file.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/error.hpp"

namespace sparcap::tool {

namespace {

constexpr std::size_t cache_line = 64;

/// The next start of a cache line: a vector that straddles two is slower to load and to store.
template <typename Sample>
Sample* aligned(Sample* samples) {
    return samples + -reinterpret_cast<std::uintptr_t>(samples) % cache_line / sizeof(Sample);
}

}  // namespace

std::size_t rows_per_block(std::size_t columns) {
    constexpr std::size_t most_samples = 1 << 19;
    // Not a power of two, which would put every column in the same cache sets.
    constexpr std::size_t most_rows = 4080;
    constexpr std::size_t fewest_rows = 16;
    const std::size_t rows = most_samples / std::max<std::size_t>(columns, 1);
    return std::clamp(rows / fewest_rows * fewest_rows, fewest_rows, most_rows);
}

BufferedLoadFile::BufferedLoadFile(std::string name, ReadOptions options)
    : name_(std::move(name)), options_(std::move(options)) {}

void BufferedLoadFile::select(const std::vector<std::size_t>& indices) {
    selected_ = indices.size();
    capacity_ = rows_per_block(selected_);
    samples_.assign(selected_ * capacity_ + cache_line / sizeof(float),
                    std::numeric_limits<float>::quiet_NaN());
    targets_.clear();
    for (std::size_t i = 0; i < selected_; ++i) {
        const Column& column = columns_.at(indices[i]);
        if (column.fault.empty())
            targets_.push_back({column.number - 1, aligned(samples_.data()) + i * capacity_});
    }
}

void BufferedLoadFile::warn_that_all_is_skipped() {
    warn(fmt::format("--skip {:g} leaves no rows", options_.skip_s));
}

void BufferedLoadFile::check_rate(double own_step_s) const {
    if (!options_.rate_hz || own_step_s == 0) return;
    if (std::abs(*options_.rate_hz * own_step_s - 1) > 1e-3) {
        fail("{}: its time axis gives {:g} Hz, but {} is {:g} Hz", name_, 1 / own_step_s,
             options_.rate_source, *options_.rate_hz);
    }
}

void BufferedLoadFile::deliver(std::size_t first, std::size_t rows, std::uint64_t missing_before,
                               Block& block) const {
    block.rows = rows;
    block.missing_before = missing_before;
    block.columns.resize(selected_);
    for (std::size_t i = 0; i < selected_; ++i)
        block.columns[i] = aligned(samples_.data()) + i * capacity_ + first;
}

void EvenLoadFile::set_time_axis(double first_s, double step, std::uint64_t rows) {
    const bool has_step = std::isnormal(step) && step > 0;
    if (!std::isfinite(first_s) || (rows > 1 && !has_step)) {
        fail("{}: its time axis is damaged: it starts at {:g} s with a step of {:g} s", name(),
             first_s, step);
    }
    rows_ = rows;
    step_s_ = has_step ? step : options().rate_hz ? 1 / options().rate_hz.value_or(1) : 0.0;
    check_rate(step_s_);
    if (options().skip_s > 0 && rows > 0) {
        const double skipped =
            step_s_ > 0 ? std::ceil(options().skip_s / step_s_ - skip_tolerance) : 1.0;
        next_row_ = static_cast<std::uint64_t>(std::clamp(skipped, 0.0, static_cast<double>(rows)));
        if (next_row_ == rows) warn_that_all_is_skipped();
    }
    start_s_ = first_s + static_cast<double>(next_row_) * step_s_;
}

bool EvenLoadFile::read(Block& block) {
    const std::size_t count = std::min<std::uint64_t>(capacity(), rows_ - next_row_);
    const std::size_t rows = count == 0 ? 0 : decode(next_row_, count);
    next_row_ += count;
    deliver(0, rows, 0, block);
    return rows > 0;
}

}  // namespace sparcap::tool
