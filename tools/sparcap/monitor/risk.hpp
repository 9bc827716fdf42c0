#pragma once
#include <string>
#include <vector>

#include "monitor/plan.hpp"
#include "report/json.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::tool {

/// The risk of an extreme load, as `extremes`, `monitor` and `inspect` show it.
struct Risk {
    double hours = 1.0;  ///< That `probability` refers to.
    sparcap_extremes system{};
    sparcap_band probability{};
    std::vector<std::string> warnings;
};

/// Of an assessed snapshot whose plan has limits.
Risk read_risk(const sparcap_snapshot* snapshot, const MonitorPlan& plan, double hours);

Json risk_json(const Risk& risk);
void print_risk(const Risk& risk);

}  // namespace sparcap::tool
