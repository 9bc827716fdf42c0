#pragma once
#include <optional>
#include <string>
#include <vector>

#include "monitor/feed.hpp"
#include "monitor/host_monitor.hpp"
#include "monitor/risk.hpp"
#include "report/json.hpp"

namespace sparcap::tool {

struct ChannelResult {
    std::string name;
    std::string unit;
    sparcap_channel readings{};  ///< Without its texts.
    std::vector<sparcap_del> dels;
    std::optional<sparcap_spectrum> spectrum;
};

/// All that a Monitor has to say.
struct MonitorResults {
    MonitorPlan plan;
    sparcap_summary summary{};  ///< Without its name.
    std::string digest;
    std::vector<ChannelResult> channels;
    std::optional<Risk> risk;
    std::vector<std::string> warnings;
};

/// The chance of an exceedance is given for so many `hours`.
MonitorResults read_results(HostMonitor& monitor, const Provenance& provenance, double hours);

Json results_json(const MonitorResults& results);
void print_results(const MonitorResults& results);

}  // namespace sparcap::tool
