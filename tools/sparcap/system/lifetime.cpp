#include "system/lifetime.hpp"

#include <algorithm>
#include <cmath>

#include "study/special.hpp"

namespace sparcap::tool::system {
namespace {

/// 1 - cdf(x) without the cancellation, by solving for the equally rare normal value.
double upper_tail(const study::Distribution& law, double x) {
    double low = 0.0;
    double high = 36.0;
    if (law.from_normal(high) <= x) return 0.0;
    for (int halving = 0; halving < 54; ++halving) {
        const double middle = 0.5 * (low + high);
        (law.from_normal(middle) <= x ? low : high) = middle;
    }
    return study::normal_cdf(-low);
}

Chance chance_of(const study::Distribution& law, double x) {
    const double failed = law.cdf(x);
    const bool late = failed > 0.999;
    const auto rising = [&](double at) { return late ? -upper_tail(law, at) : law.cdf(at); };
    const double here = rising(x);
    const double step = 1e-6 * std::fabs(x);
    // One-sided, so that a law that is cut at x has the slope that leads up to the cut.
    const double slope = (3.0 * here - 4.0 * rising(x - step) + rising(x - 2.0 * step)) / step / 2;
    return {failed, late ? -here : 1.0 - failed, step > 0.0 ? std::max(slope, 0.0) : not_a_number};
}

double mass_between(const Chance& early, const Chance& late) {
    return early.failed < 0.5 ? late.failed - early.failed : early.sound - late.sound;
}

Chance at_any_time(const Lifetime& law, double time) {
    if (time == infinity) return {1.0, 0.0, 0.0};
    return time < 0.0 ? Chance() : law.at(time);
}

}  // namespace

Lifetime::Lifetime(double probability)
    : at_([probability](double) {
          return Chance{probability, 1.0 - probability, 0.0};
      }),
      quantile_([probability](double p) { return p < probability ? 0.0 : infinity; }) {}

Lifetime Lifetime::exponential(double rate) {
    Lifetime life;
    if (rate == 0.0) return life;
    life.at_ = [rate](double time) {
        const double sound = std::exp(-rate * time);
        return Chance{-std::expm1(-rate * time), sound, rate * sound};
    };
    life.quantile_ = [rate](double p) { return -std::log1p(-p) / rate; };
    life.rate_ = rate;
    life.horizon_ = 50.0 / rate;
    return life;
}

Lifetime Lifetime::of(const study::Distribution& law, double shift) {
    Lifetime life(1.0);
    life.horizon_ = std::max(shift + law.from_normal(12.0), 0.0);
    if (life.is_constant()) return life;
    life.at_ = [law, shift](double time) {
        return shift > 0.0 && time <= shift ? Chance() : chance_of(law, time - shift);
    };
    life.quantile_ = [law, shift](double p) { return std::max(shift + law.quantile(p), 0.0); };
    return life;
}

Lifetime Lifetime::of(const study::Lifetime& law) {
    const auto at = [law](double time) {
        return Chance{law.cdf(time), law.survival(time), law.density(time)};
    };
    // The law may level off below 1, so its quantiles cannot tell when it ends.
    double horizon = 1e100;
    while (horizon > 1e-100 && mass_between(at(0.5 * horizon), at(1e100)) < 1e-30) horizon *= 0.5;
    if (horizon <= 1e-100) return Lifetime(law.cdf(1.0));
    Lifetime life;
    life.at_ = at;
    life.quantile_ = [law](double p) { return law.quantile(p); };
    life.horizon_ = horizon;
    return life;
}

double Lifetime::chance_between(double sound_at, double failed_by) const {
    return mass_between(at_any_time(*this, sound_at), at_any_time(*this, failed_by));
}

Lifetime Lifetime::given(double sound_at, double failed_by) const {
    if (is_constant()) return Lifetime(failed_by < infinity ? 1.0 : 0.0);
    const Chance first = at_any_time(*this, sound_at);
    const Chance last = at_any_time(*this, failed_by);
    const double mass = mass_between(first, last);
    Lifetime life;
    life.at_ = [=, prior = at_](double time) {
        if (time <= sound_at) return Chance();
        if (time > failed_by) return Chance{1.0, 0.0, 0.0};
        const Chance now = prior(time);
        return Chance{mass_between(first, now) / mass, mass_between(now, last) / mass,
                      now.density / mass};
    };
    life.quantile_ = [=, prior = quantile_](double p) {
        return std::clamp(prior(std::min(first.failed + p * mass, 1.0 - 1e-16)), sound_at,
                          failed_by);
    };
    life.horizon_ = std::min(failed_by, horizon_ + std::max(sound_at, 0.0));
    return life;
}

}  // namespace sparcap::tool::system
