#include "monitor/run.hpp"

#include <filesystem>

#include "io/error.hpp"
#include "monitor/config.hpp"
#include "monitor/state_file.hpp"

namespace sparcap::tool {
namespace {

class MonitorSink final : public SampleSink {
public:
    explicit MonitorSink(const HostMonitor& monitor)
        : monitor_(monitor), inputs_(monitor.plan().input_count()) {}

    void steps(const float* rows, std::size_t count) override {
        for (std::size_t i = 0; i < count; ++i) sparcap_step(monitor_.get(), rows + i * inputs_);
    }
    void gap(std::uint64_t missing_samples) override {
        sparcap_gap(monitor_.get(), missing_samples);
    }
    void set_mode(std::uint32_t mode) override {
        require(sparcap_set_mode(monitor_.get(), mode), monitor_.plan().source);
    }
    void set_time(double seconds) override { sparcap_set_time(monitor_.get(), seconds); }

private:
    const HostMonitor& monitor_;
    std::size_t inputs_;
};

}  // namespace

MonitorResults run_monitor(const MonitorOptions& options) {
    const MonitorPlan plan = read_config(options.config);
    const bool counts = !options.feed.files.empty();
    const bool has_state = !options.state.empty();
    if (!counts && !has_state) fail("give load files, or --state FILE to report on");
    HostMonitor monitor(plan);
    if (!options.name.empty() &&
        sparcap_set_name(monitor.get(), options.name.c_str()) != SPARCAP_OK) {
        fail("--name may have at most {} bytes", SPARCAP_NAME_BYTES - 1);
    }

    std::optional<StateLock> lock;
    if (counts && has_state) lock.emplace(options.state);
    Provenance provenance;
    std::vector<std::string> warnings;
    // A link that leads nowhere is a state that is missing, and no fresh start.
    if (has_state &&
        (!counts || std::filesystem::exists(std::filesystem::symlink_status(options.state)))) {
        const StateFile state = read_state(options.state);
        warnings = restore_state(state, monitor, options.discard);
        provenance = state.provenance;
    }
    MonitorSink sink(monitor);
    for (const std::string& warning : feed_files(plan, options.feed, provenance, sink)) {
        warnings.push_back(warning);
    }
    if (lock) write_state(options.state, monitor, provenance);

    MonitorResults results = read_results(monitor, provenance, options.hours);
    results.warnings.insert(results.warnings.begin(), warnings.begin(), warnings.end());
    return results;
}

}  // namespace sparcap::tool
