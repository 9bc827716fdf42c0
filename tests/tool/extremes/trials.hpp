#pragma once
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "known_rates.hpp"
#include "monitor/host_monitor.hpp"

/// Runs records of a known rate through the Monitor, and scores its answers.
namespace sparcap::test {

inline tool::MonitorPlan plan_for(const KnownRate& known, sparcap_method method) {
    const Case& described = known.described();
    tool::MonitorPlan plan;
    plan.source = described.name;
    plan.settings.sample_rate = known.sample_rate();
    plan.choose_default_times();
    plan.extremes.method = method;
    plan.channels.resize(known.row_size());
    for (std::uint32_t i = 0; i < known.row_size(); ++i) plan.channels[i].name = std::to_string(i);
    for (std::uint32_t i = 0; i < known.channels().size(); ++i) {
        const KnownRate::Channel& channel = known.channels()[i];
        const std::string fault = plan.add_limits(i, channel.low, channel.high, described.offset);
        if (!fault.empty()) throw std::logic_error(fault);
    }
    for (std::size_t i = 1; described.regimes_are_known && i < described.regimes.size(); ++i) {
        plan.extremes.state_channel = static_cast<std::uint32_t>(known.channels().size());
        plan.edges.push_back(static_cast<float>(i) - 0.5F);
    }
    return plan;
}

inline tool::HostMonitor monitor_over(const tool::MonitorPlan& plan,
                                      const std::vector<float>& rows) {
    tool::HostMonitor monitor(plan);
    for (std::size_t i = 0; i < rows.size(); i += plan.channels.size()) {
        sparcap_step(monitor.get(), &rows[i]);
    }
    return monitor;
}

inline double quantile(std::vector<double> values, double share) {
    if (values.empty()) return std::nan("");
    std::sort(values.begin(), values.end());
    const double place = share * static_cast<double>(values.size() - 1);
    return (values[static_cast<std::size_t>(std::floor(place))] +
            values[static_cast<std::size_t>(std::ceil(place))]) /
           2;
}

/// Errors and widths are in decades. A run without a rate counts only in answered().
class Score {
public:
    void add(tool::HostMonitor monitor) {
        sparcap_extremes result{};
        tool::require(sparcap_get_extremes(monitor.assessed_snapshot(), &result), "a trial");
        runs_.push_back(result);
    }

    double answered() const {
        return static_cast<double>(rated().size()) / static_cast<double>(runs_.size());
    }
    double error(double share = 0.5) const {
        return quantile_of(share, [](const Run& run) { return std::fabs(decades_off(run)); });
    }
    double bias() const { return quantile_of(0.5, decades_off); }
    double width() const {
        return quantile_of(0.5, [](const Run& run) {
            return std::log10(run.rate_per_hour.high / run.rate_per_hour.low);
        });
    }
    double upper_holds() const {
        return share_of(
            [](const Run& run) { return run.rate_per_hour.high >= true_rate_per_hour; });
    }
    double coverage() const {
        return upper_holds() -
               share_of([](const Run& run) { return run.rate_per_hour.low > true_rate_per_hour; });
    }
    double doubted(std::uint32_t doubts) const {
        return share_of([=](const Run& run) { return (run.doubts & doubts) != 0; });
    }

    void merge(const Score& other) {
        runs_.insert(runs_.end(), other.runs_.begin(), other.runs_.end());
    }

private:
    using Run = sparcap_extremes;

    static double decades_off(const Run& run) {
        return std::log10(run.rate_per_hour.estimate / true_rate_per_hour);
    }

    std::vector<Run> rated() const {
        std::vector<Run> rated;
        std::copy_if(runs_.begin(), runs_.end(), std::back_inserter(rated),
                     [](const Run& run) { return run.basis <= SPARCAP_COUNTED; });
        return rated;
    }

    template <typename Measure>
    double quantile_of(double share, Measure measure) const {
        std::vector<double> values;
        for (const Run& run : rated()) values.push_back(measure(run));
        return quantile(values, share);
    }

    template <typename Test>
    double share_of(Test test) const {
        const std::vector<Run> runs = rated();
        return static_cast<double>(std::count_if(runs.begin(), runs.end(), test)) /
               static_cast<double>(runs.size());
    }

    std::vector<Run> runs_;
};

}  // namespace sparcap::test
