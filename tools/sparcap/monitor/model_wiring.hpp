#pragma once
#include <string>
#include <utility>
#include <vector>

#include "io/toml_table.hpp"
#include "monitor/plan.hpp"

namespace sparcap::tool {

/// Joins the models that a configuration's channels name to the channels that feed them.
/// Channels that name one model with the same inputs share one run of it.
class ModelWiring {
public:
    /// Makes `channel` an output of the model in its table. Returns the channels that it needs.
    std::vector<std::string> attach(const TomlTable& table, const MonitorPlan& plan,
                                    MonitorPlan::Channel& channel);
    /// The names and units of the models' inputs that are none of these channels.
    std::vector<std::pair<std::string, std::string>> inputs_missing_from(
        std::vector<std::string> channels) const;
    /// Adds the models to a plan that has all its channels.
    void wire(MonitorPlan& plan) const;

private:
    struct Source {
        std::string channel;
        std::uint32_t statistic = bundle::Wire::value;
        std::string unit;
    };

    struct Use {
        TomlTable table;
        std::string bytes;
        std::vector<Source> sources;
    };

    std::uint32_t index_of(Use use);

    std::vector<Use> uses_;
};

}  // namespace sparcap::tool
