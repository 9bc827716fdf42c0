#pragma once
#include <array>
#include <vector>

#include "system/network.hpp"

namespace sparcap::tool::system {

/// Follows a Network through time. All its pieces take the same steps, whose length is set by an
/// estimate of the error, so chains may feed diagrams and diagrams may feed chains.
/// Methods throw TooLarge if the steps become too many.
class Timeline {
public:
    Timeline(const Network& network, Side side);

    /// The value of each piece at a time that is not before the last one asked for. Small
    /// probabilities keep their relative precision.
    const std::vector<Chance>& at(double time);
    /// The integral over all time of the top's chance of being sound; it may be infinite.
    /// Call it last.
    double mean_life();

    /// How many states, moves and decisions have been visited so far.
    std::uint64_t work() const { return work_; }

private:
    struct Moment {
        double time = 0.0;
        double life = 0.0;  ///< The integral so far.
        std::vector<Chance> values;
        std::vector<std::vector<double>> masses;  ///< Of each piece that is a chain.
    };

    void evaluate(std::size_t index, double time, std::vector<Chance>& values);
    /// Returns an error in units of the tolerance.
    double advance(Moment& moment, double end, bool relative);
    void take_step(double limit, bool relative);
    double first_step(double limit) const;

    const Network& network_;
    Side side_;
    std::vector<std::uint32_t> watched_;  ///< The pieces whose errors set the step.
    Moment now_;
    double step_ = 0.0;
    std::size_t attempts_ = 0;
    std::uint64_t work_ = 0;

    std::array<std::vector<Chance>, radau::stages> stage_values_;
    std::vector<Chance> direct_values_;
    LargeVector<Chance> scratch_;
};

}  // namespace sparcap::tool::system
