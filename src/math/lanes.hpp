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

/// For each mask, the shuffle that moves its lanes to the front: lane numbers for AVX2, and byte
/// numbers for NEON.
struct Shuffles {
    static constexpr std::uint32_t per_lane = width == 8 ? 1 : 4;
    std::uint8_t of[all + 1][width * per_lane];
};

inline constexpr Shuffles shuffles = [] {
    Shuffles table{};
    for (std::uint32_t mask = 0; mask <= all; ++mask) {
        std::uint32_t filled = 0;
        for (std::uint32_t part = 0; part < width * Shuffles::per_lane; ++part) {
            if ((mask >> part / Shuffles::per_lane & 1U) != 0) {
                table.of[mask][filled++] = static_cast<std::uint8_t>(part);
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

SPARCAP_VECTOR SPARCAP_INLINE Floats to_front(Floats values, std::uint32_t mask) noexcept {
    const __m128i order = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(shuffles.of[mask]));
    return _mm256_permutevar8x32_ps(values, _mm256_cvtepu8_epi32(order));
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
