#include "sparcap/store/container.hpp"

#include <cstring>

namespace sparcap::detail {
namespace {

// Half a byte at a time: a table of 64 bytes instead of 1 KiB.
struct CrcTable {
    std::uint32_t entries[16];
};

constexpr CrcTable crc_table = [] {
    CrcTable table{};
    for (std::uint32_t nibble = 0; nibble < 16; ++nibble) {
        std::uint32_t crc = nibble;
        for (int bit = 0; bit < 4; ++bit) crc = crc >> 1 ^ ((crc & 1U) != 0 ? 0xEDB88320U : 0U);
        table.entries[nibble] = crc;
    }
    return table;
}();

Bytes next_section(ByteReader& reader, std::uint32_t& section_tag) noexcept {
    std::uint32_t size = 0;
    reader(section_tag, size);
    const Bytes payload = reader.take(size);
    reader.take(aligned(payload.size) - payload.size);
    return payload;
}

}  // namespace

std::uint32_t crc32(const std::uint8_t* data, std::size_t size, std::uint32_t crc) noexcept {
    crc = ~crc;
    for (std::size_t i = 0; i < size; ++i) {
        crc ^= data[i];
        crc = crc >> 4 ^ crc_table.entries[crc & 15U];
        crc = crc >> 4 ^ crc_table.entries[crc & 15U];
    }
    return ~crc;
}

std::uint32_t container_crc(const std::uint8_t* data, std::size_t size) noexcept {
    return crc32(data + header_bytes, size - header_bytes, crc32(data, crc_offset));
}

Bytes ByteReader::take(std::uint32_t size) noexcept {
    if (size > rest_.size) {
        failed_ = true;
        rest_ = {};
        return {};
    }
    const Bytes taken{rest_.data, size};
    rest_ = {rest_.data + size, rest_.size - size};
    return taken;
}

void ByteReader::field(std::uint32_t& value) noexcept {
    const Bytes bytes = take(4);
    value = 0;
    for (std::uint32_t i = 0; i < bytes.size; ++i) value |= std::uint32_t{bytes.data[i]} << 8 * i;
}

void ByteReader::field(std::uint64_t& value) noexcept {
    std::uint32_t low = 0;
    std::uint32_t high = 0;
    field(low);
    field(high);
    value = std::uint64_t{high} << 32 | low;
}

void ByteReader::field(float& value) noexcept {
    std::uint32_t bits = 0;
    field(bits);
    std::memcpy(&value, &bits, sizeof value);
}

void ByteReader::field(double& value) noexcept {
    std::uint64_t bits = 0;
    field(bits);
    std::memcpy(&value, &bits, sizeof value);
}

Status Container::open(const void* data, std::size_t size, std::uint32_t magic,
                       std::uint32_t newest_version) noexcept {
    bytes_ = {};
    if (data == nullptr) return Status::bad_argument;
    if (reinterpret_cast<std::uintptr_t>(data) % alignment != 0) return Status::misaligned;
    if (size < header_bytes) return Status::truncated;

    const auto* bytes = static_cast<const std::uint8_t*>(data);
    std::uint32_t stored_magic = 0;
    std::uint32_t stored_version = 0;
    std::uint32_t stored_size = 0;
    std::uint32_t stored_crc = 0;
    ByteReader({bytes, header_bytes})(stored_magic, stored_version, stored_size, stored_crc);
    if (stored_magic != magic) return Status::wrong_kind;
    if (stored_size > size) return Status::truncated;
    if (stored_size < header_bytes || container_crc(bytes, stored_size) != stored_crc) {
        return Status::corrupt;
    }
    if (stored_version > newest_version) return Status::too_new;

    ByteReader sections({bytes, stored_size});
    sections.take(header_bytes);
    for (std::uint32_t ignored = 0; sections.remaining() > 0;) next_section(sections, ignored);
    if (sections.failed() || stored_version == 0) return Status::malformed;
    bytes_ = {bytes, stored_size};
    return Status::ok;
}

std::uint32_t Container::version() const noexcept {
    std::uint32_t magic = 0;
    std::uint32_t stored_version = 0;
    ByteReader{bytes_}(magic, stored_version);
    return stored_version;
}

Bytes Container::section(std::uint32_t section_tag, std::uint32_t nth) const noexcept {
    ByteReader sections(bytes_);
    sections.take(header_bytes);
    while (sections.remaining() > 0) {
        std::uint32_t found = 0;
        const Bytes payload = next_section(sections, found);
        if (found == section_tag && nth-- == 0) return payload;
    }
    return {};
}

}  // namespace sparcap::detail
