#pragma once
#include "monitor.hpp"
#include "sparcap/divergence/drift.hpp"

namespace sparcap::detail {

/// Counts each window of a channel as a record of its own, as a design's simulations were. In the
/// lifetime count a slow cycle closes in some later window, of some other state.
struct DriftChannel {
    static constexpr std::uint32_t capacity = 40;

    PowerSum total;
    std::uint64_t rejected_before = 0;  // The channel's count when the window began.
    DriftState* states = nullptr;
    const std::uint8_t* references = nullptr;  // In the bundle; null if all are learnt.
    std::uint32_t size = 0;
    float residue[capacity] = {};

    void push(float reversal) noexcept;
    /// Null where the state learns its reference; otherwise `storage`.
    const DriftReference* reference(std::uint32_t state, DriftReference& storage) const noexcept;
};

/// The Monitor's drift alarms.
struct DriftWatch {
    WindowStatistics wind;
    bundle::Drift settings;
    DriftRule rule;
    std::uint32_t states = 0;
    std::uint32_t window_steps_seen = 0;

    /// False for a malformed bundle.
    static bool make(Monitor& monitor, Arena& arena) noexcept;

    void observe(const float* values) noexcept;
    /// Tests the window that has just become whole.
    void judge(Monitor& monitor) const noexcept;
    void start_window(Monitor& monitor) noexcept;
};

template <>
inline constexpr std::size_t footprint<DriftChannel> = 240;
template <>
inline constexpr std::size_t footprint<DriftState> = 76;
template <>
inline constexpr std::size_t footprint<DriftWatch> = 112;

}  // namespace sparcap::detail
