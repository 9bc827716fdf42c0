#include "io/container_writer.hpp"

#include <cstring>

#include "sparcap/store/container.hpp"

namespace sparcap::tool {

void ByteWriter::field(std::uint32_t value) {
    for (int shift = 0; shift < 32; shift += 8) bytes_ += static_cast<char>(value >> shift);
}

void ByteWriter::field(std::uint64_t value) {
    field(static_cast<std::uint32_t>(value));
    field(static_cast<std::uint32_t>(value >> 32));
}

void ByteWriter::field(float value) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    field(bits);
}

void ByteWriter::field(double value) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    field(bits);
}

std::string write_container(std::uint32_t magic, std::uint32_t version,
                            const std::vector<Section>& sections) {
    ByteWriter body;
    for (const Section& section : sections) {
        const std::size_t size = section.payload.size();
        body(section.tag, static_cast<std::uint32_t>(size));
        body.append(section.payload);
        body.append(std::string(detail::aligned(size) - size, '\0'));
    }
    const auto with_crc = [&](std::uint32_t crc) {
        ByteWriter file;
        file(magic, version, static_cast<std::uint32_t>(detail::header_bytes + body.bytes().size()),
             crc);
        return file.bytes() + body.bytes();
    };
    const std::string draft = with_crc(0);
    return with_crc(
        detail::container_crc(reinterpret_cast<const std::uint8_t*>(draft.data()), draft.size()));
}

AlignedBytes::AlignedBytes(std::string_view bytes) : AlignedBytes(bytes.size()) {
    bytes.copy(static_cast<char*>(data()), bytes.size());
}

}  // namespace sparcap::tool
