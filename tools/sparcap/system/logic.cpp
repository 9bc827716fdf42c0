#include "system/logic.hpp"

#include <algorithm>

namespace sparcap::tool::system {

Logic::Logic(const Tree& tree, NodeId gate, const std::vector<bool>& leaves) {
    const NodeIds order = causes_first(tree, {gate}, leaves);
    const auto is_leaf = [&](NodeId id) { return !leaves.empty() && leaves[id]; };
    std::vector<Literal> values(tree.nodes.size(), never);
    std::vector<bool> done(tree.nodes.size());
    // Each round takes failures once more round the loops that triggers form. A shortest chain of
    // causes meets each event once, so it needs one round for each event whose trigger comes late.
    std::size_t rounds = 1;
    for (std::size_t round = 0; round < rounds; ++round) {
        for (const NodeId id : order) {
            const Node& node = tree.nodes[id];
            if (is_leaf(id)) {
                values[id] = add(Operator::leaf, {}, id);
                done[id] = true;
                continue;
            }
            Literals inputs;
            bool late = false;
            for_each_cause(node, [&](NodeId cause) {
                inputs.push_back(values[cause]);
                late = late || !done[cause];
            });
            if (node.kind == Kind::event) inputs.push_back(add(Operator::leaf, {}, id));
            values[id] = literal_of(node, std::move(inputs));
            done[id] = true;
            rounds += late ? 1 : 0;
        }
    }
    root_ = values[gate];
}

Literal Logic::literal_of(const Node& gate, Literals inputs) {
    switch (gate.kind) {
        case Kind::all:
            return all_of(std::move(inputs));
        case Kind::at_least:
            return at_least(gate.least, inputs);
        case Kind::negation:
            return negation(inputs.front());
        case Kind::odd:
            return odd_of(inputs);
        default:
            return any_of(std::move(inputs));
    }
}

Literal Logic::add(Operator op, Literals inputs, std::uint32_t number) {
    Literals sorted = inputs;
    std::sort(sorted.begin(), sorted.end());
    const auto [entry, is_new] = known_.try_emplace({op, number, std::move(sorted)},
                                                    static_cast<Literal>(2 * terms_.size()));
    if (is_new) terms_.push_back({op, number, std::move(inputs)});
    return entry->second;
}

/// Keeps the inputs in the order of the file, which is often a good one for the diagram.
Literal Logic::all_of(Literals inputs) {
    Literals sorted = inputs;
    std::sort(sorted.begin(), sorted.end());
    std::vector<bool> taken(sorted.size());
    std::size_t kept = 0;
    for (const Literal input : inputs) {
        if (input == always) continue;
        if (input == never || std::binary_search(sorted.begin(), sorted.end(), negation(input))) {
            return never;
        }
        const auto rank = std::lower_bound(sorted.begin(), sorted.end(), input) - sorted.begin();
        if (!taken[rank]) inputs[kept++] = input;
        taken[rank] = true;
    }
    inputs.resize(kept);
    if (kept <= 1) return kept == 0 ? always : inputs.front();
    return add(Operator::all, std::move(inputs));
}

Literal Logic::any_of(Literals inputs) {
    std::transform(inputs.begin(), inputs.end(), inputs.begin(), negation);
    return negation(all_of(std::move(inputs)));
}

Literal Logic::at_least(std::uint32_t count, const Literals& inputs) {
    Literals open;
    for (const Literal input : inputs) {
        if (input == always && count > 0) --count;
        if (term_of(input) != 0) open.push_back(input);
    }
    if (count == 0) return always;
    if (count > open.size()) return never;
    if (count == 1) return any_of(open);
    return count == open.size() ? all_of(open) : add(Operator::at_least, open, count);
}

Literal Logic::odd_of(const Literals& inputs) {
    Literals open;
    Literal flip = 0;
    for (const Literal input : inputs) {
        flip ^= input & 1U;
        if (term_of(input) != 0) open.push_back(input & ~1U);
    }
    if (open.size() <= 1) return open.empty() ? flip : open.front() ^ flip;
    return add(Operator::odd, open) ^ flip;
}

std::vector<std::uint32_t> Logic::inputs_first() const {
    std::vector<std::uint32_t> order;
    std::vector<bool> seen(size());
    std::vector<std::pair<std::uint32_t, std::size_t>> path = {{term_of(root_), 0}};
    while (!path.empty()) {
        auto& [index, next] = path.back();
        if (next == terms_[index].inputs.size()) {
            order.push_back(index);
            path.pop_back();
            continue;
        }
        const std::uint32_t input = term_of(terms_[index].inputs[next++]);
        if (!seen[input]) path.emplace_back(input, 0);
        seen[input] = true;
    }
    return order;
}

}  // namespace sparcap::tool::system
