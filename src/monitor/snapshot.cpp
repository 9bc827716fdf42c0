// Taking a snapshot, assessing it, and reading the risk from it.
#include "snapshot.hpp"

namespace sparcap::detail {
namespace {

SPARCAP_NOINLINE void lay_out_workspace(const Monitor& monitor, Arena& arena,
                                        sparcap_snapshot& snapshot) noexcept {
    const LimitWatch& watch = monitor.watch;
    if (with_system) snapshot.system.take_storage(monitor.tree, arena);
    if (watch.limit_count == 0) return;
    snapshot.risk.limits = arena.take<sparcap_limit>(watch.limit_count);
    snapshot.risk.states = arena.take<sparcap_state>(watch.states());
    if (watch.merged()) {
        snapshot.merged = MergedAssessment::make(watch, arena);
    } else {
        snapshot.per_channel = PerChannelAssessment::make(watch, arena);
    }
}

bool has_risk(const sparcap_snapshot* snapshot, const void* result) noexcept {
    return snapshot != nullptr && result != nullptr && snapshot->stage == Stage::done &&
           snapshot->risk.limits != nullptr;
}

}  // namespace

std::uint32_t snapshot_size(const Monitor& monitor) noexcept {
    Arena arena;
    sparcap_snapshot plan;
    lay_out_workspace(monitor, arena, plan);
    return static_cast<std::uint32_t>(footprint<sparcap_snapshot> + monitor.arena_bytes +
                                      arena.used());
}

}  // namespace sparcap::detail

using namespace sparcap;
using namespace sparcap::detail;

sparcap_status sparcap_take_snapshot(const sparcap_monitor* monitor, void* buffer,
                                     size_t buffer_bytes, sparcap_snapshot** snapshot) {
    if (snapshot != nullptr) *snapshot = nullptr;
    if (snapshot == nullptr || monitor == nullptr) return SPARCAP_BAD_ARGUMENT;
    const Status status = check_buffer(buffer, buffer_bytes, monitor->snapshot_bytes);
    if (status != Status::ok) return to_c(status);
    const auto from = reinterpret_cast<std::uintptr_t>(monitor);
    const auto to = reinterpret_cast<std::uintptr_t>(buffer);
    if (to - from < monitor->arena_bytes || from - to < monitor->snapshot_bytes) {
        return SPARCAP_BAD_ARGUMENT;
    }

    Arena arena(buffer);
    *snapshot = arena.take<sparcap_snapshot>();
    (*snapshot)->monitor = copy_monitor(*monitor, arena.take_bytes(monitor->arena_bytes));
    (*snapshot)->workspace = arena.take_bytes(0);
    return SPARCAP_OK;
}

bool sparcap_assess(sparcap_snapshot* snapshot) {
    if (snapshot == nullptr) return true;
    const Monitor& monitor = *snapshot->monitor;
    if (snapshot->stage == Stage::taken) {
        Arena arena(snapshot->workspace);
        lay_out_workspace(monitor, arena, *snapshot);
        const bool has_limits = monitor.watch.limit_count > 0;
        if (has_limits) snapshot->risk.prepare(monitor);
        snapshot->stage = has_limits ? Stage::extremes : Stage::system;
    } else if (snapshot->stage == Stage::extremes) {
        const bool done = monitor.watch.merged()
                              ? snapshot->merged->advance(monitor, snapshot->risk)
                              : snapshot->per_channel->advance(monitor, snapshot->risk);
        if (done) snapshot->stage = Stage::system;
    } else if (!with_system || snapshot->system.advance(monitor)) {
        snapshot->stage = Stage::done;
    }
    return snapshot->stage == Stage::done;
}

sparcap_status sparcap_get_extremes(const sparcap_snapshot* snapshot, sparcap_extremes* result) {
    if (!has_risk(snapshot, result)) return SPARCAP_BAD_ARGUMENT;
    *result = snapshot->risk.system;
    return SPARCAP_OK;
}

sparcap_band sparcap_probability(sparcap_band rate_per_hour, double hours) {
    return to_c(
        probability_within({rate_per_hour.estimate, rate_per_hour.low, rate_per_hour.high}, hours));
}

sparcap_status sparcap_get_limit(const sparcap_snapshot* snapshot, uint32_t limit,
                                 sparcap_limit* result) {
    if (!has_risk(snapshot, result) || limit >= snapshot->monitor->watch.limit_count) {
        return SPARCAP_BAD_ARGUMENT;
    }
    *result = snapshot->risk.limits[limit];
    return SPARCAP_OK;
}

sparcap_status sparcap_get_state(const sparcap_snapshot* snapshot, uint32_t state,
                                 sparcap_state* result) {
    if (!has_risk(snapshot, result) || state >= snapshot->monitor->watch.states()) {
        return SPARCAP_BAD_ARGUMENT;
    }
    *result = snapshot->risk.states[state];
    return SPARCAP_OK;
}

sparcap_status sparcap_get_level(const sparcap_snapshot* snapshot, uint32_t state, uint32_t k,
                                 uint32_t level, sparcap_level* result) {
    static_assert(SPARCAP_LEVELS == gaidai_xing::levels);
    if (!has_risk(snapshot, result) || !with_gaidai_xing || snapshot->merged == nullptr)
        return SPARCAP_BAD_ARGUMENT;
    const LimitWatch& watch = snapshot->monitor->watch;
    const std::uint32_t orders = watch.merger->order_count();
    const std::uint32_t order = MergedAssessment::order_of(watch, k);
    if (state >= watch.states() || order == orders || level > SPARCAP_LEVELS) {
        return SPARCAP_BAD_ARGUMENT;
    }
    const gaidai_xing::Counts* const open = watch.open_counts(state, order);
    gaidai_xing::Counts::Level sum;
    for (std::uint32_t i = 0; i <= level; ++i) {
        sum = watch.counts[state * orders + order].next(sum, i);
        if (open != nullptr) sum = open->next(sum, i);
    }
    *result = {sum.exceedances, sum.trials};
    return SPARCAP_OK;
}
