#pragma once
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sparcap::tool {

/// Appends little-endian fields: the counterpart of the library's ByteReader.
class ByteWriter {
public:
    void field(std::uint32_t value);
    void field(std::uint64_t value);
    void field(float value);
    void field(double value);
    void append(std::string_view bytes) { bytes_ += bytes; }

    template <typename... Fields>
    void operator()(const Fields&... fields) {
        (field(fields), ...);
    }

    const std::string& bytes() const { return bytes_; }

private:
    std::string bytes_;
};

struct Section {
    std::uint32_t tag = 0;
    std::string payload;
};

/// A stored file: the header with its CRC, then the sections.
std::string write_container(std::uint32_t magic, std::uint32_t version,
                            const std::vector<Section>& sections);

/// Memory that starts on a multiple of 8 bytes, as the library requires.
class AlignedBytes {
public:
    explicit AlignedBytes(std::size_t size = 0) : words_(size / 8 + 1), size_(size) {}
    explicit AlignedBytes(std::string_view bytes);

    void* data() { return words_.data(); }
    const void* data() const { return words_.data(); }
    std::size_t size() const { return size_; }
    std::string_view view() const { return {static_cast<const char*>(data()), size_}; }

private:
    std::vector<std::uint64_t> words_;
    std::size_t size_;
};

}  // namespace sparcap::tool
