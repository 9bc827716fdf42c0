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
    std::optional<sparcap_life> life;
    std::optional<sparcap_drift> drift;  ///< In the state that says most.
};

struct SystemResult {
    struct Event {
        std::string name;
        bool live = false;
        double probability = 0.0;
    };

    double probability = 0.0;
    std::vector<Event> events;
};

/// All that a Monitor has to say.
struct MonitorResults {
    MonitorPlan plan;
    std::string name;
    sparcap_summary summary{};  ///< Without its name.
    std::string digest;
    std::vector<ChannelResult> channels;
    std::optional<Risk> risk;
    std::optional<SystemResult> system;
    std::vector<std::string> warnings;

    /// The channel with the least remaining life; null if none has a curve.
    const ChannelResult* shortest_lived() const;
    std::size_t drift_alarms() const;
};

/// The chance of an exceedance is given for so many `hours`.
MonitorResults read_results(HostMonitor& monitor, const Provenance& provenance, double hours);

/// Such as "steady".
std::string drift_status_text(sparcap_drift_status status);
/// Such as "wind 12 m/s, turbulence 0.096".
std::string drift_state_text(const MonitorPlan& plan, std::uint32_t state);
bool is_alarm(const sparcap_drift& drift);
/// Recent damage over the reference's; NaN before there is a reference.
double damage_ratio(const sparcap_drift& drift);

/// The header and the rows of a table, for a terminal or a page. No rows where it does not apply.
struct Rows {
    std::vector<std::string> header;
    std::size_t text_columns = 1;
    std::vector<std::vector<std::string>> rows = {};
};

Rows channel_rows(const MonitorResults& results);
Rows life_rows(const MonitorResults& results);
Rows drift_rows(const MonitorResults& results);
Rows system_rows(const MonitorResults& results);
/// How many samples, how long, and when.
std::string record_text(const MonitorResults& results);
/// "never" for infinity.
std::string years_text(double years);
void print_rows(const Rows& rows);

Json results_json(const MonitorResults& results);
void print_results(const MonitorResults& results);

}  // namespace sparcap::tool
