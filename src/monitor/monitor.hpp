#pragma once
#include "limit_watch.hpp"
#include "sparcap/sparcap.h"

/// The Monitor: the first object in its arena, with pointers to the others.
struct sparcap_monitor {
    sparcap::detail::Channel* channels = nullptr;
    float* values = nullptr;  // The latest of each channel; NaN where it was refused.
    std::uint32_t input_count = 0;
    std::uint32_t channel_count = 0;
    sparcap::Decimator decimator;
    std::uint64_t samples = 0;
    std::uint64_t steps = 0;  // The samples that decimation kept.
    std::uint64_t gaps = 0;
    std::uint64_t missing_samples = 0;
    sparcap::detail::LimitWatch watch;

    sparcap::detail::Container bundle;
    sparcap::detail::bundle::Settings settings;
    std::uint32_t arena_bytes = 0;
    std::uint32_t snapshot_bytes = 0;

    SPARCAP_NOINLINE double seconds_in(std::uint64_t step_count) const noexcept {
        return static_cast<double>(step_count) * settings.decimation / settings.sample_rate;
    }
};

namespace sparcap::detail {

using Monitor = sparcap_monitor;

template <>
inline constexpr std::size_t footprint<Monitor> = 320;

/// Copies the whole arena to `memory`, and returns the Monitor there.
Monitor* copy_monitor(const Monitor& monitor, void* memory) noexcept;

inline sparcap_status to_c(Status status) noexcept { return static_cast<sparcap_status>(status); }

}  // namespace sparcap::detail
