#include "../math/bits.hpp"

#include <algorithm>

#include "sparcap/extremes/gaidai_xing.hpp"
#include "sparcap/math/elementary.hpp"

namespace sparcap::gaidai_xing {
namespace {

constexpr std::uint32_t least_exceedances = 4;  // With fewer, the band reaches below zero.
constexpr std::uint32_t least_points = 5;
constexpr std::uint32_t trials_a_search = 14;  // Narrows it to 0.2 % of its range.
constexpr float least_c = 0.5F;
constexpr float most_c = 5.0F;
// How far below the cut-on the curve's origin may lie, in spans of the fitted levels.
constexpr float nearest_origin = 0.02F;
constexpr float farthest_origin = 20.0F;

float as_float(std::uint64_t count) noexcept {
    return static_cast<float>(static_cast<double>(count));
}

std::uint32_t automatic_cut_on(const Counts& counts) noexcept {
    Counts::Level level;
    std::uint64_t peak = 0;
    std::uint32_t cut_on = 0;
    bool fallen = true;
    for (std::uint32_t i = 0; i <= levels; ++i) {
        level = counts.next(level, i);
        if (level.exceedances >= peak) {
            peak = level.exceedances;
            fallen = false;
        }
        if (!fallen) cut_on = i;
        fallen = fallen || 5 * level.exceedances <= 3 * peak;
    }
    return cut_on;
}

}  // namespace

float Curve::log_p(float lambda) const noexcept {
    const float base = 1.0F + std::max(lambda - cut_on, 0.0F) / origin_distance;
    return log_p_at_cut_on - amplitude * (math::pow(base, c) - 1.0F);
}

double Curve::a() const noexcept {
    return math::pow(double{amplitude}, 1.0 / double{c}) / double{origin_distance};
}
double Curve::b() const noexcept { return a() * (double{origin_distance} - double{cut_on}); }
double Curve::d() const noexcept { return double{log_p_at_cut_on} + double{amplitude}; }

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
    if (!(cut_on >= 0.0F)) cut_on = static_cast<float>(automatic_cut_on(counts)) / levels;
    fit_ = Fit();
    fit_.estimate.cut_on = fit_.low.cut_on = fit_.high.cut_on = cut_on;
    points_ = 0;
    Counts::Level level;
    for (std::uint32_t i = 0; i <= levels; ++i) {
        level = counts.next(level, i);
        const float lambda = static_cast<float>(i) / levels;
        if (lambda < cut_on || level.exceedances < least_exceedances) continue;
        const float exceedances = as_float(level.exceedances);
        excess_[points_] = lambda - cut_on;
        half_width_[points_] = exceedances;
        target_[points_++] = exceedances / as_float(level.trials);
    }
    // The logarithms wait for the next slice.
    curves_done_ = points_ < least_points ? 3 : 0;
    origin_.trials = trials_a_search;
}

void Fitter::start_curve() noexcept {
    for (std::uint32_t i = 0; i < points_; ++i) {
        if (curves_done_ == 0) {
            half_width_[i] = 1.96F / math::sqrt(half_width_[i]);
            const float width = math::log((1.0F + half_width_[i]) / (1.0F - half_width_[i]));
            weight_[i] = 1.0F / (width * width);
            target_[i] = math::log(target_[i]);
        } else {
            const float edge = curves_done_ == 1 ? -half_width_[i] : half_width_[i];
            target_[i] =
                fit_.estimate.log_p(fit_.estimate.cut_on + excess_[i]) + math::log(1.0F + edge);
        }
    }
    const float span = excess_[points_ - 1];
    origin_.start(nearest_origin * span, farthest_origin * span);
    exponent_.start(least_c, most_c);
    least_error_ = detail::infinity;
}

/// For a given origin and c the fit is linear. Completes the curve, and returns its squared error.
float Fitter::try_curve(Curve& curve) noexcept {
    float total = 0.0F;
    float mean_basis = 0.0F;
    float mean_target = 0.0F;
    for (std::uint32_t i = 0; i < points_; ++i) {
        if (exponent_.trials == 0)
            log_base_[i] = math::log(1.0F + excess_[i] / curve.origin_distance);
        basis_[i] = math::exp(curve.c * log_base_[i]) - 1.0F;
        total += weight_[i];
        mean_basis += weight_[i] * basis_[i];
        mean_target += weight_[i] * target_[i];
    }
    mean_basis /= total;
    mean_target /= total;
    float squares = 0.0F;
    float products = 0.0F;
    for (std::uint32_t i = 0; i < points_; ++i) {
        basis_[i] -= mean_basis;
        squares += weight_[i] * basis_[i] * basis_[i];
        products += weight_[i] * basis_[i] * (target_[i] - mean_target);
    }
    curve.amplitude = std::max(-products / squares, 0.0F);
    curve.log_p_at_cut_on = mean_target + curve.amplitude * mean_basis;
    float error = 0.0F;
    for (std::uint32_t i = 0; i < points_; ++i) {
        const float residual = target_[i] - mean_target + curve.amplitude * basis_[i];
        error += weight_[i] * residual * residual;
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
    fit_.basis = fit_.estimate.amplitude > 0.0F ? Basis::fitted : Basis::no_scatter;
    return true;
}

}  // namespace sparcap::gaidai_xing
