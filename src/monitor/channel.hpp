#pragma once
#include "arena.hpp"
#include "parts.hpp"
#include "sparcap/fatigue/cycle_tally.hpp"
#include "sparcap/monitor/bundle.hpp"
#include "sparcap/signal/conditioning.hpp"
#include "sparcap/signal/screen.hpp"
#include "sparcap/signal/turning_points.hpp"

namespace sparcap::detail {

struct DriftChannel;
struct Limit;
struct ModelRun;

/// How a channel that is no input gets its values.
struct Derivation {
    PowerSum window_total;  // Of a window model's values: to the power m, or plain for damage.
    double prior_damage = 0.0;
    Term* terms = nullptr;
    ModelRun* model = nullptr;
    std::uint32_t term_count = 0;
    std::uint32_t output = 0;
    std::uint32_t origin = bundle::Channel::input;
};

struct Channel {
    float gain = 1.0F;
    float offset = 0.0F;
    TurningPoints turns;
    Screen screen;
    CycleTally* tally = nullptr;
    Limit* upper = nullptr;  // Null also for Gaidai-Xing, which finds its own peaks.
    Limit* lower = nullptr;
    DriftChannel* drift = nullptr;
    Derivation* derivation = nullptr;
    std::uint64_t absent = 0;  // The steps, or windows, before a new bundle added it.
    std::uint32_t recomputed = 0;

    bool per_window() const noexcept {
        return with_models && derivation != nullptr &&
               derivation->origin >= bundle::Channel::window_del;
    }
};

template <>
inline constexpr std::size_t footprint<Derivation> = 88;
template <>
inline constexpr std::size_t footprint<Channel> = 136;
template <>
inline constexpr std::size_t footprint<CycleTally> = 960;

}  // namespace sparcap::detail
