#include "system/readers.hpp"

#include <cmath>
#include <filesystem>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/number_text.hpp"
#include "io/text_file.hpp"

namespace sparcap::tool::system {
namespace {

bool is_study(const std::string& path, const std::string& text) {
    const std::string extension = lower_case(std::filesystem::path(path).extension().string());
    if (extension == ".xml" || extension == ".dft") return false;
    return extension == ".toml" || text.rfind('[', 0) == 0 ||
           text.find("\n[system") != std::string::npos;
}

Tree read_study(const TomlTable& study, const Question& question) {
    Tree tree = read_system_table(study.table("system"), {}, question);
    tree.time_unit = "years";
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
    const std::string text = read_text_file(path);
    if (is_study(path, text)) return read_study(TomlTable::parse(text, path), question);
    TreeBuilder builder;
    builder.tree.time = question.time;
    read_tree_text(text, path, builder);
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
