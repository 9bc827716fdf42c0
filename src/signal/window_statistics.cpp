#include "../math/bits.hpp"

#include "sparcap/signal/window_statistics.hpp"

#include <algorithm>

#include "sparcap/math/elementary.hpp"

namespace sparcap {

void WindowStatistics::push(float sample) noexcept {
    constexpr std::uint32_t run_length = 64;
    if (detail::is_nan(sample)) return;
    if (count_ == 0) first_ = min_ = max_ = sample;
    min_ = std::min(min_, sample);
    max_ = std::max(max_, sample);
    const float difference = sample - first_;
    run_sum_ += difference;
    run_squares_ += difference * difference;
    if (++count_ % run_length != 0) return;
    sum_ += double{run_sum_};
    squares_ += double{run_squares_};
    run_sum_ = run_squares_ = 0.0F;
}

float WindowStatistics::mean() const noexcept {
    if (count_ == 0) return detail::not_a_number;
    return first_ + static_cast<float>(sum_ + double{run_sum_}) / static_cast<float>(count_);
}

float WindowStatistics::sd() const noexcept {
    if (count_ == 0) return detail::not_a_number;
    const double sum = sum_ + double{run_sum_};
    const auto deviations =
        static_cast<float>(squares_ + double{run_squares_} - sum * sum / count_);
    return math::sqrt(std::max(deviations, 0.0F) / static_cast<float>(count_));
}

float WindowStatistics::min() const noexcept { return count_ == 0 ? detail::not_a_number : min_; }
float WindowStatistics::max() const noexcept { return count_ == 0 ? detail::not_a_number : max_; }

}  // namespace sparcap
