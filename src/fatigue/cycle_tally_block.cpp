#include "../math/lanes.hpp"

#if SPARCAP_HAS_LANES
#include <algorithm>

#include "power_sum_inline.hpp"
#include "sparcap/fatigue/cycle_tally.hpp"

namespace sparcap::detail {
namespace {

using lanes::Floats;
using lanes::Ints;
using lanes::Words;

/// The largest of the ranges in [low, high), or 0.
SPARCAP_VECTOR float largest_within(const float* ranges, std::uint32_t count, float low,
                                    float high) noexcept {
    Floats most{};
    for (std::uint32_t i = 0; i < count; i += lanes::width) {
        const Floats range = lanes::load(ranges + i);
        const Ints inside = (range >= low) & (range < high);
        most = lanes::max(most, reinterpret_cast<Floats>(reinterpret_cast<Ints>(range) & inside));
    }
    return lanes::most_of(most);
}

/// A bucket's sum in three pieces, each of which fits 32-bit lanes for 256 terms a lane.
struct BucketSum {
    std::uint64_t bits_0_to_15, bits_16_to_31, bits_32_up;
};

SPARCAP_VECTOR void sum_powers(const float* ranges, std::uint32_t count, float low, float high,
                               std::uint32_t m, std::uint32_t top,
                               BucketSum (&sums)[PowerSum::buckets]) noexcept {
    Words pieces[PowerSum::buckets][3] = {};
    const std::uint32_t offset = PowerSum::exponent_bias - 127 * m - 127;
    for (std::uint32_t i = 0; i < count; i += lanes::width) {
        const Floats range = lanes::load(ranges + i);
        const auto bits = reinterpret_cast<Words>(range);
        auto value = reinterpret_cast<Floats>((bits & 0x7FFFFFU) | 0x3F800000U);
        raise(value, m);
        const auto raised = reinterpret_cast<Words>(value);
        const Words exponent = (bits >> 23) * m + (raised >> 23) + offset;
        const Words mantissa = ((raised & 0x7FFFFFU) | 0x800000U) &
                               reinterpret_cast<Words>((range >= low) & (range < high));
        const Words shift = exponent & 31U;
        const Words bottom = mantissa << shift;
        const Words term[3] = {bottom & 0xFFFFU, bottom >> 16, mantissa >> 1 >> (31U - shift)};
        const Words place = top - (exponent >> PowerSum::bucket_bits);
        for (std::uint32_t bucket = 0; bucket < PowerSum::buckets; ++bucket) {
            const auto here = reinterpret_cast<Words>(place == bucket);
            for (int piece = 0; piece < 3; ++piece) pieces[bucket][piece] += term[piece] & here;
        }
    }
    for (std::uint32_t bucket = 0; bucket < PowerSum::buckets; ++bucket) {
        sums[bucket] = {lanes::sum_of(pieces[bucket][0]), lanes::sum_of(pieces[bucket][1]),
                        lanes::sum_of(pieces[bucket][2])};
    }
}

}  // namespace

void PowerSum::add_block(const float* ranges, std::uint32_t count, float low, float high) noexcept {
    low = std::max(low, std::numeric_limits<float>::denorm_min());  // Leaves out the padding.
    if (fraction_ != 0) {
        for (std::uint32_t i = 0; i < count; ++i) {
            if (ranges[i] >= low && ranges[i] < high) add_inline(ranges[i], true);
        }
        return;
    }
    const float largest = largest_within(ranges, count, low, high);
    if (largest == 0.0F) return;
    reach(power_of(largest).exponent >> bucket_bits);

    BucketSum sums[buckets];
    sum_powers(ranges, count, low, high, whole_, top_, sums);
    for (std::uint32_t place = 0; place < buckets; ++place) {
        deposit(place, sums[place].bits_0_to_15 + (sums[place].bits_16_to_31 << 16));
        deposit(place, sums[place].bits_32_up << 32);
        high_[place] += static_cast<std::uint32_t>(sums[place].bits_32_up >> 32);
    }
}

void CycleTally::add_block(const float* ranges, std::uint32_t count) noexcept {
    if (count == 0) return;
    spectrum_.add(largest_within(ranges, count, 0.0F, infinity), 0);
    const std::uint32_t lowest = std::max(spectrum_.lowest_key_, RangeSpectrum::bins);
    for (std::uint32_t i = 0; i < count; ++i) {
        const std::uint32_t key = bits_of(ranges[i]) >> RangeSpectrum::key_shift;
        spectrum_.counts_[std::max(key, lowest) % RangeSpectrum::bins] += 2;
    }
    for (std::uint32_t i = 0; i < slopes_; ++i) sums_[i].add_block(ranges, count, 0.0F, infinity);
    if (!miner_.enabled) return;
    miner_.segments[0].add_block(ranges, count, std::max(miner_.knee, miner_.cutoff), infinity);
    miner_.segments[1].add_block(ranges, count, miner_.cutoff, miner_.knee);
}

}  // namespace sparcap::detail
#endif
