#pragma once
#include "arena.hpp"
#include "sparcap/fatigue/cycle_tally.hpp"
#include "sparcap/signal/conditioning.hpp"
#include "sparcap/signal/screen.hpp"
#include "sparcap/signal/turning_points.hpp"

namespace sparcap::detail {

struct Limit;

struct Channel {
    float gain = 1.0F;
    float offset = 0.0F;
    TurningPoints turns;
    Screen screen;
    CycleTally* tally = nullptr;
    Limit* upper = nullptr;  // Null also for Gaidai-Xing, which finds its own peaks.
    Limit* lower = nullptr;
    Term* terms = nullptr;
    std::uint32_t term_count = 0;
};

template <>
inline constexpr std::size_t footprint<Channel> = 120;
template <>
inline constexpr std::size_t footprint<CycleTally> = 968;

}  // namespace sparcap::detail
