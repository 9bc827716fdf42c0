#pragma once
#include <cstdint>

#include "sparcap/extremes/tail_fit.hpp"
#include "sparcap/sparcap.h"

/// The fits behind an assessment, for the tool's plots. Firmware does not link this.
/// The snapshot must be assessed, by the method that the function names, and the indices in range.
namespace sparcap::detail {

/// Levels are negated for a lower limit.
struct LimitInState {
    EventHistory history;
    Tail tail;
    double valid_hours = 0.0;
    Basis basis = Basis::too_few_events;
    sparcap_band rate_per_hour{};
};

LimitInState per_channel_tail(const sparcap_snapshot& snapshot, std::uint32_t state,
                              std::uint32_t limit) noexcept;

/// The hours in which every channel with a limit was valid.
double gaidai_xing_hours(const sparcap_snapshot& snapshot, std::uint32_t state) noexcept;
/// The fitted rate per hour at which lambda is passed; NaN where the state has no fit.
sparcap_band gaidai_xing_rate(const sparcap_snapshot& snapshot, std::uint32_t state,
                              float lambda) noexcept;

}  // namespace sparcap::detail
