#pragma once
#include "merged_assessment.hpp"
#include "per_channel_assessment.hpp"

/// A copy of a Monitor, which nothing changes, and the room to assess it.
struct sparcap_snapshot {
    const sparcap::detail::Monitor* monitor = nullptr;
    sparcap::detail::PerChannelAssessment* per_channel = nullptr;
    sparcap::detail::MergedAssessment* merged = nullptr;
    sparcap::detail::RiskResults risk;
    void* workspace = nullptr;  // Laid out by the first slice, which spares the control task that.
    bool assessed = false;
};

namespace sparcap::detail {

template <>
inline constexpr std::size_t footprint<sparcap_snapshot> = 104;

/// `monitor` needs only its counts and its arena_bytes.
std::uint32_t snapshot_size(const Monitor& monitor) noexcept;

}  // namespace sparcap::detail
