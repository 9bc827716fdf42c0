#include "results_digest.hpp"

#include <cstddef>
#include <cstring>
#include <type_traits>

namespace sparcap::replay {
namespace {

/// FNV-1a over each field as 8 little-endian bytes, since padding and byte order differ.
class Hash {
public:
    template <typename... Fields>
    void operator()(const Fields&... fields) {
        (add(fields), ...);
    }

    /// Adds the status, and says whether there is a result to add.
    bool got(sparcap_status status) {
        add(status);
        return status == SPARCAP_OK;
    }

    std::uint64_t value() const { return value_; }

private:
    void add_word(std::uint64_t word) {
        for (int i = 0; i < 8; ++i, word >>= 8) value_ = (value_ ^ (word & 0xFF)) * 0x100000001B3;
    }

    template <typename Number>
    void add(Number number) {
        if constexpr (std::is_floating_point_v<Number>) {
            const double wide = number;
            std::uint64_t bits = UINT64_MAX;
            if (__builtin_isnan(wide) == 0) std::memcpy(&bits, &wide, sizeof bits);
            add_word(bits);
        } else {
            add_word(static_cast<std::uint64_t>(number));
        }
    }

    void add(const sparcap_band& band) { (*this)(band.estimate, band.low, band.high); }

    void add(const char* text) {
        for (; text != nullptr && *text != '\0'; ++text) add(static_cast<unsigned char>(*text));
        add(0);
    }

    std::uint64_t value_ = 0xCBF29CE484222325;
};

bool add_drift(const sparcap_snapshot* snapshot, std::uint32_t channel, std::uint32_t state,
               Hash& hash) {
    sparcap_drift drift;
    if (!hash.got(sparcap_get_drift(snapshot, channel, state, &drift))) return false;
    hash(drift.status, drift.state, drift.windows, drift.m, drift.reference_mu,
         drift.reference_sigma, drift.mu, drift.sigma, drift.evidence, drift.kl, drift.j,
         drift.kl_transformed);
    return true;
}

void add_life_and_drift(const sparcap_snapshot* snapshot, std::uint32_t channel, Hash& hash) {
    sparcap_life life;
    if (hash.got(sparcap_get_life(snapshot, channel, &life))) {
        hash(life.beta, life.pf, life.remaining_years, life.years_to_target, life.target_beta);
    }
    add_drift(snapshot, channel, SPARCAP_WORST_STATE, hash);
    std::uint32_t state = 0;
    while (add_drift(snapshot, channel, state, hash)) ++state;
}

void add_system(const sparcap_snapshot* snapshot, Hash& hash) {
    double probability = 0.0;
    if (hash.got(sparcap_get_system(snapshot, &probability))) hash(probability);
    sparcap_event event;
    for (std::uint32_t i = 0; hash.got(sparcap_get_event(snapshot, i, &event)); ++i) {
        hash(event.name, event.live, event.probability);
    }
}

void add_channels(const sparcap_snapshot* snapshot, Hash& hash) {
    sparcap_channel channel;
    for (std::uint32_t i = 0; hash.got(sparcap_get_channel(snapshot, i, &channel)); ++i) {
        hash(channel.name, channel.unit, channel.min, channel.max, channel.valid_s,
             channel.invalid_samples, channel.implausible_samples, channel.stuck_samples,
             channel.stale, channel.cycles, channel.damage, channel.overloads,
             channel.forced_closures, channel.slopes, channel.recomputed, channel.outside_domain);
        add_life_and_drift(snapshot, i, hash);
        sparcap_del del;
        for (std::uint32_t j = 0; hash.got(sparcap_get_del(snapshot, i, j, &del)); ++j) {
            hash(del.m, del.value);
        }
        sparcap_spectrum spectrum;
        if (!hash.got(sparcap_get_spectrum(snapshot, i, &spectrum))) continue;
        for (const float edge : spectrum.edges) hash(edge);
        for (const double cycles : spectrum.cycles) hash(cycles);
    }
}

void add_levels(const sparcap_snapshot* snapshot, std::uint32_t state, Hash& hash) {
    constexpr std::uint32_t beyond_any_k = 65;
    sparcap_level level;
    for (std::uint32_t k = 1; k < beyond_any_k; ++k) {
        for (std::uint32_t i = 0; hash.got(sparcap_get_level(snapshot, state, k, i, &level)); ++i) {
            hash(level.exceedances, level.trials);
        }
    }
}

void add_extremes(const sparcap_snapshot* snapshot, Hash& hash) {
    sparcap_extremes extremes;
    if (!hash.got(sparcap_get_extremes(snapshot, &extremes))) return;
    hash(extremes.method, extremes.basis, extremes.rate_per_hour, extremes.unassessed_weight,
         extremes.governing_limit, extremes.doubts, sparcap_probability(extremes.rate_per_hour, 1));
    sparcap_limit limit;
    for (std::uint32_t i = 0; hash.got(sparcap_get_limit(snapshot, i, &limit)); ++i) {
        hash(limit.channel, limit.lower, limit.level, limit.basis, limit.doubts,
             limit.rate_per_hour, limit.share, limit.events, limit.exceedances,
             limit.return_level_1y, limit.return_level_50y);
    }
    sparcap_state state;
    for (std::uint32_t i = 0; hash.got(sparcap_get_state(snapshot, i, &state)); ++i) {
        hash(state.weight, state.hours, state.basis, state.rate_per_hour, state.unassessed_limits,
             state.peaks, state.cut_on, state.a, state.b, state.c, state.d);
        add_levels(snapshot, i, hash);
    }
}

}  // namespace

std::uint64_t results_digest(const sparcap_monitor* monitor, const sparcap_snapshot* snapshot) {
    Hash hash;
    sparcap_summary summary;
    if (hash.got(sparcap_get_summary(snapshot, &summary))) {
        hash(summary.name, summary.sample_rate_hz, summary.samples, summary.duration_s,
             summary.gaps, summary.missing_s, summary.unclassified_windows, summary.inputs,
             summary.channels, summary.limits, summary.states, summary.drift_states, summary.events,
             summary.start_s, summary.end_s);
        for (std::uint32_t i = 0; i < summary.channels; ++i) hash(sparcap_value(monitor, i));
    }
    add_channels(snapshot, hash);
    add_extremes(snapshot, hash);
    add_system(snapshot, hash);
    return hash.value();
}

}  // namespace sparcap::replay
