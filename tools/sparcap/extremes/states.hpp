#pragma once
#include <cstdint>
#include <string>
#include <vector>

#include "extremes/extremes.hpp"
#include "loads/load_cases.hpp"
#include "monitor/plan.hpp"

namespace sparcap::tool::extremes {

/// How the flags divide the records into operating states: by bins of a channel, by the load cases
/// of a table, or by files with given weights. A case or such a file is one mode of the Monitor.
class States {
public:
    /// Throws InputError for flags that are malformed or do not go together.
    States(const Options& options, std::vector<std::string>& warnings);

    const std::vector<std::string>& files() const { return files_; }
    std::uint32_t mode_of(std::size_t file) const { return modes_[file]; }
    /// Whether a case is an event, whose weight depends on its files' durations.
    bool need_survey() const;

    /// Sets the plan's states and weights, and returns the modes' names.
    /// `durations_s` has one for each file, if need_survey().
    std::vector<std::string> add_to(MonitorPlan& plan,
                                    const std::vector<double>& durations_s) const;

private:
    std::vector<float> case_weights(const std::vector<double>& durations_s) const;

    std::vector<std::string> files_;
    std::vector<std::uint32_t> modes_;
    std::vector<loads::LoadCase> cases_;
    std::vector<float> edges_;
    std::vector<float> weights_;
    std::optional<loads::Weibull> weibull_;
};

}  // namespace sparcap::tool::extremes
