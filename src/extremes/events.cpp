#include "../math/bits.hpp"

#include "sparcap/extremes/events.hpp"

#include <algorithm>

#include "sparcap/math/elementary.hpp"

namespace sparcap {
namespace {

using detail::power_of_two;

std::int32_t floor_of(float x) noexcept {
    const auto truncated = static_cast<std::int32_t>(x);
    return truncated - (static_cast<float>(truncated) > x ? 1 : 0);
}

/// floor(bin / 2^doublings).
std::int32_t coarser(std::int32_t bin, std::int32_t doublings) noexcept {
    const std::int32_t shift = std::min(doublings, std::int32_t{31});
    return bin >= 0 ? bin >> shift : ~(~bin >> shift);
}

/// Inserts `item` into a list kept in the order of `before`. If the list was full, returns true
/// and leaves in `item` whichever no longer fits.
template <typename Item, std::uint32_t Size, typename Before>
bool overflows(Item (&list)[Size], std::uint32_t offered, Item& item, Before before) noexcept {
    const bool full = offered >= Size;
    if (full && !before(item, list[Size - 1])) return true;
    const Item last = list[Size - 1];
    std::uint32_t place = full ? Size - 1 : offered;
    for (; place > 0 && before(item, list[place - 1]); --place) list[place] = list[place - 1];
    list[place] = item;
    item = last;
    return full;
}

}  // namespace

void EventHistory::add(Event event) noexcept {
    if (count_ == UINT32_MAX) return;  // 1,300 years of events 10 s apart.
    const std::uint32_t earlier = count_++;
    sum_ += double{event.value};
    ordered_sum_ += double{event.value} * earlier;
    if (overflows(highest_, earlier, event, [](Event a, Event b) { return a.value > b.value; }) &&
        overflows(lowest_, earlier - highest_kept, event.value,
                  [](float a, float b) { return a < b; })) {
        add_to_bins(event.value);
    }
}

void EventHistory::add_to_bins(float value) noexcept {
    const float place = value * power_of_two(-exponent_);
    if (!(place >= static_cast<float>(first_bin_) &&
          place < static_cast<float>(first_bin_ + static_cast<std::int32_t>(bins_used_)))) {
        widen(value);
    }
    ++counts_[floor_of(value * power_of_two(-exponent_)) - first_bin_];
}

void EventHistory::widen(float value) noexcept {
    // No finer than the value's own last digit, so that a bin's number is exact as a float.
    const std::int32_t finest = std::max(detail::exponent_of(value) - 23, -126);
    if (bins_used_ == 0) {
        exponent_ = finest;
        first_bin_ = floor_of(value * power_of_two(-exponent_));
        bins_used_ = 1;
        return;
    }
    const std::int32_t last_bin = first_bin_ + static_cast<std::int32_t>(bins_used_) - 1;
    std::int32_t doublings = std::max(finest - exponent_, std::int32_t{0});
    std::int32_t first = 0;
    std::int32_t last = 0;
    for (;; ++doublings) {
        const std::int32_t bin = floor_of(value * power_of_two(-exponent_ - doublings));
        first = std::min(bin, coarser(first_bin_, doublings));
        last = std::max(bin, coarser(last_bin, doublings));
        if (last - first < static_cast<std::int32_t>(bins)) break;
    }

    const std::int32_t old_first = coarser(first_bin_, doublings);
    for (std::int32_t i = 0; doublings > 0 && i <= last_bin - first_bin_; ++i) {
        const std::uint32_t count = counts_[i];
        counts_[i] = 0;
        counts_[coarser(first_bin_ + i, doublings) - old_first] += count;
    }
    for (std::int32_t i = coarser(last_bin, doublings) - old_first; old_first > first && i >= 0;
         --i) {
        counts_[i + old_first - first] = counts_[i];
        counts_[i] = 0;
    }
    exponent_ += doublings;
    first_bin_ = first;
    bins_used_ = static_cast<std::uint32_t>(last - first + 1);
}

std::uint32_t EventHistory::cells() const noexcept {
    return std::min(count_, highest_kept + lowest_kept) + bins_used_;
}

EventHistory::Cell EventHistory::cell(std::uint32_t index) const noexcept {
    if (index >= cells()) return {};
    if (index < highest_kept) return {highest_[index].value, highest_[index].value, 1};
    if (index >= highest_kept + bins_used_) {
        const float value = lowest_[cells() - 1 - index];
        return {value, value, 1};
    }
    const std::uint32_t bin = highest_kept + bins_used_ - 1 - index;
    const auto edge = static_cast<float>(first_bin_ + static_cast<std::int32_t>(bin));
    const float width = power_of_two(exponent_);
    return {std::max(edge * width, lowest_[lowest_kept - 1]),
            std::min((edge + 1.0F) * width, highest_[highest_kept - 1].value), counts_[bin]};
}

float EventHistory::count_above(float level) const noexcept {
    std::uint32_t above = 0;
    for (std::uint32_t i = 0; i < cells(); ++i) {
        const Cell next = cell(i);
        if (next.high <= level) break;
        if (next.low <= level) {
            return static_cast<float>(above) +
                   static_cast<float>(next.count) * (next.high - level) / (next.high - next.low);
        }
        above += next.count;
    }
    return static_cast<float>(above);
}

float EventHistory::trend() const noexcept {
    if (count_ < 3) return 0.0F;
    const float spread = highest_[0].value - cell(cells() - 1).low;
    if (!(spread > 0.0F)) return 0.0F;
    const double n = count_;
    const auto mean = static_cast<float>(sum_ / n);
    float squares = 0.0F;  // In units of the spread, so that no scale overflows.
    for (std::uint32_t i = 0; i < cells(); ++i) {
        const Cell next = cell(i);
        const float deviation = (0.5F * (next.low + next.high) - mean) / spread;
        squares += static_cast<float>(next.count) * deviation * deviation;
    }
    const auto products =
        static_cast<float>((ordered_sum_ - sum_ * 0.5 * (n - 1.0)) / (n * double{spread}));
    return products / math::sqrt(squares * static_cast<float>(count_) / 12.0F);
}

}  // namespace sparcap
