#pragma once
#include "../monitor.hpp"

namespace sparcap::detail {

/// Where a checkpoint lies: in memory, or in a slot of the caller's storage.
struct Source {
    const sparcap_storage* storage = nullptr;
    const std::uint8_t* memory = nullptr;
    std::uint32_t address = 0;
    std::uint32_t size = 0;

    /// Status::truncated past the end.
    Status read(std::uint32_t offset, void* bytes, std::uint32_t count) const noexcept;
};

/// Moves numbers between a Monitor and a little-endian stream. The state is listed once, and this
/// decides whether that hashes it, writes it or reads it. Only reading changes the numbers.
class Transfer {
public:
    static Transfer hashing() noexcept { return {}; }
    /// Writes the part of the stream from `begin` up to `end`, and only counts the rest.
    static Transfer writing(std::uint8_t* bytes, std::uint32_t begin, std::uint32_t end) noexcept;
    static Transfer reading(const Source& source, std::uint32_t position) noexcept;

    template <typename... Fields>
    void operator()(Fields&... fields) noexcept {
        (field(fields), ...);
    }

    void numbers(void* first, std::uint32_t count, std::uint32_t width, bool floating) noexcept;
    /// Zeros, where a list is shorter than its room.
    void pad(std::uint32_t bytes) noexcept { position_ += bytes; }

    // A checkpoint with a right CRC is still not trusted to index memory.
    void require(bool condition) noexcept;
    /// 0 if it was read as more.
    void at_most(std::uint32_t& value, std::uint32_t most) noexcept;
    /// Values that Screen would accept.
    void samples(float* first, std::uint32_t count) noexcept;

    bool is_hashing() const noexcept { return source_ == nullptr && !writing_; }
    bool is_reading() const noexcept { return source_ != nullptr; }
    std::uint32_t position() const noexcept { return position_; }
    std::uint64_t hash() const noexcept { return hash_; }
    Status status() const noexcept { return status_; }

private:
    void field(std::uint32_t& value) noexcept;
    void field(std::int32_t& value) noexcept;
    void field(std::uint64_t& value) noexcept;
    void field(float& value) noexcept;
    void field(double& value) noexcept;
    template <typename Number, std::uint32_t Count>
    void field(Number (&values)[Count]) noexcept {
        numbers(values, Count, sizeof(Number), std::is_floating_point_v<Number>);
    }

    const Source* source_ = nullptr;
    std::uint8_t* bytes_ = nullptr;
    std::uint32_t begin_ = 0;
    std::uint32_t end_ = 0;
    std::uint32_t position_ = 0;
    std::uint64_t hash_ = 0xCBF29CE484222325U;
    bool writing_ = false;
    Status status_ = Status::ok;
};

/// All that the Monitor has measured, in the order of docs/formats.md.
void transfer_state(Monitor& monitor, Transfer& io) noexcept;

}  // namespace sparcap::detail
