#include "../math/bits.hpp"

#include "sparcap/extremes/tail_fit.hpp"

#include <algorithm>

#include "sparcap/math/elementary.hpp"

namespace sparcap {
namespace {

// The constants were chosen on simulated records; bench/extremes.cpp measures them on others.

// The first try fits this share of the events; but with very many, a higher cut-on gains more than
// it costs. While the counts stray from the fit by so many standard errors, a quarter is tried.
constexpr float first_share = 0.4F;
constexpr float most_fitted = 2500.0F;
constexpr float least_refitted = 20.0F;
constexpr float misfit_to_retry = 2.3F;
constexpr float misfit_to_doubt = 3.0F;

// The scale, in mean excesses, grows with the e-folds by which the rate has fallen at the cut-on.
constexpr float scale_per_fall = 4.0F;
constexpr float fall_before_events = 0.6F;

// The prior of ln c: a narrow peak where Gaussian loads lie, on a broad base for all others.
constexpr float gaussian_log_c = 1.0F;
constexpr float peak_sd = 0.07F;
constexpr float peak_height = 3.5F;
constexpr float base_sd = 0.55F;
constexpr float least_log_c = -0.95F;
constexpr float log_c_step = 0.07F;

// Beyond the data the form steepens too fast, and more so for a tail that is heavier than Gaussian.
constexpr float gaussian_bend = -0.17F;
constexpr float bend_if_heavier = 0.5F;
constexpr float bend_if_lighter = 0.12F;
constexpr float strongest_bend = -0.3F;

// The true tail may have another form. These allow for it, from a little below the highest event.
constexpr float heavier_form = 0.07F;
constexpr float lighter_form = 0.025F;
constexpr float form_error_start = 0.7F;

constexpr float z95 = 1.96F;

float square(float x) noexcept { return x * x; }
float log_c_at(std::uint32_t nth) noexcept {
    return least_log_c + log_c_step * static_cast<float>(nth);
}

float log_prior(float log_c) noexcept {
    const float half_square = -0.5F * square(log_c - gaussian_log_c);
    return math::log(peak_height * math::exp(half_square / square(peak_sd)) +
                     math::exp(half_square / square(base_sd)));
}

float fall_at(float log_fall) noexcept { return math::exp(std::min(log_fall, 20.0F)); }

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
    const float log_fall = log_falls[0] + bend_ * std::max(0.0F, log_falls[0] - log_fall_seen_);
    const float extrapolated = std::max(0.0F, log_fall - log_fall_seen_ + form_error_start);
    const float from_count = square(z95) / events_;
    const float fall = fall_at(log_fall);
    const auto end = [&](float side, float form_error) {
        const float from_c = std::max(
            {0.0F, side * (log_falls[0] - log_falls[1]), side * (log_falls[0] - log_falls[2])});
        const float spread =
            math::sqrt(square(from_c) + from_count + square(z95 * form_error * extrapolated));
        const float its_fall = fall_at(log_fall - side * spread);
        // The count above the cut-on has its own error, which adds in quadrature.
        const float half = side * (fall - its_fall);
        return log_rate_at_cut_on_ - its_fall +
               side * from_count / (math::sqrt(square(half) + from_count) + half);
    };
    return {log_rate_at_cut_on_ - fall, end(-1.0F, lighter_form), end(1.0F, heavier_form)};
}

void TailFitter::start(const EventHistory& history, float hours) noexcept {
    tail_ = Tail();
    history_ = nullptr;
    if (history.count() < least_events || !(hours > 0.0F)) return;
    history_ = &history;
    hours_ = hours;
    const auto all = static_cast<float>(history.count());
    wanted_ = std::clamp(first_share * all, std::min(0.5F * all, 15.0F), most_fitted);
    if (has_trend(history)) tail_.doubts_ |= doubt::trend;
    if (has_outlier(history)) tail_.doubts_ |= doubt::outlier;
    gather();
}

void TailFitter::gather() noexcept {
    const EventHistory& history = *history_;
    float events = 0.0F;
    float lowest_taken = 0.0F;
    EventHistory::Cell cell;
    for (cells_ = 0;; ++cells_) {
        cell = history.cell(cells_);
        const auto count = static_cast<float>(cell.count);
        // One coarse bin must not swamp the finer cells above it.
        const bool swamps = events + count > 2.0F * wanted_ && count > events;
        if (cell.count > 0 && (events >= wanted_ || swamps)) break;
        if (cell.count > 0) lowest_taken = cell.low;
        points_[cells_] = {count, 0.5F * (cell.low + cell.high)};
        events += count;
    }
    // Half way across any empty bins, which a sensor's steps leave.
    const float cut_on = 0.5F * (lowest_taken + cell.high);
    float mean_excess = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        points_[i].log -= cut_on;
        mean_excess += points_[i].count / events * points_[i].log;
    }
    // Differences this small are the samples' rounding.
    if (!(mean_excess > 0x1p-22F * detail::magnitude(cut_on)) ||
        history.highest(0).value == lowest_taken) {
        tail_.basis_ = Basis::no_scatter;
        history_ = nullptr;
        return;
    }

    const auto all = static_cast<float>(history.count());
    const float scale =
        scale_per_fall * (math::log(all / events) + fall_before_events) * mean_excess;
    sum_of_logs_ = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        // In a falling tail a bin's events lie below its middle.
        cell = history.cell(i);
        const float width = cell.high - cell.low;
        const float shift = width * std::min(0.25F, width / mean_excess / 12.0F);
        Point& point = points_[i];
        point.log = math::log(1.0F + std::max(0.0F, point.log - shift) / scale);
        sum_of_logs_ += point.count * point.log;
    }
    tail_.cut_on_ = cut_on;
    tail_.scale_ = scale;
    tail_.events_ = events;
    tail_.log_fall_seen_ = math::log(math::log(events));
    tail_.log_rate_at_cut_on_ = math::log(events / hours_);
    tail_.log_rate_of_all_ = math::log(std::max(all, 2.5F * events) / hours_);
    shapes_tried_ = 0;
}

float TailFitter::best_log_a(float c) const noexcept {
    float sum = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        sum += points_[i].count * (math::exp(c * points_[i].log) - 1.0F);
    }
    return math::log(tail_.events_ / sum);
}

bool TailFitter::advance() noexcept {
    constexpr std::uint32_t shapes_a_slice = 6;
    static_assert(shapes % shapes_a_slice == 0);
    if (history_ == nullptr) return true;
    if (shapes_tried_ == shapes) {
        choose_shape();
        accept_or_retry();
        return history_ == nullptr;
    }
    for (std::uint32_t i = 0; i < shapes_a_slice; ++i) {
        const float log_c = log_c_at(shapes_tried_);
        const float c = math::exp(log_c);
        log_posterior_[shapes_tried_++] =
            tail_.events_ * (best_log_a(c) + log_c) + c * sum_of_logs_ + log_prior(log_c);
    }
    return false;
}

void TailFitter::choose_shape() noexcept {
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
    const float lighter_by = mean - gaussian_log_c;
    tail_.bend_ = std::max(
        gaussian_bend + lighter_by * (lighter_by < 0.0F ? bend_if_heavier : bend_if_lighter),
        strongest_bend);
}

/// The largest gap between the fitted and the counted exceedances, in Poisson standard errors.
float TailFitter::misfit() const noexcept {
    const float c = tail_.shapes_[0].c;
    const float a = math::exp(tail_.shapes_[0].log_a);
    float above = 0.0F;
    float largest = 0.0F;
    for (std::uint32_t i = 0; i < cells_; ++i) {
        const Point& point = points_[i];
        if (point.count == 0.0F) continue;
        const float expected = tail_.events_ * math::exp(-a * (math::exp(c * point.log) - 1.0F));
        const float nearest = std::clamp(expected, above, above + point.count);
        largest = std::max(largest, detail::magnitude(math::sqrt(expected) - math::sqrt(nearest)));
        above += point.count;
    }
    return 2.0F * largest;
}

void TailFitter::accept_or_retry() noexcept {
    const float gap = misfit();
    if (gap > misfit_to_doubt) tail_.doubts_ |= doubt::poor_fit;
    wanted_ *= 0.25F;
    if (gap > misfit_to_retry && wanted_ >= least_refitted) return gather();
    if (tail_.events_ < 50.0F) tail_.doubts_ |= doubt::few_events;
    tail_.basis_ = Basis::fitted;
    history_ = nullptr;
}

}  // namespace sparcap
