#include "../math/bits.hpp"

#include "sparcap/extremes/tail_fit.hpp"

#include <algorithm>

#include "sparcap/math/elementary.hpp"

namespace sparcap {
namespace {

// These constants were chosen on simulated records; bench/extremes.cpp measures them on others.
constexpr float tail_share = 0.3F;  // Of the events, fitted;
constexpr float most_fitted =
    2000.0F;  // but with this many, a higher cut-on gains more than it costs.
constexpr float origin_per_fall =
    2.0F;  // A Gaussian signal's origin lies so many mean excesses below
constexpr float fall_before_events =
    0.7F;  // the cut-on for each e-fold by which its rate has fallen.
constexpr float prior_log_c = 0.6F;
constexpr float prior_sd = 0.5F;
// The true tail may have another form. These allow for it, for each e-fold of extrapolation.
constexpr float heavier_form = 0.12F;
constexpr float lighter_form = 0.12F;
constexpr float hide = 1.0F;

constexpr float least_log_c = -1.0F;
constexpr float log_c_step = 0.14F;
constexpr float z95 = 1.96F;

float square(float x) noexcept { return x * x; }
float log_c_at(std::uint32_t nth) noexcept {
    return least_log_c + log_c_step * static_cast<float>(nth);
}

/// ln(e^x - 1), for x > 0.
float log_expm1(float x) noexcept {
    if (x < 0.02F) return math::log(x) + 0.5F * x;
    return x > 17.0F ? x : math::log(math::exp(x) - 1.0F);
}

/// In an exponential tail the nth gap between the highest events, times n, has one distribution
/// for all n. So a top gap of ten times the others' mean comes by chance once in 1,000.
bool has_outlier(const EventHistory& history) noexcept {
    constexpr std::uint32_t suspects = 3;
    constexpr std::uint32_t gaps = EventHistory::highest_kept - 1;
    if (history.count() <= gaps) return false;
    float suspect = 0.0F;
    float usual = 0.0F;
    for (std::uint32_t n = 1; n <= gaps; ++n) {
        const float gap = (history.highest(n - 1).value - history.highest(n).value) *
                          (static_cast<float>(n) / gaps);
        if (n <= suspects) suspect = std::max(suspect, gap);
        if (n > suspects) usual += gap / (gaps - suspects);
    }
    return suspect > 11.0F * usual;
}

/// Significant, and also at least half a standard deviation over the whole record.
bool has_trend(const EventHistory& history) noexcept {
    const float correlation = detail::magnitude(history.trend());
    return correlation > 0.144F &&
           square(correlation) * static_cast<float>(history.count()) > 14.0F;
}

}  // namespace

LogRate Tail::log_rate(float level) const noexcept {
    const float log_excess = math::log(1.0F + (level - cut_on_) / scale_);
    if (!(log_excess > 0.0F)) return {log_rate_of_all_, log_rate_of_all_, log_rate_of_all_};

    // The errors are close to normal in the logarithm of the fall of ln(rate) from the cut-on.
    float log_falls[3];
    for (int i = 0; i < 3; ++i) {
        log_falls[i] = shapes_[i].log_a + log_expm1(shapes_[i].c * std::min(log_excess, 80.0F));
    }
    const float log_fall = log_falls[0];
    const float extrapolated = std::max(0.0F, log_fall - math::log(math::log(events_)));
    const float from_count = square(z95) / events_;
    const auto spread = [&](float at_other_c, float form_error) {
        return math::sqrt(square(at_other_c - log_fall) + from_count +
                          square(z95 * form_error * extrapolated));
    };
    const auto fall_at = [](float log) { return math::exp(std::min(log, 20.0F)); };
    const auto [least, most] = std::minmax_element(log_falls, log_falls + 3);
    const float fall = fall_at(log_fall);
    const float least_fall = fall_at(log_fall - spread(*least, heavier_form));
    const float most_fall = fall_at(log_fall + spread(*most, lighter_form));
    // The count above the cut-on has its own error, which adds in quadrature.
    const auto widening = [&](float half) {
        return from_count / (math::sqrt(square(half) + from_count) + half);
    };
    return {log_rate_at_cut_on_ - fall,
            log_rate_at_cut_on_ - most_fall - widening(most_fall - fall),
            log_rate_at_cut_on_ - least_fall + widening(fall - least_fall)};
}

void TailFitter::start(const EventHistory& history, float hours, float window_s) noexcept {
    tail_ = Tail();
    shapes_tried_ = shapes + 1;
    if (history.count() < least_events || !(hours > 0.0F)) return;
    if (!gather(history, hours, window_s)) {
        tail_.basis_ = Basis::no_scatter;
        return;
    }
    shapes_tried_ = 0;
    if (tail_.events_ < 50.0F) tail_.doubts_ |= doubt::few_events;
    if (has_trend(history)) tail_.doubts_ |= doubt::trend;
    if (has_outlier(history)) tail_.doubts_ |= doubt::outlier;
}

bool TailFitter::gather(const EventHistory& history, float hours, float window_s) noexcept {
    const auto all = static_cast<float>(history.count());
    const float wanted = std::clamp(tail_share * all, std::min(0.5F * all, 15.0F), most_fitted);
    float taken = 0.0F;
    float events = 0.0F;
    for (cells_ = 0; taken < wanted; ++cells_) {
        const auto count = static_cast<float>(history.cell(cells_).count);
        // One coarse bin must not swamp the finer cells above it.
        if (taken + count > 2.0F * wanted && count > taken) break;
        // A higher event within the window hides a lower one: restore those.
        const float hidden = hide * window_s * (taken + 0.5F * count) / (3600.0F * hours);
        weights_[cells_] = count / std::max(0.5F, 1.0F - hidden);
        events += weights_[cells_];
        taken += count;
    }
    const float cut_on = history.cell(cells_).high;

    float mean_excess = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        const EventHistory::Cell cell = history.cell(i);
        logs_[i] = 0.5F * ((cell.low - cut_on) + (cell.high - cut_on));
        mean_excess += weights_[i] / events * logs_[i];
    }
    // Differences this small are the samples' rounding.
    if (!(mean_excess > 0x1p-22F * detail::magnitude(cut_on))) return false;

    const float scale =
        origin_per_fall * (math::log(all / taken) + fall_before_events) * mean_excess;
    weighted_logs_ = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        // In a falling tail a bin's events lie below its middle.
        const EventHistory::Cell cell = history.cell(i);
        const float width = cell.high - cell.low;
        const float shift = width * std::min(0.25F, width / mean_excess / 12.0F);
        logs_[i] = math::log(1.0F + (logs_[i] - shift) / scale);
        weighted_logs_ += weights_[i] * logs_[i];
    }
    tail_.cut_on_ = cut_on;
    tail_.scale_ = scale;
    tail_.events_ = events;
    tail_.log_rate_at_cut_on_ = math::log(events / hours);
    tail_.log_rate_of_all_ = math::log(std::max(all, 2.5F * events) / hours);
    return true;
}

float TailFitter::best_log_a(float c) const noexcept {
    float sum = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        sum += weights_[i] * (math::exp(c * logs_[i]) - 1.0F);
    }
    return math::log(tail_.events_ / sum);
}

bool TailFitter::advance() noexcept {
    constexpr std::uint32_t shapes_a_slice = 6;
    static_assert(shapes % shapes_a_slice == 0);
    if (shapes_tried_ == shapes) {
        conclude();
        ++shapes_tried_;
    }
    if (shapes_tried_ > shapes) return true;
    for (std::uint32_t i = 0; i < shapes_a_slice; ++i) {
        const float log_c = log_c_at(shapes_tried_);
        const float c = math::exp(log_c);
        log_posterior_[shapes_tried_++] = tail_.events_ * (best_log_a(c) + log_c) +
                                          c * weighted_logs_ -
                                          0.5F * square((log_c - prior_log_c) / prior_sd);
    }
    return false;
}

void TailFitter::conclude() noexcept {
    const float peak = *std::max_element(log_posterior_, log_posterior_ + shapes);
    float total = 0.0F;
    float mean = 0.0F;
    float mean_square = 0.0F;
    for (std::uint32_t i = 0; i < shapes; ++i) {
        const float weight = math::exp(log_posterior_[i] - peak);
        total += weight;
        mean += weight * log_c_at(i);
        mean_square += weight * square(log_c_at(i));
    }
    mean /= total;
    const float sd =
        math::sqrt(std::max(mean_square / total - square(mean), square(log_c_step) / 12.0F));
    const float log_cs[3] = {mean, mean - z95 * sd, mean + z95 * sd};
    for (int i = 0; i < 3; ++i) {
        const float c = math::exp(log_cs[i]);
        tail_.shapes_[i] = {best_log_a(c), c};
    }
    tail_.basis_ = Basis::fitted;
    if (fits_poorly()) tail_.doubts_ |= doubt::poor_fit;
}

bool TailFitter::fits_poorly() const noexcept {
    const float c = tail_.shapes_[0].c;
    const float a = math::exp(tail_.shapes_[0].log_a);
    float above = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        const float expected = tail_.events_ * math::exp(-a * (math::exp(c * logs_[i]) - 1.0F));
        // The cell holds the counts from `above` to the next; compare in Poisson standard errors.
        const float nearest = std::clamp(expected, above, above + weights_[i]);
        if (2.0F * detail::magnitude(math::sqrt(expected) - math::sqrt(nearest)) > 3.0F)
            return true;
        above += weights_[i];
    }
    return false;
}

}  // namespace sparcap
