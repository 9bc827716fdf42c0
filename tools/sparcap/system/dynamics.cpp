#include "system/dynamics.hpp"

#include <algorithm>

namespace sparcap::tool::system {
namespace {

// The bits of a status. Only NOT and XOR lead to a node that is down without being settled.
constexpr std::uint8_t down = 1;
constexpr std::uint8_t settled = 2;
constexpr std::uint8_t sound = 0;
constexpr std::uint8_t safe = settled;
constexpr std::uint8_t failed = down | settled;
constexpr std::uint8_t forgotten = 4 | settled;

struct Tally {
    std::uint32_t down = 0, failed = 0, safe = 0, count = 0;
};

Tally tally_of(const NodeIds& inputs, const Dynamics::State& state) {
    Tally tally;
    for (const NodeId input : inputs) {
        tally.down += state[input] & down;
        tally.failed += state[input] == failed ? 1 : 0;
        tally.safe += state[input] == safe ? 1 : 0;
    }
    tally.count = static_cast<std::uint32_t>(inputs.size());
    return tally;
}

std::uint8_t vote_status(const Tally& tally, std::uint32_t least) {
    if (tally.failed >= least) return failed;
    if (tally.count - tally.safe < least) return safe;
    return tally.down >= least ? down : sound;
}

/// Whether the failed inputs are the leftmost ones.
bool is_in_order(const NodeIds& inputs, const Dynamics::State& state) {
    return std::is_partitioned(inputs.begin(), inputs.end(),
                               [&](NodeId input) { return state[input] == failed; });
}

}  // namespace

Dynamics::Dynamics(const Tree& tree, const NodeIds& outputs, const std::vector<bool>& leaves,
                   const std::vector<bool>& constant)
    : cell_of_(tree.nodes.size()) {
    const NodeIds order = causes_first(tree, outputs, leaves);
    for (std::uint32_t index = 0; index < order.size(); ++index) cell_of_[order[index]] = index;
    state_size_ = order.size();
    for (const NodeId id : order) {
        const Node& node = tree.nodes[id];
        Cell cell;
        cell.constant = constant[id];
        if (leaves.empty() || !leaves[id]) {
            cell.kind = node.kind;
            cell.inputs = node.kind == Kind::event ? node.triggers : node.inputs;
            cell.ties = node.ties;
            cell.least = node.least;
            cell.strict = node.strict;
            cell.in_unit = node.in_unit;
            cell.may_wait = node.may_wait;
            cell.restricted = node.restricted;
        }
        for (NodeId& tie : cell.ties) tie = cell_of_[tie];
        for (NodeId& input : cell.inputs) {
            input = cell_of_[input];
            has_loops_ = has_loops_ || input >= cells_.size();
        }
        if (cell.kind == Kind::spare) cell.unit_at = static_cast<std::uint32_t>(state_size_++);
        if (cell.kind == Kind::event) {
            source_ids_.push_back(id);
            source_cells_.push_back(cell_of_[id]);
        }
        has_waiting_ = has_waiting_ || cell.may_wait;
        has_strict_ = has_strict_ || cell.strict;
        cells_.push_back(std::move(cell));
    }
}

bool Dynamics::has_failed(const State& state, NodeId node) const {
    return (state[cell_of_[node]] & down) != 0;
}

bool Dynamics::is_settled(const State& state, NodeId node) const {
    return (state[cell_of_[node]] & settled) != 0;
}

Dynamics::State Dynamics::start(const std::vector<std::uint32_t>& failed_sources) {
    State state(state_size_, sound);
    if (has_strict_) before_ = state;
    for (const std::uint32_t source : failed_sources) state[source_cells_[source]] = failed;
    spread(state);
    return state;
}

void Dynamics::fail(State& state, std::uint32_t source) {
    if (has_strict_) before_ = state;
    state[source_cells_[source]] = failed;
    spread(state);
}

void Dynamics::spread(State& state) {
    // An order counts as broken only once the loops have delivered every failure of this instant.
    while (has_loops_ && update_all(state, false)) {
    }
    update_all(state, true);
}

bool Dynamics::update_all(State& state, bool last) {
    bool changed = false;
    for (std::size_t index = 0; index < cells_.size(); ++index) {
        if ((state[index] & settled) != 0) continue;
        const std::uint8_t status = status_of(cells_[index], state, last);
        changed = changed || status != state[index];
        state[index] = status;
    }
    work_ += cells_.size();
    return changed;
}

std::uint8_t Dynamics::status_of(const Cell& cell, State& state, bool last) const {
    const Tally tally = tally_of(cell.inputs, state);
    switch (cell.kind) {
        case Kind::event:
            if (tally.failed > 0) return failed;
            return cell.constant && tally.safe == tally.count ? safe : sound;
        case Kind::all:
            return vote_status(tally, tally.count);
        case Kind::any:
            return vote_status(tally, 1);
        case Kind::at_least:
            return vote_status(tally, cell.least);
        case Kind::negation:
            return state[cell.inputs.front()] ^ down;
        case Kind::odd:
            return static_cast<std::uint8_t>(tally.down % 2) |
                   (tally.failed + tally.safe == tally.count ? settled : sound);
        case Kind::priority_and:
        case Kind::priority_or:
            return priority_status(cell, state, last);
        case Kind::spare:
            return spare_status(cell, state);
        // A restriction "fails" when it is broken, and is safe once it no longer can be.
        case Kind::sequence:
            if (!last) return sound;
            if (!is_in_order(cell.inputs, state)) return failed;
            return tally.failed + 1 >= tally.count ? safe : sound;
        case Kind::exclusion:
            return tally.failed > 1 ? failed : sound;
    }
    return sound;
}

std::uint8_t Dynamics::priority_status(const Cell& gate, const State& state, bool last) const {
    const Tally tally = tally_of(gate.inputs, state);
    if (gate.kind == Kind::priority_or) {
        const std::uint8_t first = state[gate.inputs.front()];
        if (first == failed) return gate.strict && tally.failed > 1 ? safe : failed;
        return first == safe || (last && tally.failed > 0) ? safe : sound;
    }
    if (gate.strict && tally.failed > tally_of(gate.inputs, before_).failed + 1) return safe;
    if (tally.failed == tally.count) return failed;
    return tally.safe > 0 || (last && !is_in_order(gate.inputs, state)) ? safe : sound;
}

std::uint8_t Dynamics::spare_status(const Cell& gate, State& state) const {
    std::uint8_t& position = state[gate.unit_at];
    const auto is_free = [&](NodeId unit) {
        return state[unit] != failed &&
               std::none_of(gate.ties.begin(), gate.ties.end(), [&](NodeId rival) {
                   const Cell& other = cells_[rival];
                   return state[other.unit_at] < other.inputs.size() &&
                          other.inputs[state[other.unit_at]] == unit;
               });
    };
    if (state[gate.inputs[position]] != failed) return sound;
    while (++position < gate.inputs.size()) {
        if (is_free(gate.inputs[position])) return sound;
    }
    return failed;
}

void Dynamics::find_cells_in_use(const State& state) {
    marks_.assign(cells_.size(), 0);
    for (std::size_t index = cells_.size(); index-- > 0;) {
        const Cell& cell = cells_[index];
        if (!cell.may_wait) marks_[index] = 1;
        if (marks_[index] == 0 || cell.kind == Kind::event) continue;
        if (cell.kind != Kind::spare && !cell.in_unit) continue;
        for (std::size_t i = 0; i < cell.inputs.size(); ++i) {
            const NodeId input = cell.inputs[i];
            // What is left of a spent unit goes on ageing.
            const bool spent = state[input] == failed || state[input] == forgotten;
            if (cell.kind != Kind::spare || i == state[cell.unit_at] ||
                (i < state[cell.unit_at] && spent)) {
                marks_[input] = 1;
            }
        }
    }
    work_ += cells_.size();
}

bool Dynamics::is_held_back(const State& state, std::uint32_t source) {
    const NodeIds& ties = cells_[source_cells_[source]].ties;
    const auto any_restriction = [&](const State& in, std::uint8_t status) {
        return std::any_of(ties.begin(), ties.end(), [&](NodeId tie) {
            return is_restriction(cells_[tie].kind) && in[tie] == status;
        });
    };
    if (!any_restriction(state, sound)) return false;
    trial_ = state;
    fail(trial_, source);
    return any_restriction(trial_, failed);
}

const std::vector<Pace>& Dynamics::paces(const State& state) {
    if (has_waiting_) find_cells_in_use(state);
    paces_.resize(source_cells_.size());
    for (std::uint32_t source = 0; source < source_cells_.size(); ++source) {
        const NodeId index = source_cells_[source];
        const Cell& cell = cells_[index];
        if (state[index] != sound || cell.constant ||
            (cell.restricted && is_held_back(state, source))) {
            paces_[source] = Pace::stopped;
        } else {
            paces_[source] = cell.may_wait && marks_[index] == 0 ? Pace::waiting : Pace::running;
        }
    }
    return paces_;
}

void Dynamics::forget(State& state, NodeId output) {
    marks_.assign(cells_.size(), 0);
    const auto keep = [&](NodeId index) {
        if (marks_[index] == 0 && (state[index] & settled) == 0) open_.push_back(index);
        marks_[index] = 1;
    };
    for (keep(cell_of_[output]); !open_.empty();) {
        const Cell& cell = cells_[open_.back()];
        open_.pop_back();
        std::for_each(cell.inputs.begin(), cell.inputs.end(), keep);
        std::for_each(cell.ties.begin(), cell.ties.end(), keep);
    }
    for (std::size_t index = 0; index < cells_.size(); ++index) {
        if (marks_[index] != 0) continue;
        state[index] = forgotten;
        if (cells_[index].kind == Kind::spare) state[cells_[index].unit_at] = 0;
    }
    work_ += cells_.size();
}

}  // namespace sparcap::tool::system
