#pragma once
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/toml_table.hpp"
#include "system/tree_builder.hpp"

/// The formats of fault trees. Every reader throws InputError, naming the place and the cause.
namespace sparcap::tool::system {

/// What the command line says, which overrides the file.
struct Question {
    std::optional<double> time;
    std::string top;
};

/// Parts defined outside a [system] table, which it may use as events.
struct Components {
    std::vector<std::string> names;
    /// Called only for those that the tree uses.
    std::function<Lifetime(std::size_t index)> lifetime;
};

/// `path` is for messages. Open-PSA's reader needs builder.tree.time for some expressions.
void read_open_psa(const std::string& text, const std::string& path, TreeBuilder& builder);
void read_galileo(std::string_view text, const std::string& path, TreeBuilder& builder);
/// Either of those, told apart by content.
void read_tree_text(const std::string& text, const std::string& path, TreeBuilder& builder);

/// The [system] table of a study or of a monitor's configuration. Not yet coupled.
Tree read_system_table(const TomlTable& table, const Components& components,
                       const Question& question);

/// Open-PSA, Galileo, or a study if the name ends in .toml.
Tree read_tree(const std::string& path, const Question& question);

/// The defined name that `name` means, whatever its letter case; `name` itself if there is none.
std::string spelling_of(const std::string& name, const TreeBuilder& builder);

/// A whole text as a finite number. `place` and `what` are for the message.
double number_in(std::string_view text, const std::string& place, const std::string& what);

}  // namespace sparcap::tool::system
