#include <algorithm>
#include <map>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/text_file.hpp"
#include "system/readers.hpp"

namespace sparcap::tool::system {
namespace {

const std::map<std::string, Kind> gate_keys = {
    {"and", Kind::all},
    {"or", Kind::any},
    {"of", Kind::at_least},
    {"not", Kind::negation},
    {"xor", Kind::odd},
    {"priority_and", Kind::priority_and},
    {"priority_or", Kind::priority_or},
    {"spare", Kind::spare},
    {"sequence", Kind::sequence},
};

double probability_at(const TomlTable& table, const std::string& key) {
    const double p = table.not_negative(key);
    if (p > 1.0) table.refuse(key, fmt::format("must be from 0 to 1, not {}", p));
    return p;
}

Lifetime lifetime_at(const TomlTable& events, const std::string& name) {
    if (!events.is_table(name)) return Lifetime(probability_at(events, name));
    const TomlTable law = events.table(name);
    if (law.has("distribution") && lower_case(law.text("distribution")) != "exponential") {
        return Lifetime::of(study::read_distribution(law));
    }
    if (law.has("distribution")) {
        const study::Distribution cut = study::read_distribution(law);
        if (law.has("min") || law.has("max")) return Lifetime::of(cut);
        return Lifetime::exponential(1.0 / law.positive("mean"));
    }
    law.allow_only({"rate", "probability", "distribution"});
    if (law.keys().size() != 1) law.refuse("", "needs one of rate, probability and distribution");
    if (law.has("rate")) return Lifetime::exponential(law.not_negative("rate"));
    return Lifetime(probability_at(law, "probability"));
}

class TableReader {
public:
    TableReader(const TomlTable& table, const Components& components)
        : table_(table), components_(components) {}

    Tree read(const Question& question) {
        table_.allow_only({"tree", "top", "time", "gates", "events", "evidence"});
        builder_.tree.time = question.time;
        if (!question.time && table_.has("time")) builder_.tree.time = table_.not_negative("time");
        if (table_.has("tree") == table_.has("gates")) {
            table_.refuse("", "needs either a table of gates or tree = \"FILE\"");
        }
        if (table_.has("tree")) {
            read_tree_text(read_text_file(table_.path("tree")), table_.path("tree"), builder_);
            builder_.tree.files.push_back(table_.path("tree"));
        }
        list_names();
        for (const std::string& name : keys_of("events")) read_event(name);
        for (const std::string& name : keys_of("gates")) read_gate(name);
        if (!question.top.empty()) {
            builder_.set_top(spelt(question.top), "--top");
        } else if (table_.has("top")) {
            builder_.set_top(spelt(table_.text("top")), table_.place("top"));
        }
        for (const std::string& name : keys_of("evidence")) read_evidence(name);
        link_components();
        Tree tree = builder_.finish(table_.place());
        for (const auto& [gate, dormancy] : dormancies_) set_dormancy(tree, gate, dormancy);
        return tree;
    }

private:
    std::vector<std::string> keys_of(const std::string& key) const {
        return table_.has(key) ? table_.table(key).keys() : std::vector<std::string>();
    }

    void list_names() {
        for (const auto& name : builder_.names()) known_.push_back(name);
        in_file_ = known_.size();
        for (const auto& name : builder_.names(false)) known_.push_back(name);
        for (const char* key : {"events", "gates"}) {
            for (const std::string& name : keys_of(key)) {
                if (!matches_of(name, components_.names).empty()) {
                    table_.table(key).refuse(name, "is already the name of a component");
                }
                if (!table_.has("tree")) known_.push_back(name);
            }
        }
        if (!table_.has("tree")) {
            known_.insert(known_.end(), components_.names.begin(), components_.names.end());
        }
        for (std::size_t i = 0; i < known_.size(); ++i) index_.emplace(known_[i], i);
    }

    std::optional<std::size_t> index_of(const std::string& name) const {
        if (const auto exact = index_.find(name); exact != index_.end()) return exact->second;
        const std::vector<std::size_t> matches = matches_of(name, known_);
        return matches.size() == 1 ? std::optional(matches.front()) : std::nullopt;
    }

    std::string spelt(const std::string& name) const {
        const auto index = index_of(name);
        return index ? known_[*index] : name;
    }

    NodeId use(const std::string& name, const TomlTable& table, const std::string& key) {
        if (!index_of(name)) {
            table.refuse(key, fmt::format("'{}' is not defined{}", name, suggestion(name, known_)));
        }
        return builder_.use(spelt(name), table.place(key));
    }

    NodeIds inputs_at(const TomlTable& gate, const std::string& key) {
        NodeIds inputs;
        for (const std::string& name : gate.texts(key)) inputs.push_back(use(name, gate, key));
        if (inputs.empty()) gate.refuse(key, "needs at least one input");
        return inputs;
    }

    /// Defines the event, or replaces the law that the tree's own file gives it.
    void set_lifetime(std::size_t index, const std::string& place, Lifetime life) {
        const NodeId id = builder_.use(known_[index], place);
        if (index >= in_file_) builder_.define(known_[index], place, Node());
        Node& event = builder_.tree.nodes[id];
        if (event.kind != Kind::event) fail("{}: '{}' is not a basic event", place, event.name);
        event.life = std::move(life);
    }

    void read_event(const std::string& name) {
        const TomlTable events = table_.table("events");
        use(name, events, name);
        set_lifetime(index_of(name).value_or(0), events.place(name), lifetime_at(events, name));
    }

    void read_gate(const std::string& name) {
        const TomlTable gate = table_.table("gates").table(name);
        if (gate.has("trigger") || gate.has("fails")) {
            gate.allow_only({"trigger", "fails", "probability"});
            builder_.define_dependency(
                name, gate.place(), use(gate.text("trigger"), gate, "trigger"),
                inputs_at(gate, "fails"),
                gate.has("probability") ? probability_at(gate, "probability") : 1.0);
            return;
        }
        const auto type = std::find_if(gate_keys.begin(), gate_keys.end(),
                                       [&](const auto& entry) { return gate.has(entry.first); });
        if (type == gate_keys.end()) refuse_untyped(gate);
        const auto& [key, kind] = *type;
        std::vector<std::string> allowed = {key};
        if (kind == Kind::at_least) allowed.emplace_back("at_least");
        if (kind == Kind::spare) allowed.emplace_back("dormancy");
        gate.allow_only(allowed);
        Node node = gate_of(kind, inputs_at(gate, key));
        if (kind == Kind::at_least) node.least = gate.whole("at_least", 1, most_nodes);
        if (is_restriction(kind)) return builder_.define_restriction(name, gate.place(), node);
        const NodeId id = builder_.define(name, gate.place(), node);
        if (kind == Kind::spare) {
            dormancies_[id] = gate.has("dormancy") ? probability_at(gate, "dormancy") : 0.0;
        }
    }

    [[noreturn]] static void refuse_untyped(const TomlTable& gate) {
        std::vector<std::string> keys = {"at_least", "dormancy", "trigger", "fails"};
        for (const auto& entry : gate_keys) keys.push_back(entry.first);
        gate.allow_only(keys);
        gate.refuse("", "needs its inputs, as in or = [\"a\", \"b\"] or at_least = 2, of = [...]");
    }

    /// Gives the factor to every event of the gate's spares, but for the spares of a nested gate.
    void set_dormancy(Tree& tree, NodeId gate, double dormancy) {
        NodeIds open(tree.nodes[gate].inputs.begin() + 1, tree.nodes[gate].inputs.end());
        std::vector<bool> seen(tree.nodes.size());
        while (!open.empty()) {
            const NodeId id = open.back();
            open.pop_back();
            if (seen[id]) continue;
            seen[id] = true;
            Node& node = tree.nodes[id];
            const auto end = node.kind == Kind::spare ? node.inputs.begin() + 1 : node.inputs.end();
            open.insert(open.end(), node.inputs.begin(), end);
            if (node.kind != Kind::event) continue;
            if (factors_.emplace(id, dormancy).first->second != dormancy) {
                fail("{}: another gate gives the spare '{}' another dormancy",
                     tree.nodes[gate].place, node.name);
            }
            node.dormancy = dormancy;
        }
    }

    void read_evidence(const std::string& name) {
        const TomlTable all = table_.table("evidence");
        const TomlTable found = all.table(name);
        found.allow_only({"sound_at", "failed_by"});
        Evidence evidence{use(name, all, name), -infinity, infinity, found.place()};
        if (found.keys().empty()) found.refuse("", "needs sound_at, failed_by or both");
        if (found.has("sound_at")) evidence.sound_at = found.not_negative("sound_at");
        if (found.has("failed_by")) evidence.failed_by = found.not_negative("failed_by");
        if (evidence.failed_by <= evidence.sound_at) {
            found.refuse("failed_by", "must be later than sound_at, since nothing is repaired");
        }
        builder_.tree.evidence.push_back(evidence);
    }

    void link_components() {
        const std::vector<std::string> wanted = builder_.names(false);
        for (std::size_t i = 0; i < components_.names.size(); ++i) {
            const auto index = index_of(components_.names[i]);
            if (!index) continue;
            const bool used = *index < in_file_ || std::find(wanted.begin(), wanted.end(),
                                                             known_[*index]) != wanted.end();
            if (used) set_lifetime(*index, table_.place(), components_.lifetime(i));
        }
    }

    const TomlTable& table_;
    const Components& components_;
    TreeBuilder builder_;
    std::vector<std::string> known_;  ///< The first `in_file_` are defined by the tree's own file.
    std::size_t in_file_ = 0;
    std::map<std::string, std::size_t> index_;
    std::map<NodeId, double> dormancies_;  ///< Of spare gates.
    std::map<NodeId, double> factors_;     ///< Of events.
};

}  // namespace

Tree read_system_table(const TomlTable& table, const Components& components,
                       const Question& question) {
    return TableReader(table, components).read(question);
}

}  // namespace sparcap::tool::system
