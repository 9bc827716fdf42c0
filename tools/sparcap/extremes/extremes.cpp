#include "extremes/extremes.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "extremes/limits.hpp"
#include "extremes/records.hpp"
#include "extremes/states.hpp"
#include "extremes/survey.hpp"
#include "io/error.hpp"
#include "monitor/host_monitor.hpp"
#include "monitor/risk_warnings.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool::extremes {
namespace {

using Texts = std::vector<std::string>;

/// Steps the monitors. A slower file's rows are held until the next, which changes no peak.
class Feed : public Survey {
public:
    Feed(const std::vector<HostMonitor>& monitors, const States& states)
        : Survey(monitors.front().plan().channels.size()), monitors_(monitors), states_(states) {}

    void start_file(std::size_t file, double step_s) override {
        Survey::start_file(file, step_s);
        const MonitorPlan& plan = monitors_.front().plan();
        repeats_ = step_s > 1.001 * plan.step_s() ? step_s / plan.step_s() : 1.0;
        due_ = 0.0;
        if (file > 0) gap(0);
        for (const HostMonitor& monitor : monitors_) {
            require(sparcap_set_mode(monitor.get(), states_.mode_of(file)), plan.source);
        }
    }

    void gap(std::uint64_t missing_rows) override {
        const double missing = std::min(static_cast<double>(missing_rows) * repeats_, 1e18);
        for (const HostMonitor& monitor : monitors_) {
            sparcap_gap(monitor.get(), static_cast<std::uint64_t>(missing));
        }
    }

    void rows(const float* values, std::size_t count) override {
        Survey::rows(values, count);
        const std::size_t channels = monitors_.front().plan().channels.size();
        for (std::size_t row = 0; row < count; ++row) {
            due_ += repeats_;
            while (due_ >= 0.5) {
                for (const HostMonitor& monitor : monitors_) {
                    sparcap_step(monitor.get(), values + row * channels);
                }
                due_ -= 1.0;
            }
        }
    }

private:
    const std::vector<HostMonitor>& monitors_;
    const States& states_;
    double repeats_ = 1.0;
    double due_ = 0.0;
};

void append(Texts& texts, const Texts& more) {
    texts.insert(texts.end(), more.begin(), more.end());
}

void warn_of_repeats(const Texts& files, Texts& warnings) {
    std::set<std::filesystem::path> seen;
    for (const std::string& file : files) {
        std::error_code error;
        if (!seen.insert(std::filesystem::canonical(file, error)).second && !error) {
            warnings.push_back(file + ": given twice, which narrows the band without more data");
        }
    }
}

MonitorPlan plan_of(const Options& options, const Records& records, Texts& warnings) {
    MonitorPlan plan;
    plan.source = records.first().name();
    plan.settings.sample_rate = 1.0 / records.step_s();
    plan.choose_default_times();
    if (options.window_s) plan.settings.window_steps = plan.steps_in(*options.window_s);
    if (options.decluster_s) plan.extremes.decluster_steps = plan.steps_in(*options.decluster_s);
    if (options.method != method_name(SPARCAP_GAIDAI_XING)) {
        if (options.k || options.cut_on) {
            warnings.emplace_back("--k and --cut-on have no effect without --method gaidai-xing");
        }
        return plan;
    }
    if (options.cut_on >= 1.0) fail("--cut-on is a fraction of the limit, so below 1");
    plan.extremes.method = SPARCAP_GAIDAI_XING;
    plan.extremes.convergence = 1;
    plan.extremes.k = static_cast<std::uint32_t>(options.k.value_or(plan.extremes.k));
    plan.extremes.cut_on = static_cast<float>(options.cut_on.value_or(plan.extremes.cut_on));
    return plan;
}

void warn_of_invalid_samples(HostMonitor& monitor, Texts& warnings) {
    const sparcap_snapshot* const snapshot = monitor.snapshot();
    Texts names;
    for (std::uint32_t i = 0; i < monitor.plan().channels.size(); ++i) {
        sparcap_channel channel{};
        require(sparcap_get_channel(snapshot, i, &channel), monitor.plan().source);
        if (channel.invalid_samples == 0) continue;
        names.push_back(fmt::format("{} ({})", channel.name, channel.invalid_samples));
    }
    if (!names.empty())
        warnings.push_back("invalid samples do not count as time: " + listed(names));
}

void warn_of_pooling(const MonitorPlan& plan, const Survey& survey, Texts& warnings) {
    Texts names;
    for (const bundle::Limit& limit : plan.limits) {
        const std::string& name = plan.channels[limit.channel].name;
        if (survey.files_differ(limit.channel) && (names.empty() || names.back() != name))
            names.push_back(name);
    }
    if (names.empty() || plan.extremes.modes > 1 || !plan.edges.empty()) return;
    warnings.push_back(
        listed(names) +
        ": the files differ in mean or scatter, and one fit to unlike states can be "
        "decades too low; keep them apart with --state-channel, --cases or --weights");
}

/// The merged stream has no checks on the record, and misses tails that cross beyond it.
void add_second_opinion(const Risk& merged, const Risk& per_channel, Texts& warnings) {
    append(warnings, record_warnings(per_channel));
    const sparcap_band& other = per_channel.system.rate_per_hour;
    if (!(merged.system.rate_per_hour.estimate < other.low)) return;
    warnings.push_back(fmt::format(
        "this rate may be unsafe: it lies below the band of the per-channel method, which gives {} "
        "an hour, with {} governing",
        rounded(other.estimate, 3), per_channel.governing_limit().label));
}

Risk assess(const MonitorPlan& plan, const Options& options, const Limits& limits,
            const States& states, const Texts& mode_names, Records& records, Result& result) {
    std::vector<HostMonitor> monitors;
    monitors.emplace_back(plan);
    if (plan.extremes.method == SPARCAP_GAIDAI_XING) {
        MonitorPlan second = plan;
        second.extremes.method = SPARCAP_PER_CHANNEL;
        monitors.emplace_back(second);
    }
    Feed feed(monitors, states);
    append(result.warnings, records.stream(limits.choice(), feed));
    for (const double duration_s : feed.durations_s()) result.duration_s += duration_s;
    warn_of_invalid_samples(monitors.front(), result.warnings);
    warn_of_pooling(plan, feed, result.warnings);

    const auto risk_of = [&](HostMonitor& monitor) {
        return read_risk(monitor.assessed_snapshot(), monitor.plan(), options.hours, mode_names);
    };
    Risk risk = risk_of(monitors.front());
    if (monitors.size() > 1) add_second_opinion(risk, risk_of(monitors.back()), risk.warnings);
    return risk;
}

}  // namespace

Result analyse(const Options& options) {
    Result result;
    const States states(options, result.warnings);
    result.files = states.files();
    warn_of_repeats(result.files, result.warnings);
    const bool surveyed = Limits::need_survey(options) || states.need_survey();
    Records records(result.files, options.reading, surveyed);
    const Limits limits(options, records.first(), result.warnings);
    MonitorPlan plan = plan_of(options, records, result.warnings);
    plan.extremes.state_channel = limits.state_channel().value_or(bundle::no_channel);

    Survey survey(limits.choice().channels().size());
    if (surveyed) records.stream(limits.choice(), survey);  // The next pass has the same warnings.
    result.limit_factor = limits.add_to(plan, survey.ranges(), result.warnings);
    const Texts mode_names = states.add_to(plan, survey.durations_s());
    result.risk = assess(plan, options, limits, states, mode_names, records, result);
    append(result.warnings, result.risk.warnings);
    return result;
}

}  // namespace sparcap::tool::extremes
