#pragma once
#include <cstdint>
#include <optional>
#include <vector>

#include "system/chain.hpp"
#include "system/module_diagram.hpp"

namespace sparcap::tool::system {

/// What a solution may still spend, in steps and not in seconds, so that results do not depend on
/// the machine.
struct Allowance {
    std::uint64_t exact_work = 45'000'000;
    std::uint64_t bounding_work = 30'000'000;
    std::size_t states = 400'000;  ///< Of all Markov chains together.
};

/// One independent piece of a tree: an event, a diagram or a chain.
struct Piece {
    std::vector<std::uint32_t> inputs;  ///< Earlier pieces. No piece is an input of two.
    std::optional<Lifetime> life;
    std::optional<ModuleDiagram> logic;
    std::optional<Chain> chain;
    bool constant = false;
    double slowest_pace = 1.0;  ///< Of an event, short of standing still.
    int direction = 1;  ///< 1 if the top rises with it, -1 if it falls, and 0 if it may do either.

    Side own_side(Side top) const {
        return direction >= 0 ? top : top == Side::lower ? Side::upper : Side::lower;
    }
    /// Of a piece that has logic, for a bound of the top.
    const Diagram& diagram(Side top) const;
    /// The values of its inputs, from those of all pieces.
    std::vector<Chance> gather(const std::vector<Chance>& values) const;
};

/// A tree taken apart into modules, each of which is solved by itself.
class Network {
public:
    /// `time` is when any bounds should be closest. Throws TooLarge where it can give neither
    /// exact results nor bounds.
    Network(Tree tree, NodeId top, double time, Allowance& allowance);

    /// The last is the top.
    const std::vector<Piece>& pieces() const { return pieces_; }
    bool is_exact() const { return exact_; }
    bool has_chains() const { return states_ > 0; }
    std::size_t state_count() const { return states_; }
    std::size_t decision_count() const { return decisions_; }

    /// The piece that stands for a module, or for an event's failing by itself.
    std::uint32_t piece_of(NodeId node) const { return piece_of_[node]; }
    /// Whether the node has a say in the top's failure.
    bool holds(NodeId node) const { return outer_[node] != none; }
    /// The module inside which an event's effect is not that of an independent input, if any.
    std::optional<NodeId> entangling_module(NodeId event) const;
    /// A piece's value at time 0; of its own lower bound where it is not exact.
    const Chance& at_start(std::size_t piece) const { return at_start_[piece]; }
    /// What each piece does to the top, given the `values` of all; void below a chain.
    std::vector<Effect> effects(const std::vector<Chance>& values, Side side) const;

private:
    static constexpr std::uint32_t none = UINT32_MAX;
    /// How a piece bears on a later one, its region's output.
    struct Bearing {
        std::uint32_t on = none;
        int direction = 1;
    };

    NodeIds modules_by_size();
    void add_module(NodeId root);
    std::uint32_t add_event(NodeId id);
    std::uint32_t add_logic(NodeId root);
    std::uint32_t add_diagram(const Module& module, const std::vector<std::uint32_t>& piece_of_term,
                              bool negated);
    void group_independent_inputs(NodeId gate, NodeId root);
    std::uint32_t add_chain(NodeId root);
    std::uint32_t add(Piece piece, Chance at_start, Chance guide);
    void find_directions();

    Tree tree_;
    NodeId top_;
    double time_;
    Allowance& allowance_;
    std::vector<Piece> pieces_;
    std::vector<Chance> at_start_, guides_;  ///< Of each piece: at 0, and roughly at `time_`.
    std::vector<Bearing> bearings_;
    // For each node.
    std::vector<bool> solved_;
    std::vector<std::uint32_t> piece_of_, uses_;
    NodeIds outer_;  ///< The smallest module around it.
    bool exact_ = true;
    std::size_t states_ = 0, decisions_ = 0;
};

}  // namespace sparcap::tool::system
