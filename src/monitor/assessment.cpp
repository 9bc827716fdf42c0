#include "assessment.hpp"

#include <algorithm>
#include <utility>

#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {
namespace {

constexpr float hours_a_year = 8766.0F;
// A level lies e^position - 1 scales above the origin. Nothing is extrapolated past 3,000 scales.
constexpr float farthest = 8.0F;
constexpr std::uint32_t halvings = 20;

/// The floor keeps a rate from reading as impossible.
SPARCAP_NOINLINE double rate_from_log(float log) noexcept {
    return math::exp(double{log > -690.0F ? log : -690.0F});
}

}  // namespace

double hours_in(const Monitor& monitor, std::uint64_t steps) noexcept {
    return monitor.seconds_in(steps) / 3600.0;
}

void RiskResults::prepare(const Monitor& monitor) noexcept {
    const LimitWatch& watch = monitor.watch;
    system = {static_cast<sparcap_method>(watch.settings.method),
              SPARCAP_TOO_FEW_EVENTS,
              no_band,
              0.0,
              0,
              0};

    ByteReader weights(monitor.bundle.section(bundle::weights_section));
    const bool by_time = weights.remaining() == 0;
    double total = 0.0;
    for (std::uint32_t i = 0; i < watch.states(); ++i) {
        sparcap_state& state = states[i];
        float given = 0.0F;
        weights(given);
        state.hours = hours_in(monitor, watch.steps_in(i));
        state.weight = by_time ? state.hours : double{given};
        state.basis = SPARCAP_TOO_FEW_EVENTS;
        state.rate_per_hour = no_band;
        state.cut_on = state.a = state.b = state.c = state.d = unknown;
        total += state.weight;
    }
    if (total == 0.0) total = states[0].weight = 1.0;
    for (std::uint32_t i = 0; i < watch.states(); ++i) states[i].weight /= total;

    for (std::uint32_t i = 0; i < watch.limit_count; ++i) {
        const Limit& limit = watch.limits[i];
        sparcap_limit& result = limits[i];
        result.channel = limit.channel;
        result.lower = limit.sign < 0.0F;
        result.level = double{limit.sign * limit.level};
        result.basis = SPARCAP_TOO_FEW_EVENTS;
        result.share = unknown;
        result.rate_per_hour = result.return_level_1y = result.return_level_50y = no_band;
    }
}

sparcap_band rate_of(const LogRate& log_rate) noexcept {
    return {rate_from_log(log_rate.estimate), rate_from_log(log_rate.low),
            rate_from_log(log_rate.high)};
}

SPARCAP_NOINLINE void add_scaled(sparcap_band& sum, const sparcap_band& term,
                                 double factor) noexcept {
    sum.estimate += factor * term.estimate;
    sum.low += factor * term.low;
    sum.high += factor * term.high;
}

bool on_wrong_side(const LimitWatch& watch, const Limit& limit) noexcept {
    const TurningPoints& turns = watch.channels[limit.channel].turns;
    return limit.sign * (limit.sign > 0.0F ? turns.min() : turns.max()) > limit.level;
}

std::uint32_t far_limit_doubt(const Monitor& monitor, const sparcap_band& rate) noexcept {
    return rate.estimate * hours_in(monitor, monitor.steps) < 1e-4 ? doubt::far_limit : 0;
}

void LongTermRate::add(const sparcap_band& rate, sparcap_basis its_basis,
                       double its_weight) noexcept {
    if (!has_rate(its_basis)) {
        if (!has_rate(basis)) basis = std::max(basis, its_basis);
        return;
    }
    const double term = its_weight * rate.estimate;
    if (term >= largest_term) {
        largest_term = term;
        basis = its_basis;
    }
    weight += its_weight;
    add_scaled(sum, rate, its_weight);
}

sparcap_band LongTermRate::mean() const noexcept {
    sparcap_band mean{};
    add_scaled(mean, sum, 1.0 / weight);
    return has_rate(basis) ? mean : no_band;
}

void ReturnLevelSearch::include(float cut_on, float scale) noexcept {
    if (done() || cut_on < origin_) origin_ = cut_on;
    if (done() || cut_on + scale > reach_) reach_ = cut_on + scale;
    position_ = farthest / 2;
    found_ = 0;
}

float ReturnLevelSearch::level() const noexcept {
    return origin_ + (reach_ - origin_) * (math::exp(position_) - 1.0F);
}

void ReturnLevelSearch::tell(const LogRate* log_rate, const RiskResults& results,
                             std::uint32_t states) noexcept {
    if (log_rate != nullptr) {
        const std::uint32_t end = found_ % 3;
        const float log = end == 0 ? log_rate->estimate : end == 1 ? log_rate->low : log_rate->high;
        const float period = found_ < 3 ? hours_a_year : 50 * hours_a_year;
        surplus_ +=
            static_cast<float>(results.states[state_].weight) * (math::exp(log) * period - 1.0F);
    }
    if (++state_ < states) return;
    const float step = farthest * power_of_two(-2 - static_cast<int>(halvings_));
    position_ += surplus_ > 0.0F ? step : -step;
    surplus_ = 0.0F;
    state_ = 0;
    if (++halvings_ < halvings) return;
    const bool bracketed = position_ > 2 * step && position_ < farthest - 2 * step;
    levels_[found_++] = bracketed ? level() : not_a_number;
    position_ = farthest / 2;
    halvings_ = 0;
}

void ReturnLevelSearch::write(float offset, float factor, sparcap_limit& limit) const noexcept {
    const float* level = levels_;
    for (sparcap_band* band : {&limit.return_level_1y, &limit.return_level_50y}) {
        for (double* end : {&band->estimate, &band->low, &band->high}) {
            *end = double{offset + factor * *level++};
        }
        if (factor < 0.0F) std::swap(band->low, band->high);
    }
}

}  // namespace sparcap::detail
