#pragma once
#include <cstdint>

#include "sparcap/sparcap.h"

namespace sparcap::replay {

/// A hash of what every getter returns from an assessed snapshot, and of which ones fail.
/// All NaNs count as one: their signs and payloads differ between processors.
std::uint64_t results_digest(const sparcap_snapshot* snapshot);

}  // namespace sparcap::replay
