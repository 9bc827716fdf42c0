#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "monitor/plan.hpp"
#include "monitor/risk_curves.hpp"
#include "report/json.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::tool {

/// The risk of an extreme load, as `extremes`, `monitor` and `inspect` show it.
/// What cannot be computed is NaN.
struct Risk {
    struct Limit {
        std::string channel;
        std::string unit;
        std::string label;  ///< The channel, and the side where that is not plain.
        sparcap_limit result{};
        double seen = 0.0;       ///< The channel's farthest value towards the limit.
        double reference = 0.0;  ///< Gaidai-Xing: where lambda is 0.
        RateCurve curve;         ///< Per channel, and only for the likeliest few limits.

        /// How far the limit lies beyond what was seen; negative once it has been passed.
        double margin() const { return result.lower ? seen - result.level : result.level - seen; }
    };

    struct Channel {
        std::string name;
        double share = 0.0;
    };

    struct State {
        std::string name;
        sparcap_state result{};
        double share = 0.0;                   ///< Of the long-term rate.
        std::vector<std::size_t> unassessed;  ///< The limits with no rate here.
    };

    double hours = 1.0;  ///< That `probability` refers to.
    double observed_hours = 0.0;
    double decluster_s = 0.0;
    std::uint32_t k = 0;
    sparcap_extremes system{};
    sparcap_band probability{};
    std::string reason;  ///< Why there is no rate; empty if there is one.
    std::vector<Limit> limits;
    std::vector<Channel> channels;
    std::vector<State> states;
    Convergence convergence;  ///< These two for Gaidai-Xing, over lambda.
    RateCurve merged_curve;
    std::vector<std::string> warnings;

    bool merged() const { return system.method == SPARCAP_GAIDAI_XING; }
    /// These two need a plan with limits.
    const Limit& governing_limit() const { return limits[system.governing_limit]; }
    const State& governing_state() const;
    /// The likeliest first.
    std::vector<const Limit*> ranked_limits() const;
};

inline bool has_rate(sparcap_basis basis) { return basis <= SPARCAP_COUNTED; }
const char* method_name(sparcap_method method);

/// Of an assessed snapshot. Modes without a name are numbered.
Risk read_risk(const sparcap_snapshot* snapshot, const MonitorPlan& plan, double hours,
               const std::vector<std::string>& mode_names = {});

/// Neither shows the warnings.
Json risk_json(const Risk& risk);
void print_risk(const Risk& risk);

}  // namespace sparcap::tool
