#include "monitor/c_source.hpp"

#include <fmt/core.h>

namespace sparcap::tool {
namespace {

constexpr const char* notice = "/* Written by sparcap export: do not edit. */\n";

bool is_letter_or_digit(char c) {
    return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/// Without the characters that could end a comment, join lines or make a trigraph.
std::string comment_text(std::string_view text) {
    std::string safe;
    for (const char c : text.substr(0, 200)) {
        const bool plain = is_letter_or_digit(c) ||
                           std::string_view(" ,.:;-_/^%()'").find(c) != std::string_view::npos;
        safe += plain ? c : '.';
    }
    return "/* " + safe + " */";
}

}  // namespace

std::string c_identifier(std::string_view text) {
    std::string name;
    for (const char c : text.substr(0, 200)) {
        if (is_letter_or_digit(c)) {
            name += c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
        } else if (!name.empty() && name.back() != '_') {
            name += '_';
        }
    }
    if (!name.empty() && name.back() == '_') name.pop_back();
    return name;
}

CHeader::CHeader(const std::string& name, std::string prefix, std::size_t bytes)
    : prefix_(std::move(prefix)),
      text_(fmt::format("{0}#ifndef SPARCAP_EXPORTED_{1}_H\n#define SPARCAP_EXPORTED_{1}_H\n\n"
                        "#define SPARCAP_{1}_BYTES {3}\n\n#ifdef __cplusplus\nextern \"C\"\n#else\n"
                        "extern\n#endif\nconst unsigned char sparcap_{2}[SPARCAP_{1}_BYTES];\n",
                        notice, c_identifier(name), name, bytes)) {}

void CHeader::heading(const std::string& text) { text_ += "\n" + comment_text(text) + "\n"; }

void CHeader::define(const std::string& name, const std::string& value,
                     const std::string& comment) {
    const std::string wanted = prefix_ + c_identifier(name);
    std::string identifier = wanted;
    for (int copy = 2; !defined_.insert(identifier).second; ++copy) {
        identifier = fmt::format("{}_{}", wanted, copy);
    }
    text_ += fmt::format("#define {} {}{}\n", identifier, value,
                         comment.empty() ? "" : " " + comment_text(comment));
}

std::string CHeader::text() const { return text_ + "\n#endif\n"; }

std::string c_array(const std::string& name, std::string_view bytes) {
    std::string text = fmt::format(
        "{0}#include \"{1}.h\"\n\n#if defined(__GNUC__)\n__attribute__((aligned(8)))\n"
        "#elif defined(_MSC_VER)\n__declspec(align(8))\n#else\n_Alignas(8)\n#endif\n"
        "const unsigned char sparcap_{1}[SPARCAP_{2}_BYTES] = {{",
        notice, name, c_identifier(name));
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        text += fmt::format("{}0x{:02x},", i % 16 == 0 ? "\n    " : " ",
                            static_cast<unsigned char>(bytes[i]));
    }
    return text + "\n};\n";
}

}  // namespace sparcap::tool
