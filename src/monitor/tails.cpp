#include "sparcap/monitor/tails.hpp"

#include "snapshot.hpp"

namespace sparcap::detail {

LimitInState per_channel_tail(const sparcap_snapshot& snapshot, std::uint32_t state,
                              std::uint32_t limit) noexcept {
    LimitRecord record;
    snapshot.monitor->watch.read_record(state, limit, record);
    const PerChannelAssessment::Cell& cell = snapshot.per_channel->cell(state, limit);
    return {record.history, cell.tail, hours_in(*snapshot.monitor, record.valid_steps), cell.basis,
            cell.rate};
}

double gaidai_xing_hours(const sparcap_snapshot& snapshot, std::uint32_t state) noexcept {
    return snapshot.merged->state_fit(state).hours;
}

sparcap_band gaidai_xing_rate(const sparcap_snapshot& snapshot, std::uint32_t state,
                              float lambda) noexcept {
    const MergedAssessment::StateFit& fitted = snapshot.merged->state_fit(state);
    return fitted.fit.basis == Basis::fitted ? rate_of(fitted.log_rate(lambda)) : no_band;
}

}  // namespace sparcap::detail
