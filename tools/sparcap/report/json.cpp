#include "report/json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace sparcap::tool {

struct Json::Value {
    nlohmann::ordered_json object = nlohmann::ordered_json::object();
};

Json::Json() : value_(std::make_unique<Value>()) {}
Json::Json(const Json& other) : value_(std::make_unique<Value>(*other.value_)) {}
Json::~Json() = default;

Json& Json::operator=(const Json& other) {
    if (this != &other) *value_ = *other.value_;
    return *this;
}

Json& Json::set(const std::string& key, double value) {
    value_->object[key] = value;
    return *this;
}

Json& Json::set(const std::string& key, bool value) {
    value_->object[key] = value;
    return *this;
}

Json& Json::set(const std::string& key, std::nullptr_t) {
    value_->object[key] = nullptr;
    return *this;
}

Json& Json::set(const std::string& key, const char* value) {
    return value == nullptr ? set(key, nullptr) : set(key, std::string(value));
}

Json& Json::set(const std::string& key, const std::string& value) {
    value_->object[key] = value;
    return *this;
}

Json& Json::set(const std::string& key, const Json& value) {
    value_->object[key] = value.value_->object;
    return *this;
}

Json& Json::set(const std::string& key, const std::vector<double>& values) {
    value_->object[key] = values;
    return *this;
}

Json& Json::set(const std::string& key, const std::vector<std::string>& values) {
    value_->object[key] = values;
    return *this;
}

Json& Json::set(const std::string& key, const std::vector<Json>& values) {
    auto& array = value_->object[key] = nlohmann::ordered_json::array();
    for (const Json& value : values) array.push_back(value.value_->object);
    return *this;
}

Json& Json::set_integer(const std::string& key, std::int64_t value) {
    value_->object[key] = value;
    return *this;
}

Json& Json::merge(const Json& other) {
    value_->object.update(other.value_->object);
    return *this;
}

std::string Json::text() const {
    // ASCII only, so that no name can steer a terminal; broken UTF-8 is replaced, not fatal.
    return value_->object.dump(2, ' ', true, nlohmann::json::error_handler_t::replace);
}

void Json::print() const { fmt::print("{}\n", text()); }

}  // namespace sparcap::tool
