#include "monitor/merge.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

#include "io/error.hpp"
#include "monitor/state_file.hpp"
#include "report/terminal.hpp"
#include "sparcap/monitor/checkpoint.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool {
namespace {

/// What is kept of each state while the others are read.
struct Record {
    std::string path;
    std::string name;
    std::uint64_t digest = 0;
    std::uint64_t samples = 0;
    double start_s = 0.0;
    double end_s = 0.0;
    double step_s = 0.0;
};

std::vector<Record> survey(const std::vector<std::string>& paths) {
    std::vector<Record> records;
    std::map<std::uint64_t, std::string> sources;
    for (const std::string& path : paths) {
        const StateFile state = read_state(path);
        HostMonitor monitor = open_state(state);
        const std::uint64_t digest = sparcap_digest(monitor.snapshot());
        const sparcap_summary summary = monitor.summary();
        records.push_back({path, summary.name, digest, summary.samples, summary.start_s,
                           summary.end_s, 1 / summary.sample_rate_hz});
        for (const std::uint64_t fingerprint : state.provenance.fingerprints) {
            const auto seen = sources.find(fingerprint);
            if (seen == sources.end()) continue;
            fail("{} and {} overlap: the same record was counted in both", seen->second, path);
        }
        for (const std::uint64_t fingerprint : state.provenance.fingerprints)
            sources.emplace(fingerprint, path);
    }
    return records;
}

void refuse_overlap(const Record& a, const Record& b, bool independent) {
    const bool same_start =
        a.start_s == b.start_s || (std::isnan(a.start_s) && std::isnan(b.start_s));
    if (a.digest == b.digest && same_start && a.samples > 0) {
        fail("{} and {} are the same record, given twice", a.path, b.path);
    }
    // A last sample may be the next record's first.
    const bool overlap = a.start_s < b.end_s - a.step_s / 2 && b.start_s < a.end_s - a.step_s / 2;
    // Simulations each start their own clock, and turbines run side by side.
    const bool same_clock = independent ? is_utc(a.start_s) && a.name == b.name && !a.name.empty()
                                        : is_utc(a.start_s) || !same_start;
    if (overlap && same_clock) {
        fail("{} ({} to {}) and {} ({} to {}) overlap", a.path, time_text(a.start_s),
             time_text(a.end_s), b.path, time_text(b.start_s), time_text(b.end_s));
    }
}

/// A state may be replaced only by one that holds all its records.
void refuse_to_lose(const StateFile& existing, const std::vector<std::string>& paths) {
    const std::vector<std::uint64_t>& held = existing.provenance.fingerprints;
    std::set<std::uint64_t> lost(held.begin(), held.end());
    for (const std::string& path : paths) {
        for (const std::uint64_t kept : read_state(path).provenance.fingerprints) lost.erase(kept);
    }
    if (lost.empty() && !held.empty()) return;
    fail("{}: it holds a history that would be lost; merge it too, or remove it", existing.path);
}

void add_provenance(const StateFile& next, Provenance& provenance) {
    for (const auto& [channel, unit] : next.provenance.units) {
        const std::string& known = provenance.units.emplace(channel, unit).first->second;
        if (unit_factor(unit.c_str(), known.c_str()) == 1) continue;
        fail(
            "{}: '{}' was counted in '{}' here, and in '{}' before; give it a unit in the "
            "configuration",
            next.path, channel, unit, known);
    }
    provenance.fingerprints.insert(provenance.fingerprints.end(),
                                   next.provenance.fingerprints.begin(),
                                   next.provenance.fingerprints.end());
    if (std::isnan(next.provenance.last_end_s)) return;
    provenance.last_start_s = next.provenance.last_start_s;
    provenance.last_end_s = next.provenance.last_end_s;
    provenance.clock_offset_s = next.provenance.clock_offset_s;
}

class Merger {
public:
    Merger(const StateFile& first, bool independent)
        : merged_(first.bundle, first.path), bundle_(first.bundle), independent_(independent) {
        require(sparcap_set_name(merged_.get(), ""), first.path);
    }

    void add(const StateFile& state) {
        HostMonitor next(bundle_, merged_.plan().source);
        require(sparcap_set_name(next.get(), independent_ ? "" : name_.c_str()), state.path);
        for (const std::string& warning : restore_state(state, next, false))
            warnings_.push_back(warning);
        add_provenance(state, provenance_);
        const sparcap_summary summary = next.summary();
        name_ = count_++ == 0 || name_ == summary.name || !independent_ ? summary.name : "";
        const double missing =
            std::round((summary.start_s - merged_.summary().end_s) * summary.sample_rate_hz) - 1;
        if (!independent_ && missing >= 1) {
            sparcap_gap(merged_.get(), static_cast<std::uint64_t>(std::min(missing, 1e18)));
            warnings_.push_back(fmt::format("{}: a gap of {} before it is not counted as time",
                                            state.path,
                                            duration_text(missing / summary.sample_rate_hz)));
        }
        if (count_ == 1) {
            merged_ = std::move(next);
        } else {
            detail::checkpoint::merge(*merged_.get(), *next.get(), independent_);
        }
    }

    MonitorResults finish(const MergeOptions& options) {
        require(sparcap_set_name(merged_.get(), name_.c_str()), options.out);
        write_state(options.out, merged_, provenance_);
        const MonitorPlan& plan = merged_.plan();
        if (plan.drift && count_ > 1) {
            warnings_.emplace_back(
                "drift does not add up: each state keeps that of the first record that saw it");
        }
        const auto has_prior = [](const MonitorPlan::Channel& channel) {
            return channel.record.damage.prior_damage > 0;
        };
        if (independent_ && std::any_of(plan.channels.begin(), plan.channels.end(), has_prior)) {
            warnings_.push_back("prior damage is counted once, as in " + plan.source);
        }
        MonitorResults results = read_results(merged_, provenance_, options.hours);
        results.warnings.insert(results.warnings.begin(), warnings_.begin(), warnings_.end());
        return results;
    }

private:
    HostMonitor merged_;
    std::string bundle_;
    bool independent_;
    std::size_t count_ = 0;
    std::string name_;
    Provenance provenance_;
    std::vector<std::string> warnings_;
};

}  // namespace

MonitorResults merge_states(const MergeOptions& options) {
    const StateLock lock(options.out);
    const auto is_out = [&](const std::string& path) {
        std::error_code missing;
        return std::filesystem::equivalent(path, options.out, missing);
    };
    std::vector<Record> records = survey(options.states);
    for (std::size_t i = 0; i < records.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j)
            refuse_overlap(records[j], records[i], options.independent);
    }
    if (std::filesystem::is_regular_file(options.out) &&
        std::filesystem::file_size(options.out) > 0 &&
        std::none_of(options.states.begin(), options.states.end(), is_out)) {
        refuse_to_lose(read_state(options.out), options.states);
    }
    const auto has_time = [](const Record& record) { return !std::isnan(record.start_s); };
    if (!options.independent && std::all_of(records.begin(), records.end(), has_time)) {
        std::stable_sort(records.begin(), records.end(),
                         [](const Record& a, const Record& b) { return a.start_s < b.start_s; });
    }

    Merger merger(read_state(options.states.front()), options.independent);
    for (const Record& record : records) merger.add(read_state(record.path));
    return merger.finish(options);
}

}  // namespace sparcap::tool
