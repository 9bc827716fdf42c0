#pragma once
#include <cstdint>

#include "sparcap/sparcap.h"

namespace sparcap::replay {

/// A hash of what every getter returns from a Monitor and its assessed snapshot, and of which fail.
/// All NaNs count as one: their signs and payloads differ between processors.
std::uint64_t results_digest(const sparcap_monitor* monitor, const sparcap_snapshot* snapshot);

}  // namespace sparcap::replay
