#include "../math/bits.hpp"

#include <algorithm>

#include "sparcap/extremes/gaidai_xing.hpp"
#include "sparcap/math/elementary.hpp"

namespace sparcap::gaidai_xing {
namespace {

constexpr float least_exceedances = 4.0F;  // With fewer, the band reaches below zero.
constexpr std::uint32_t least_points = 5;
constexpr std::uint32_t trials_a_search = 14;  // Narrows it to 0.2 % of its range.
constexpr float least_c = 0.5F;
constexpr float most_c = 5.0F;
// How far below the cut-on the curve's origin may lie, in spans of the fitted levels.
constexpr float nearest_origin = 0.02F;
constexpr float farthest_origin = 20.0F;

SPARCAP_NOINLINE float as_float(std::uint64_t count) noexcept {
    return static_cast<float>(static_cast<std::uint32_t>(count >> 32U)) * 0x1p32F +
           static_cast<float>(static_cast<std::uint32_t>(count));
}

/// The levels worth fitting.
struct Span {
    std::uint32_t automatic_cut_on = 0;
    std::uint32_t last = 0;
};

Span span_of(const Counts& counts) noexcept {
    Counts::Level level;
    Span span;
    float peak = 0.0F;
    bool fallen = true;
    for (std::uint32_t i = 0; i <= levels; ++i) {
        level = counts.next(level, i);
        const float exceedances = as_float(level.exceedances);
        if (exceedances >= peak) {
            peak = exceedances;
            fallen = false;
        }
        if (!fallen) span.automatic_cut_on = i;
        fallen = fallen || exceedances <= 0.6F * peak;
        if (exceedances >= least_exceedances) span.last = i;
    }
    // Many channels with limits in proportion to their maxima end in a cliff.
    if (span.automatic_cut_on + least_points > span.last) {
        span.automatic_cut_on = span.last - std::min(span.last, 4 * least_points);
    }
    return span;
}

}  // namespace

float Curve::log_p(float lambda) const noexcept {
    const float base = 1.0F + std::max(lambda - cut_on, 0.0F) / origin_distance;
    return log_p_at_cut_on - amplitude * (math::pow(base, c) - 1.0F);
}

float Curve::a() const noexcept { return math::pow(amplitude, 1.0F / c) / origin_distance; }
float Curve::b() const noexcept { return a() * (origin_distance - cut_on); }
float Curve::d() const noexcept { return log_p_at_cut_on + amplitude; }

void Fitter::Search::start(float from, float to) noexcept {
    *this = {math::log(from), math::log(to), math::log(from), detail::infinity, 0};
}

float Fitter::Search::next() const noexcept {
    constexpr float golden = 0.381966F;
    return best + golden * (high - best > best - low ? high - best : low - best);
}

void Fitter::Search::tell(float value) noexcept {
    const float tried = next();
    if (trials++ == 0 || value < best_value) {
        (tried > best ? low : high) = best;
        best = tried;
        best_value = value;
    } else {
        (tried > best ? high : low) = tried;
    }
}

void Fitter::start(const Counts& counts, float cut_on) noexcept {
    const Span span = span_of(counts);
    if (!(cut_on >= 0.0F)) cut_on = static_cast<float>(span.automatic_cut_on) / levels;
    const bool thinned = static_cast<float>(span.last) - cut_on * levels >= most_points;
    fit_ = Fit();
    fit_.estimate.cut_on = fit_.low.cut_on = fit_.high.cut_on = cut_on;
    point_count_ = 0;
    Counts::Level level;
    for (std::uint32_t i = 0; i <= span.last; ++i) {
        level = counts.next(level, i);
        const float excess = static_cast<float>(i) / levels - cut_on;
        const float exceedances = as_float(level.exceedances);
        if (excess < 0.0F || exceedances < least_exceedances || (thinned && i % 2 != 0)) continue;
        if (point_count_ == 0 && exceedances < 50.0F) fit_.doubts = doubt::few_events;
        Point& point = points_[point_count_++];
        point.excess = excess;
        point.half_width = 1.96F / math::sqrt(exceedances);
        point.target = exceedances / as_float(level.trials);  // Its logarithm waits for a slice.
    }
    curves_done_ = point_count_ < least_points ? 3 : 0;
    origin_.trials = trials_a_search;
}

void Fitter::start_curve() noexcept {
    for (Point& point : *this) {
        if (curves_done_ == 0) {
            const float width = math::log((1.0F + point.half_width) / (1.0F - point.half_width));
            point.weight = 1.0F / (width * width);
            point.target = math::log(point.target);
        } else {
            const float edge = curves_done_ == 1 ? -point.half_width : point.half_width;
            point.target =
                fit_.estimate.log_p(fit_.estimate.cut_on + point.excess) + math::log(1.0F + edge);
        }
    }
    const float span = points_[point_count_ - 1].excess;
    origin_.start(nearest_origin * span, farthest_origin * span);
    exponent_.start(least_c, most_c);
    least_error_ = detail::infinity;
}

/// For a given origin and c the fit is linear. Completes the curve, and returns its squared error.
float Fitter::try_curve(Curve& curve) noexcept {
    float total = 0.0F;
    float mean_basis = 0.0F;
    float mean_target = 0.0F;
    for (Point& point : *this) {
        if (exponent_.trials == 0) {
            point.log_base = math::log(1.0F + point.excess / curve.origin_distance);
        }
        point.basis = math::exp(curve.c * point.log_base) - 1.0F;
        total += point.weight;
        mean_basis += point.weight * point.basis;
        mean_target += point.weight * point.target;
    }
    mean_basis /= total;
    mean_target /= total;
    float squares = 0.0F;
    float products = 0.0F;
    for (Point& point : *this) {
        point.basis -= mean_basis;
        squares += point.weight * point.basis * point.basis;
        products += point.weight * point.basis * (point.target - mean_target);
    }
    curve.amplitude = std::max(-products / squares, 0.0F);
    curve.log_p_at_cut_on = mean_target + curve.amplitude * mean_basis;
    float error = 0.0F;
    for (const Point& point : *this) {
        const float residual = point.target - mean_target + curve.amplitude * point.basis;
        error += point.weight * residual * residual;
    }
    return error;
}

bool Fitter::advance() noexcept {
    if (curves_done_ == 3) return true;
    if (origin_.trials == trials_a_search) {
        start_curve();
        return false;
    }
    Curve& best = curves_done_ == 0 ? fit_.estimate : curves_done_ == 1 ? fit_.low : fit_.high;
    Curve curve = best;
    curve.origin_distance = math::exp(origin_.next());
    curve.c = math::exp(exponent_.next());
    const float error = try_curve(curve);
    if (error < least_error_) {
        least_error_ = error;
        best = curve;
    }
    exponent_.tell(error);
    if (exponent_.trials < trials_a_search) return false;
    origin_.tell(exponent_.best_value);
    exponent_.start(least_c, most_c);
    if (origin_.trials < trials_a_search || ++curves_done_ < 3) return false;
    const bool falls = fit_.estimate.log_p(1.0F) < fit_.estimate.log_p_at_cut_on - 1e-3F;
    fit_.basis = falls ? Basis::fitted : Basis::no_scatter;
    return true;
}

}  // namespace sparcap::gaidai_xing
