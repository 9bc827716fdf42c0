#pragma once
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/toml_table.hpp"

namespace sparcap::tool::system {

/// A node takes 6 bytes of flash and 8 of workspace.
constexpr std::size_t most_compiled_nodes = 4096;

struct CompiledEvent {
    std::string name;
    std::optional<std::size_t> component;  ///< Its index among the live components, if it is one.
    double probability = 0.0;              ///< The constant of any other event.
};

struct CompiledTree {
    std::string bytes;                  ///< For FaultTree::open().
    std::vector<CompiledEvent> events;  ///< In the order that FaultTree::evaluate() takes.
};

/// Compiles the [system] table of a monitor's configuration. An event that has the name of one of
/// the `components` is live. Throws InputError for dynamic gates, evidence, unknown names, and a
/// diagram of more than most_compiled_nodes.
CompiledTree compile_tree(const TomlTable& table, const std::vector<std::string>& components);

}  // namespace sparcap::tool::system
