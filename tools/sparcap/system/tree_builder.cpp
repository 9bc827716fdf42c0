#include "system/tree_builder.hpp"

#include <algorithm>
#include <set>

#include "io/error.hpp"
#include "io/names.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::size_t most_spare_units = 250;

void check_gate(const Node& gate) {
    const std::string name = gate.name.empty() ? "the gate" : "'" + gate.name + "'";
    const std::size_t count = gate.inputs.size();
    if (gate.kind == Kind::at_least && gate.least > count) {
        fail("{}: {} needs {} failed inputs, but has only {}", gate.place, name, gate.least, count);
    }
    if (gate.kind == Kind::negation && count != 1) {
        fail("{}: {} is a NOT, which takes one input, not {}", gate.place, name, count);
    }
    if (gate.kind == Kind::spare && count > most_spare_units) {
        fail("{}: {} has {} units; the limit is {}", gate.place, name, count, most_spare_units);
    }
    if (is_dynamic(gate.kind) &&
        std::set<NodeId>(gate.inputs.begin(), gate.inputs.end()).size() < count) {
        fail("{}: {} lists an input twice", gate.place, name);
    }
}

[[noreturn]] void refuse_cycle(const Tree& tree, const NodeIds& path, NodeId again) {
    std::string cycle;
    for (auto id = std::find(path.begin(), path.end(), again); id != path.end(); ++id) {
        if (!tree.nodes[*id].name.empty()) cycle += "'" + tree.nodes[*id].name + "' -> ";
    }
    fail("{}: the gates form a cycle: {}'{}'", tree.nodes[again].place, cycle,
         tree.nodes[again].name);
}

/// `heights` holds 0 for a node not yet seen, and `on_path` for one that is being visited.
void check_below(const Tree& tree, NodeId id, std::vector<std::size_t>& heights, NodeIds& path) {
    constexpr std::size_t on_path = SIZE_MAX;
    if (heights[id] == on_path) refuse_cycle(tree, path, id);
    if (path.size() + heights[id] > deepest_nesting) {
        fail("{}: gates are nested more than {} deep", tree.nodes[id].place, deepest_nesting);
    }
    if (heights[id] != 0) return;
    heights[id] = on_path;
    path.push_back(id);
    std::size_t highest = 0;
    for (const NodeId input : tree.nodes[id].inputs) {
        check_below(tree, input, heights, path);
        highest = std::max(highest, heights[input]);
    }
    path.pop_back();
    heights[id] = highest + 1;
}

}  // namespace

NodeId TreeBuilder::add(const std::string& place, Node node) {
    if (tree.nodes.size() >= most_nodes) {
        fail("{}: the tree has more than {} gates and events", place, most_nodes);
    }
    node.place = place;
    defined_.push_back(true);
    may_be_top_.push_back(false);
    return tree.add(std::move(node));
}

NodeId TreeBuilder::use(const std::string& name, const std::string& place) {
    if (name.empty()) fail("{}: a name is empty or missing", place);
    const auto [entry, is_new] = ids_.try_emplace(name);
    if (is_new) {
        entry->second = add(place, Node());
        tree.nodes.back().name = name;
        defined_.back() = false;
    }
    return entry->second;
}

NodeId TreeBuilder::define(const std::string& name, const std::string& place, Node node) {
    const NodeId id = use(name, place);
    if (defined_[id]) fail("{}: '{}' is already defined, at {}", place, name, tree.nodes[id].place);
    node.name = name;
    node.place = place;
    defined_[id] = true;
    may_be_top_[id] = !node.inputs.empty();
    tree.nodes[id] = std::move(node);
    return id;
}

void TreeBuilder::define_dependency(const std::string& name, const std::string& place,
                                    NodeId trigger, const NodeIds& dependents, double probability) {
    if (dependents.empty()) fail("{}: '{}' has a trigger but no dependent event", place, name);
    without_output_.insert(define(name, place, constant_of(false)));
    if (probability < 1.0) {
        Node passes_on;
        passes_on.life = Lifetime(probability);
        trigger = add(place, gate_of(Kind::all, {trigger, add(place, passes_on)}));
    }
    for (const NodeId dependent : dependents) dependencies_.push_back({trigger, dependent});
}

void TreeBuilder::define_restriction(const std::string& name, const std::string& place,
                                     Node restriction) {
    may_be_top_[define(name, place, gate_of(Kind::all, restriction.inputs))] = false;
    add(place, std::move(restriction));
}

std::vector<std::string> TreeBuilder::names(bool defined) const {
    std::vector<std::string> found;
    for (NodeId id = 0; id < tree.nodes.size(); ++id) {
        const std::string& name = tree.nodes[id].name;
        if (defined_[id] == defined && !name.empty()) found.push_back(name);
    }
    return found;
}

void TreeBuilder::set_top(const std::string& name, const std::string& place) {
    tree.top = use(name, place);
    has_top_ = true;
}

void TreeBuilder::check_structure() const {
    bool dynamic = !dependencies_.empty();
    for (NodeId id = 0; id < tree.nodes.size(); ++id) {
        const Node& node = tree.nodes[id];
        if (!defined_[id]) {
            fail("{}: '{}' is not defined{}", node.place, node.name,
                 suggestion(node.name, names()));
        }
        check_gate(node);
        dynamic = dynamic || is_dynamic(node.kind);
    }
    if (dynamic && tree.nodes.size() > most_dynamic_nodes) {
        fail("{}: a dynamic tree may have {} gates and events, and this one has {}",
             tree.nodes.back().place, most_dynamic_nodes, tree.nodes.size());
    }
    std::vector<std::size_t> heights(tree.nodes.size());
    NodeIds path;
    for (NodeId id = 0; id < tree.nodes.size(); ++id) check_below(tree, id, heights, path);
}

void TreeBuilder::link_dependencies() {
    for (Node& gate : tree.nodes) {
        const auto end = std::remove_if(gate.inputs.begin(), gate.inputs.end(),
                                        [&](NodeId id) { return without_output_.count(id) != 0; });
        if (end != gate.inputs.begin()) gate.inputs.erase(end, gate.inputs.end());
    }
    for (auto [trigger, dependent] : dependencies_) {
        if (tree.nodes[dependent].kind != Kind::event) {
            // Only events have triggers, so the gate becomes "itself, or a triggered event".
            Node gate = tree.nodes[dependent];
            const std::string place = gate.place;
            Node either = gate_of(Kind::any, {});
            either.place = place;
            std::swap(either.name, gate.name);
            either.inputs = {add(place, std::move(gate)), add(place, Node())};
            tree.nodes[dependent] = either;
            dependent = either.inputs.back();
        }
        tree.nodes[dependent].triggers.push_back(trigger);
    }
}

NodeId TreeBuilder::only_top(const std::string& file) const {
    std::vector<bool> unused = may_be_top_;
    for (const Node& node : tree.nodes) {
        for_each_cause(node, [&](NodeId cause) { unused[cause] = false; });
    }
    NodeIds tops;
    std::string names;
    for (NodeId id = 0; id < unused.size(); ++id) {
        if (!unused[id]) continue;
        tops.push_back(id);
        if (tops.size() <= 5) names += (names.empty() ? "'" : ", '") + tree.nodes[id].name + "'";
    }
    if (tops.empty()) fail("{}: there is no gate that could be the top", file);
    if (tops.size() > 1) {
        fail("{}: {} gates could be the top ({}); choose one with --top, or with `top` in [system]",
             file, tops.size(), names);
    }
    return tops.front();
}

Tree TreeBuilder::finish(const std::string& file) {
    check_structure();
    link_dependencies();
    if (!has_top_) tree.top = only_top(file);
    return std::move(tree);
}

}  // namespace sparcap::tool::system
