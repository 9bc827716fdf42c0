#include "system/diagnosis.hpp"

#include <algorithm>

#include "system/timeline.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::uint64_t most_work = 2'000'000'000;
constexpr std::uint64_t work_of_a_state = 1500;
constexpr std::uint64_t work_of_a_diagram_step = 40;
/// Bounds this close are as good as the integration of an exact chain.
constexpr double close_enough = 1e-7;

/// Solves questions about a tree by adding a gate that asks them.
class JointChances {
public:
    JointChances(const Tree& tree, double time) : tree_(tree), time_(time) {}

    Chance of(NodeId node) {
        const Node& event = tree_.nodes[node];
        if (event.kind == Kind::event && event.ties.empty() && event.triggers.empty()) {
            return event.life.at(time_);
        }
        return solve(tree_, node, 0.0);
    }

    /// The effect on a `module`, whose chance is `whole`, of a node whose chance is `own`.
    Effect effect_on(NodeId module, const Chance& whole, NodeId node, const Chance& own) {
        if (own.failed == 0.0 || own.sound == 0.0) return {whole, whole, not_a_number};
        const double together = joint(module, whole, node, true);
        // Subtracting would lose a small remainder, and could not find that there is none.
        const double without = together < 0.9 * whole.failed ? whole.failed - together
                                                             : joint(module, whole, node, false);
        const double if_failed = std::clamp(together / own.failed, 0.0, 1.0);
        const double if_sound = std::clamp(without / own.sound, 0.0, 1.0);
        return {{if_sound, 1.0 - if_sound}, {if_failed, 1.0 - if_failed}, if_failed - if_sound};
    }

private:
    double joint(NodeId module, const Chance& whole, NodeId node, bool failed) {
        Tree asked = tree_;
        if (!failed) node = asked.add(gate_of(Kind::negation, {node}));
        const NodeId both = asked.add(gate_of(Kind::all, {module, node}));
        return solve(asked, both, 1e-3 * whole.failed).failed;
    }

    /// A short chain often bounds the answer closely enough, so those are tried first.
    Chance solve(const Tree& tree, NodeId root, double least_scale) {
        for (std::size_t states = 2000; work_ < most_work && states <= 256'000; states *= 4) {
            const std::uint64_t diagram_work = (most_work - work_) / work_of_a_diagram_step;
            Allowance allowance{diagram_work, 0, states};
            const Network network(tree, root, time_, allowance);
            work_ += (diagram_work - allowance.exact_work) * work_of_a_diagram_step +
                     network.state_count() * work_of_a_state + tree.nodes.size() * 1000;
            const Chance low = top_of(network, Side::lower);
            if (network.is_exact()) return low;
            const double gap = top_of(network, Side::upper).failed - low.failed;
            if (gap <= close_enough * std::max(low.failed, least_scale)) return low;
        }
        throw TooLarge();
    }

    Chance top_of(const Network& network, Side side) {
        Timeline timeline(network, side);
        const Chance top = timeline.at(time_).back();
        work_ += timeline.work();
        return top;
    }

    const Tree& tree_;
    double time_;
    std::uint64_t work_ = 0;
};

}  // namespace

std::vector<Diagnosis> diagnose(const Tree& tree, const Network& network, double time,
                                const std::vector<Chance>& values, const NodeIds& subjects) {
    const std::vector<Effect> effects = network.effects(values, Side::lower);
    JointChances chances(tree, time);
    std::vector<Diagnosis> found;
    for (const NodeId id : subjects) {
        const Node& node = tree.nodes[id];
        const Chance own = chances.of(id);
        std::optional<NodeId> module = tree.top;
        if (node.kind == Kind::event && network.holds(id)) {
            module = network.entangling_module(id);
        } else if (node.kind == Kind::event && node.ties.empty() && node.triggers.empty()) {
            module.reset();
        }
        Effect effect{values.back(), values.back(), 0.0};
        if (module) {
            const std::uint32_t piece = network.piece_of(*module);
            effect = chances.effect_on(*module, values[piece], id, own).through(effects[piece]);
            if (own.failed == 0.0) effect.if_failed.failed = not_a_number;
            if (own.sound == 0.0) effect.if_sound.failed = not_a_number;
        } else if (network.holds(id)) {
            effect = effects[network.piece_of(id)];
        }
        found.push_back({node.name, std::clamp(own.failed, 0.0, 1.0), effect.if_failed.failed,
                         effect.if_sound.failed, effect.birnbaum});
    }
    return found;
}

}  // namespace sparcap::tool::system
