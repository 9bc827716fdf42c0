#include "monitor/host_monitor.hpp"

#include "io/error.hpp"

namespace sparcap::tool {

void require(sparcap_status status, const std::string& source) {
    if (status != SPARCAP_OK) fail("{}: {}", source, sparcap_message(status));
}

HostMonitor::HostMonitor(std::string_view bundle_bytes, const std::string& source)
    : bundle_(bundle_bytes) {
    constexpr std::size_t most_bytes = 256 << 20;
    std::size_t arena_size = 0;
    std::size_t snapshot_size = 0;
    require(sparcap_sizes(bundle_.data(), bundle_.size(), &arena_size, &snapshot_size), source);
    if (arena_size > most_bytes) {
        fail(
            "{}: this monitor needs {} MiB, and the most is {}; give it fewer states or limits, "
            "or shorter residues",
            source, arena_size >> 20, most_bytes >> 20);
    }
    arena_ = AlignedBytes(arena_size);
    snapshot_ = AlignedBytes(snapshot_size);
    require(sparcap_init(bundle_.data(), bundle_.size(), arena_.data(), arena_size, &monitor_),
            source);
    plan_ = read_bundle(bundle_bytes, source);
}

sparcap_snapshot* HostMonitor::snapshot() {
    sparcap_snapshot* taken = nullptr;
    require(sparcap_take_snapshot(monitor_, snapshot_.data(), snapshot_.size(), &taken),
            plan_.source);
    return taken;
}

sparcap_summary HostMonitor::summary() {
    sparcap_summary result{};
    require(sparcap_get_summary(snapshot(), &result), plan_.source);
    return result;
}

const sparcap_snapshot* HostMonitor::assessed_snapshot() {
    sparcap_snapshot* const taken = snapshot();
    while (!sparcap_assess(taken)) {
    }
    return taken;
}

}  // namespace sparcap::tool
