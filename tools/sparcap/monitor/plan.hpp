#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sparcap/monitor/bundle.hpp"

namespace sparcap::tool {

namespace bundle = detail::bundle;

/// All that a bundle says, with its texts owned, and what only the desk needs besides.
struct MonitorPlan {
    struct Channel {
        std::string name;
        std::string unit;
        std::string input_unit;  ///< What the controller passes; files are converted to it.
        std::string column;      ///< Of a load file. Not in a bundle.
        bundle::Channel record;  ///< Its texts are not used.
    };

    struct Model {
        std::string bytes;
        std::vector<bundle::Wire> wires;
    };

    struct Event {
        std::string name;
        bundle::Event record;  ///< Its name is not used.
    };

    std::string source;  ///< The file, for messages.
    std::string name;
    bundle::Settings settings;  ///< Its name is not used.
    std::vector<Channel> channels;
    std::vector<Model> models;
    std::vector<bundle::Limit> limits;
    bundle::Extremes extremes;
    std::vector<float> edges;
    std::vector<float> weights;
    std::optional<bundle::Drift> drift;
    std::vector<DriftReference> references;  ///< Empty, or one for each watched channel and state.
    std::string tree;
    std::vector<Event> events;
    std::string mode_column;  ///< Of a load file. Not in a bundle.

    double step_s() const { return settings.decimation / settings.sample_rate; }
    /// The nearest number of steps, from 1 to bundle::most_steps.
    std::uint32_t steps_in(double seconds) const;
    std::size_t input_count() const;
    std::vector<std::string> channel_names() const;

    /// Sets the window, and the declustering time, to what suits the rate.
    void choose_default_times();
    /// Adds the finite ends of [low, high] as limits. Where that cannot be done, it returns why.
    /// `extremes.method` must be set first.
    std::string add_limits(std::uint32_t channel, double low, double high,
                           std::optional<double> reference);
    /// Sets `weights` to the chances of the bins under a Weibull law; for one mode.
    void weigh_by_weibull(double shape, double scale);
};

std::string write_bundle(const MonitorPlan& plan);
/// Of a bundle that the library has accepted.
MonitorPlan read_bundle(std::string_view bytes, const std::string& source);

}  // namespace sparcap::tool
