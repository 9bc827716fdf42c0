#pragma once
// The few vector operations that the block paths need, for AVX2 and for 64-bit NEON.
// 32-bit NEON is left out: it flushes subnormal numbers, which would change results.
#include "strict.hpp"

#if defined(SPARCAP_NO_SIMD) || !defined(__GNUC__)
#define SPARCAP_HAS_LANES 0
#elif defined(__x86_64__) || defined(__i386__)
#define SPARCAP_HAS_LANES 1
#define SPARCAP_AVX2
#include <immintrin.h>
/// Marks a function that may be called only if lanes::available().
#define SPARCAP_VECTOR __attribute__((target("avx2,popcnt")))
#elif defined(__aarch64__) && defined(__AARCH64EL__) && defined(__ARM_NEON)
#define SPARCAP_HAS_LANES 1
#include <arm_neon.h>
#define SPARCAP_VECTOR
#else
#define SPARCAP_HAS_LANES 0
#endif

#if SPARCAP_HAS_LANES
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace sparcap::detail::lanes {

#ifdef SPARCAP_AVX2
constexpr std::uint32_t width = 8;
inline bool available() noexcept { return __builtin_cpu_supports("avx2") != 0; }
#else
constexpr std::uint32_t width = 4;
inline bool available() noexcept { return true; }
#endif

constexpr std::uint32_t all = (1U << width) - 1;
using Floats = float __attribute__((vector_size(4 * width)));
using Ints = std::int32_t __attribute__((vector_size(4 * width)));
using Words = std::uint32_t __attribute__((vector_size(4 * width)));

SPARCAP_VECTOR SPARCAP_INLINE Floats load(const float* from) noexcept {
    Floats values;
    std::memcpy(&values, from, sizeof values);
    return values;
}

SPARCAP_VECTOR SPARCAP_INLINE void store(float* to, Floats values) noexcept {
    std::memcpy(to, &values, sizeof values);
}

SPARCAP_VECTOR SPARCAP_INLINE Floats splat(float value) noexcept { return value - Floats{}; }

SPARCAP_VECTOR SPARCAP_INLINE Ints is_nan(Floats values) noexcept {
    return values != values;  // NOLINT(misc-redundant-expression)
}

/// For each mask, the shuffle that moves its lanes to the front: lane numbers for AVX2, and byte
/// numbers for NEON.
struct alignas(sizeof(Floats)) Shuffles {
    using Index = std::conditional_t<width == 8, std::uint32_t, std::uint8_t>;
    static constexpr std::uint32_t per_lane = width == 8 ? 1 : 4;
    Index of[all + 1][width * per_lane];
};

inline constexpr Shuffles shuffles = [] {
    Shuffles table{};
    for (std::uint32_t mask = 0; mask <= all; ++mask) {
        std::uint32_t filled = 0;
        for (std::uint32_t part = 0; part < width * Shuffles::per_lane; ++part) {
            if ((mask >> part / Shuffles::per_lane & 1U) != 0) {
                table.of[mask][filled++] = static_cast<Shuffles::Index>(part);
            }
        }
    }
    return table;
}();

#ifdef SPARCAP_AVX2

/// One bit for each lane of a comparison.
SPARCAP_VECTOR SPARCAP_INLINE std::uint32_t mask_of(Ints comparison) noexcept {
    return static_cast<std::uint32_t>(_mm256_movemask_ps(reinterpret_cast<Floats>(comparison)));
}

SPARCAP_VECTOR SPARCAP_INLINE std::uint32_t mask_of(const Ints (&comparisons)[4]) noexcept {
    const auto* const parts = reinterpret_cast<const __m256i*>(comparisons);
    const __m256i bytes = _mm256_packs_epi16(_mm256_packs_epi32(parts[0], parts[1]),
                                             _mm256_packs_epi32(parts[2], parts[3]));
    // Packing works within each half, which this undoes.
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(
        _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7))));
}

SPARCAP_VECTOR SPARCAP_INLINE Floats to_front(Floats values, std::uint32_t mask) noexcept {
    return _mm256_permutevar8x32_ps(values, *reinterpret_cast<const __m256i*>(shuffles.of[mask]));
}

SPARCAP_VECTOR SPARCAP_INLINE Floats min(Floats a, Floats b) noexcept {
    return _mm256_min_ps(a, b);
}
SPARCAP_VECTOR SPARCAP_INLINE Floats max(Floats a, Floats b) noexcept {
    return _mm256_max_ps(a, b);
}

#else

SPARCAP_INLINE std::uint32_t mask_of(Ints comparison) noexcept {
    return vaddvq_u32(reinterpret_cast<Words>(comparison) & Words{1, 2, 4, 8});
}

SPARCAP_INLINE std::uint32_t mask_of(const Ints (&comparisons)[4]) noexcept {
    constexpr Words bits = {1, 2, 4, 8};
    Words mask{};
    for (std::uint32_t i = 0; i < 4; ++i) {
        mask |= reinterpret_cast<Words>(comparisons[i]) & (bits << i * width);
    }
    return vaddvq_u32(mask);
}

SPARCAP_INLINE Floats to_front(Floats values, std::uint32_t mask) noexcept {
    return vreinterpretq_f32_u8(
        vqtbl1q_u8(vreinterpretq_u8_f32(values), vld1q_u8(shuffles.of[mask])));
}

SPARCAP_INLINE Floats min(Floats a, Floats b) noexcept { return vminq_f32(a, b); }
SPARCAP_INLINE Floats max(Floats a, Floats b) noexcept { return vmaxq_f32(a, b); }

#endif

/// Appends the lanes of `mask` at `to`, and returns the new end. It writes a whole vector.
SPARCAP_VECTOR SPARCAP_INLINE float* append(float* to, Floats values, std::uint32_t mask) noexcept {
    store(to, to_front(values, mask));
    return to + __builtin_popcount(mask);
}

/// The values that one 64-bit mask covers.
constexpr std::uint32_t span = 64;

/// Appends those of from[0..span) whose bit is set. It may write a vector more.
SPARCAP_VECTOR SPARCAP_INLINE float* append_span(float* to, const float* from,
                                                 std::uint64_t mask) noexcept {
#pragma GCC unroll 16
    for (std::uint32_t i = 0; i < span; i += width)
        to = append(to, load(from + i), mask >> i & all);
    return to;
}

SPARCAP_VECTOR SPARCAP_INLINE float least_of(Floats values) noexcept {
    float least = values[0];
    for (std::uint32_t i = 1; i < width; ++i) least = values[i] < least ? values[i] : least;
    return least;
}

SPARCAP_VECTOR SPARCAP_INLINE float most_of(Floats values) noexcept { return -least_of(-values); }

SPARCAP_VECTOR SPARCAP_INLINE std::uint64_t sum_of(Words values) noexcept {
    std::uint64_t sum = 0;
    for (std::uint32_t i = 0; i < width; ++i) sum += values[i];
    return sum;
}

}  // namespace sparcap::detail::lanes
#endif
