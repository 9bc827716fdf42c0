#include "assessment.hpp"

#include <utility>

#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {
namespace {

constexpr float hours_a_year = 8766.0F;
// A level lies e^position - 1 scales above the origin. Nothing is extrapolated past 3,000 scales.
constexpr float farthest = 8.0F;
constexpr std::uint32_t halvings = 20;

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
    // The floor keeps a rate from reading as impossible.
    const auto rate = [](float log) { return math::exp(double{log > -690.0F ? log : -690.0F}); };
    return {rate(log_rate.estimate), rate(log_rate.low), rate(log_rate.high)};
}

sparcap_band scaled(const sparcap_band& band, double factor) noexcept {
    sparcap_band product{};
    add_scaled(product, band, factor);
    return product;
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

void ReturnLevelSearch::start(float origin, float scale) noexcept {
    origin_ = origin;
    scale_ = scale;
    position_ = farthest / 2;
    halvings_ = found_ = 0;
}

float ReturnLevelSearch::level() const noexcept {
    return origin_ + scale_ * (math::exp(position_) - 1.0F);
}

float ReturnLevelSearch::pick(const LogRate& log_rate) const noexcept {
    const std::uint32_t end = found_ % 3;
    return math::exp(end == 0 ? log_rate.estimate : end == 1 ? log_rate.low : log_rate.high);
}

void ReturnLevelSearch::tell(float rate_per_hour) noexcept {
    const float step = farthest * power_of_two(-2 - static_cast<int>(halvings_));
    const float period = found_ < 3 ? hours_a_year : 50 * hours_a_year;
    position_ += rate_per_hour * period > 1.0F ? step : -step;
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
