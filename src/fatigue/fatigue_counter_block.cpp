#include "../math/lanes.hpp"

#include <algorithm>

#include "../math/bits.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"

namespace sparcap {

#if SPARCAP_HAS_LANES
namespace {

namespace lanes = detail::lanes;
using lanes::Floats;

constexpr std::uint32_t chunk = 2048;  // Its turns stay in the first-level cache.
constexpr std::uint32_t shortest_chunk = 32;
constexpr std::uint32_t padding = 3 * lanes::width;

/// Finds the least and the largest sample. Returns false if any is NaN.
SPARCAP_VECTOR bool find_bounds(const float* samples, std::uint32_t count, float& least,
                                float& most) noexcept {
    constexpr std::uint32_t ways = 4;  // Independent chains hide the comparisons' latency.
    constexpr std::uint32_t stride = ways * lanes::width;
    static_assert(stride <= shortest_chunk);
    Floats low[ways];
    Floats high[ways];
    lanes::Words largest_bits{};
    for (std::uint32_t way = 0; way < ways; ++way) low[way] = high[way] = lanes::load(samples);
    for (std::uint32_t i = 0; i < count; i += stride) {
        const float* const from = samples + std::min(i, count - stride);
        for (std::uint32_t way = 0; way < ways; ++way) {
            const Floats values = lanes::load(from + way * lanes::width);
            low[way] = lanes::min(low[way], values);
            high[way] = lanes::max(high[way], values);
            const auto bits = reinterpret_cast<lanes::Words>(values) << 1;
            largest_bits = bits > largest_bits ? bits : largest_bits;
        }
    }
    least = lanes::least_of(lanes::min(lanes::min(low[0], low[1]), lanes::min(low[2], low[3])));
    most = lanes::most_of(lanes::max(lanes::max(high[0], high[1]), lanes::max(high[2], high[3])));
    return lanes::mask_of(largest_bits > 0xFF000000U) == 0;
}

/// Negates the valleys, or undoes that. Then one rule closes cycles of both directions.
SPARCAP_VECTOR void flip_valleys(const float* from, std::uint32_t count, bool first_is_peak,
                                 float* to) noexcept {
    Floats signs{};
    for (std::uint32_t i = 0; i < lanes::width; ++i) {
        signs[i] = (i % 2 == 0) == first_is_peak ? 1.0F : -1.0F;
    }
    for (std::uint32_t i = 0; i < count; i += lanes::width) {
        lanes::store(to + i, lanes::load(from + i) * signs);
    }
}

/// Removes each pair whose range is smaller than the one before and no larger than the one after.
/// No two such pairs touch. Appends their ranges, and returns how many pairs there were.
SPARCAP_VECTOR std::uint32_t remove_inner_cycles(float* heights, std::uint32_t count, float* kept,
                                                 float* ranges) noexcept {
    // NaN closes nothing, so the loop needs no care at the end.
    lanes::store(heights + count, lanes::splat(detail::not_a_number));
    lanes::store(heights + count + lanes::width, lanes::splat(detail::not_a_number));
    const float* const first_range = ranges;
    std::uint32_t carry = 0;
    *kept++ = heights[0];
    for (const float* at = heights + 1; at < heights + count; at += lanes::width) {
        const Floats from = lanes::load(at);
        const Floats to = lanes::load(at + 1);
        const std::uint32_t closed =
            lanes::mask_of((to < lanes::load(at - 1)) & (lanes::load(at + 2) >= from));
        ranges = lanes::append(ranges, from + to, closed);
        kept = lanes::append(kept, from, ~(closed | closed << 1 | carry) & lanes::all);
        carry = closed >> (lanes::width - 1);
    }
    return static_cast<std::uint32_t>(ranges - first_range);
}

}  // namespace

bool FatigueCounter::close_cycles_vectorised(const float* turns, std::uint32_t count) noexcept {
    constexpr std::uint32_t most_ranges = chunk / 2;
    float buffers[2][chunk + padding];
    float ranges[most_ranges + padding];
    float* heights = buffers[0];
    float* spare = buffers[1];
    const bool first_is_peak = turns[0] > turns[1];
    flip_valleys(turns, count, first_is_peak, heights);

    std::uint32_t closed = 0;
    std::uint32_t passes = 0;
    for (bool paying = true; paying; ++passes) {
        const std::uint32_t pairs = remove_inner_cycles(heights, count, spare, ranges + closed);
        std::swap(heights, spare);
        closed += pairs;
        count -= 2 * pairs;
        paying = pairs > 1 + count / 16;
    }
    flip_valleys(heights, count, first_is_peak, heights);
    // One at a time, each pass's pairs would have taken up to two more places in the residue.
    if (!tally_.stack_.has_room_for(heights, count, 2 * passes)) return false;

    for (std::uint32_t i = 0; i < count; ++i) {
        tally_.stack_.push(heights[i], [&](const Cycle& cycle) {
            if (closed == most_ranges) return tally_.add(cycle);
            ranges[closed++] = detail::magnitude(cycle.from - cycle.to);
        });
    }
    std::fill_n(ranges + closed, lanes::width, 0.0F);
    tally_.add_block(ranges, closed);
    return true;
}

bool FatigueCounter::push_vectorised(const float* samples, std::uint32_t count) noexcept {
    float least = 0.0F;
    float most = 0.0F;
    if (count < shortest_chunk || !find_bounds(samples, count, least, most) ||
        !screen_.accept_all(samples, count, least, most)) {
        return false;
    }
    samples_ += count;
    float turns[chunk + padding];
    const std::uint32_t found = turns_.push_block(samples, count, least, most, turns);
    std::fill_n(turns + found, lanes::width, 0.0F);
    const bool needs_means = tally_.miner_.ultimate > 0.0F;
    if (found < lanes::width || needs_means || !close_cycles_vectorised(turns, found)) {
        for (std::uint32_t i = 0; i < found; ++i) tally_.push(turns[i]);
    }
    return true;
}
#endif

void FatigueCounter::push(const float* samples, std::size_t count) noexcept {
    const float* const end = samples + count;
#if SPARCAP_HAS_LANES
    while (ready_ && lanes::available() && samples != end) {
        const auto size =
            static_cast<std::uint32_t>(std::min<std::ptrdiff_t>(end - samples, chunk));
        if (!push_vectorised(samples, size)) {
            for (std::uint32_t i = 0; i < size; ++i) push(samples[i]);
        }
        samples += size;
    }
#endif
    for (; samples != end; ++samples) push(*samples);
}

}  // namespace sparcap
