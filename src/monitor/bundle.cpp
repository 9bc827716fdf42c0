#include "sparcap/monitor/bundle.hpp"

namespace sparcap::detail::bundle {

void RecordReader::count(std::uint32_t& value, std::uint32_t most) noexcept {
    bytes_.field(value);
    if (value <= most) return;
    value = 0;
    valid_ = false;
}

void RecordReader::field(const char*& text) noexcept {
    std::uint32_t size = 0;
    bytes_.field(size);
    const Bytes letters = bytes_.take(size);
    const bool terminated = letters.size > 0 && letters.data[letters.size - 1] == 0;
    text = terminated ? reinterpret_cast<const char*>(letters.data) : "";
    valid_ = valid_ && terminated;
}

std::uint32_t count_sections(const Container& container, std::uint32_t section,
                             std::uint32_t most) noexcept {
    std::uint32_t count = 0;
    while (count <= most && container.section(section, count).data != nullptr) ++count;
    return count;
}

}  // namespace sparcap::detail::bundle
