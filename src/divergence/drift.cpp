#include "../math/bits.hpp"

#include "sparcap/divergence/drift.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap {
namespace {

/// The sum, in sigmas, that raises an alarm: near the best for a shift that takes 100 windows.
constexpr float threshold = 22.0F;
/// No window counts for more sigmas than this, so that a few wild ones raise no alarm.
constexpr float wildest = 3.5F;
/// The variance of each coefficient before the first window, over that of one window.
constexpr float ignorance = 256.0F;
constexpr std::uint32_t recent_windows = 32;
constexpr float no_sigma = 1e-4F;

SPARCAP_INLINE float at_least(float least, float x) noexcept { return x > least ? x : least; }
SPARCAP_INLINE float at_most(float most, float x) noexcept { return x < most ? x : most; }

/// Adds to one of the two sums, and keeps its flag up from the threshold until the sum is back at
/// 0.
SPARCAP_NOINLINE void accumulate(float step, float& sum, std::uint32_t flag,
                                 std::uint32_t& flags) noexcept {
    sum += step * (1 / threshold);
    if (sum >= 1) {
        sum = 1;
        flags |= flag;
    } else if (!(sum > 0)) {
        sum = 0;
        flags &= ~flag;
    }
}

}  // namespace

Status DriftRule::init(const DriftSettings& settings) noexcept {
    constexpr float seconds_per_year = 31557600.0F;
    const float tests_per_alarm = static_cast<float>(settings.channels) * seconds_per_year /
                                  (settings.window_seconds * settings.false_alarms_per_year);
    if (!(settings.window_seconds > 0 && tests_per_alarm >= 1000 && settings.least_sigma >= 0 &&
          detail::is_finite(tests_per_alarm + settings.least_sigma)) ||
        settings.learning_windows > 100000) {
        return Status::bad_argument;
    }
    // With the slack k, each of the two sums alarms once in exp(2 k (threshold + 1.17)) / (2 k^2)
    // windows. Near k = 0.3, that makes 2 k threshold about this.
    rarity_ = 0.95F * math::log(0.4F * tests_per_alarm);
    least_variance_ = at_least(no_sigma * no_sigma, settings.least_sigma * settings.least_sigma);
    learning_windows_ = settings.learning_windows;
    return Status::ok;
}

void DriftState::update(const DriftRule& rule, const OperatingPoint& point, float log_damage,
                        const DriftReference* given) noexcept {
    flags_ |= undamaged;
    if (!(detail::magnitude(log_damage) <= 1e4F)) return;
    flags_ &= ~undamaged;
    if (windows_ == 0) {
        fit_[0] = log_damage;
        p00_ = p11_ = p22_ = ignorance;
    }
    if (windows_ != UINT32_MAX) ++windows_;
    const bool settled = learnt_ >= least_windows;
    // Learning waits while a change is suspected, since it would take the change for scatter.
    const bool suspect = settled && (flags_ != 0 || rise_ + fall_ > 0.5F);
    const bool learning = learnt_ < rule.learning_windows_ && !suspect;
    const float per_window = 1 / static_cast<float>(learnt_ + 1);

    const float u = point.wind;
    const float t = point.turbulence;
    const float at_centre = log_damage - (fit_[1] * u + fit_[2] * t);
    const float slopes1 = p11_ * u + p12_ * t;
    const float slopes2 = p12_ * u + p22_ * t;
    const float gain0 = p00_ + p01_ * u + p02_ * t;
    const float gain1 = p01_ + slopes1;
    const float gain2 = p02_ + slopes2;
    const float leverage = at_least(0, gain0 + gain1 * u + gain2 * t);

    // The variance of this window's error that comes from the reference, over that of one window,
    // and the part of it that will be there in the next windows too. Errors met while learning are
    // independent. Later, those of the slopes average out unless the weather is an unusual one.
    const float error = at_centre - fit_[0];
    float variance = variance_;
    float unsure = leverage;
    float lasting = learning ? 0 : at_least(per_window, leverage - 4 * per_window);
    float per_reference = per_window;
    float residual = error;
    if (given != nullptr) {
        residual = at_centre - given->mu;
        variance = given->sigma * given->sigma;
        per_reference = given->windows > 0 ? 1 / static_cast<float>(given->windows) : 0;
        unsure = at_least(0, slopes1 * u + slopes2 * t);
        lasting = per_reference + at_least(0, unsure - 4 * per_window);
    }

    // A sigma from few windows may be too small: this is the start of the series for Student's law.
    const float doubt = rule.rarity_ * per_reference;
    // Errors that follow each other add up faster: by twice the sum of their correlations at all
    // lags, of which the fading sum catches about two thirds. What chance would give is taken off.
    float persistence = 0;
    if (lagged_ > 0) {
        persistence = lagged_ / variance_;
        persistence = 3 * at_least(0, persistence - 2 * per_window / persistence);
    }
    variance *= (1 + doubt * (1 + doubt)) * (1 + persistence);
    const float sigma = math::sqrt(at_least(rule.least_variance_, variance) * (1 + unsure));
    if (given != nullptr || settled) {
        // Averaged over a lasting error of small variance v, the slack k acts as k - threshold * v.
        // For a large one, about three of its sigmas are enough.
        const float allowance = lasting * (threshold / (1 + 20 * lasting) + 2);
        const float slack = at_most(wildest - 1, rule.rarity_ / (2 * threshold) + allowance);
        const float score = at_most(wildest, at_least(-wildest, residual / sigma));
        accumulate(score - slack, rise_, risen, flags_);
        accumulate(-score - slack, fall_, fallen, flags_);
    }

    // Until the slopes are known, a window moved to the centre could land anywhere.
    const std::uint32_t useful = windows_ > least_windows / 2 ? windows_ - least_windows / 2 : 1;
    const float weight = 1 / static_cast<float>(useful < recent_windows ? useful : recent_windows);
    const float step = at_centre - recent_mean_;
    recent_mean_ += weight * step;
    recent_variance_ = (1 - weight) * (recent_variance_ + weight * step * step);

    if (!learning) return;
    const float shrink = 1 / (1 + leverage);
    const float scaled = error * shrink;
    // A window 4 sigmas out may be the start of a change, so the fit ignores it. It counts as 4
    // sigmas of scatter, since some states, such as those near cut-in, have many like it.
    const float most = 16 * at_least(rule.least_variance_, variance_);
    if (settled && error * scaled > most) {
        variance_ += most * per_window;
        return;
    }
    fit_[0] += gain0 * scaled;
    fit_[1] += gain1 * scaled;
    fit_[2] += gain2 * scaled;
    p00_ -= gain0 * shrink * gain0;
    p01_ -= gain0 * shrink * gain1;
    p02_ -= gain0 * shrink * gain2;
    p11_ -= gain1 * shrink * gain1;
    p12_ -= gain1 * shrink * gain2;
    p22_ -= gain2 * shrink * gain2;
    variance_ += (error * scaled - variance_) * per_window;
    lagged_ += (scaled * previous_ - lagged_) * per_window;
    previous_ = 0.75F * previous_ + scaled;
    ++learnt_;
}

DriftStatus DriftState::status(const DriftReference* given) const noexcept {
    const bool enough = (given != nullptr ? windows_ : learnt_) >= least_windows;
    const bool scatters =
        given != nullptr ? given->sigma > no_sigma : variance_ > no_sigma * no_sigma;
    if (enough && scatters && (flags_ & (risen | fallen)) != 0) {
        return rise_ > fall_ ? DriftStatus::risen : DriftStatus::fallen;
    }
    if ((flags_ & undamaged) != 0) return DriftStatus::no_damage;
    if (windows_ == 0) return DriftStatus::unseen_state;
    if (!enough) return DriftStatus::too_few_windows;
    return scatters ? DriftStatus::steady : DriftStatus::no_scatter;
}

Drift DriftState::result(const DriftReference* given) const noexcept {
    Drift drift;
    drift.status = status(given);
    drift.windows = windows_;
    drift.learnt_windows = learnt_;
    if (drift.status < DriftStatus::no_scatter) return drift;
    drift.reference = given != nullptr ? LogDamage<float>{given->mu, given->sigma}
                                       : LogDamage<float>{fit_[0], math::sqrt(variance_)};
    drift.recent = {recent_mean_, at_least(no_sigma, math::sqrt(recent_variance_))};
    drift.shift = recent_mean_ - drift.reference.mu;
    if (drift.status == DriftStatus::no_scatter) return drift;
    drift.evidence = rise_ > fall_ ? rise_ : -fall_;
    // Where they would overflow, they stay 0.
    static_cast<void>(compare(drift.reference, drift.recent, drift.divergences));
    return drift;
}

}  // namespace sparcap
