#pragma once
#include "../math/strict.hpp"

#include <cstdint>
#include <new>
#include <type_traits>

#include "sparcap/store/container.hpp"

namespace sparcap::detail {

/// The bytes set aside for a T. A type whose size differs between targets states its largest, so
/// that an arena has one size everywhere.
template <typename T>
constexpr std::size_t footprint = sizeof(T) <= 4 ? sizeof(T) : aligned(sizeof(T));

inline Status check_buffer(const void* buffer, std::size_t size, std::size_t needed) noexcept {
    if (buffer == nullptr) return Status::bad_argument;
    if (reinterpret_cast<std::uintptr_t>(buffer) % alignment != 0) return Status::misaligned;
    return size < needed ? Status::too_small : Status::ok;
}

/// Hands out the caller's memory in order. Over no memory it only adds up the size.
class Arena {
public:
    explicit Arena(void* memory = nullptr) noexcept : memory_(static_cast<std::uint8_t*>(memory)) {}

    template <typename T>
    T* take(std::uint64_t count = 1) noexcept {
        static_assert(sizeof(T) <= footprint<T> && alignof(T) <= alignment);
        static_assert(std::is_trivially_copyable_v<T>, "a snapshot is a copy of the bytes");
        T* const items = static_cast<T*>(take_bytes(count * footprint<T>));
        for (std::size_t i = 0; items != nullptr && i < count; ++i) new (items + i) T();
        return items;
    }

    void* take_bytes(std::uint64_t size) noexcept {
        void* const bytes = memory_ == nullptr ? nullptr : memory_ + used_;
        used_ += aligned(size);
        return bytes;
    }

    std::uint64_t used() const noexcept { return used_; }

private:
    std::uint8_t* memory_;
    std::uint64_t used_ = 0;
};

/// Makes the pointers in a copy of an arena point into the copy.
class Relocation {
public:
    Relocation(const void* from, void* to) noexcept
        : from_(static_cast<const std::uint8_t*>(from)), to_(static_cast<std::uint8_t*>(to)) {}

    template <typename... Items>
    void operator()(Items*&... pointers) const noexcept {
        (move(pointers), ...);
    }

private:
    template <typename T>
    void move(T*& pointer) const noexcept {
        if (pointer == nullptr) return;
        pointer =
            reinterpret_cast<T*>(to_ + (reinterpret_cast<const std::uint8_t*>(pointer) - from_));
    }

    const std::uint8_t* from_;
    std::uint8_t* to_;
};

}  // namespace sparcap::detail
