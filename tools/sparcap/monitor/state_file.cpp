#include "monitor/state_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/error.hpp"
#include "io/output_file.hpp"
#include "monitor/stored_file.hpp"
#include "sparcap/monitor/checkpoint.hpp"

namespace sparcap::tool {
namespace {

namespace checkpoint = detail::checkpoint;

constexpr std::uint32_t desk_section = detail::tag("DESK");
constexpr std::size_t most_bad_slots = 16;  // Each costs a checksum.

std::string copy_of(detail::Bytes bytes) { return {bytes.data, bytes.data + bytes.size}; }

std::string desk_bytes(const Provenance& provenance) {
    ByteWriter writer;
    writer(provenance.last_start_s, provenance.last_end_s, provenance.clock_offset_s,
           static_cast<std::uint32_t>(provenance.fingerprints.size()));
    for (const std::uint64_t fingerprint : provenance.fingerprints) writer(fingerprint);
    for (const auto& [channel, unit] : provenance.units) {
        for (const std::string* text : {&channel, &unit}) {
            writer(static_cast<std::uint32_t>(text->size()));
            writer.append(*text);
        }
    }
    return writer.bytes();
}

Provenance read_desk(detail::Bytes bytes, const std::string& path) {
    Provenance provenance;
    detail::ByteReader reader(bytes);
    std::uint32_t count = 0;
    reader(provenance.last_start_s, provenance.last_end_s, provenance.clock_offset_s, count);
    for (std::uint32_t i = 0; i < count && !reader.failed(); ++i)
        reader(provenance.fingerprints.emplace_back());
    while (reader.remaining() > 0) {
        reader(count);
        const std::string channel = copy_of(reader.take(count));
        reader(count);
        provenance.units[channel] = copy_of(reader.take(count));
    }
    if (reader.failed()) require(SPARCAP_MALFORMED, path);
    return provenance;
}

/// The channels that each kind of change touched.
using Changes = std::map<sparcap_change, std::vector<std::string>>;

void note_change(void* changes, sparcap_change change, const char* channel) {
    std::vector<std::string>& names = (*static_cast<Changes*>(changes))[change];
    if (std::count(names.begin(), names.end(), channel) == 0) names.emplace_back(channel);
}

std::string change_text(sparcap_change change, const std::vector<std::string>& channels) {
    constexpr const char* texts[] = {
        "new channels start now",
        "new DEL slopes are recomputed from the range spectra",
        "damage is recomputed from the range spectra",
        "new limits start now",
        "changed limits apply to the events counted so far",
        "the history of removed channels",
        "the history of channels with another unit, counting or Goodman, or too short a residue",
        "the peaks of removed limits, or of changed states or settings for extremes",
        "what the drift alarm has learnt"};
    return fmt::format("{} ({})", texts[change], fmt::join(channels, ", "));
}

[[noreturn]] void refuse(sparcap_status status, const StateFile& state, HostMonitor& monitor,
                         const Changes& changes) {
    const std::string& config = monitor.plan().source;
    if (status == SPARCAP_WOULD_DISCARD) {
        std::vector<std::string> losses;
        for (const auto& [change, channels] : changes) {
            if (change >= SPARCAP_CHANNEL_REMOVED) losses.push_back(change_text(change, channels));
        }
        fail("{}: {} has no place for {}; monitor --discard lets that go", state.path, config,
             fmt::join(losses, ", nor for "));
    }
    if (status == SPARCAP_OTHER_TURBINE || status == SPARCAP_OTHER_RATE) {
        HostMonitor stored = open_state(state);
        if (status == SPARCAP_OTHER_TURBINE) {
            fail(
                "{}: it is the state of the turbine '{}', not of '{}'; only merge --independent "
                "sums different turbines",
                state.path, stored.summary().name, monitor.summary().name);
        }
        const bundle::Settings& was = stored.plan().settings;
        const bundle::Settings& is = monitor.plan().settings;
        fail("{}: it was counted with sample_rate = {} and decimate = {}, but {} has {} and {}",
             state.path, was.sample_rate, was.decimation, config, is.sample_rate, is.decimation);
    }
    fail("{}: {}", state.path, sparcap_message(status));
}

}  // namespace

StateFile parse_state(const std::string& bytes, const std::string& path) {
    const AlignedBytes image(bytes);
    StateFile state{path, "", "", {}, {}};
    detail::Container newest;
    std::uint64_t newest_sequence = 0;
    std::optional<Status> fault;
    std::size_t bad_slots = 0;
    for (std::size_t at = 0; at < bytes.size(); at += SPARCAP_PAGE_BYTES) {
        if (stored_kind(std::string_view(bytes).substr(at)) != StoredKind::state) continue;
        detail::Container container;
        const Status status =
            container.open(static_cast<const char*>(image.data()) + at, bytes.size() - at,
                           checkpoint::magic, checkpoint::version);
        if (status == Status::too_new) fail("{}: {}", path, message(status));
        if (status != Status::ok) {
            if (++bad_slots > most_bad_slots) break;
            fault = fault.value_or(status);
            continue;
        }
        std::uint64_t sequence = 0;
        detail::ByteReader(container.section(checkpoint::head_section))(sequence);
        if (sequence >= newest_sequence) {
            newest = container;
            newest_sequence = sequence;
        }
        at += (container.bytes().size - 1) / SPARCAP_PAGE_BYTES * SPARCAP_PAGE_BYTES;
    }
    if (newest.bytes().size == 0) {
        fail("{}: {}", path,
             fault ? message(*fault) : "not the state of a monitor, or damaged at its start");
    }
    if (fault) {
        state.warnings.push_back(
            fmt::format("{}: a slot is damaged; this is the newest good checkpoint, number {}",
                        path, newest_sequence));
    }
    state.checkpoint = copy_of(newest.bytes());
    state.bundle = copy_of(newest.section(checkpoint::bundle_section));
    if (newest.section(desk_section).data != nullptr) {
        state.provenance = read_desk(newest.section(desk_section), path);
    } else {
        HostMonitor monitor = open_state(state);
        const sparcap_summary summary = monitor.summary();
        state.provenance.last_start_s = summary.start_s;
        state.provenance.last_end_s = summary.end_s;
    }
    return state;
}

StateFile read_state(const std::string& path) { return parse_state(read_stored(path), path); }

std::vector<std::string> restore_state(const StateFile& state, HostMonitor& monitor,
                                       bool may_discard) {
    const bool same_bundle = state.bundle == monitor.bundle_bytes();
    AlignedBytes scratch(same_bundle ? 0
                                     : state.bundle.size() + 8 +
                                           HostMonitor(state.bundle, state.path).arena_bytes());
    Changes changes;
    const sparcap_restore_options options{scratch.data(), scratch.size(), may_discard,
                                          false,          note_change,    &changes};
    const sparcap_status status =
        sparcap_restore(monitor.get(), state.checkpoint.data(), state.checkpoint.size(), &options);
    if (status != SPARCAP_OK) refuse(status, state, monitor, changes);
    std::vector<std::string> warnings = state.warnings;
    for (const auto& [change, channels] : changes) {
        warnings.push_back(fmt::format("{}: {}{}", state.path,
                                       change >= SPARCAP_CHANNEL_REMOVED ? "discarding " : "",
                                       change_text(change, channels)));
    }
    return warnings;
}

HostMonitor open_state(const StateFile& state) {
    HostMonitor monitor(state.bundle, state.path);
    require(sparcap_set_name(monitor.get(), ""), state.path);  // So that it takes the state's.
    require(
        sparcap_restore(monitor.get(), state.checkpoint.data(), state.checkpoint.size(), nullptr),
        state.path);
    return monitor;
}

void write_state(const std::string& path, HostMonitor& monitor, const Provenance& provenance) {
    const sparcap_snapshot* const snapshot = monitor.snapshot();
    AlignedBytes bytes(sparcap_checkpoint_bytes(snapshot));
    require(sparcap_write_checkpoint(snapshot, bytes.data(), bytes.size()), path);
    detail::Container container;
    require(static_cast<sparcap_status>(
                container.open(bytes.data(), bytes.size(), checkpoint::magic, checkpoint::version)),
            path);
    std::vector<Section> sections;
    for (const std::uint32_t tag :
         {checkpoint::head_section, checkpoint::bundle_section, checkpoint::state_section}) {
        sections.push_back({tag, copy_of(container.section(tag))});
    }
    sections.push_back({desk_section, desk_bytes(provenance)});
    write_file(path, write_container(checkpoint::magic, checkpoint::version, sections));
}

}  // namespace sparcap::tool
