#include "system/network.hpp"

#include <algorithm>

namespace sparcap::tool::system {
namespace {

/// However much other chains have used, a module may have this many states.
constexpr std::size_t fewest_states = 2000;

bool is_entangled(const Node& node) { return is_dynamic(node.kind) || !node.triggers.empty(); }

/// For each term, 1 if the function rises with it, -1 if it falls, and 0 if it may do either.
std::vector<int> directions_of(const Logic& logic, const std::vector<std::uint32_t>& order) {
    std::vector<bool> reached(2 * logic.size());
    reached[logic.root()] = true;
    std::vector<int> directions(logic.size());
    for (auto index = order.rbegin(); index != order.rend(); ++index) {
        const bool plain = reached[2 * *index];
        const bool negated = reached[2 * *index + 1];
        directions[*index] = (plain ? 1 : 0) - (negated ? 1 : 0);
        const bool odd = logic.term(*index).op == Logic::Operator::odd;
        for (const Literal input : logic.term(*index).inputs) {
            if (plain || odd) reached[input] = true;
            if (negated || odd) reached[negation(input)] = true;
        }
    }
    return directions;
}

}  // namespace

const Diagram& Piece::diagram(Side top) const {
    const ModuleDiagram& found = logic.value();
    return found.upper && own_side(top) == Side::upper ? *found.upper : found.diagram;
}

std::vector<Chance> Piece::gather(const std::vector<Chance>& values) const {
    std::vector<Chance> own;
    own.reserve(inputs.size());
    for (const std::uint32_t input : inputs) own.push_back(values[input]);
    return own;
}

Network::Network(Tree tree, NodeId top, double time, Allowance& allowance)
    : tree_(std::move(tree)),
      top_(top),
      time_(time),
      allowance_(allowance),
      solved_(tree_.nodes.size()),
      piece_of_(tree_.nodes.size(), none),
      uses_(tree_.nodes.size()),
      outer_(tree_.nodes.size(), none) {
    for (const NodeId root : modules_by_size()) add_module(root);
    outer_[top_] = top_;
    find_directions();
}

/// A module's causes have a say in nothing else. Logic finds those of a static tree by itself.
NodeIds Network::modules_by_size() {
    const NodeIds all = causes_first(tree_, {top_});
    const bool entangled = std::any_of(all.begin(), all.end(),
                                       [&](NodeId id) { return is_entangled(tree_.nodes[id]); });
    for (const NodeId id : all)
        for_each_cause(tree_.nodes[id], [&](NodeId cause) { ++uses_[cause]; });
    ++uses_[top_];

    std::vector<std::pair<std::size_t, NodeId>> modules;
    NodeIds seen_from(tree_.nodes.size(), none);
    for (const NodeId root : all) {
        if (!entangled && tree_.nodes[root].kind != Kind::event && root != top_) continue;
        NodeIds causes = {root};
        std::size_t uses_from_outside = 0;
        for (std::size_t next = 0; next < causes.size(); ++next) {
            for_each_cause(tree_.nodes[causes[next]], [&](NodeId cause) {
                if (cause == root) return;
                if (seen_from[cause] != root) {
                    seen_from[cause] = root;
                    causes.push_back(cause);
                    uses_from_outside += uses_[cause];
                }
                --uses_from_outside;
            });
        }
        if (uses_from_outside == 0 && !is_restriction(tree_.nodes[root].kind)) {
            modules.emplace_back(causes.size(), root);
        }
    }
    std::sort(modules.begin(), modules.end());
    NodeIds roots;
    for (const auto& module : modules) roots.push_back(module.second);
    return roots;
}

void Network::add_module(NodeId root) {
    const Node& node = tree_.nodes[root];
    if (node.kind == Kind::event && node.triggers.empty() && node.ties.empty()) {
        piece_of_[root] = add_event(root);
    } else {
        const NodeIds region = causes_first(tree_, {root}, solved_);
        bool dynamic = false;
        for (const NodeId id : region) {
            outer_[id] = root;
            if (solved_[id]) continue;
            if (tree_.nodes[id].kind == Kind::event) piece_of_[id] = add_event(id);
            dynamic = dynamic || is_dynamic(tree_.nodes[id].kind);
        }
        for (const NodeId id : region) {
            if (dynamic && !solved_[id]) group_independent_inputs(id, root);
        }
        const std::uint32_t piece = dynamic ? add_chain(root) : add_logic(root);
        piece_of_[root] = piece;
    }
    solved_[root] = true;
}

std::uint32_t Network::add(Piece piece, Chance at_start, Chance guide) {
    if (!piece.life) {
        piece.constant = std::all_of(piece.inputs.begin(), piece.inputs.end(),
                                     [&](std::uint32_t input) { return pieces_[input].constant; });
    }
    pieces_.push_back(std::move(piece));
    at_start_.push_back(at_start);
    guides_.push_back(guide);
    bearings_.emplace_back();
    return static_cast<std::uint32_t>(pieces_.size() - 1);
}

std::uint32_t Network::add_event(NodeId id) {
    const Node& event = tree_.nodes[id];
    const Chance at_start = event.life.at(0.0);
    // A chain's state does not hold how far a part has aged.
    const bool never_fails = event.life.is_constant() && at_start.failed == 0.0;
    if (event.is_paced() && event.life.rate() == 0.0 && !never_fails) throw TooLarge();
    Piece piece;
    piece.life = event.life;
    piece.constant = event.life.is_constant();
    if (event.is_paced() && event.dormancy > 0.0)
        piece.slowest_pace = std::min(event.dormancy, 1.0);
    return add(std::move(piece), at_start, event.life.at(time_));
}

std::uint32_t Network::add_logic(NodeId root) {
    Logic logic(tree_, root, solved_);
    logic.simplify();
    if (term_of(logic.root()) == 0) {
        Piece piece;
        const Lifetime constant(logic.root() == always ? 1.0 : 0.0);
        piece.life = constant;
        piece.constant = true;
        return add(std::move(piece), constant.at(0.0), constant.at(0.0));
    }
    const std::vector<bool> is_module = logic.modules();
    const std::vector<std::uint32_t> order = logic.inputs_first();
    std::vector<std::uint32_t> piece_of_term(logic.size(), none);
    std::uint32_t output = 0;
    for (const std::uint32_t index : order) {
        const bool leaf = logic.term(index).op == Logic::Operator::leaf;
        if (leaf) piece_of_term[index] = piece_of_[logic.term(index).number];
        if (index == order.back()) {
            output =
                add_diagram({logic, index, is_module}, piece_of_term, is_negated(logic.root()));
        } else if (!leaf && is_module[index] && index != 0) {
            piece_of_term[index] = add_diagram({logic, index, is_module}, piece_of_term, false);
        }
    }
    const std::vector<int> directions = directions_of(logic, order);
    for (const std::uint32_t index : order) {
        if (piece_of_term[index] != none)
            bearings_[piece_of_term[index]] = {output, directions[index]};
    }
    return output;
}

std::uint32_t Network::add_diagram(const Module& module,
                                   const std::vector<std::uint32_t>& piece_of_term, bool negated) {
    std::optional<ModuleDiagram> exact = exact_diagram(module, allowance_.exact_work);
    const auto guide_of = [&](std::uint32_t term) { return guides_[piece_of_term[term]]; };
    ModuleDiagram found =
        exact ? std::move(*exact) : bounding_diagrams(module, guide_of, allowance_.bounding_work);
    if (negated && found.upper) {
        std::swap(found.diagram, *found.upper);
        found.upper->root = negation(found.upper->root);
    }
    if (negated) found.diagram.root = negation(found.diagram.root);
    decisions_ += found.diagram.decisions.size() - 1;

    Piece piece;
    for (const std::uint32_t term : found.variables) piece.inputs.push_back(piece_of_term[term]);
    LargeVector<Chance> scratch;
    const Chance at_start = found.diagram.evaluate(piece.gather(at_start_), scratch);
    const Chance guide =
        time_ == 0.0 ? at_start : found.diagram.evaluate(piece.gather(guides_), scratch);
    piece.logic = std::move(found);
    return add(std::move(piece), at_start, guide);
}

/// As one input they add one bit to a chain's state, and not one each.
void Network::group_independent_inputs(NodeId gate, NodeId root) {
    const Kind kind = tree_.nodes[gate].kind;
    if (kind != Kind::all && kind != Kind::any) return;
    NodeIds inputs = tree_.nodes[gate].inputs;
    const auto independent = std::stable_partition(
        inputs.begin(), inputs.end(), [&](NodeId id) { return !solved_[id] || uses_[id] > 1; });
    if (inputs.end() - independent < 2) return;
    const NodeId group = tree_.add(gate_of(kind, {independent, inputs.end()}));
    inputs.erase(independent, inputs.end());
    inputs.push_back(group);
    tree_.nodes[gate].inputs = inputs;
    solved_.push_back(false);
    uses_.push_back(1);
    outer_.push_back(root);
    piece_of_.push_back(add_logic(group));
    solved_[group] = true;
}

std::uint32_t Network::add_chain(NodeId root) {
    std::vector<bool> constant(tree_.nodes.size());
    for (NodeId id = 0; id < constant.size(); ++id) {
        constant[id] = piece_of_[id] != none && pieces_[piece_of_[id]].constant;
    }
    Dynamics dynamics(tree_, {root}, solved_, constant);
    Piece piece;
    std::vector<Chain::Source> sources;
    for (const NodeId id : dynamics.sources()) {
        piece.inputs.push_back(piece_of_[id]);
        sources.push_back({at_start_[piece_of_[id]], solved_[id] ? 1.0 : tree_.nodes[id].dormancy});
        bearings_[piece_of_[id]] = {static_cast<std::uint32_t>(pieces_.size()), 0};
    }
    const Chain& chain =
        piece.chain.emplace(dynamics, root, sources, std::max(allowance_.states, fewest_states));
    allowance_.states -= std::min(allowance_.states, chain.state_count());
    states_ += chain.state_count();
    const Chance at_start = chain.output(chain.start(), Side::lower);
    return add(std::move(piece), at_start, {0.01, 0.99});
}

void Network::find_directions() {
    for (std::size_t index = pieces_.size(); index-- > 0;) {
        Piece& piece = pieces_[index];
        const auto [on, direction] = bearings_[index];
        if (on != none) piece.direction = direction * pieces_[on].direction;
        if ((piece.logic && piece.logic->upper) || (piece.chain && !piece.chain->is_exact())) {
            if (piece.direction == 0) throw TooLarge();
            exact_ = false;
        }
    }
}

std::optional<NodeId> Network::entangling_module(NodeId event) const {
    std::optional<NodeId> found;
    if (!tree_.nodes[event].triggers.empty()) found = solved_[event] ? event : outer_[event];
    for (NodeId id = event;; id = outer_[id]) {
        if (solved_[id] && pieces_[piece_of_[id]].chain) found = id;
        if (id == top_) return found;
    }
}

std::vector<Effect> Network::effects(const std::vector<Chance>& values, Side side) const {
    std::vector<Effect> found(pieces_.size(), {values.back(), values.back(), 0.0});
    found.back() = {{0.0, 1.0}, {1.0, 0.0}, 1.0};
    for (std::size_t index = pieces_.size(); index-- > 0;) {
        const Piece& piece = pieces_[index];
        if (!piece.logic) continue;
        const std::vector<Effect> own = piece.diagram(side).effects(piece.gather(values));
        for (std::size_t i = 0; i < own.size(); ++i) {
            found[piece.inputs[i]] = own[i].through(found[index]);
        }
    }
    return found;
}

}  // namespace sparcap::tool::system
