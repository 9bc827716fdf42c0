#pragma once
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "extremes/extremes.hpp"
#include "loads/channel_choice.hpp"
#include "monitor/plan.hpp"

namespace sparcap::tool::extremes {

/// An end that is absent is infinite.
struct Interval {
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();
};

/// The channels that the flags name, and what they say of each one's limits.
class Limits {
public:
    /// Whether some limit may have to be made from the data.
    static bool need_survey(const Options& options);

    /// Throws InputError for a flag that is malformed or names no channel of `first`.
    Limits(const Options& options, const LoadFile& first, std::vector<std::string>& warnings);

    const loads::ChannelChoice& choice() const { return choice_; }
    std::optional<std::uint32_t> state_channel() const { return state_channel_; }

    /// Adds the channels and their limits. `seen` has each channel's range, if need_survey().
    /// Returns the factor if it made any limit from that.
    std::optional<double> add_to(MonitorPlan& plan, const std::vector<Interval>& seen,
                                 std::vector<std::string>& warnings) const;

private:
    struct Channel {
        std::optional<Interval> given;
        std::optional<double> reference;
        bool wanted = false;  ///< Even if no limit is given.
    };

    std::uint32_t place_of(const LoadFile& first, const std::string& name) const;

    loads::ChannelChoice choice_;
    std::vector<Channel> channels_;
    std::optional<std::uint32_t> state_channel_;
    double factor_;
    float hysteresis_;
};

}  // namespace sparcap::tool::extremes
