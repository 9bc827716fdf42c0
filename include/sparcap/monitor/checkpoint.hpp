#pragma once
#include "sparcap/sparcap.h"
#include "sparcap/store/container.hpp"

/// What the tool needs of checkpoints beside the C API. docs/formats.md specifies them.
namespace sparcap::detail::checkpoint {

constexpr std::uint32_t magic = tag("SPCS");
constexpr std::uint32_t version = 1;

/// The first three sections, in this order. Any others are left to the tool.
constexpr std::uint32_t head_section = tag("HEAD");
constexpr std::uint32_t bundle_section = tag("BNDL");
constexpr std::uint32_t state_section = tag("STAT");

/// Adds `next`, which is used up, to `monitor`. Both have the same bundle. Rainflow runs on from
/// the one into the other, unless they are `independent`.
void merge(sparcap_monitor& monitor, sparcap_monitor& next, bool independent) noexcept;

}  // namespace sparcap::detail::checkpoint
