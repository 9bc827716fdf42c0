#include "system/readers.hpp"

#include <cmath>
#include <filesystem>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/number_text.hpp"
#include "io/text_file.hpp"
#include "study/life/life.hpp"
#include "study/variables.hpp"

namespace sparcap::tool::system {
namespace {

bool is_study(const std::string& path) {
    return lower_case(std::filesystem::path(path).extension().string()) == ".toml";
}

Tree read_study(const std::string& path, const Question& question) {
    const TomlTable study = study::open_study(path);
    std::vector<std::string> warnings;
    std::vector<study::NamedLifetime> lifetimes;
    Components components;
    if (study.has("components")) components.names = study.table("components").keys();
    components.lifetime = [&](std::size_t index) {
        if (lifetimes.empty()) lifetimes = study::component_lifetimes(study, warnings);
        return Lifetime::of(lifetimes.at(index).lifetime);
    };
    Tree tree = read_system_table(study.table("system"), components, question);
    tree.warnings.insert(tree.warnings.end(), warnings.begin(), warnings.end());
    tree.from_study = true;
    couple(tree);
    return tree;
}

}  // namespace

double number_in(std::string_view text, const std::string& place, const std::string& what) {
    double value = 0.0;
    if (!parse_number(trim(text), NumberStyle(), value) || !std::isfinite(value)) {
        fail("{}: {} must be a number, not {}", place, what, quoted_cell(text));
    }
    return value;
}

void read_tree_text(const std::string& text, const std::string& path, TreeBuilder& builder) {
    const std::size_t first = text.find_first_not_of(" \t\n");
    if (first == std::string::npos) fail("{}: the file is empty", path);
    if (text[first] == '<') {
        read_open_psa(text, path, builder);
    } else {
        read_galileo(text, path, builder);
    }
}

Tree read_tree(const std::string& path, const Question& question) {
    if (is_study(path)) return read_study(path, question);
    TreeBuilder builder;
    builder.tree.time = question.time;
    read_tree_text(read_text_file(path), path, builder);
    if (!question.top.empty()) builder.set_top(spelling_of(question.top, builder), "--top");
    Tree tree = builder.finish(path);
    couple(tree);
    return tree;
}

std::string spelling_of(const std::string& name, const TreeBuilder& builder) {
    const std::vector<std::string> names = builder.names();
    const std::vector<std::size_t> matches = matches_of(name, names);
    return matches.size() == 1 ? names[matches.front()] : name;
}

}  // namespace sparcap::tool::system
