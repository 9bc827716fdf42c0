#pragma once
#include <algorithm>
#include <array>
#include <cstring>

namespace sparcap::tool {

/// A number stored at any alignment.
template <typename Number>
Number load_little_endian(const char* bytes) {
    std::array<char, sizeof(Number)> ordered{};
    std::memcpy(ordered.data(), bytes, sizeof(Number));
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) std::reverse(ordered.begin(), ordered.end());
    Number number{};
    std::memcpy(&number, ordered.data(), sizeof(Number));
    return number;
}

}  // namespace sparcap::tool
