#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "system/lifetime.hpp"

namespace sparcap::tool::system {

using NodeId = std::uint32_t;
using NodeIds = std::vector<NodeId>;

enum class Kind : std::uint8_t {
    event,
    all,
    any,
    at_least,
    negation,
    odd,  ///< An odd number of inputs have failed: XOR.
    // From here on, the order of failures matters.
    priority_and,
    priority_or,
    spare,
    sequence,   ///< Has no output. It holds back a failure that would break its order.
    exclusion,  ///< Has no output. It holds back the failure of a second input.
};

constexpr bool is_dynamic(Kind kind) { return kind >= Kind::priority_and; }
constexpr bool is_restriction(Kind kind) { return kind >= Kind::sequence; }

struct Node {
    Kind kind = Kind::event;
    NodeIds inputs;
    std::string name;   ///< Empty for a node that the user did not name.
    std::string place;  ///< "FILE:LINE", for messages.
    std::uint32_t least = 0;
    bool strict = false;  ///< Whether a tie breaks the order of a priority gate.

    // Of events.
    Lifetime life;
    double dormancy = 1.0;  ///< How fast it ages while it waits as a spare.
    NodeIds triggers;       ///< It fails at once with any of these.

    // What couple() finds.
    NodeIds ties;             ///< The gates, other than inputs, that have a say in its failure.
    bool in_unit = false;     ///< It is an input of a spare gate, or lies below one.
    bool may_wait = false;    ///< It starts as a waiting spare, or a part of one.
    bool restricted = false;  ///< A sequence or an exclusion may hold it back.

    /// Whether other failures change how fast this event ages.
    bool is_paced() const { return kind == Kind::event && !ties.empty(); }
};

inline Node gate_of(Kind kind, NodeIds inputs, std::uint32_t least = 0) {
    Node gate;
    gate.kind = kind;
    gate.inputs = std::move(inputs);
    gate.least = least;
    return gate;
}

/// A gate without inputs is a constant.
inline Node constant_of(bool failed) { return gate_of(failed ? Kind::all : Kind::any, {}); }

/// What inspections found of one event or gate.
struct Evidence {
    NodeId node = 0;
    double sound_at = -infinity;
    double failed_by = infinity;
    std::string place;
};

struct Tree {
    std::vector<Node> nodes;
    NodeId top = 0;
    std::vector<Evidence> evidence;
    std::optional<double> time;      ///< The time that is asked about.
    bool snapshot = false;           ///< Some probabilities hold at that time only.
    bool from_study = false;         ///< Then time is in years.
    std::vector<std::string> files;  ///< Those read, besides the one named.
    std::vector<std::string> warnings;

    NodeId add(Node node) {
        nodes.push_back(std::move(node));
        return static_cast<NodeId>(nodes.size() - 1);
    }
};

/// Calls `visit` with each node that has a direct say in the failure of `node`.
template <typename Visit>
void for_each_cause(const Node& node, Visit visit) {
    for (const NodeIds* causes : {&node.inputs, &node.triggers, &node.ties}) {
        for (const NodeId cause : *causes) visit(cause);
    }
}

/// `roots` and all that has a say in their failure, looking no further than the `leaves`, if any.
/// Inputs come before their gates, and triggers before their events unless they form a loop.
NodeIds causes_first(const Tree& tree, const NodeIds& roots, const std::vector<bool>& leaves = {});

/// For each node, whether it can turn sound again as time passes.
std::vector<bool> may_recover(const Tree& tree);

/// Finds which events spares, sequences and exclusions act on. Throws InputError for combinations
/// of gates that have no meaning.
void couple(Tree& tree);

}  // namespace sparcap::tool::system
