#include "monitor/run.hpp"

#include "io/error.hpp"
#include "monitor/config.hpp"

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
    void set_time(double /*seconds*/) override {}

private:
    const HostMonitor& monitor_;
    std::size_t inputs_;
};

}  // namespace

MonitorResults run_monitor(const MonitorOptions& options) {
    const MonitorPlan plan = read_config(options.config);
    if (options.feed.files.empty()) fail("give load files");
    HostMonitor monitor(plan);
    Provenance provenance;
    MonitorSink sink(monitor);
    const std::vector<std::string> warnings = feed_files(plan, options.feed, provenance, sink);
    MonitorResults results = read_results(monitor, provenance, options.hours);
    results.warnings.insert(results.warnings.begin(), warnings.begin(), warnings.end());
    return results;
}

}  // namespace sparcap::tool
