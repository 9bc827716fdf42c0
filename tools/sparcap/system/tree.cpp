#include "system/tree.hpp"

#include <algorithm>
#include <numeric>

#include "io/error.hpp"

namespace sparcap::tool::system {
namespace {

/// Depth first, each node after those it leads to.
NodeIds post_order(const Tree& tree, const NodeIds& roots, const std::vector<bool>& leaves,
                   bool through_triggers) {
    NodeIds order;
    std::vector<bool> seen(tree.nodes.size());
    std::vector<std::pair<NodeId, std::size_t>> path;
    const auto enter = [&](NodeId id) {
        if (!seen[id]) path.emplace_back(id, 0);
        seen[id] = true;
    };
    for (const NodeId root : roots) {
        enter(root);
        while (!path.empty()) {
            auto& [id, next] = path.back();
            const Node& node = tree.nodes[id];
            const bool event = through_triggers && node.kind == Kind::event;
            const NodeIds& below = event ? node.triggers : node.inputs;
            if (next < below.size() && (leaves.empty() || !leaves[id])) {
                enter(below[next++]);
            } else {
                order.push_back(id);
                path.pop_back();
            }
        }
    }
    return order;
}

NodeIds inputs_first(const Tree& tree) {
    NodeIds all(tree.nodes.size());
    std::iota(all.begin(), all.end(), 0);
    return post_order(tree, all, {}, false);
}

void add_once(NodeIds& ids, NodeId id) {
    if (std::find(ids.begin(), ids.end(), id) == ids.end()) ids.push_back(id);
}

void mark_waiting_units(Tree& tree) {
    const NodeIds order = inputs_first(tree);
    std::vector<bool> starts_in_use(tree.nodes.size());
    starts_in_use[tree.top] = true;
    for (auto id = order.rbegin(); id != order.rend(); ++id) {
        Node& node = tree.nodes[*id];
        node.may_wait = node.in_unit && !starts_in_use[*id];
        const bool holds_units = node.kind == Kind::spare || node.in_unit;
        if (!holds_units && !starts_in_use[*id]) continue;
        for (const NodeId input : node.inputs) {
            if (holds_units) tree.nodes[input].in_unit = true;
            const bool used = node.kind != Kind::spare || input == node.inputs.front();
            if (used && !node.may_wait) starts_in_use[input] = true;
        }
    }
}

void couple_spares(Tree& tree) {
    mark_waiting_units(tree);
    std::vector<NodeIds> claimants(tree.nodes.size());
    std::vector<bool> paces(tree.nodes.size());
    for (NodeId gate = 0; gate < tree.nodes.size(); ++gate) {
        if (tree.nodes[gate].kind != Kind::spare) continue;
        for (const NodeId unit : tree.nodes[gate].inputs) {
            for (const NodeId rival : claimants[unit]) {
                add_once(tree.nodes[gate].ties, rival);
                add_once(tree.nodes[rival].ties, gate);
            }
            claimants[unit].push_back(gate);
        }
        for (const NodeId id : post_order(tree, {gate}, {}, false)) {
            Node& node = tree.nodes[id];
            if (!node.may_wait || node.dormancy == 1.0 || node.life.is_constant()) continue;
            node.ties.push_back(gate);
            paces[gate] = true;
        }
    }
    // With hot spares that no other gate wants, order does not matter.
    for (NodeId id = 0; id < tree.nodes.size(); ++id) {
        Node& node = tree.nodes[id];
        if (node.kind == Kind::spare && node.ties.empty() && !paces[id]) node.kind = Kind::all;
    }
}

void couple_restriction(Tree& tree, NodeId restriction) {
    NodeIds held = tree.nodes[restriction].inputs;
    if (tree.nodes[restriction].kind == Kind::sequence) held.erase(held.begin());
    for (const NodeId id : post_order(tree, held, {}, false)) {
        Node& node = tree.nodes[id];
        if (node.kind != Kind::event) continue;
        if (!node.triggers.empty()) {
            fail(
                "{}: '{}' is both forced to fail by a dependency and held back by a sequence or "
                "an exclusion, which is not supported",
                tree.nodes[restriction].place, node.name);
        }
        node.restricted = true;
        node.ties.push_back(restriction);
    }
}

void refuse_recovering_inputs(const Tree& tree) {
    NodeIds timed;
    for (const Node& node : tree.nodes) {
        const NodeIds& causes = is_dynamic(node.kind) ? node.inputs : node.triggers;
        timed.insert(timed.end(), causes.begin(), causes.end());
    }
    const std::vector<bool> recovers = may_recover(tree);
    for (const NodeId id : timed) {
        if (!recovers[id]) continue;
        fail(
            "{}: '{}' can turn sound again through NOT or XOR, so it has no time of failure to "
            "give to a dynamic gate or a dependency",
            tree.nodes[id].place, tree.nodes[id].name);
    }
}

}  // namespace

NodeIds causes_first(const Tree& tree, const NodeIds& roots, const std::vector<bool>& leaves) {
    NodeIds found;
    std::vector<bool> seen(tree.nodes.size());
    const auto find = [&](NodeId id) {
        if (!seen[id]) found.push_back(id);
        seen[id] = true;
    };
    std::for_each(roots.begin(), roots.end(), find);
    for (std::size_t next = 0; next < found.size(); ++next) {
        if (leaves.empty() || !leaves[found[next]]) for_each_cause(tree.nodes[found[next]], find);
    }
    return post_order(tree, post_order(tree, found, leaves, true), leaves, false);
}

std::vector<bool> may_recover(const Tree& tree) {
    std::vector<bool> rises(tree.nodes.size());
    std::vector<bool> falls(tree.nodes.size());
    for (const NodeId id : inputs_first(tree)) {
        const Node& node = tree.nodes[id];
        bool up = !node.life.is_constant() || !node.triggers.empty() || node.restricted;
        bool down = false;
        for (const NodeId input : node.inputs) {
            up = up || rises[input];
            down = down || falls[input];
        }
        if (node.kind == Kind::negation) std::swap(up, down);
        if (node.kind == Kind::odd) up = down = up || down;
        rises[id] = up;
        falls[id] = down;
    }
    return falls;
}

void couple(Tree& tree) {
    couple_spares(tree);
    for (NodeId id = 0; id < tree.nodes.size(); ++id) {
        if (is_restriction(tree.nodes[id].kind)) couple_restriction(tree, id);
    }
    refuse_recovering_inputs(tree);
}

}  // namespace sparcap::tool::system
