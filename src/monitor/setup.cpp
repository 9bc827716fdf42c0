// From a bundle to a Monitor. The same walk sizes the arena and, given memory, fills it.
#include "../math/bits.hpp"

#include <cstring>

#include "access.hpp"
#include "drift_watch.hpp"
#include "model_run.hpp"
#include "monitor.hpp"
#include "snapshot.hpp"
#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {
namespace {

constexpr std::uint64_t most_bytes = 1U << 30;
constexpr std::uint32_t convergence_orders = 6;

/// Its steps return false for a malformed bundle. What they take from an arena without memory is
/// null, and they then check only what the sizes depend on.
class Builder {
public:
    Builder(Monitor& monitor, Arena& arena) noexcept
        : monitor_(monitor), watch_(monitor.watch), bundle_(monitor.bundle), arena_(arena) {}

    Status build() noexcept {
        if (!read_settings()) return Status::malformed;
        const bool lacks_a_part =
            (!with_gaidai_xing && watch_.settings.method == SPARCAP_GAIDAI_XING) ||
            (!with_models && has(bundle::model_section)) ||
            (!with_drift && has(bundle::Drift::section)) ||
            (!with_system && has(bundle::tree_section));
        if (lacks_a_part) return Status::omitted;
        if (!add_channels() || !add_states() || !add_limits()) return Status::malformed;
        if ((with_drift && !DriftWatch::make(monitor_, arena_)) ||
            (with_system && !SystemAssessment::open_tree(monitor_))) {
            return Status::malformed;
        }
        return with_models ? ModelRun::make_all(monitor_, arena_) : Status::ok;
    }

private:
    bool has(std::uint32_t section) const noexcept {
        return bundle_.section(section).data != nullptr;
    }

    bool read_settings() noexcept {
        const bundle::Settings& settings = monitor_.settings;
        return bundle::read(bundle_, 0, monitor_.settings) && is_positive(settings.sample_rate) &&
               monitor_.decimator.init(settings.decimation) == Status::ok &&
               settings.window_steps - 1 < bundle::most_steps &&
               bundle::read(bundle_, 0, watch_.settings);
    }

    bool add_channels() noexcept {
        const std::uint32_t count =
            bundle::count_sections(bundle_, bundle::Channel::section, bundle::most_channels);
        if (count == 0 || count > bundle::most_channels) return false;
        monitor_.channel_count = count;
        watch_.channels = monitor_.channels = arena_.take<Channel>(count);
        monitor_.values = arena_.take<float>(count);
        for (std::uint32_t i = 0; i < count; ++i) {
            bundle::Channel record;
            Channel channel;
            if (!bundle::read(bundle_, i, record) || !add_signal(record, channel) ||
                !add_origin(record, i, channel) || !add_fatigue(record, channel)) {
                return false;
            }
            if (monitor_.channels == nullptr) continue;
            monitor_.channels[i] = channel;
            monitor_.values[i] = not_a_number;
        }
        return true;
    }

    bool add_origin(const bundle::Channel& record, std::uint32_t index, Channel& channel) noexcept {
        if ((record.origin == bundle::Channel::combination) != (record.term_count > 0))
            return false;
        if (record.origin == bundle::Channel::input) return monitor_.input_count++ == index;
        if (!with_models && record.origin != bundle::Channel::combination) return false;
        channel.derivation = arena_.take<Derivation>();
        auto* const terms = arena_.take<Term>(record.term_count);
        if (terms == nullptr) return true;
        channel.derivation->terms = terms;
        channel.derivation->term_count = record.term_count;
        channel.derivation->origin = record.origin;
        for (std::uint32_t i = 0; i < record.term_count; ++i) {
            if (record.terms[i].source >= index || !is_finite(record.terms[i].weight)) return false;
            terms[i] = record.terms[i];
        }
        return true;
    }

    bool add_signal(const bundle::Channel& record, Channel& channel) noexcept {
        if (record.gain != 1.0F || record.offset != 0.0F || record.hysteresis != 0.0F) {
            monitor_.plain = false;
        }
        channel.gain = record.gain;
        channel.offset = record.offset;
        const Screen::Settings screen{record.low, record.high, record.stuck_after,
                                      record.drop_stuck != 0};
        return is_finite(record.gain) && is_finite(record.offset) &&
               channel.screen.init(screen) == Status::ok &&
               channel.turns.init(record.hysteresis) == Status::ok;
    }

    bool add_fatigue(const bundle::Channel& record, Channel& channel) noexcept {
        if (record.has_damage != 0 && validate(record.life) != Status::ok) return false;
        for (std::uint32_t i = 0; i < record.slope_count; ++i) {
            if (!(record.slopes[i] >= least_slope && record.slopes[i] <= most_slope)) return false;
        }
        if (record.origin >= bundle::Channel::window_del)
            return record.residue == 0 && record.slope_count == 1;
        if (record.residue == 0) return record.slope_count == 0 && record.has_damage == 0;
        if (record.residue > bundle::most_residue) return false;
        channel.tally = arena_.take<CycleTally>();
        auto* const residue = arena_.take<float>(record.residue);
        auto* const sums = arena_.take<PowerSum>(record.slope_count);
        if (channel.tally == nullptr) return true;
        for (std::uint32_t i = 0; i < record.slope_count; ++i) sums[i].init(record.slopes[i]);
        const DamageModel* const damage = record.has_damage != 0 ? &record.damage : nullptr;
        return channel.tally->init(residue, record.residue, sums, record.slope_count, damage) ==
               Status::ok;
    }

    bool add_states() noexcept {
        ByteReader edges(bundle_.section(bundle::edges_section));
        const std::uint32_t edge_count = edges.remaining() / 4;
        const std::uint32_t modes = watch_.settings.modes;
        if (modes == 0 || edge_count >= bundle::most_states / modes ||
            watch_.binned() != (edge_count > 0) ||
            (watch_.binned() && watch_.settings.state_channel >= monitor_.channel_count)) {
            return false;
        }
        watch_.bins = edge_count + 1;
        monitor_.windowed = watch_.binned();
        watch_.window_steps = monitor_.settings.window_steps;
        watch_.edges = arena_.take<float>(edge_count);
        watch_.state_steps = arena_.take<std::uint64_t>(watch_.states());
        float previous = -infinity;
        for (std::uint32_t i = 0; watch_.edges != nullptr && i < edge_count; ++i) {
            edges(watch_.edges[i]);
            if (!(watch_.edges[i] > previous)) return false;
            previous = watch_.edges[i];
        }
        return weights_are_valid();
    }

    bool weights_are_valid() const noexcept {
        ByteReader weights(bundle_.section(bundle::weights_section));
        if (weights.remaining() == 0) return true;
        if (weights.remaining() != 4 * watch_.states()) return false;
        float total = 0.0F;
        while (weights.remaining() > 0) {
            float weight = 0.0F;
            weights(weight);
            if (!(weight >= 0.0F)) return false;
            total += weight;
        }
        return total > 0.0F && is_finite(total);
    }

    bool add_limits() noexcept {
        const std::uint32_t most = 2 * monitor_.channel_count;
        const std::uint32_t count = bundle::count_sections(bundle_, bundle::Limit::section, most);
        if (count == 0 || count > most) return count == 0;
        watch_.limit_count = count;
        watch_.limits = arena_.take<Limit>(count);
        for (std::uint32_t i = 0; i < count; ++i) {
            bundle::Limit record;
            if (!bundle::read(bundle_, i, record) || record.channel >= monitor_.channel_count ||
                !is_finite(record.level)) {
                return false;
            }
            if (watch_.limits == nullptr) continue;
            Limit& limit = watch_.limits[i];
            limit.channel = record.channel;
            limit.sign = record.lower != 0 ? -1.0F : 1.0F;
            limit.level = limit.sign * record.level;
            limit.reference = limit.sign * record.reference;
            limit.offered = not_a_number;
        }
        return watch_.merged() ? add_merger() : add_records();
    }

    bool add_records() noexcept {
        watch_.records = arena_.take<LimitRecord>(watch_.states() * watch_.limit_count);
        if (watch_.binned()) {
            const std::uint64_t a_window =
                watch_.window_steps / (watch_.settings.decluster_steps + 1) + 2;
            watch_.waiting = arena_.take<WaitingEvent>(a_window * watch_.limit_count);
            watch_.waiting_capacity = static_cast<std::uint32_t>(a_window) * watch_.limit_count;
        }
        for (std::uint32_t i = 0; watch_.limits != nullptr && i < watch_.limit_count; ++i) {
            Limit& limit = watch_.limits[i];
            Channel& channel = monitor_.channels[limit.channel];
            Limit*& side = limit.sign > 0.0F ? channel.upper : channel.lower;
            if (side != nullptr) return false;
            side = &limit;
        }
        return true;
    }

    bool add_merger() noexcept {
        std::uint32_t orders[convergence_orders + 1] = {};
        std::uint32_t count = 0;
        for (; watch_.settings.convergence != 0 && count < convergence_orders; ++count) {
            orders[count] = count + 1;
        }
        if (watch_.settings.k - 1 >= count) orders[count++] = watch_.settings.k;
        watch_.merger = arena_.take<gaidai_xing::Counter>();
        watch_.counts =
            arena_.take<gaidai_xing::Counts>((watch_.states() + (watch_.binned() ? 1 : 0)) * count);
        auto* const faces = arena_.take<gaidai_xing::Face>(watch_.limit_count);
        if (faces == nullptr) return true;
        for (std::uint32_t i = 0; i < watch_.limit_count; ++i) {
            const Limit& limit = watch_.limits[i];
            bundle::Channel record;
            if (!(limit.level > limit.reference) || !bundle::read(bundle_, limit.channel, record) ||
                faces[i].init(limit.channel, limit.sign * limit.level, limit.sign * limit.reference,
                              record.hysteresis) != Status::ok) {
                return false;
            }
        }
        return watch_.merger->init(faces, watch_.limit_count, orders, count) == Status::ok;
    }

    Monitor& monitor_;
    LimitWatch& watch_;
    const Container& bundle_;
    Arena& arena_;
};

/// `monitor` has its bundle, and is the first object in `memory` unless that is null.
SPARCAP_NOINLINE Status build(Monitor& monitor, void* memory) noexcept {
    Arena arena(memory);
    arena.take_bytes(footprint<Monitor>);
    if (const Status status = Builder(monitor, arena).build(); status != Status::ok) return status;
    if (arena.used() > most_bytes) return Status::malformed;
    monitor.arena_bytes = static_cast<std::uint32_t>(arena.used());
    monitor.snapshot_bytes = snapshot_size(monitor);
    return Status::ok;
}

SPARCAP_NOINLINE Status measure(const Container& container, std::size_t& arena_bytes,
                                std::size_t& snapshot_bytes) noexcept {
    Monitor plan;
    plan.bundle = container;
    const Status status = build(plan, nullptr);
    arena_bytes = plan.arena_bytes;
    snapshot_bytes = plan.snapshot_bytes;
    return status;
}

}  // namespace

void clear(Monitor& monitor) noexcept {
    const Container container = monitor.bundle;
    char name[SPARCAP_NAME_BYTES];
    std::memcpy(name, monitor.name, sizeof name);
    new (&monitor) Monitor();
    monitor.bundle = container;
    std::memcpy(monitor.name, name, sizeof name);
    static_cast<void>(build(monitor, &monitor));  // It has succeeded before.
}

Monitor* copy_monitor(const Monitor& monitor, void* memory) noexcept {
    auto* const copy = static_cast<Monitor*>(std::memcpy(memory, &monitor, monitor.arena_bytes));
    const Relocation move(&monitor, memory);
    LimitWatch& watch = copy->watch;
    move(copy->channels, copy->values, watch.channels, watch.limits, watch.edges, watch.state_steps,
         watch.records, watch.waiting, watch.merger, watch.counts);
    move(copy->models, copy->scratch, copy->drift);
    if (watch.merger != nullptr) Access::relocate(*watch.merger, move);
    for (std::uint32_t i = 0; with_models && i < copy->model_count; ++i) {
        ModelRun& run = copy->models[i];
        move(run.state, run.outputs, run.wires, run.statistics);
    }
    for (std::uint32_t i = 0; i < copy->channel_count; ++i) {
        Channel& channel = copy->channels[i];
        move(channel.tally, channel.upper, channel.lower, channel.drift, channel.derivation);
        if (channel.derivation != nullptr)
            move(channel.derivation->terms, channel.derivation->model);
        if (with_drift && channel.drift != nullptr) move(channel.drift->states);
        if (channel.tally != nullptr) Access::relocate(*channel.tally, move);
    }
    return copy;
}

}  // namespace sparcap::detail

using namespace sparcap;
using namespace sparcap::detail;

const char* sparcap_message(sparcap_status status) { return message(static_cast<Status>(status)); }

sparcap_status sparcap_sizes(const void* bundle, size_t bundle_bytes, size_t* arena_bytes,
                             size_t* snapshot_bytes) {
    if (arena_bytes == nullptr || snapshot_bytes == nullptr) return SPARCAP_BAD_ARGUMENT;
    *arena_bytes = *snapshot_bytes = 0;
    Container container;
    const Status status = container.open(bundle, bundle_bytes, bundle::magic, bundle::version);
    return to_c(status == Status::ok ? measure(container, *arena_bytes, *snapshot_bytes) : status);
}

sparcap_status sparcap_init(const void* bundle, size_t bundle_bytes, void* arena,
                            size_t arena_bytes, sparcap_monitor** monitor) {
    static_assert(sizeof(Monitor) <= footprint<Monitor>);
    if (monitor == nullptr) return SPARCAP_BAD_ARGUMENT;
    *monitor = nullptr;
    if (!math::arithmetic_is_strict()) return SPARCAP_BAD_ARITHMETIC;
    Container container;
    std::size_t needed = 0;
    std::size_t snapshot_bytes = 0;
    Status status = container.open(bundle, bundle_bytes, bundle::magic, bundle::version);
    if (status == Status::ok) status = measure(container, needed, snapshot_bytes);
    if (status == Status::ok) status = check_buffer(arena, arena_bytes, needed);
    if (status != Status::ok) return to_c(status);

    auto* const made = new (arena) Monitor();
    made->bundle = container;
    status = build(*made, arena);
    if (status != Status::ok) return to_c(status);
    if (sparcap_set_name(made, made->settings.name) != SPARCAP_OK) return SPARCAP_MALFORMED;
    *monitor = made;
    return SPARCAP_OK;
}

sparcap_status sparcap_set_name(sparcap_monitor* monitor, const char* name) {
    if (monitor == nullptr || name == nullptr) return SPARCAP_BAD_ARGUMENT;
    std::size_t length = 0;
    while (length < SPARCAP_NAME_BYTES && name[length] != '\0') ++length;
    if (length == SPARCAP_NAME_BYTES) return SPARCAP_BAD_ARGUMENT;
    for (std::size_t i = 0; i < SPARCAP_NAME_BYTES; ++i)
        monitor->name[i] = i < length ? name[i] : '\0';
    return SPARCAP_OK;
}
