#include "transfer.hpp"

#include <algorithm>
#include <cstring>

namespace sparcap::detail {
namespace {

/// A number's bits. Targets make different NaNs, so one stands for all.
std::uint64_t load(const std::uint8_t* place, std::uint32_t width, bool floating) noexcept {
    if (width == 1) return *place;
    if (width == 4) {
        std::uint32_t bits = 0;
        std::memcpy(&bits, place, sizeof bits);
        return floating && bits << 1 > 0xFF000000U ? 0x7FC00000U : bits;
    }
    std::uint64_t bits = 0;
    std::memcpy(&bits, place, sizeof bits);
    return floating && bits << 1 > std::uint64_t{0xFFE} << 52 ? std::uint64_t{0x7FF8} << 48 : bits;
}

bool is_big_endian() noexcept {
    struct Pair {
        std::uint8_t first, second;
    };
    return bit_cast<Pair>(std::uint16_t{1}).first == 0;
}

}  // namespace

Status Source::read(std::uint32_t offset, void* bytes, std::uint32_t count) const noexcept {
    if (offset > size || count > size - offset) return Status::truncated;
    if (count == 0) return Status::ok;
    if (storage == nullptr) {
        std::memcpy(bytes, memory + offset, count);
        return Status::ok;
    }
    return storage->read(storage->context, address + offset, bytes, count) ? Status::ok
                                                                           : Status::storage_failed;
}

Transfer Transfer::writing(std::uint8_t* bytes, std::uint32_t begin, std::uint32_t end) noexcept {
    Transfer io;
    io.writing_ = true;
    io.bytes_ = bytes;
    io.begin_ = begin;
    io.end_ = end;
    if (end > begin) std::memset(bytes, 0, end - begin);
    return io;
}

Transfer Transfer::reading(const Source& source, std::uint32_t position) noexcept {
    Transfer io;
    io.source_ = &source;
    io.position_ = position;
    return io;
}

void Transfer::numbers(void* first, std::uint32_t count, std::uint32_t width,
                       bool floating) noexcept {
    auto* const bytes = static_cast<std::uint8_t*>(first);
    const std::uint32_t start = position_;
    const std::uint32_t size = count * width;
    position_ += size;
    if (writing_) {
        for (std::uint32_t at = std::max(start, begin_); at < std::min(position_, end_); ++at) {
            const std::uint32_t byte = (at - start) & (width - 1);
            bytes_[at - begin_] = static_cast<std::uint8_t>(
                load(bytes + (at - start - byte), width, floating) >> 8 * byte);
        }
    } else if (source_ == nullptr) {
        for (std::uint32_t at = 0; at < size; at += width) {
            hash_ = (hash_ ^ load(bytes + at, width, floating)) * 0x9E3779B97F4A7C15U;
            hash_ ^= hash_ >> 29;
        }
    } else if (status_ == Status::ok) {
        status_ = source_->read(start, bytes, size);
        for (std::uint32_t at = 0; is_big_endian() && at < size; at += width) {
            std::reverse(bytes + at, bytes + at + width);
        }
    }
}

void Transfer::field(std::uint32_t& value) noexcept { numbers(&value, 1, 4, false); }
void Transfer::field(std::int32_t& value) noexcept { numbers(&value, 1, 4, false); }
void Transfer::field(std::uint64_t& value) noexcept { numbers(&value, 1, 8, false); }
void Transfer::field(float& value) noexcept { numbers(&value, 1, 4, true); }
void Transfer::field(double& value) noexcept { numbers(&value, 1, 8, true); }

void Transfer::require(bool condition) noexcept {
    if (!condition && status_ == Status::ok) status_ = Status::malformed;
}

void Transfer::at_most(std::uint32_t& value, std::uint32_t most) noexcept {
    field(value);
    if (value <= most) return;
    value = 0;
    require(false);
}

void Transfer::samples(float* first, std::uint32_t count) noexcept {
    numbers(first, count, 4, true);
    for (std::uint32_t i = 0; is_reading() && i < count; ++i) {
        require(magnitude(first[i]) <= Screen::largest);
    }
}

}  // namespace sparcap::detail
