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

/// 0 if there is none.
SPARCAP_VECTOR float largest_below(const float* ranges, std::uint32_t count, float limit) noexcept {
    Ints most{};  // Positive floats are in the order of their bits.
    for (std::uint32_t i = 0; i < count; i += lanes::width) {
        const Floats range = lanes::load(ranges + i);
        const Ints bits = reinterpret_cast<Ints>(range) & (range < limit);
        most = bits > most ? bits : most;
    }
    return lanes::most_of(reinterpret_cast<Floats>(most));
}

/// Counts full cycles in a spectrum's ring, which already reaches the largest of them.
SPARCAP_VECTOR void count_in_bins(const float* ranges, std::uint32_t count,
                                  std::uint32_t lowest_key, int key_shift,
                                  std::uint64_t* counts) noexcept {
    constexpr std::uint32_t bins = RangeSpectrum::bins;
    const Words lowest = Words{} + lowest_key;
    const std::uint32_t ring_start = lowest_key - lowest_key % bins;
    std::uint32_t done = 0;
    for (; done < count; done += lanes::width) {
        const Words key = reinterpret_cast<Words>(lanes::load(ranges + done)) >> key_shift;
        const Words offset = (key > lowest ? key : lowest) - ring_start;
        const Words place = offset < offset - bins ? offset : offset - bins;
#pragma GCC unroll 8
        for (std::uint32_t lane = 0; lane < lanes::width; ++lane) counts[place[lane]] += 2;
    }
    counts[lowest_key % bins] -= 2 * (done - count);  // The padding.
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
                               reinterpret_cast<Words>((range >= low) & (range <= high));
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
    if (high < low) return;
    if (fraction_ != 0) {
        for (std::uint32_t i = 0; i < count; ++i) {
            if (ranges[i] >= low && ranges[i] <= high) add(ranges[i], true);
        }
        return;
    }
    reach(power_of(high).exponent >> bucket_bits);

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
    const float largest = largest_below(ranges, count, infinity);
    spectrum_.add(largest, 0);
    count_in_bins(ranges, count, std::max(spectrum_.lowest_key_, RangeSpectrum::bins),
                  RangeSpectrum::key_shift, spectrum_.counts_);
    for (std::uint32_t i = 0; i < slopes_; ++i) sums_[i].add_block(ranges, count, 0.0F, largest);
    if (!miner_.enabled) return;
    miner_.segments[0].add_block(ranges, count, std::max(miner_.knee, miner_.cutoff), largest);
    miner_.segments[1].add_block(ranges, count, miner_.cutoff,
                                 largest_below(ranges, count, miner_.knee));
}

}  // namespace sparcap::detail
#endif
