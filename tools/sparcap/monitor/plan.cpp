#include "monitor/plan.hpp"

#include <algorithm>
#include <cmath>

#include "sparcap/math/elementary.hpp"
#include "sparcap/sparcap.h"

namespace sparcap::tool {

std::uint32_t MonitorPlan::steps_in(double seconds) const {
    return static_cast<std::uint32_t>(
        std::clamp(std::round(seconds / step_s()), 1.0, double{bundle::most_steps}));
}

std::size_t MonitorPlan::input_count() const {
    return std::count_if(channels.begin(), channels.end(), [](const Channel& channel) {
        return channel.record.origin == bundle::Channel::input;
    });
}

std::vector<std::string> MonitorPlan::channel_names() const {
    std::vector<std::string> names;
    names.reserve(channels.size());
    for (const Channel& channel : channels) names.push_back(channel.name);
    return names;
}

void MonitorPlan::choose_default_times() {
    settings.window_steps = steps_in(600);
    // Rows a minute or more apart are weather, whose events are storms.
    extremes.decluster_steps = step_s() >= 60 ? steps_in(48 * 3600) : std::max(steps_in(10), 10U);
}

std::string MonitorPlan::add_limits(std::uint32_t channel, double low, double high,
                                    std::optional<double> reference) {
    if (!(low < high)) return "the lower limit must be below the upper one";
    for (const double level : {low, high}) {
        if (std::isfinite(level) && std::abs(level) > double{Screen::largest}) {
            return "a limit must be within 1e37 of zero";
        }
    }
    const bool two_sided = std::isfinite(low) && std::isfinite(high);
    const bool spans_zero = low < 0 && high > 0;
    const auto origin =
        static_cast<float>(reference.value_or(two_sided && !spans_zero ? (low + high) / 2 : 0.0));
    const bool between = static_cast<float>(low) < origin && origin < static_cast<float>(high);
    if (extremes.method == SPARCAP_GAIDAI_XING && !between) {
        return "gaidai-xing needs a reference on the safe side of the limit, near the usual load";
    }
    if (std::isfinite(high)) limits.push_back({channel, 0, static_cast<float>(high), origin});
    if (std::isfinite(low)) limits.push_back({channel, 1, static_cast<float>(low), origin});
    return "";
}

void MonitorPlan::weigh_by_weibull(double shape, double scale) {
    weights.clear();
    double above = 1.0;
    for (const double edge : edges) {
        const double next = math::exp(-math::pow(std::max(edge, 0.0) / scale, shape));
        weights.push_back(static_cast<float>(above - next));
        above = next;
    }
    weights.push_back(static_cast<float>(above));
}

}  // namespace sparcap::tool
