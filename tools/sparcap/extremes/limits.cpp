#include "extremes/limits.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "io/number_text.hpp"
#include "monitor/risk_warnings.hpp"

namespace sparcap::tool::extremes {
namespace {

constexpr double default_factor = 1.5;
constexpr const char* limit_usage = "--limit takes NAME=HIGH, NAME=LOW:HIGH or NAME=LOW:";
constexpr const char* reference_usage = "--reference takes NAME=VALUE";

/// NAME=VALUE, where the name may itself hold an equals sign.
struct Assignment {
    std::string text;
    const char* usage;

    [[noreturn]] void refuse() const { fail("{}, not '{}'", usage, text); }

    std::size_t sign() const {
        const std::size_t at = text.rfind('=');
        if (at == std::string::npos || at == 0) refuse();
        return at;
    }
    std::string name() const { return text.substr(0, sign()); }
    std::string_view value() const { return std::string_view(text).substr(sign() + 1); }

    double number(std::string_view part, double if_empty) const {
        double number = if_empty;
        if (!trim(part).empty() && !parse_number(trim(part), {}, number)) refuse();
        if (std::isnan(number)) refuse();
        return number;
    }

    Interval interval() const {
        Interval ends;
        const std::size_t colon = value().find(':');
        const bool both = colon != std::string_view::npos;
        if (both) ends.low = number(value().substr(0, colon), ends.low);
        ends.high = number(value().substr(both ? colon + 1 : 0), ends.high);
        if (!std::isfinite(ends.low) && !std::isfinite(ends.high)) refuse();
        return ends;
    }
};

bool takes_all(const Options& options) {
    return options.channels.empty() && (options.limits.empty() || options.limit_factor);
}

std::vector<std::string> names_in(const Options& options) {
    if (takes_all(options)) return {};
    std::vector<std::string> names;
    names.reserve(options.limits.size() + options.channels.size() + 1);
    for (const std::string& text : options.limits) {
        names.push_back(Assignment{text, limit_usage}.name());
    }
    names.insert(names.end(), options.channels.begin(), options.channels.end());
    if (!options.state_channel.empty()) names.push_back(options.state_channel);
    return names;
}

/// An upper limit, unless the channel reaches over twice as far below its reference as above.
Interval demonstration_limit(const Interval& seen, double reference, double factor) {
    Interval limit;
    if (2 * (seen.high - reference) >= reference - seen.low) {
        limit.high = reference + factor * (seen.high - reference);
    } else {
        limit.low = reference + factor * (seen.low - reference);
    }
    return limit;
}

/// Scaled from 0, a channel that barely moves would sit at the top of the merged stream for good.
double demonstration_reference(const Interval& seen) {
    const double nearest = std::clamp(0.0, seen.low, seen.high);
    return std::fabs(nearest) > seen.high - seen.low ? nearest : 0.0;
}

}  // namespace

bool Limits::need_survey(const Options& options) {
    return takes_all(options) || !options.channels.empty();
}

Limits::Limits(const Options& options, const LoadFile& first, std::vector<std::string>& warnings)
    : choice_(first, names_in(options), warnings),
      channels_(choice_.channels().size(), {{}, {}, takes_all(options)}),
      factor_(options.limit_factor.value_or(default_factor)),
      hysteresis_(static_cast<float>(options.hysteresis)) {
    if (channels_.size() > bundle::most_channels) {
        fail("{}: has {} channels, and the most is {}; choose some with --channel", first.name(),
             channels_.size(), bundle::most_channels);
    }
    if (!options.state_channel.empty()) {
        state_channel_ = place_of(first, options.state_channel);
        channels_[*state_channel_].wanted = false;
    }
    for (const std::string& name : options.channels) channels_[place_of(first, name)].wanted = true;
    for (const std::string& text : options.limits) {
        const Assignment flag{text, limit_usage};
        std::optional<Interval>& given = channels_[place_of(first, flag.name())].given;
        const Interval before = given.value_or(Interval());
        const Interval next = flag.interval();
        if ((std::isfinite(before.low) && std::isfinite(next.low)) ||
            (std::isfinite(before.high) && std::isfinite(next.high))) {
            fail("--limit {}: that side of the channel already has a limit", text);
        }
        given = {std::max(before.low, next.low), std::min(before.high, next.high)};
    }
    for (const std::string& text : options.references) {
        const Assignment flag{text, reference_usage};
        const double value = flag.number(flag.value(), std::nan(""));
        if (!(std::fabs(value) <= double{Screen::largest})) flag.refuse();
        channels_[place_of(first, flag.name())].reference = value;
    }
}

std::uint32_t Limits::place_of(const LoadFile& first, const std::string& name) const {
    const std::size_t number = first.columns()[find_column(first, name)].number;
    for (std::uint32_t i = 0; i < channels_.size(); ++i) {
        if (choice_.channels()[i].number == number) return i;
    }
    fail("--reference: '{}' has no limit; give it one with --limit or --channel", name);
}

std::optional<double> Limits::add_to(MonitorPlan& plan, const std::vector<Interval>& seen,
                                     std::vector<std::string>& warnings) const {
    std::vector<std::string> demonstrated;
    std::vector<std::string> constant;
    for (std::uint32_t i = 0; i < channels_.size(); ++i) {
        const Channel& channel = channels_[i];
        const std::string& label = choice_.label(i);
        const std::string& unit = choice_.channels()[i].unit;
        plan.channels.push_back({label, unit, unit, label, {}});
        plan.channels.back().record.hysteresis = hysteresis_;
        if (!channel.given && !channel.wanted) continue;

        Interval limit = channel.given.value_or(Interval());
        std::optional<double> reference = channel.reference;
        if (!channel.given) {
            const bool varies = seen[i].low < seen[i].high;
            (varies ? demonstrated : constant).push_back(label);
            if (!varies) continue;
            limit = demonstration_limit(seen[i], reference.value_or(0.0), factor_);
            if (!reference && factor_ >= 1.0) reference = demonstration_reference(seen[i]);
        }
        const std::string fault = plan.add_limits(i, limit.low, limit.high, reference);
        if (fault.empty()) continue;
        const bool of_reference = fault.find("reference") != std::string::npos;
        fail("the limit of '{}': {}{}", label, fault,
             of_reference ? "; give it with --reference NAME=VALUE" : "");
    }
    if (!constant.empty()) {
        warnings.push_back(listed(constant) + ": constant or without a valid sample, and left out");
    }
    if (demonstrated.empty()) return std::nullopt;
    warnings.push_back(fmt::format(
        "this is a demonstration: limits of {:g} times the extreme seen ({}) say nothing of the "
        "structure; give real ones with --limit",
        factor_, listed(demonstrated)));
    return factor_;
}

}  // namespace sparcap::tool::extremes
