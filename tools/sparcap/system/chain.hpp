#pragma once
#include <array>
#include <cstdint>
#include <vector>

#include "system/dynamics.hpp"

namespace sparcap::tool::system {

/// Which bound to evaluate, where a solution is not exact.
enum class Side : std::uint8_t { lower, upper };

/// Radau IIA collocation, of order 9. It is stable however far apart the rates are, and its last
/// point is the end of the step.
namespace radau {
constexpr std::size_t stages = 5;
using Values = std::array<double, stages>;
constexpr Values points = {0.05710419611451768, 0.2768430136381238, 0.5835904323689168,
                           0.8602401356562195, 1.0};
/// Row i integrates from the start of a step of length 1 to point i.
const std::array<Values, stages>& weights();
}  // namespace radau

/// The Markov chain of a dynamic module. Its rates may change with time, so a source can have any
/// lifetime law, or be a module itself, as long as other failures do not change its ageing.
class Chain {
public:
    struct Source {
        Chance at_start;
        double dormancy = 1.0;
    };

    /// Explores states by rising number of failures. If there are more than `most_states`, what
    /// follows the last ones is unknown, and the chain gives bounds. Throws TooLarge where the
    /// start alone has too many.
    Chain(Dynamics& dynamics, NodeId output, std::vector<Source> sources, std::size_t most_states);

    bool is_exact() const { return exact_; }
    std::size_t state_count() const { return outcomes_.size(); }
    std::size_t move_count() const { return moves_.size(); }

    /// The probability of each state at time 0.
    const std::vector<double>& start() const { return start_; }
    Chance output(const std::vector<double>& masses, Side side) const;
    /// Moves `masses` on by a `step`, given each source's hazard at the step's points, and returns
    /// the output at them.
    std::array<Chance, radau::stages> advance(std::vector<double>& masses, double step,
                                              const std::vector<radau::Values>& hazards,
                                              Side side) const;

private:
    enum class Outcome : std::uint8_t { sound, failed, unknown };
    struct Move {
        std::uint32_t target;
        std::uint32_t rate;  ///< Twice its source, plus 1 while that waits.
    };
    void explore(Dynamics& dynamics, NodeId output, std::size_t most_states);
    void sort_states();
    bool counts_as_failed(std::size_t state, Side side) const {
        return outcomes_[state] == Outcome::failed ||
               (outcomes_[state] == Outcome::unknown && side == Side::upper);
    }

    std::vector<Source> sources_;
    std::vector<Outcome> outcomes_;
    std::vector<double> start_;
    std::vector<Move> moves_;
    std::vector<std::uint32_t> first_move_;  ///< Of each state, and one past the last.
    std::vector<std::uint32_t> order_;  ///< Nothing is repaired, so all moves go forward in it.
    bool exact_ = true;
};

}  // namespace sparcap::tool::system
