// The remaining life of each channel, and the fault tree over them.
#include "snapshot.hpp"
#include "sparcap/reliability/life.hpp"

namespace sparcap::detail {
namespace {

constexpr double seconds_a_year = 365.25 * 86400;
constexpr std::uint32_t nodes_a_slice = 256;

bool life_of(const Monitor& monitor, std::uint32_t channel, sparcap_life& result) noexcept {
    bundle::Channel record;
    if (!bundle::read(monitor.bundle, channel, record) || record.has_damage == 0) return false;
    const CycleTally::Damage damage = damage_of(monitor, channel);
    const DamageModel& model = record.damage;
    const bool per_window = monitor.channels[channel].per_window();
    const DamageHistory history{{damage.segments[0], damage.segments[1]},
                                valid_seconds(monitor, monitor.channels[channel]),
                                model.prior_damage,
                                {per_window ? record.slopes[0] : static_cast<float>(model.curve.m),
                                 static_cast<float>(model.curve.m2)},
                                static_cast<float>(model.safety_factor),
                                static_cast<float>(model.design_fatigue_factor)};
    Life life{unknown, unknown, unknown, unknown, unknown};
    static_cast<void>(
        assess_life(history, record.life, life));  // A damage that overflowed gives NaN.
    result = {life.beta, life.pf, life.remaining_seconds / seconds_a_year,
              life.seconds_to_target / seconds_a_year, double{record.life.target_beta}};
    return true;
}

bool has_system(const sparcap_snapshot* snapshot, const void* result) noexcept {
    return with_system && snapshot != nullptr && result != nullptr &&
           snapshot->stage == Stage::done && snapshot->monitor->tree.event_count() > 0;
}

}  // namespace

bool SystemAssessment::open_tree(Monitor& monitor) noexcept {
    const Bytes diagram = monitor.bundle.section(bundle::tree_section);
    if (diagram.data == nullptr) return true;
    if (monitor.tree.open(diagram.data, diagram.size) != Status::ok ||
        monitor.tree.event_count() > bundle::most_events) {
        return false;
    }
    for (std::uint32_t i = 0; i < monitor.tree.event_count(); ++i) {
        bundle::Event event;
        if (!bundle::read(monitor.bundle, i, event) ||
            (event.channel != bundle::no_channel && event.channel >= monitor.channel_count)) {
            return false;
        }
    }
    return true;
}

void SystemAssessment::take_storage(const FaultTree& tree, Arena& arena) noexcept {
    probabilities_ = arena.take<double>(tree.event_count());
    workspace_ = arena.take<double>(tree.node_count());
}

bool SystemAssessment::advance(const Monitor& monitor) noexcept {
    if (bundle::Event event; events_done_ < monitor.tree.event_count() &&
                             bundle::read(monitor.bundle, events_done_, event)) {
        sparcap_life life{};
        life.pf = event.probability;
        if (event.channel != bundle::no_channel && !life_of(monitor, event.channel, life))
            life.pf = unknown;
        probabilities_[events_done_++] = life.pf;
        return false;
    }
    nodes_done_ = monitor.tree.advance(probabilities_, workspace_, nodes_done_, nodes_a_slice);
    return nodes_done_ == monitor.tree.node_count();
}

}  // namespace sparcap::detail

using namespace sparcap::detail;

sparcap_status sparcap_get_life(const sparcap_snapshot* snapshot, uint32_t channel,
                                sparcap_life* result) {
    const bool found = channel_of(snapshot, channel, result) != nullptr &&
                       life_of(*snapshot->monitor, channel, *result);
    return found ? SPARCAP_OK : SPARCAP_BAD_ARGUMENT;
}

sparcap_status sparcap_get_system(const sparcap_snapshot* snapshot, double* probability) {
    if (!has_system(snapshot, probability)) return SPARCAP_BAD_ARGUMENT;
    *probability = snapshot->system.top(snapshot->monitor->tree);
    return SPARCAP_OK;
}

sparcap_status sparcap_get_event(const sparcap_snapshot* snapshot, uint32_t event,
                                 sparcap_event* result) {
    bundle::Event record;
    if (!has_system(snapshot, result) || event >= snapshot->monitor->tree.event_count() ||
        !bundle::read(snapshot->monitor->bundle, event, record)) {
        return SPARCAP_BAD_ARGUMENT;
    }
    *result = {record.name, record.channel != bundle::no_channel, snapshot->system.event(event)};
    return SPARCAP_OK;
}
