#pragma once
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "system/tree.hpp"

namespace sparcap::tool::system {

constexpr std::size_t most_nodes = 200'000;
constexpr std::size_t most_dynamic_nodes = 10'000;
/// Of gates within gates, and of expressions within expressions.
constexpr std::size_t deepest_nesting = 5'000;

/// Gathers the definitions of a file, which may use a name before defining it.
/// Every method throws InputError for what no tree can hold.
class TreeBuilder {
public:
    /// The node of this name, which must be defined by the time of finish().
    NodeId use(const std::string& name, const std::string& place);
    NodeId define(const std::string& name, const std::string& place, Node node);
    /// A node without a name.
    NodeId add(const std::string& place, Node node);
    /// With that probability, drawn once, all the dependents fail when the trigger does.
    /// It has no output, so a gate that lists it does as if it did not.
    void define_dependency(const std::string& name, const std::string& place, NodeId trigger,
                           const NodeIds& dependents, double probability);
    /// A sequence or an exclusion. As an input, its name stands for all its inputs having failed.
    void define_restriction(const std::string& name, const std::string& place, Node restriction);

    /// The names that are defined, and those that are only used.
    std::vector<std::string> names(bool defined = true) const;
    void set_top(const std::string& name, const std::string& place);
    /// Unless it was set, the top is the one gate that nothing uses. `file` is for messages.
    Tree finish(const std::string& file);

    Tree tree;

private:
    struct Dependency {
        NodeId trigger, dependent;
    };
    void check_structure() const;
    void link_dependencies();
    NodeId only_top(const std::string& file) const;

    std::unordered_map<std::string, NodeId> ids_;
    std::vector<bool> defined_;
    std::vector<bool> may_be_top_;
    std::vector<Dependency> dependencies_;
    std::set<NodeId> without_output_;
    bool has_top_ = false;
};

}  // namespace sparcap::tool::system
