#pragma once
#include "monitor/results.hpp"
#include "report/page.hpp"

namespace sparcap::tool {

struct Inspection;

Page monitor_page(const MonitorResults& results);
/// Of several states.
Page fleet_page(const Inspection& inspection);

}  // namespace sparcap::tool
