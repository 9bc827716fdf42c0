#pragma once
#include <string>

#include "monitor/feed.hpp"
#include "monitor/results.hpp"

namespace sparcap::tool {

struct MonitorOptions {
    std::string config;
    FeedOptions feed;
    std::string state;
    std::string name;  ///< Of the turbine, in place of the configuration's.
    bool discard = false;
    double hours = 1.0;
};

MonitorResults run_monitor(const MonitorOptions& options);

}  // namespace sparcap::tool
