#pragma once
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sparcap::tool {

/// A table of a TOML file. Every error names the file, the line and the key.
/// Keys match whatever their letter case, where that is unambiguous.
class TomlTable {
public:
    static TomlTable read(const std::string& path);
    static TomlTable parse(std::string_view text, const std::string& path);

    /// In the order of the file.
    std::vector<std::string> keys() const;
    /// Refuses any other key, suggesting the nearest of these.
    void allow_only(const std::vector<std::string>& known) const;

    bool has(const std::string& key) const;
    bool is_text(const std::string& key) const;
    bool is_table(const std::string& key) const;
    bool is_list(const std::string& key) const;

    // Each of these refuses a missing key and a value of another type.
    /// Finite, unless `allow_infinite`.
    double number(const std::string& key, bool allow_infinite = false) const;
    double positive(const std::string& key) const;
    double not_negative(const std::string& key) const;
    std::uint32_t whole(const std::string& key, std::uint32_t least, std::uint32_t most) const;
    bool flag(const std::string& key) const;
    std::string text(const std::string& key) const;
    TomlTable table(const std::string& key) const;
    /// A lone value counts as a list of one.
    std::vector<double> numbers(const std::string& key, bool allow_infinite = false) const;
    std::vector<std::string> texts(const std::string& key) const;
    std::vector<TomlTable> tables(const std::string& key) const;
    /// A path, taken from the folder of the TOML file.
    std::string path(const std::string& key) const;

    /// "FILE:LINE: table.key", or the table's own place for an empty key.
    std::string place(const std::string& key = "") const;
    [[noreturn]] void refuse(const std::string& key, const std::string& cause) const;

private:
    struct Node;
    explicit TomlTable(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
    std::shared_ptr<const Node> node_;
};

}  // namespace sparcap::tool
