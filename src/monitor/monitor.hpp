#pragma once
#include "../math/bits.hpp"

#include "limit_watch.hpp"
#include "sparcap/reliability/fault_tree.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::detail {
struct DriftWatch;
}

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

    bool windowed = false;  // Whether anything happens at the end of a window.
    bool plain = true;      // No channel has a gain, an offset or hysteresis.
    std::uint32_t model_count = 0;
    sparcap::detail::ModelRun* models = nullptr;
    float* scratch = nullptr;  // For the model that is running.
    sparcap::detail::DriftWatch* drift = nullptr;
    std::uint64_t whole_windows = 0;
    std::uint64_t extra_records = 0;  // Independent ones that were merged in.

    // These tell whose record it is, and are no part of the digest.
    char name[SPARCAP_NAME_BYTES] = {};
    double start_s = sparcap::detail::unknown;
    double time_origin_s = sparcap::detail::unknown;  // The caller's time, less elapsed_s().

    std::uint32_t other_calls = 0;  // That changed it, beside steps and gaps. Not stored.

    sparcap::FaultTree tree;
    sparcap::detail::Container bundle;
    sparcap::detail::bundle::Settings settings;
    std::uint32_t arena_bytes = 0;
    std::uint32_t snapshot_bytes = 0;

    SPARCAP_NOINLINE double seconds_in(std::uint64_t step_count) const noexcept {
        return static_cast<double>(step_count) * settings.decimation / settings.sample_rate;
    }

    SPARCAP_NOINLINE double elapsed_s() const noexcept {
        return static_cast<double>(samples + missing_samples) / settings.sample_rate;
    }
};

namespace sparcap::detail {

using Monitor = sparcap_monitor;

template <>
inline constexpr std::size_t footprint<Monitor> = 448;

/// Empties a Monitor. It keeps its bundle and its name.
void clear(Monitor& monitor) noexcept;

/// Ends the running window, whole or not.
void start_window(Monitor& monitor) noexcept;

/// The time in which a channel had valid values.
double valid_seconds(const Monitor& monitor, const Channel& channel) noexcept;
/// With the open residue as half cycles.
CycleTally::Damage damage_of(const Monitor& monitor, std::uint32_t index) noexcept;

/// Null unless the snapshot has this channel and there is a place for the result.
const Channel* channel_of(const sparcap_snapshot* snapshot, std::uint32_t index,
                          const void* result) noexcept;

/// Copies the whole arena to `memory`, and returns the Monitor there.
Monitor* copy_monitor(const Monitor& monitor, void* memory) noexcept;

inline sparcap_status to_c(Status status) noexcept { return static_cast<sparcap_status>(status); }

}  // namespace sparcap::detail
