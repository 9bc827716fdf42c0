#pragma once
#include "merged_assessment.hpp"
#include "per_channel_assessment.hpp"
#include "system_assessment.hpp"

namespace sparcap::detail {
/// What the assessment does next.
enum class Stage : std::uint8_t { taken, extremes, system, done };
}  // namespace sparcap::detail

/// A copy of a Monitor, which nothing changes, and the room to assess it.
struct sparcap_snapshot {
    sparcap::detail::Monitor* monitor = nullptr;
    sparcap::detail::PerChannelAssessment* per_channel = nullptr;
    sparcap::detail::MergedAssessment* merged = nullptr;
    sparcap::detail::RiskResults risk;
    sparcap::detail::SystemAssessment system;
    void* workspace = nullptr;  // Laid out by the first slice, which spares the control task that.
    sparcap::detail::Stage stage = sparcap::detail::Stage::taken;
};

namespace sparcap::detail {

template <>
inline constexpr std::size_t footprint<sparcap_snapshot> = 136;

/// `monitor` needs only its counts and its arena_bytes.
std::uint32_t snapshot_size(const Monitor& monitor) noexcept;

}  // namespace sparcap::detail
