#include "system/compile.hpp"

#include <fmt/core.h>

#include "io/error.hpp"
#include "io/names.hpp"
#include "system/module_diagram.hpp"
#include "system/readers.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::uint64_t compile_work = 3'000'000;

void refuse_dynamic(const Tree& tree) {
    for (const Node& node : tree.nodes) {
        if (!is_dynamic(node.kind) && node.triggers.empty()) continue;
        fail(
            "{}: {} depends on the order of failures or on a trigger; a monitor takes static "
            "gates only (and, or, at_least, not, xor)",
            node.place, node.name.empty() ? "this gate" : "'" + node.name + "'");
    }
}

CompiledEvent compiled_event(const Tree& tree, const Node& event,
                             const std::vector<std::string>& components) {
    const std::vector<std::size_t> matches = matches_of(event.name, components);
    if (matches.size() == 1) return {event.name, matches.front(), 0.0};
    if (!event.life.is_constant() && !tree.time) {
        fail(
            "{}: '{}' is not a live component, and has a lifetime law; give it a probability, "
            "or give [system] the `time` at which to take it",
            event.place, event.name);
    }
    return {event.name, std::nullopt, event.life.at(tree.time.value_or(0.0)).failed};
}

void append(std::string& bytes, std::size_t number) {
    bytes += static_cast<char>(number & 0xFFU);
    bytes += static_cast<char>(number >> 8U);
}

/// The literals that the root leads to, branches first. The library has no negated edges, so a
/// decision that is used both ways becomes two nodes.
Literals literals_in_use(const Diagram& diagram) {
    std::vector<bool> used(2 * diagram.decisions.size());
    used[diagram.root] = true;
    Literals literals;
    for (auto literal = static_cast<Literal>(used.size() - 1); literal > always; --literal) {
        if (!used[literal]) continue;
        const Decision& decision = diagram.decisions[term_of(literal)];
        used[decision.low ^ (literal & 1U)] = used[decision.high ^ (literal & 1U)] = true;
        literals.push_back(literal);
    }
    return {literals.rbegin(), literals.rend()};
}

}  // namespace

CompiledTree compile_tree(const TomlTable& table, const std::vector<std::string>& components) {
    if (table.has("evidence")) table.refuse("evidence", "a monitor takes no evidence");
    const Tree tree =
        read_system_table(table, {components, [](std::size_t) { return Lifetime(); }}, {});
    refuse_dynamic(tree);
    Logic logic(tree, tree.top);
    logic.simplify();
    CompiledTree compiled;
    if (term_of(logic.root()) == 0) {
        for (const Literal number : {never, never, logic.root()}) append(compiled.bytes, number);
        return compiled;
    }

    const std::vector<bool> only_leaves(logic.size());
    std::optional<ModuleDiagram> found =
        smallest_diagram({logic, term_of(logic.root()), only_leaves}, compile_work);
    const std::string too_large = fmt::format(
        "the tree's decision diagram has more than the {} nodes or events that a monitor takes",
        most_compiled_nodes);
    if (!found) table.refuse("", too_large);
    Diagram& diagram = found->diagram;
    diagram.root ^= logic.root() & 1U;
    const Literals literals = literals_in_use(diagram);
    if (std::max(literals.size(), found->variables.size()) > most_compiled_nodes) {
        table.refuse("", too_large);
    }

    for (const std::uint32_t term : found->variables) {
        const Node& event = tree.nodes[logic.term(term).number];
        compiled.events.push_back(compiled_event(tree, event, components));
    }
    std::vector<std::size_t> places(2 * diagram.decisions.size());
    places[always] = 1;
    for (std::size_t i = 0; i < literals.size(); ++i) places[literals[i]] = 2 + i;
    append(compiled.bytes, compiled.events.size());
    append(compiled.bytes, literals.size());
    append(compiled.bytes, places[diagram.root]);
    for (const Literal literal : literals) {
        const Decision& decision = diagram.decisions[term_of(literal)];
        append(compiled.bytes, decision.variable);
        append(compiled.bytes, places[decision.low ^ (literal & 1U)]);
        append(compiled.bytes, places[decision.high ^ (literal & 1U)]);
    }
    return compiled;
}

}  // namespace sparcap::tool::system
