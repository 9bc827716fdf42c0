#include "../math/lanes.hpp"

#include <algorithm>

#include "../math/bits.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"

namespace sparcap {

#if SPARCAP_HAS_LANES
namespace {

namespace lanes = detail::lanes;
using lanes::Floats;

using lanes::span;

constexpr std::uint32_t shortest_block = 32;
constexpr std::uint32_t padding = span + 2 * lanes::width;

/// Negates the valleys, or undoes that. Then one rule closes cycles of both directions.
SPARCAP_VECTOR void flip_valleys(const float* from, std::uint32_t count, bool first_is_peak,
                                 float* to) noexcept {
    static constexpr float alternating[] = {1, -1, 1, -1, 1, -1, 1, -1, 1};
    const Floats signs = lanes::load(alternating + (first_is_peak ? 0 : 1));
    for (std::uint32_t i = 0; i < count; i += lanes::width) {
        lanes::store(to + i, lanes::load(from + i) * signs);
    }
}

/// Bit i is set where at[i] and at[i + 1] are a closed cycle: their range is smaller than the one
/// before and no larger than the one after. No two such pairs touch.
SPARCAP_VECTOR SPARCAP_INLINE std::uint64_t inner_cycles(const float* at) noexcept {
    std::uint64_t mask = 0;
#pragma GCC unroll 4
    for (std::uint32_t i = 0; i < span; i += 4 * lanes::width) {
        lanes::Ints closed[4];
#pragma GCC unroll 4
        for (std::uint32_t k = 0; k < 4; ++k) {
            const float* const from = at + i + k * lanes::width;
            closed[k] = (lanes::load(from + 1) < lanes::load(from - 1)) &
                        (lanes::load(from + 2) >= lanes::load(from));
        }
        mask |= std::uint64_t{lanes::mask_of(closed)} << i;
    }
    return mask;
}

/// Copies all but the inner cycles to `kept`, appends their ranges, and returns their number.
SPARCAP_VECTOR std::uint32_t remove_inner_cycles(float* heights, std::uint32_t count, float* kept,
                                                 float* ranges) noexcept {
    // NaN closes nothing, so the loop needs no care at the end.
    for (std::uint32_t i = 0; i <= span; i += lanes::width) {
        lanes::store(heights + count + i, lanes::splat(detail::not_a_number));
    }
    const float* const first_range = ranges;
    std::uint64_t carry = 0;
    *kept++ = heights[0];
    for (const float* at = heights + 1; at < heights + count; at += span) {
        const std::uint64_t closed = inner_cycles(at);
        kept = lanes::append_span(kept, at, ~(closed | closed << 1 | carry));
        carry = closed >> (span - 1);
#pragma GCC unroll 16
        for (std::uint32_t i = 0; i < span; i += lanes::width) {
            ranges = lanes::append(ranges, lanes::load(at + i) + lanes::load(at + i + 1),
                                   closed >> i & lanes::all);
        }
    }
    return static_cast<std::uint32_t>(ranges - first_range);
}

}  // namespace

bool FatigueCounter::close_cycles_vectorised(const float* turns, std::uint32_t count) noexcept {
    constexpr std::uint32_t most_ranges = TurningPoints::longest_block / 2;
    float buffers[2][TurningPoints::longest_block + padding];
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
            if (closed >= most_ranges) return tally_.add(cycle);
            ranges[closed++] = detail::magnitude(cycle.from - cycle.to);
        });
    }
    std::fill_n(ranges + closed, lanes::width, 0.0F);
    tally_.add_block(ranges, closed);
    return true;
}

bool FatigueCounter::push_vectorised(const float* samples, std::uint32_t count) noexcept {
    if (count < shortest_block) return false;
    float room[TurningPoints::longest_block + padding];
    TurningPoints::Outline outline = TurningPoints::outline_of(samples, count, room);
    if (outline.points == nullptr ||
        !screen_.accept_all(samples, count, outline.least, outline.most)) {
        return false;
    }
    samples_ += count;
    turns_.keep_turns(outline);
    const float* const turns = outline.points;
    const std::uint32_t found = outline.count;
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
        const auto size = static_cast<std::uint32_t>(
            std::min<std::ptrdiff_t>(end - samples, TurningPoints::longest_block));
        if (!push_vectorised(samples, size)) {
            for (std::uint32_t i = 0; i < size; ++i) push(samples[i]);
        }
        samples += size;
    }
#endif
    for (; samples != end; ++samples) push(*samples);
}

}  // namespace sparcap
