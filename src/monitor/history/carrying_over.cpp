// From a Monitor to one with a changed bundle. docs/checkpoints.md says what each change does.
#include <algorithm>
#include <cstring>

#include "../access.hpp"
#include "../drift_watch.hpp"
#include "../model_run.hpp"
#include "checkpoint.hpp"

namespace sparcap::detail {
namespace {

struct Label {
    const char* name = "";
    const char* unit = "";

    Label(const Monitor& monitor, std::uint32_t channel) noexcept {
        bundle::RecordReader(monitor.bundle.section(bundle::Channel::section, channel))(name, unit);
    }
};

bool same_text(const char* a, const char* b) noexcept {
    for (; *a != '\0' && *a == *b; ++a) ++b;
    return *a == *b;
}

/// The channel of `to` with the name of this one of `from`; otherwise no_channel.
std::uint32_t namesake(const Monitor& from, std::uint32_t channel, const Monitor& to) noexcept {
    const char* const name = Label(from, channel).name;
    for (std::uint32_t i = 0; channel != bundle::no_channel && i < to.channel_count; ++i) {
        const std::uint32_t candidate = (channel + i) % to.channel_count;  // Most keep their place.
        if (same_text(Label(to, candidate).name, name)) return candidate;
    }
    return bundle::no_channel;
}

bool same_bytes(Bytes a, Bytes b) noexcept {
    return a.size == b.size && (a.size == 0 || std::memcmp(a.data, b.data, a.size) == 0);
}

}  // namespace

struct Access::CarryingOver {
    Monitor& old;
    Monitor& now;
    const sparcap_restore_options& options;
    bool discards = false;
    bool same_states = false;
    bool same_drift_states = false;

    void tell(sparcap_change change, const Monitor& monitor, std::uint32_t channel) noexcept {
        discards = discards || change >= SPARCAP_CHANNEL_REMOVED;
        if (options.on_change != nullptr)
            options.on_change(options.context, change, Label(monitor, channel).name);
    }

    bool same_channel(std::uint32_t before, std::uint32_t after) const noexcept {
        return before == bundle::no_channel
                   ? after == before
                   : after != bundle::no_channel && namesake(old, before, now) == after;
    }

    void compare_states() noexcept {
        const bundle::Extremes& a = old.watch.settings;
        const bundle::Extremes& b = now.watch.settings;
        const bool same_window = old.settings.window_steps == now.settings.window_steps;
        same_states = a.modes == b.modes && (same_window || !now.watch.binned()) &&
                      same_channel(a.state_channel, b.state_channel) &&
                      same_bytes(old.bundle.section(bundle::edges_section),
                                 now.bundle.section(bundle::edges_section));
        if (!with_drift || old.drift == nullptr || now.drift == nullptr) return;
        const auto bins = [](const Monitor& monitor) {
            return Bytes{reinterpret_cast<const std::uint8_t*>(&monitor.drift->settings.bins),
                         sizeof(StateBins)};
        };
        same_drift_states =
            a.modes == b.modes && same_window && same_bytes(bins(old), bins(now)) &&
            same_channel(old.drift->settings.wind_channel, now.drift->settings.wind_channel);
    }

    /// Whether the history of `from` can go on in `to`.
    static bool continues(const Channel& from, const Channel& to) noexcept {
        if (from.per_window() || to.per_window()) {
            return from.per_window() && to.per_window() &&
                   from.derivation->origin == to.derivation->origin &&
                   from.derivation->window_total.slope() == to.derivation->window_total.slope();
        }
        if (from.tally == nullptr || to.tally == nullptr) return from.tally == to.tally;
        // The spectrum has no means for Goodman's correction.
        return from.tally->stack_.size_ <= to.tally->stack_.capacity_ &&
               (same_segments(from.tally->miner_, to.tally->miner_) ||
                to.tally->miner_.ultimate == 0.0F);
    }

    /// Whether the two put each cycle into the same sum, with the same weight.
    static bool same_segments(const CycleTally::Miner& a, const CycleTally::Miner& b) noexcept {
        return a.enabled == b.enabled && a.knee == b.knee && a.cutoff == b.cutoff &&
               a.ultimate == b.ultimate && a.segments[0].slope() == b.segments[0].slope() &&
               a.segments[1].slope() == b.segments[1].slope();
    }

    /// Adds the cycles with ranges from `low` up to `high`, as if spread evenly over each bin.
    static void recompute(const RangeSpectrum& spectrum, float low, float high,
                          PowerSum& sum) noexcept {
        constexpr std::uint32_t parts = 8;
        for (std::uint32_t i = parts; i < RangeSpectrum::bins * parts; ++i) {
            const RangeSpectrum::Bin bin = spectrum.bin(i / parts);
            const float range =
                bin.low + (bin.high - bin.low) * ((static_cast<float>(i % parts) + 0.5F) / parts);
            const float cycles = static_cast<float>(bin.cycles) / parts;
            if (cycles == 0.0F || !(range >= low && range < high)) continue;
            // One cycle of this range does the damage of them all.
            sum.add(std::min(range * math::pow(cycles, 1.0F / sum.slope()), 3e38F), true);
        }
    }

    void carry_fatigue(const CycleTally& from, std::uint32_t index) noexcept {
        Channel& channel = now.channels[index];
        CycleTally& to = *channel.tally;
        to.spectrum_ = from.spectrum_;
        to.stack_.size_ = from.stack_.size_;
        to.stack_.forced_closures_ = from.stack_.forced_closures_;
        std::memcpy(to.stack_.points_, from.stack_.points_, sizeof(float) * from.stack_.size_);
        for (std::uint32_t i = 0; i < to.slopes_; ++i) {
            std::uint32_t kept = 0;
            while (kept < from.slopes_ && from.slope(kept) != to.slope(i)) ++kept;
            if (kept < from.slopes_) {
                to.sums_[i] = from.sums_[kept];
                continue;
            }
            recompute(to.spectrum_, 0.0F, infinity, to.sums_[i]);
            channel.recomputed = 1;
            tell(SPARCAP_DEL_RECOMPUTED, now, index);
        }
        CycleTally::Miner& miner = to.miner_;
        if (same_segments(from.miner_, miner)) {
            miner = from.miner_;
        } else if (miner.enabled) {
            recompute(to.spectrum_, std::max(miner.knee, miner.cutoff), infinity,
                      miner.segments[0]);
            recompute(to.spectrum_, miner.cutoff, miner.knee, miner.segments[1]);
            channel.recomputed = 1;
            tell(SPARCAP_DAMAGE_RECOMPUTED, now, index);
        }
    }

    /// Takes the history out of `from`, so that what is left there is what is discarded.
    void carry_drift(Channel& from, Channel& to) const noexcept {
        if (!same_drift_states || from.drift == nullptr || to.drift == nullptr ||
            from.drift->total.slope() != to.drift->total.slope()) {
            return;
        }
        for (std::uint32_t i = 0; i < now.drift->states; ++i) {
            DriftReference a{0.0F, -1.0F, 0};
            DriftReference b = a;
            from.drift->reference(i, a);
            to.drift->reference(i, b);
            if (a.mu != b.mu || a.sigma != b.sigma) return;
        }
        std::copy_n(from.drift->states, now.drift->states, to.drift->states);
        from.drift = nullptr;
    }

    void carry_peaks(Limit*& from, Limit* to, std::uint32_t channel) noexcept {
        const LimitWatch& before = old.watch;
        LimitWatch& after = now.watch;
        if (to == nullptr) return;
        if (from == nullptr || !same_states ||
            before.settings.decluster_steps != after.settings.decluster_steps) {
            if (from == nullptr) tell(SPARCAP_LIMIT_ADDED, now, channel);
            return;
        }
        const bool moved = from->level != to->level;
        if (moved) tell(SPARCAP_LIMIT_MOVED, now, channel);
        to->offered = from->offered;
        for (std::uint32_t state = 0; state < after.states(); ++state) {
            LimitRecord& record = after.records[state * after.limit_count + (to - after.limits)];
            record = before.records[state * before.limit_count + (from - before.limits)];
            if (moved) {
                record.exceedances = static_cast<std::uint32_t>(
                    std::clamp(record.history.count_above(to->level) + 0.5F, 0.0F, 4e9F));
            }
        }
        from = nullptr;
    }

    void carry_channel(std::uint32_t index) noexcept {
        Channel& to = now.channels[index];
        const std::uint32_t old_index = namesake(now, index, old);
        const bool is_new = old_index == bundle::no_channel;
        if (is_new || !same_text(Label(old, old_index).unit, Label(now, index).unit) ||
            !continues(old.channels[old_index], to) ||
            (to.per_window() && old.settings.window_steps != now.settings.window_steps)) {
            to.absent = to.per_window() ? now.whole_windows : now.steps;
            return tell(is_new ? SPARCAP_CHANNEL_ADDED : SPARCAP_CHANNEL_RESTARTED, now, index);
        }
        Channel& from = old.channels[old_index];
        to.screen.counters_ = from.screen.counters_;
        to.screen.last_ = from.screen.last_;
        to.screen.repeats_ = from.screen.repeats_;
        // Whether stuck samples are time may have changed, but not for the past.
        to.absent = from.absent + from.screen.rejected() - to.screen.rejected();
        to.recomputed = from.recomputed;
        from.turns.hysteresis_ = to.turns.hysteresis_;
        to.turns = from.turns;
        now.values[index] = old.values[old_index];
        if (to.tally != nullptr) carry_fatigue(*from.tally, index);
        if (to.per_window()) to.derivation->window_total = from.derivation->window_total;
        if (with_models && to.derivation != nullptr && from.derivation != nullptr &&
            to.derivation->model != nullptr && from.derivation->model != nullptr) {
            to.derivation->model->outside_domain = from.derivation->model->outside_domain;
        }
        if (with_drift) carry_drift(from, to);
        carry_peaks(from.upper, to.upper, index);
        carry_peaks(from.lower, to.lower, index);
    }

    /// Merged peaks depend on every limit, so they go on only if nothing about them has changed.
    bool carry_merged_peaks() const noexcept {
        LimitWatch& from = old.watch;
        LimitWatch& to = now.watch;
        if (!same_states || to.merger == nullptr || from.limit_count != to.limit_count ||
            std::memcmp(from.merger->orders_, to.merger->orders_, sizeof to.merger->orders_) != 0) {
            return false;
        }
        for (std::uint32_t i = 0; i < to.limit_count; ++i) {
            const Limit& a = from.limits[i];
            const Limit& b = to.limits[i];
            if (!same_channel(a.channel, b.channel) || a.sign != b.sign || a.level != b.level ||
                a.reference != b.reference) {
                return false;
            }
        }
        std::copy_n(from.counts, to.count_tables(), to.counts);
        std::memcpy(to.merger->highest_, from.merger->highest_, sizeof to.merger->highest_);
        to.merger->highest_count_ = from.merger->highest_count_;
        return true;
    }

    void run() noexcept {
        // The change of bundle ends the window, so nothing is left open but rainflow.
        start_window(old);
        old.watch.flush();
        compare_states();
        now.samples = old.samples;
        now.steps = old.steps;
        now.gaps = old.gaps;
        now.missing_samples = old.missing_samples;
        now.whole_windows = old.whole_windows;
        now.extra_records = old.extra_records;
        now.start_s = old.start_s;
        now.time_origin_s = old.time_origin_s;
        now.decimator = old.decimator;
        now.watch.clock = old.watch.clock;
        now.watch.mode = old.watch.mode < now.watch.settings.modes ? old.watch.mode : 0;
        if (same_states) {
            now.watch.unclassified_windows = old.watch.unclassified_windows;
            now.watch.last_bin = old.watch.last_bin;
            std::copy_n(old.watch.state_steps, now.watch.states(), now.watch.state_steps);
        }

        for (std::uint32_t i = 0; i < now.channel_count; ++i) carry_channel(i);
        for (std::uint32_t i = 0; i < old.channel_count; ++i) {
            const Channel& left = old.channels[i];
            if (namesake(old, i, now) == bundle::no_channel) {
                tell(SPARCAP_CHANNEL_REMOVED, old, i);
                continue;
            }
            if (left.upper != nullptr || left.lower != nullptr)
                tell(SPARCAP_PEAKS_DISCARDED, old, i);
            if (left.drift != nullptr) tell(SPARCAP_DRIFT_DISCARDED, old, i);
        }
        const bool lost = with_gaidai_xing && old.watch.merger != nullptr && !carry_merged_peaks();
        for (std::uint32_t i = 0; lost && i < old.watch.limit_count; ++i) {
            tell(SPARCAP_PEAKS_DISCARDED, old, old.watch.limits[i].channel);
        }
        for (std::uint32_t i = 0; i < now.watch.limit_count; ++i) {
            Limit& limit = now.watch.limits[i];
            limit.settled_rejections = now.channels[limit.channel].screen.rejected();
        }
        start_window(now);
    }
};

Status carry_over(Monitor& old, Monitor& monitor, const sparcap_restore_options& options) noexcept {
    if (old.settings.sample_rate != monitor.settings.sample_rate ||
        old.settings.decimation != monitor.settings.decimation) {
        return Status::other_rate;
    }
    Access::CarryingOver carrying{old, monitor, options};
    carrying.run();
    return carrying.discards && !options.may_discard ? Status::would_discard : Status::ok;
}

}  // namespace sparcap::detail
