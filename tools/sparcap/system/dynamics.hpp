#pragma once
#include <cstdint>
#include <vector>

#include "system/tree.hpp"

namespace sparcap::tool::system {

enum class Pace : std::uint8_t { stopped, waiting, running };

/// The rules by which failures spread through a part of a tree, for Markov chains and simulation.
/// All that one failure causes happens at the same instant.
class Dynamics {
public:
    /// A status for each node, then the unit in use of each spare gate.
    using State = std::vector<std::uint8_t>;

    /// Takes the `outputs` and their causes. The `leaves`, if any, fail by themselves like events.
    /// Those that are `constant` can fail only at the start.
    Dynamics(const Tree& tree, const NodeIds& outputs, const std::vector<bool>& leaves,
             const std::vector<bool>& constant);

    /// The nodes that fail by themselves. A source is an index into this list.
    const NodeIds& sources() const { return source_ids_; }
    std::size_t size() const { return cells_.size(); }

    State start(const std::vector<std::uint32_t>& failed_sources);
    void fail(State& state, std::uint32_t source);
    /// How each source ages in this state.
    const std::vector<Pace>& paces(const State& state);

    bool has_failed(const State& state, NodeId node) const;
    /// Whether the node will stay as it is.
    bool is_settled(const State& state, NodeId node) const;
    /// Erases all that can no longer change `output`, so that states with one future are equal.
    void forget(State& state, NodeId output);

    /// How many nodes have been visited so far.
    std::uint64_t work() const { return work_; }

private:
    /// A node, with its causes numbered as cells.
    struct Cell {
        Kind kind = Kind::event;
        NodeIds inputs;  ///< An event's triggers.
        NodeIds ties;
        std::uint32_t least = 0;
        std::uint32_t unit_at = 0;  ///< Where a spare gate keeps its unit in a State.
        bool strict = false, constant = false, in_unit = false, may_wait = false;
        bool restricted = false;
    };

    void spread(State& state);
    bool update_all(State& state, bool last);
    std::uint8_t status_of(const Cell& cell, State& state, bool last) const;
    std::uint8_t priority_status(const Cell& gate, const State& state, bool last) const;
    std::uint8_t spare_status(const Cell& gate, State& state) const;
    void find_cells_in_use(const State& state);
    bool is_held_back(const State& state, std::uint32_t source);

    std::vector<Cell> cells_;
    std::vector<std::uint32_t> cell_of_;
    NodeIds source_ids_, source_cells_;
    std::size_t state_size_ = 0;
    bool has_loops_ = false, has_waiting_ = false, has_strict_ = false;
    std::uint64_t work_ = 0;

    // Scratch.
    State before_, trial_;
    std::vector<std::uint8_t> marks_;
    NodeIds open_;
    std::vector<Pace> paces_;
};

}  // namespace sparcap::tool::system
