#include "per_channel_assessment.hpp"

#include <algorithm>

#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {
namespace {

using Moments = PerChannelAssessment::Moments;

bool happened_near(const Moments& moments, std::uint32_t step, std::uint32_t window) noexcept {
    for (std::uint32_t i = 0; i < moments.count; ++i) {
        if (moments.steps[i] - step + window <= 2 * window) return true;
    }
    return false;
}

/// Adds a limit to a union. Limits that are passed together in the data may part beyond it, so the
/// upper end gives that no credit.
void add_to_union(sparcap_band& sum, const PerChannelAssessment::Cell& cell,
                  double weight) noexcept {
    const double high = sum.high;
    add_scaled(sum, cell.rate, weight * double{cell.own_share});
    if (cell.basis == Basis::fitted) sum.high = high + weight * cell.rate.high;
}

}  // namespace

PerChannelAssessment* PerChannelAssessment::make(const LimitWatch& watch, Arena& arena) noexcept {
    auto* const made = arena.take<PerChannelAssessment>();
    auto* const cells = arena.take<Cell>(watch.states() * watch.limit_count);
    auto* const moments = arena.take<Moments>(watch.limit_count);
    if (made == nullptr) return nullptr;
    made->cells_ = cells;
    made->moments_ = moments;
    made->limit_count_ = watch.limit_count;
    return made;
}

bool PerChannelAssessment::next_limit() noexcept {
    limit_ = (limit_ + 1) % limit_count_;
    return limit_ != 0;
}

bool PerChannelAssessment::advance(const Monitor& monitor, RiskResults& results) noexcept {
    const LimitWatch& watch = monitor.watch;
    switch (stage_) {
        case Stage::read:
            watch.read_record(state_, limit_, record_);
            stage_ = Stage::start_fit;
            break;
        case Stage::start_fit:
            fitter_.start(record_.history,
                          static_cast<float>(hours_in(monitor, record_.valid_steps)));
            stage_ = Stage::fit;
            break;
        case Stage::fit:
            if (!fitter_.advance()) break;
            rate_cell(monitor, results);
            stage_ = next_limit() ? Stage::read : Stage::overlap;
            break;
        case Stage::overlap:
            find_overlap(watch);
            add_to_state(results.states[state_]);
            if (!next_limit()) stage_ = ++state_ < watch.states() ? Stage::read : Stage::long_term;
            break;
        case Stage::long_term:
            sum_over_states(monitor, results);
            stage_ = Stage::return_levels;
            break;
        case Stage::return_levels:
            if (search_return_levels(watch, results))
                stage_ = next_limit() ? Stage::long_term : Stage::system;
            break;
        case Stage::system:
            conclude(monitor, results);
            stage_ = Stage::done;
            break;
        case Stage::done:
            break;
    }
    return stage_ == Stage::done;
}

void PerChannelAssessment::rate_cell(const Monitor& monitor, RiskResults& results) noexcept {
    const Limit& limit = monitor.watch.limits[limit_];
    const TurningPoints& turns = monitor.watch.channels[limit.channel].turns;
    const std::uint32_t events = record_.history.count();
    Cell& here = cell(state_, limit_);
    here.tail = fitter_.tail();
    here.basis = here.tail.basis();
    std::uint32_t doubts = here.tail.doubts();
    // Few enough that their meeting another limit's by chance is rare.
    std::uint32_t highest = std::max(events / 64, std::min(events / 16, std::uint32_t{2}));

    if (on_wrong_side(monitor.watch, limit)) {
        here.basis = Basis::wrong_side;
    } else if (record_.exceedances > 0 && record_.valid_steps > 0) {
        here.basis = Basis::counted;
        here.rate = to_c(counted_rate(static_cast<double>(record_.exceedances),
                                      hours_in(monitor, record_.valid_steps)));
        highest = static_cast<std::uint32_t>(std::min<std::uint64_t>(record_.exceedances, events));
        doubts &= doubt::trend | doubt::outlier;
        if (highest > events / 2) doubts |= doubt::often_beyond;
    } else if (here.basis == Basis::fitted) {
        here.rate = rate_of(here.tail.log_rate(limit.level));
    } else if (monitor.steps > 1 && turns.min() == turns.max()) {
        here.basis = Basis::no_scatter;
    }

    Moments& moments = moments_[limit_];
    moments.count = std::min(highest, EventHistory::highest_kept);
    for (std::uint32_t i = 0; i < moments.count; ++i)
        moments.steps[i] = record_.history.highest(i).step;
    sparcap_limit& result = results.limits[limit_];
    result.events += events;
    result.exceedances += record_.exceedances;
    if (results.states[state_].weight > 0.0) result.doubts |= doubts;
}

/// Two limits are taken to be passed together as often as their highest events came together.
void PerChannelAssessment::find_overlap(const LimitWatch& watch) noexcept {
    Cell& here = cell(state_, limit_);
    const Moments& own = moments_[limit_];
    if (!has_rate(here.basis) || own.count == 0) return;
    const std::uint32_t window = watch.settings.decluster_steps;
    std::uint32_t met = 0;  // A bit for each of the limit's own moments.
    std::uint32_t others = 0;
    for (std::uint32_t other = 0; other < limit_count_; ++other) {
        const Cell& there = cell(state_, other);
        const bool likelier = other < limit_ ? there.rate.estimate >= here.rate.estimate
                                             : there.rate.estimate > here.rate.estimate;
        // An exceedance that was counted is shared only with another such.
        if (!likelier || (here.basis == Basis::counted && there.basis != Basis::counted)) continue;
        others += moments_[other].count;
        for (std::uint32_t i = 0; i < own.count; ++i) {
            if (happened_near(moments_[other], own.steps[i], window)) met |= 1U << i;
        }
    }
    float alone = 0.0F;
    for (std::uint32_t i = 0; i < own.count; ++i) alone += (met >> i & 1U) == 0 ? 1.0F : 0.0F;
    const float covered = static_cast<float>(others) * static_cast<float>(2 * window + 1) /
                          static_cast<float>(static_cast<double>(watch.steps_in(state_)));
    const float alone_by_chance = here.basis == Basis::counted ? 1.0F : math::exp(-covered);
    if (alone_by_chance < 0.5F) return;  // Meetings then say nothing.
    here.own_share = std::min(1.0F, alone / static_cast<float>(own.count) / alone_by_chance);
}

void PerChannelAssessment::add_to_state(sparcap_state& state) noexcept {
    const Cell& here = cell(state_, limit_);
    if (!has_rate(here.basis)) {
        ++state.unassessed_limits;
        if (!has_rate(state.basis)) state.basis = to_c(here.basis);
        return;
    }
    if (!has_rate(state.basis)) state.rate_per_hour = {};
    if (state.basis != SPARCAP_COUNTED) state.basis = to_c(here.basis);
    add_to_union(state.rate_per_hour, here, 1.0);
}

void PerChannelAssessment::sum_over_states(const Monitor& monitor, RiskResults& results) noexcept {
    LongTermRate rate;
    sparcap_band own_rate{};
    for (std::uint32_t state = 0; state < monitor.watch.states(); ++state) {
        const Cell& here = cell(state, limit_);
        const double weight = results.states[state].weight;
        if (weight == 0.0) continue;
        if (here.tail.basis() == Basis::fitted)
            search_.include(here.tail.cut_on(), here.tail.scale());
        rate.add(here.rate, to_c(here.basis), weight);
        if (has_rate(here.basis)) add_to_union(own_rate, here, weight);
    }
    sparcap_limit& result = results.limits[limit_];
    result.basis = rate.basis;
    result.rate_per_hour = rate.mean();
    result.doubts |= far_limit_doubt(monitor, result.rate_per_hour);
    rate.sum = own_rate;
    if (has_rate(rate.basis)) add_scaled(union_, rate.mean(), 1.0);
}

bool PerChannelAssessment::search_return_levels(const LimitWatch& watch,
                                                RiskResults& results) noexcept {
    if (search_.done()) return true;
    for (std::uint32_t i = 0; i < ReturnLevelSearch::rates_a_slice && !search_.done(); ++i) {
        const Tail& tail = cell(search_.state(), limit_).tail;
        const LogRate rate = tail.log_rate(search_.level());
        search_.tell(tail.basis() == Basis::fitted ? &rate : nullptr, results, watch.states());
    }
    if (search_.done()) search_.write(0.0F, watch.limits[limit_].sign, results.limits[limit_]);
    return search_.done();
}

void PerChannelAssessment::conclude(const Monitor& monitor, RiskResults& results) const noexcept {
    sparcap_extremes& system = results.system;
    for (std::uint32_t i = 0; i < monitor.watch.states(); ++i) {
        const sparcap_state& state = results.states[i];
        if (state.unassessed_limits > 0) system.unassessed_weight += state.weight;
    }
    double total = 0.0;
    double largest = -1.0;
    sparcap_band rate = union_;
    for (std::uint32_t i = 0; i < limit_count_; ++i) {
        const sparcap_limit& limit = results.limits[i];
        system.doubts |= limit.doubts & ~doubt::far_limit;
        // A limit that the load has never respected leaves no rate to speak of.
        const double rank =
            limit.basis == SPARCAP_WRONG_SIDE ? double{infinity} : limit.rate_per_hour.estimate;
        if (rank > largest) {
            largest = rank;
            system.governing_limit = i;
        }
        if (!has_rate(limit.basis)) continue;
        total += limit.rate_per_hour.estimate;
        rate.low = std::max(rate.low, limit.rate_per_hour.low);
    }
    system.basis = results.limits[system.governing_limit].basis;
    if (!has_rate(system.basis)) return;
    rate.estimate = std::max(rate.estimate, largest);
    system.rate_per_hour = rate;
    system.doubts |= far_limit_doubt(monitor, rate);
    for (std::uint32_t i = 0; i < limit_count_; ++i) {
        results.limits[i].share = results.limits[i].rate_per_hour.estimate / total;
    }
}

}  // namespace sparcap::detail
