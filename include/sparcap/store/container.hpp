#pragma once
#include <cstddef>
#include <cstdint>

#include "sparcap/status.hpp"

/// The envelope of every stored file, as docs/formats.md specifies it.
namespace sparcap::detail {

/// Four letters as the little-endian number that they spell in a file.
constexpr std::uint32_t tag(const char (&letters)[5]) noexcept {
    std::uint32_t value = 0;
    for (int i = 3; i >= 0; --i) value = value << 8 | static_cast<std::uint8_t>(letters[i]);
    return value;
}

constexpr std::size_t alignment = 8;
constexpr std::size_t header_bytes = 16;  ///< Magic, version, size and CRC.
constexpr std::size_t crc_offset = 12;

template <typename Size>
constexpr Size aligned(Size size) noexcept {
    return (size + Size{alignment - 1}) / Size{alignment} * Size{alignment};
}

struct Bytes {
    const std::uint8_t* data = nullptr;
    std::uint32_t size = 0;
};

/// The CRC-32 of zlib and Ethernet. Pass an earlier result as `crc` to continue it.
std::uint32_t crc32(const std::uint8_t* data, std::size_t size, std::uint32_t crc = 0) noexcept;

/// The CRC of a whole container: of every byte but those that hold it.
std::uint32_t container_crc(const std::uint8_t* data, std::size_t size) noexcept;

/// Reads little-endian fields in order. Past the end it gives zeros and stays failed.
class ByteReader {
public:
    explicit ByteReader(Bytes bytes) noexcept : rest_(bytes) {}

    void field(std::uint32_t& value) noexcept;
    void field(std::uint64_t& value) noexcept;
    void field(float& value) noexcept;
    void field(double& value) noexcept;
    Bytes take(std::uint32_t size) noexcept;

    template <typename... Fields>
    void operator()(Fields&... fields) noexcept {
        (field(fields), ...);
    }

    std::uint32_t remaining() const noexcept { return rest_.size; }
    bool failed() const noexcept { return failed_; }

private:
    Bytes rest_;
    bool failed_ = false;
};

/// A checked view of stored bytes, which must outlive it.
class Container {
public:
    /// Checks alignment, magic, size, CRC, version and the framing of the sections.
    /// Bytes past the size in the header are ignored, so `size` may be that of a flash partition.
    [[nodiscard]] Status open(const void* data, std::size_t size, std::uint32_t magic,
                              std::uint32_t newest_version) noexcept;

    std::uint32_t version() const noexcept;
    Bytes bytes() const noexcept { return bytes_; }
    /// The payload of the nth section with this tag, aligned to 8; null data where there is none.
    Bytes section(std::uint32_t section_tag, std::uint32_t nth = 0) const noexcept;

private:
    Bytes bytes_;
};

}  // namespace sparcap::detail
