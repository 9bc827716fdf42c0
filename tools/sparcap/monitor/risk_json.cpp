#include <algorithm>

#include "monitor/risk.hpp"
#include "monitor/risk_tables.hpp"
#include "monitor/risk_warnings.hpp"

namespace sparcap::tool {
namespace {

Json band_json(const sparcap_band& band) {
    return Json().set("estimate", band.estimate).set("low", band.low).set("high", band.high);
}

std::string basis_key(sparcap_basis basis) {
    std::string key = basis_name(basis);
    std::replace(key.begin(), key.end(), ' ', '_');
    return key;
}

std::vector<std::string> doubt_keys(std::uint32_t doubts) {
    std::vector<std::string> keys;
    for (const char* key :
         {"few_events", "trend", "outlier", "poor_fit", "far_limit", "often_beyond"}) {
        if ((doubts & 1U) != 0) keys.emplace_back(key);
        doubts >>= 1U;
    }
    return keys;
}

Json text_or_null(const std::string& key, const std::string& text) {
    return text.empty() ? Json().set(key, nullptr) : Json().set(key, text);
}

Json tail_json(const sparcap_state& fit) {
    return Json()
        .set("cut_on", fit.cut_on)
        .set("a", fit.a)
        .set("b", fit.b)
        .set("c", fit.c)
        .set("d", fit.d);
}

Json limit_json(const Risk& risk, const Risk::Limit& limit) {
    const sparcap_limit& result = limit.result;
    Json json;
    json.set("channel", limit.channel)
        .set("unit", limit.unit)
        .set("side", result.lower ? "lower" : "upper")
        .set("level", result.level)
        .set("seen", limit.seen)
        .set("margin", limit.margin())
        .set("basis", basis_key(result.basis))
        .merge(text_or_null("reason", has_rate(result.basis) ? "" : why_no_rate(risk, limit)))
        .set("share", result.share)
        .set("return_level_1y", band_json(result.return_level_1y))
        .set("return_level_50y", band_json(result.return_level_50y));
    if (risk.merged()) return json.set("reference", limit.reference);
    return json.set("rate_per_hour", band_json(result.rate_per_hour))
        .set("decades_extrapolated", decades_extrapolated(risk, result.rate_per_hour))
        .set("events", result.events)
        .set("exceedances", result.exceedances)
        .set("doubts", doubt_keys(result.doubts));
}

Json state_json(const Risk& risk, const Risk::State& state) {
    const sparcap_state& result = state.result;
    Json json;
    json.set("name", state.name)
        .set("weight", result.weight)
        .set("hours", result.hours)
        .set("basis", basis_key(result.basis))
        .set("rate_per_hour", band_json(result.rate_per_hour))
        .set("share", state.share)
        .set("unassessed", state.unassessed, [&](std::size_t i) {
            const Risk::Limit& limit = risk.limits[i];
            return Json()
                .set("channel", limit.channel)
                .set("side", limit.result.lower ? "lower" : "upper");
        });
    if (risk.merged()) json.set("peaks", result.peaks).set("tail", tail_json(result));
    return json;
}

Json method_json(const Risk& risk) {
    if (!risk.merged()) return Json().set("decluster_s", risk.decluster_s);
    if (risk.limits.empty()) return Json().set("k", risk.k);
    return Json()
        .set("k", risk.k)
        .set("tail", tail_json(risk.governing_state().result))
        .set("lambda", risk.convergence.lambda)
        .set("p_k", risk.convergence.orders, [](const Convergence::Order& order) {
            return Json().set("k", order.k).set("p", order.p).set("exceedances", order.exceedances);
        });
}

}  // namespace

Json risk_json(const Risk& risk) {
    return Json()
        .set("method", method_name(risk.system.method))
        .set("basis", basis_key(risk.system.basis))
        .merge(text_or_null("reason", risk.reason))
        .set("rate_per_hour", band_json(risk.system.rate_per_hour))
        .set("hours", risk.hours)
        .set("probability", band_json(risk.probability))
        .merge(text_or_null("governing", risk.reason.empty() ? risk.governing_limit().channel : ""))
        .set("observed_hours", risk.observed_hours)
        .set("decades_extrapolated", decades_extrapolated(risk, risk.system.rate_per_hour))
        .set("unassessed_weight", risk.system.unassessed_weight)
        .set("doubts", doubt_keys(risk.system.doubts))
        .set("channels", risk.channels,
             [](const Risk::Channel& channel) {
                 return Json().set("name", channel.name).set("share", channel.share);
             })
        .set("limits", risk.limits,
             [&](const Risk::Limit& limit) { return limit_json(risk, limit); })
        .set("states", risk.states,
             [&](const Risk::State& state) { return state_json(risk, state); })
        .merge(method_json(risk));
}

}  // namespace sparcap::tool
