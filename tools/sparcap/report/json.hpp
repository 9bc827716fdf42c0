#pragma once
#include <cstdint>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace sparcap::tool {

/// A JSON object under construction, with keys in the order set. NaN and infinity become null.
/// A narrow front for nlohmann-json, whose header is slow to compile.
class Json {
public:
    Json();
    Json(const Json& other);
    Json& operator=(const Json& other);
    ~Json();

    Json& set(const std::string& key, double value);
    Json& set(const std::string& key, bool value);
    Json& set(const std::string& key, std::nullptr_t);
    Json& set(const std::string& key, const char* value);
    Json& set(const std::string& key, const std::string& value);
    Json& set(const std::string& key, const Json& value);
    Json& set(const std::string& key, const std::vector<double>& values);
    Json& set(const std::string& key, const std::vector<std::string>& values);
    Json& set(const std::string& key, const std::vector<Json>& values);

    template <typename Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
    Json& set(const std::string& key, Integer value) {
        return set_integer(key, static_cast<std::int64_t>(value));
    }

    /// An array with `to_json(item)` for each item.
    template <typename Items, typename ToJson>
    Json& set(const std::string& key, const Items& items, ToJson to_json) {
        std::vector<Json> values;
        values.reserve(items.size());
        for (const auto& item : items) values.push_back(to_json(item));
        return set(key, values);
    }

    /// Sets every key of `other`.
    Json& merge(const Json& other);

    std::string text() const;
    void print() const;

private:
    Json& set_integer(const std::string& key, std::int64_t value);

    struct Value;
    std::unique_ptr<Value> value_;
};

}  // namespace sparcap::tool
