#pragma once
#include <cstdint>
#include <set>
#include <string>
#include <string_view>

namespace sparcap::tool {

/// The C header that goes with exported bytes. Users' text cannot become code in it.
class CHeader {
public:
    /// Declares the array sparcap_<name>. Every macro starts with `prefix`.
    CHeader(const std::string& name, std::string prefix, std::size_t bytes);

    void heading(const std::string& text);
    /// Makes a new identifier of `name`, whatever it holds.
    void define(const std::string& name, const std::string& value, const std::string& comment = "");
    std::string text() const;

private:
    std::string prefix_;
    std::string text_;
    std::set<std::string> defined_;
};

/// The definition of the array that CHeader declares.
std::string c_array(const std::string& name, std::string_view bytes);

std::string c_identifier(std::string_view text);

}  // namespace sparcap::tool
