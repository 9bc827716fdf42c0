#pragma once
#include <string>
#include <string_view>

#include "io/container_writer.hpp"
#include "monitor/plan.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::tool {

/// Throws InputError, naming `source`, unless the status is SPARCAP_OK.
void require(sparcap_status status, const std::string& source);

/// The library's Monitor, with the memory that firmware would give it. It may be moved.
class HostMonitor {
public:
    explicit HostMonitor(const MonitorPlan& plan) : HostMonitor(write_bundle(plan), plan.source) {}
    HostMonitor(std::string_view bundle_bytes, const std::string& source);
    HostMonitor(HostMonitor&&) = default;
    HostMonitor& operator=(HostMonitor&&) = default;

    sparcap_monitor* get() const { return monitor_; }
    /// As read back from the bundle.
    const MonitorPlan& plan() const { return plan_; }
    std::string_view bundle_bytes() const { return bundle_.view(); }
    std::size_t arena_bytes() const { return arena_.size(); }
    std::size_t snapshot_bytes() const { return snapshot_.size(); }

    /// Each of these is valid until the next call of any.
    sparcap_summary summary();
    sparcap_snapshot* snapshot();
    const sparcap_snapshot* assessed_snapshot();

private:
    AlignedBytes bundle_;
    AlignedBytes arena_;
    AlignedBytes snapshot_;
    MonitorPlan plan_;
    sparcap_monitor* monitor_ = nullptr;
};

}  // namespace sparcap::tool
