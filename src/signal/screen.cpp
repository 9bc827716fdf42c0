#include "screen_inline.hpp"

#include <algorithm>

#include "../math/bits.hpp"

namespace sparcap {

Status Screen::init(const Settings& settings) noexcept {
    if (!(settings.low < settings.high)) return Status::bad_argument;
    *this = Screen();
    settings_ = settings;
    settings_.low = std::max(settings.low, -largest);
    settings_.high = std::min(settings.high, largest);
    return Status::ok;
}

bool Screen::accept(float sample) noexcept { return accept_inline(sample); }

bool Screen::accept_unusual(float sample) noexcept {
    if (!(sample >= settings_.low && sample <= settings_.high)) {
        ++(detail::is_finite(sample) ? counters_.implausible : counters_.not_finite);
        last_ = Screen().last_;
        repeats_ = 0;
        return false;
    }
    if (repeats_ != UINT32_MAX) ++repeats_;
    if (!is_stuck(repeats_)) return true;
    ++counters_.stuck;
    return !settings_.drop_stuck;
}

bool Screen::is_stuck(std::uint64_t repeats) const noexcept {
    return settings_.stuck_after != 0 && repeats >= settings_.stuck_after;
}

bool Screen::accept_all(const float* samples, std::uint32_t count, float least,
                        float most) noexcept {
    if (!(least >= settings_.low && most <= settings_.high)) return false;
    const auto run_length = [](const float* from, const float* to, float value) {
        return std::find_if(from, to, [=](float sample) { return sample != value; }) - from;
    };
    const float* const end = samples + count;
    if (least == most) {
        // A run that starts in this block is left to accept().
        const std::uint64_t repeats = std::uint64_t{repeats_} + count;
        if (least != last_ || is_stuck(repeats)) return false;
        repeats_ = static_cast<std::uint32_t>(std::min<std::uint64_t>(repeats, UINT32_MAX));
        return true;
    }
    if (is_stuck(std::uint64_t{repeats_} + run_length(samples, end, last_))) return false;
    if (is_stuck(count)) {
        // Any run that is long enough covers a whole stride.
        const std::uint32_t stride = std::max(settings_.stuck_after / 2, std::uint32_t{1});
        for (std::uint32_t i = 0; i + stride < count; i += stride) {
            const float* const stop = samples + i + stride + 1;
            if (samples + i + run_length(samples + i, stop, samples[i]) == stop) return false;
        }
    }
    last_ = end[-1];
    repeats_ = 0;
    while (samples[count - 2 - repeats_] == last_) ++repeats_;
    return true;
}

bool Screen::stale() const noexcept { return last_ > largest || is_stuck(repeats_); }

std::uint64_t Screen::rejected() const noexcept {
    return counters_.not_finite + counters_.implausible +
           (settings_.drop_stuck ? counters_.stuck : 0);
}

}  // namespace sparcap
