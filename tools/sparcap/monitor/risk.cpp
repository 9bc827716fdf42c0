#include "monitor/risk.hpp"

#include "monitor/host_monitor.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

Json band_json(const sparcap_band& band) {
    return Json().set("estimate", band.estimate).set("low", band.low).set("high", band.high);
}

}  // namespace

Risk read_risk(const sparcap_snapshot* snapshot, const MonitorPlan& plan, double hours) {
    Risk risk;
    risk.hours = hours;
    require(sparcap_get_extremes(snapshot, &risk.system), plan.source);
    risk.probability = sparcap_probability(risk.system.rate_per_hour, hours);
    return risk;
}

Json risk_json(const Risk& risk) {
    return Json()
        .set("rate_per_hour", band_json(risk.system.rate_per_hour))
        .set("probability", band_json(risk.probability));
}

void print_risk(const Risk& risk) {
    const sparcap_band& rate = risk.system.rate_per_hour;
    TextTable table({"", "estimate", "low", "high"});
    table.add(
        {"exceedances an hour", rounded(rate.estimate), rounded(rate.low), rounded(rate.high)});
    table.print();
}

}  // namespace sparcap::tool
