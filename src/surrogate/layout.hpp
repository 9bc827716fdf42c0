#pragma once
// Where things are in the bytes of an open model.
#include "../math/bits.hpp"

#include "sparcap/surrogate/format.hpp"
#include "sparcap/surrogate/model.hpp"

namespace sparcap::detail {

/// A place among little-endian words, which the container has aligned to 4 bytes.
class Words {
public:
    explicit Words(const std::uint8_t* bytes) noexcept : bytes_(bytes) {}

#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    // With memcpy a Cortex-M would fetch every float through an integer register.
    using AnyFloat = float __attribute__((may_alias));
    using AnyWhole = std::uint32_t __attribute__((may_alias));
    SPARCAP_INLINE float operator[](std::size_t index) const noexcept {
        return reinterpret_cast<const AnyFloat*>(bytes_)[index];
    }
    SPARCAP_INLINE std::uint32_t whole(std::size_t index) const noexcept {
        return reinterpret_cast<const AnyWhole*>(bytes_)[index];
    }
#else
    SPARCAP_INLINE float operator[](std::size_t index) const noexcept {
        return bit_cast<float>(whole(index));
    }
    SPARCAP_INLINE std::uint32_t whole(std::size_t index) const noexcept {
        return half(2 * index) | half(2 * index + 1) << 16;
    }
#endif
    /// The nth 16-bit number from here.
    SPARCAP_INLINE std::uint32_t half(std::size_t index) const noexcept {
        const std::uint8_t* at = bytes_ + 2 * index;
        return std::uint32_t{at[0]} | std::uint32_t{at[1]} << 8;
    }

    SPARCAP_INLINE const std::uint8_t* bytes() const noexcept { return bytes_; }

    SPARCAP_INLINE Words operator+(std::size_t words) const noexcept {
        return Words(bytes_ + 4 * words);
    }
    SPARCAP_INLINE void operator+=(std::size_t words) noexcept { bytes_ += 4 * words; }

private:
    const std::uint8_t* bytes_;
};

/// One term of the sum that makes an output.
struct Part {
    Words at;

    model_format::Kind kind() const noexcept {
        return static_cast<model_format::Kind>(at.whole(0));
    }
    std::uint32_t first_output() const noexcept { return at.whole(1); }
    std::uint32_t outputs() const noexcept { return at.whole(2); }
    std::uint32_t size() const noexcept { return at.whole(3); }
    std::uint32_t depth() const noexcept { return at.whole(4); }
    std::uint32_t body_words() const noexcept { return at.whole(5); }
    float gain() const noexcept { return at[6]; }
    Words body() const noexcept { return at + model_format::part_header_words; }
    Part next() const noexcept { return {body() + body_words()}; }
};

/// The lags and filters that a model applies to every input.
struct Memory {
    Words at;

    float rate_hz() const noexcept { return at[0]; }
    std::uint32_t lags() const noexcept { return at.whole(1); }
    std::uint32_t filters() const noexcept { return at.whole(2); }
    std::uint32_t lag(std::uint32_t nth) const noexcept {
        return at.whole(model_format::memory_header_words + nth);
    }
    float filter_gain(std::uint32_t nth) const noexcept {
        return at[model_format::memory_header_words + lags() + nth];
    }
};

struct ModelAccess {
    const Model& model;

    std::uint32_t features() const noexcept { return model.features_; }
    std::uint32_t history_rows() const noexcept { return model.history_rows_; }
    Memory memory() const noexcept { return {Words(model.bytes_ + model.memory_)}; }
    /// For each input: its mean, the reciprocal of its sd, and the two ends of its domain.
    Words inputs() const noexcept { return Words(model.bytes_ + model.scalings_) + 2; }
    /// For each output: its offset, its scale, and the scale of its sd.
    Words outputs() const noexcept { return inputs() + model_format::input_words * model.inputs_; }
    std::uint32_t parts() const noexcept { return Words(model.bytes_ + model.parts_).whole(0); }
    Part first_part() const noexcept { return {Words(model.bytes_ + model.parts_) + 1}; }
};

}  // namespace sparcap::detail
