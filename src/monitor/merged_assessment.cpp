#include "merged_assessment.hpp"

#include <algorithm>

#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {

MergedAssessment* MergedAssessment::make(const LimitWatch& watch, Arena& arena) noexcept {
    auto* const made = arena.take<MergedAssessment>();
    auto* const fits = arena.take<StateFit>(watch.states());
    if (made != nullptr) made->fits_ = fits;
    return made;
}

std::uint32_t MergedAssessment::order_of(const LimitWatch& watch, std::uint32_t k) noexcept {
    std::uint32_t order = 0;
    while (order < watch.merger->order_count() && watch.merger->order(order) != k) ++order;
    return order;
}

LogRate MergedAssessment::StateFit::log_rate(float lambda) const noexcept {
    // The three curves are fitted apart, and may cross far from the data.
    const float estimate = fit.estimate.log_p(lambda);
    const float one = fit.low.log_p(lambda);
    const float other = fit.high.log_p(lambda);
    LogRate rate{log_peaks_per_hour + estimate,
                 log_peaks_per_hour + std::min({estimate, one, other}),
                 log_peaks_per_hour + std::max({estimate, one, other})};
    // On few events the published band mostly misses. All that is known is that none was counted.
    if ((fit.doubts & doubt::few_events) != 0) {
        rate.low = -infinity;
        rate.high = std::max(rate.high, math::log(3.69F / static_cast<float>(hours)));
    }
    return rate;
}

bool MergedAssessment::advance(const Monitor& monitor, RiskResults& results) noexcept {
    const LimitWatch& watch = monitor.watch;
    switch (stage_) {
        case Stage::read: {
            const std::uint32_t order = order_of(watch, watch.settings.k);
            counts_ = watch.counts[state_ * watch.merger->order_count() + order];
            if (const auto* open = watch.open_counts(state_, order)) counts_.add(*open);
            stage_ = Stage::start_fit;
            break;
        }
        case Stage::start_fit:
            fitter_.start(counts_, watch.settings.cut_on);
            stage_ = Stage::fit;
            break;
        case Stage::fit:
            if (!fitter_.advance()) break;
            rate_state(monitor, results.states[state_]);
            stage_ = ++state_ < watch.states() ? Stage::read : Stage::system;
            break;
        case Stage::system:
            sum_over_states(monitor, results);
            stage_ = search_.done() ? Stage::done : Stage::return_levels;
            break;
        case Stage::return_levels:
            if (search_return_levels(watch, results)) stage_ = Stage::done;
            break;
        case Stage::done:
            break;
    }
    return stage_ == Stage::done;
}

void MergedAssessment::rate_state(const Monitor& monitor, sparcap_state& state) noexcept {
    const double hours = hours_in(monitor, counts_.steps());
    StateFit& fitted = fits_[state_];
    fitted.hours = hours;
    fitted.fit = fitter_.fit();
    // Fast channels make many peaks in a moment, but no record so short says anything of a tail.
    if (counts_.steps() < std::uint64_t{20} * monitor.watch.settings.decluster_steps) {
        fitted.fit.basis = Basis::too_few_events;
    }
    state.peaks = counts_.peaks();
    state.basis = to_c(fitted.fit.basis);
    if (fitted.fit.basis == Basis::fitted) {
        const gaidai_xing::Curve& curve = fitted.fit.estimate;
        fitted.log_peaks_per_hour =
            math::log(static_cast<float>(static_cast<double>(state.peaks) / hours));
        state.rate_per_hour = rate_of(fitted.log_rate(1.0F));
        state.cut_on = double{curve.cut_on};
        state.a = double{curve.a()};
        state.b = double{curve.b()};
        state.c = double{curve.c};
        state.d = double{curve.d()};
    }
    gaidai_xing::Counts::Level at_limit;
    for (std::uint32_t i = 0; i <= gaidai_xing::levels; ++i) at_limit = counts_.next(at_limit, i);
    if (at_limit.exceedances > 0) {
        state.basis = SPARCAP_COUNTED;
        state.rate_per_hour = to_c(counted_rate(static_cast<double>(at_limit.exceedances), hours));
    }
    if (!has_rate(state.basis)) state.unassessed_limits = monitor.watch.limit_count;
}

void MergedAssessment::sum_over_states(const Monitor& monitor, RiskResults& results) noexcept {
    const LimitWatch& watch = monitor.watch;
    sparcap_extremes& system = results.system;
    LongTermRate rate;
    for (std::uint32_t i = 0; i < watch.states(); ++i) {
        const sparcap_state& state = results.states[i];
        if (state.weight == 0.0) continue;
        rate.add(state.rate_per_hour, state.basis, state.weight);
        if (!has_rate(state.basis)) system.unassessed_weight += state.weight;
        const gaidai_xing::Fit& fit = fits_[i].fit;
        if (fit.basis == Basis::fitted) search_.include(fit.estimate.cut_on, 0.1F);
        if (state.basis == SPARCAP_FITTED) system.doubts |= fit.doubts;
    }
    system.basis = rate.basis;
    system.rate_per_hour = rate.mean();
    system.doubts |= far_limit_doubt(monitor, system.rate_per_hour);

    float largest_share = 0.0F;
    for (std::uint32_t i = 0; i < watch.limit_count; ++i) {
        sparcap_limit& limit = results.limits[i];
        const bool wrong_side = on_wrong_side(watch, watch.limits[i]);
        const float share = watch.merger->share(i);
        limit.basis = wrong_side ? SPARCAP_WRONG_SIDE : rate.basis;
        limit.share = double{share};
        if ((wrong_side ? infinity : share) > largest_share) {
            largest_share = wrong_side ? infinity : share;
            system.governing_limit = i;
            system.basis = limit.basis;
        }
    }
    if (!has_rate(system.basis)) system.rate_per_hour = no_band;
}

bool MergedAssessment::search_return_levels(const LimitWatch& watch,
                                            RiskResults& results) noexcept {
    for (std::uint32_t i = 0; i < ReturnLevelSearch::rates_a_slice && !search_.done(); ++i) {
        const StateFit& fitted = fits_[search_.state()];
        const LogRate rate = fitted.log_rate(search_.level());
        search_.tell(fitted.fit.basis == Basis::fitted ? &rate : nullptr, results, watch.states());
    }
    for (std::uint32_t i = 0; search_.done() && i < watch.limit_count; ++i) {
        const Limit& limit = watch.limits[i];
        search_.write(limit.sign * limit.reference, limit.sign * (limit.level - limit.reference),
                      results.limits[i]);
    }
    return search_.done();
}

}  // namespace sparcap::detail
