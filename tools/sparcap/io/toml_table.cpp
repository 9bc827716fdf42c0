#include "io/toml_table.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/text_file.hpp"
#include "io/toml_text.hpp"

namespace sparcap::tool {

struct TomlTable::Node {
    std::shared_ptr<const toml::table> document;  // Keeps `table` alive.
    const toml::table* table = nullptr;
    std::string file;
    std::string name;  // The dotted keys that lead here.

    std::string name_of(const std::string& key) const {
        return name.empty() || key.empty() ? name + key : name + "." + key;
    }

    const toml::node* find(const std::string& key) const {
        if (const toml::node* exact = table->get(key)) return exact;
        for (const auto& [other, value] : *table) {
            if (lower_case(other.str()) == lower_case(key)) return &value;
        }
        return nullptr;
    }

    std::string place(const std::string& key) const {
        const toml::node* found = find(key);
        const auto line = (found != nullptr ? found : table)->source().begin.line;
        const std::string dotted = name_of(key);
        return dotted.empty() ? file : fmt::format("{}:{}: {}", file, line, dotted);
    }

    const toml::node& at(const std::string& key) const {
        const toml::node* found = find(key);
        if (found == nullptr) fail("{}: '{}' is missing", place(""), key);
        return *found;
    }

    std::vector<const toml::node*> items(const std::string& key) const {
        const toml::array* array = at(key).as_array();
        if (array == nullptr) return {&at(key)};
        std::vector<const toml::node*> nodes;
        for (const toml::node& item : *array) nodes.push_back(&item);
        return nodes;
    }

    double number(const toml::node& item, const std::string& key, bool allow_infinite) const {
        if (const auto* whole = item.as_integer()) return static_cast<double>(whole->get());
        const auto* real = item.as_floating_point();
        if (real == nullptr) fail("{}: must be a number, without quotes", place(key));
        if (std::isnan(real->get()) || (std::isinf(real->get()) && !allow_infinite)) {
            fail("{}: must be finite", place(key));
        }
        return real->get();
    }

    std::string text(const toml::node& item, const std::string& key) const {
        if (!item.is_string()) fail("{}: must be text in quotes", place(key));
        return item.as_string()->get();
    }

    TomlTable child(const toml::node& item, const std::string& key) const {
        if (!item.is_table()) fail("{}: must be a table", place(key));
        return TomlTable(
            std::make_shared<Node>(Node{document, item.as_table(), file, name_of(key)}));
    }
};

TomlTable TomlTable::read(const std::string& path) {
    return parse(read_text_file(path, most_toml_bytes), path);
}

TomlTable TomlTable::parse(std::string_view text, const std::string& path) {
    check_toml_limits(text, path);
    try {
        const auto document = std::make_shared<const toml::table>(toml::parse(text));
        return TomlTable(std::make_shared<Node>(Node{document, document.get(), path, ""}));
    } catch (const toml::parse_error& error) {
        fail("{}:{}:{}: not valid TOML: {}{}", path, error.source().begin.line,
             error.source().begin.column, error.description(),
             toml_hint(text, error.source().begin.line));
    }
}

std::vector<std::string> TomlTable::keys() const {
    std::vector<const toml::key*> sorted;
    for (const auto& entry : *node_->table) sorted.push_back(&entry.first);
    std::stable_sort(sorted.begin(), sorted.end(), [](const toml::key* a, const toml::key* b) {
        return a->source().begin < b->source().begin;
    });
    std::vector<std::string> names;
    names.reserve(sorted.size());
    for (const toml::key* key : sorted) names.emplace_back(key->str());
    return names;
}

void TomlTable::allow_only(const std::vector<std::string>& known) const {
    std::vector<bool> seen(known.size());
    for (const std::string& key : keys()) {
        const std::vector<std::size_t> matches = matches_of(key, known);
        if (matches.empty()) refuse(key, "unknown key" + suggestion(key, known));
        if (seen[matches.front()]) refuse(key, "given twice, in different letter case");
        seen[matches.front()] = true;
    }
}

bool TomlTable::has(const std::string& key) const { return node_->find(key) != nullptr; }

bool TomlTable::is_text(const std::string& key) const {
    return has(key) && node_->at(key).is_string();
}

bool TomlTable::is_table(const std::string& key) const {
    return has(key) && node_->at(key).is_table();
}

bool TomlTable::is_list(const std::string& key) const {
    return has(key) && node_->at(key).is_array();
}

double TomlTable::number(const std::string& key, bool allow_infinite) const {
    return node_->number(node_->at(key), key, allow_infinite);
}

double TomlTable::positive(const std::string& key) const {
    if (number(key) <= 0.0) refuse(key, fmt::format("must be above 0, not {}", number(key)));
    return number(key);
}

double TomlTable::not_negative(const std::string& key) const {
    if (number(key) < 0.0) refuse(key, fmt::format("must be 0 or more, not {}", number(key)));
    return number(key);
}

std::uint32_t TomlTable::whole(const std::string& key, std::uint32_t least,
                               std::uint32_t most) const {
    const double value = number(key);
    if (value != std::floor(value) || value < least || value > most) {
        refuse(key, fmt::format("must be a whole number from {} to {}", least, most));
    }
    return static_cast<std::uint32_t>(value);
}

bool TomlTable::flag(const std::string& key) const {
    const auto* value = node_->at(key).as_boolean();
    if (value == nullptr) refuse(key, "must be true or false");
    return value->get();
}

std::string TomlTable::text(const std::string& key) const {
    return node_->text(node_->at(key), key);
}

TomlTable TomlTable::table(const std::string& key) const {
    return node_->child(node_->at(key), key);
}

std::vector<double> TomlTable::numbers(const std::string& key, bool allow_infinite) const {
    std::vector<double> values;
    for (const toml::node* item : node_->items(key)) {
        values.push_back(node_->number(*item, key, allow_infinite));
    }
    return values;
}

std::vector<std::string> TomlTable::texts(const std::string& key) const {
    std::vector<std::string> values;
    for (const toml::node* item : node_->items(key)) values.push_back(node_->text(*item, key));
    return values;
}

std::vector<TomlTable> TomlTable::tables(const std::string& key) const {
    std::vector<TomlTable> values;
    for (const toml::node* item : node_->items(key)) values.push_back(node_->child(*item, key));
    return values;
}

std::string TomlTable::path(const std::string& key) const {
    return (std::filesystem::path(node_->file).parent_path() / text(key)).string();
}

std::string TomlTable::place(const std::string& key) const { return node_->place(key); }

void TomlTable::refuse(const std::string& key, const std::string& cause) const {
    fail("{}: {}", place(key), cause);
}

}  // namespace sparcap::tool
