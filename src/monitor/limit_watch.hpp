#pragma once
#include "../math/bits.hpp"

#include "channel.hpp"
#include "sparcap/extremes/events.hpp"
#include "sparcap/extremes/gaidai_xing.hpp"
#include "sparcap/monitor/bundle.hpp"
#include "sparcap/signal/window_statistics.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::detail {

/// A window's state is known only at its end, when its mean is.
constexpr std::uint16_t open_window = UINT16_MAX;

struct Limit {
    std::uint64_t settled_rejections = 0;  // The channel's count when time was last booked.
    std::uint32_t channel = 0;
    float sign = 1.0F;  // -1 for a lower limit: its level and its events are negated.
    float level = 0.0F;
    float reference = 0.0F;
    float offered = 0.0F;  // An extreme that was offered before it was confirmed; otherwise NaN.
    Declusterer declusterer;
    std::uint16_t held_state = 0;
};

/// What one limit has seen in one state.
struct LimitRecord {
    std::uint64_t valid_steps = 0;
    std::uint64_t exceedances = 0;
    EventHistory history;

    void add(Event event, float level) noexcept {
        if (event.value > level) ++exceedances;
        history.add(event);
    }
};

struct WaitingEvent {
    Event event;
    std::uint16_t limit = 0;
    std::uint16_t state = 0;
};

template <>
inline constexpr std::size_t footprint<WaitingEvent> = 12;
template <>
inline constexpr std::size_t footprint<gaidai_xing::Counter> = 440;

/// The Monitor's limits: counts their peaks, sorted into operating states.
struct LimitWatch {
    bundle::Extremes settings;
    std::uint32_t limit_count = 0;
    std::uint32_t bins = 1;
    std::uint32_t window_steps = 1;
    Channel* channels = nullptr;
    Limit* limits = nullptr;
    float* edges = nullptr;
    std::uint64_t* state_steps = nullptr;

    // Per channel: a record for each state and limit, and a ring in which events wait for a state.
    LimitRecord* records = nullptr;
    WaitingEvent* waiting = nullptr;
    std::uint32_t waiting_capacity = 0;
    std::uint32_t first_waiting = 0;
    std::uint32_t waiting_count = 0;
    // Gaidai-Xing: counts for each state and order, and then those of the open window.
    gaidai_xing::Counter* merger = nullptr;
    gaidai_xing::Counts* counts = nullptr;

    std::uint32_t clock = 0;  // Steps, with a jump at each gap. It may wrap.
    std::uint32_t mode = 0;
    std::uint32_t last_bin = 0;
    std::uint32_t follows_a_window = 0;
    std::uint64_t unsettled_steps = 0;  // Not yet booked to a state: those of the open window.
    std::uint64_t unclassified_windows = 0;
    WindowStatistics window;

    std::uint32_t states() const noexcept { return settings.modes * bins; }
    std::uint32_t count_tables() const noexcept {
        return (states() + (binned() ? 1 : 0)) * merger->order_count();
    }
    bool binned() const noexcept { return settings.state_channel != bundle::no_channel; }
    bool merged() const noexcept {
        return with_gaidai_xing && settings.method == SPARCAP_GAIDAI_XING;
    }

    // Counting.
    /// A valley, for a lower limit, comes negated.
    SPARCAP_INLINE void take_peak(Limit& limit, float peak) noexcept {
        if (!limit.declusterer.ignores({peak, clock}, settings.decluster_steps)) hold(limit, peak);
        limit.offered = not_a_number;
    }
    SPARCAP_INLINE void end_step(const float* values) noexcept {
        ++clock;
        ++unsettled_steps;
        if ((with_gaidai_xing && merger != nullptr) || binned()) take_row(values);
    }
    void end_window() noexcept;
    /// Files every event that is held or waiting. The window must have ended.
    void flush() noexcept;
    void wait(Event event, std::uint16_t limit, std::uint16_t state) noexcept;
    void gap(std::uint32_t missing_steps) noexcept;

    // Reading, as if the record ended now.
    std::uint32_t current_state() const noexcept;
    std::uint64_t steps_in(std::uint32_t state) const noexcept;
    void read_record(std::uint32_t state, std::uint32_t index, LimitRecord& record) const noexcept;
    /// The counts of the open window that belong to `state`, if any.
    const gaidai_xing::Counts* open_counts(std::uint32_t state, std::uint32_t order) const noexcept;
    WaitingEvent& waiting_at(std::uint32_t nth) const noexcept {
        return waiting[(first_waiting + nth) % waiting_capacity];
    }

private:
    void hold(Limit& limit, float peak) noexcept;
    void take_row(const float* values) noexcept;
    void file(Event event, const Limit& limit) noexcept;
    void file_first_waiting() noexcept;
    float unconfirmed_extreme(const Limit& limit) const noexcept;
    std::uint64_t unsettled_valid_steps(const Limit& limit) const noexcept;
};

}  // namespace sparcap::detail
