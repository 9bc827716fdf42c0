// The [channels] of a configuration, put in an order in which each follows those that it uses.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "io/names.hpp"
#include "monitor/config.hpp"
#include "monitor/model_wiring.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

const std::vector<std::string> channel_keys = {"unit",
                                               "input_unit",
                                               "column",
                                               "gain",
                                               "offset",
                                               "plausible",
                                               "stuck_s",
                                               "drop_stuck",
                                               "hysteresis",
                                               "combine",
                                               "around",
                                               "points",
                                               "model",
                                               "output",
                                               "inputs",
                                               "yields",
                                               "m",
                                               "residue",
                                               "curve",
                                               "scale",
                                               "scf",
                                               "thickness_mm",
                                               "ultimate_mpa",
                                               "safety_factor",
                                               "design_fatigue_factor",
                                               "cutoff_mpa",
                                               "prior_damage",
                                               "limit",
                                               "reference",
                                               "life"};

/// A channel whose sources are still names.
struct Draft {
    MonitorPlan::Channel channel;
    std::optional<TomlTable> table;  ///< None for an input that only a model asks for.
    std::vector<std::string> sources;
    std::string source_key;  ///< That names them.
};

std::pair<double, double> interval_at(const TomlTable& table, const std::string& key) {
    const std::vector<double> ends = table.numbers(key, true);
    if (ends.size() != 2 || !(ends[0] < ends[1])) {
        table.refuse(key, "it must be [low, high], with low below high; -inf and inf are allowed");
    }
    return {ends[0], ends[1]};
}

/// Exact at the quarter turns, and the same on every host.
float cosine_of(double degrees) {
    const double radians = degrees * std::acos(-1.0) / 180;
    return static_cast<float>(std::round(std::cos(radians) * 0x1p24) * 0x1p-24);
}

class ChannelReader {
public:
    ChannelReader(MonitorPlan& plan, const LifeUncertainty& life) : plan_(plan), life_(life) {}

    void read(const TomlTable& channels) {
        const std::vector<std::string> names = channels.keys();
        if (names.empty()) channels.refuse("", "there are no channels");
        for (const std::string& name : names) {
            check_count(channels, name);
            add(name, channels.table(name));
        }
        for (const auto& [name, unit] : models_.inputs_missing_from(draft_names())) {
            // Never flagged as stuck: pitch and torque are often truly constant.
            drafts_.emplace_back().channel = {name, unit, unit, name, {}};
        }
        check_count(channels, "");
        place_in_order();
        if (plan_.input_count() == 0) channels.refuse("", "no channel is an input");
        models_.wire(plan_);
    }

private:
    void check_count(const TomlTable& channels, const std::string& name) const {
        if (drafts_.size() + (name.empty() ? 0 : 1) <= bundle::most_channels) return;
        channels.refuse(name,
                        fmt::format("there may be at most {} channels", bundle::most_channels));
    }

    std::vector<std::string> draft_names() const {
        std::vector<std::string> names;
        names.reserve(drafts_.size());
        for (const Draft& draft : drafts_) names.push_back(draft.channel.name);
        return names;
    }

    void add(const std::string& name, const TomlTable& table) {
        table.allow_only(channel_keys);
        if (name.empty() || name.find('\0') != std::string::npos) {
            table.refuse("", "a channel's name must be text");
        }
        Draft draft{
            {name, table.has("unit") ? table.text("unit") : "", "", name, {}}, table, {}, ""};
        read_signal(table, draft.channel.record);
        read_origin(table, draft);
        draft.channel.record.life = life_;
        read_fatigue(table, draft.channel);
        if (table.has("around")) {
            add_points_around(table, draft);
        } else {
            drafts_.push_back(draft);
        }
    }

    void read_signal(const TomlTable& table, bundle::Channel& record) const {
        if (table.has("gain")) record.gain = float_at(table, "gain");
        if (record.gain == 0) table.refuse("gain", "it must not be 0");
        if (table.has("offset")) record.offset = float_at(table, "offset");
        if (table.has("hysteresis") && table.not_negative("hysteresis") > 0) {
            record.hysteresis = float_at(table, "hysteresis");
        }
        if (table.has("plausible")) {
            const auto [low, high] = interval_at(table, "plausible");
            record.low = static_cast<float>(std::clamp(low, -1e37, 1e37));
            record.high = static_cast<float>(std::clamp(high, -1e37, 1e37));
            if (record.low == record.high) table.refuse("plausible", "its ends are too close");
        }
        record.stuck_after = std::max(plan_.steps_in(60), 100U);
        if (table.has("stuck_s")) {
            const double seconds = table.not_negative("stuck_s");
            record.stuck_after = seconds == 0 ? 0 : plan_.steps_in(seconds);
        }
        record.drop_stuck = table.has("drop_stuck") && table.flag("drop_stuck") ? 1 : 0;
    }

    void read_origin(const TomlTable& table, Draft& draft) {
        for (const char* key : {"combine", "around", "model", "column", "input_unit"}) {
            if (!table.has(key)) continue;
            if (draft.source_key.empty()) {
                draft.source_key = key;
            } else if (draft.source_key != "column") {
                table.refuse(key, fmt::format("it cannot go with {}", draft.source_key));
            }
        }
        const std::pair<const char*, const char*> needs[] = {{"points", "around"},
                                                             {"output", "model"},
                                                             {"inputs", "model"},
                                                             {"yields", "model"},
                                                             {"reference", "limit"}};
        for (const auto& [key, needed] : needs) {
            if (table.has(key) && !table.has(needed)) {
                table.refuse(key, fmt::format("it needs {}", needed));
            }
        }
        if (table.has("model")) {
            draft.sources = models_.attach(table, plan_, draft.channel);
        } else if (table.has("combine")) {
            read_terms(table.table("combine"), draft);
        } else if (!table.has("around")) {
            read_input(table, draft.channel);
        }
    }

    static void read_input(const TomlTable& table, MonitorPlan::Channel& channel) {
        if (table.has("column")) channel.column = table.text("column");
        channel.input_unit = table.has("input_unit") ? table.text("input_unit") : channel.unit;
        // With a gain, input_unit may be that of a sensor, such as mV.
        const double factor = unit_factor(channel.input_unit.c_str(), channel.unit.c_str());
        if (factor != 0) {
            channel.record.gain = static_cast<float>(double{channel.record.gain} * factor);
        } else if (channel.input_unit != channel.unit && !table.has("gain")) {
            table.refuse("input_unit",
                         fmt::format("'{}' does not convert to the unit '{}'; give a gain",
                                     channel.input_unit, channel.unit));
        }
    }

    static void read_terms(const TomlTable& terms, Draft& draft) {
        bundle::Channel& record = draft.channel.record;
        record.origin = bundle::Channel::combination;
        draft.sources = terms.keys();
        if (draft.sources.empty() || draft.sources.size() > bundle::most_terms) {
            terms.refuse("", fmt::format("it needs from 1 to {} terms", bundle::most_terms));
        }
        for (const std::string& source : draft.sources) {
            record.terms[record.term_count++].weight = float_at(terms, source);
        }
    }

    void add_points_around(const TomlTable& table, Draft draft) {
        draft.sources = table.texts("around");
        if (draft.sources.size() != 2) {
            table.refuse("around", "it needs two channels: the moments at 0 and at 90 degrees");
        }
        bundle::Channel& record = draft.channel.record;
        record.origin = bundle::Channel::combination;
        record.term_count = 2;
        const std::string name = draft.channel.name;
        const std::uint32_t points = table.has("points") ? table.whole("points", 1, 360) : 12;
        for (std::uint32_t i = 0; i < points; ++i) {
            const double degrees = 360.0 * i / points;
            draft.channel.name = fmt::format("{}_{:03.0f}", name, degrees);
            record.terms[0].weight = cosine_of(degrees);
            record.terms[1].weight = cosine_of(degrees - 90);
            drafts_.push_back(draft);
        }
    }

    /// The drafts that each draft uses.
    std::vector<std::vector<std::size_t>> find_sources() const {
        const std::vector<std::string> names = draft_names();
        std::vector<std::vector<std::size_t>> all(drafts_.size());
        for (std::size_t i = 0; i < drafts_.size(); ++i) {
            const Draft& draft = drafts_[i];
            if (!draft.table) continue;
            if (std::count(names.begin(), names.end(), names[i]) > 1) {
                draft.table->refuse("", fmt::format("two channels are called '{}'", names[i]));
            }
            for (const std::string& source : draft.sources) {
                const std::vector<std::size_t> matches = matches_of(source, names);
                if (matches.size() != 1) {
                    draft.table->refuse(draft.source_key,
                                        fmt::format("there is no [channels.{}]{}", source,
                                                    suggestion(source, names)));
                }
                if (drafts_[matches[0]].channel.record.origin >= bundle::Channel::window_del) {
                    draft.table->refuse(draft.source_key,
                                        fmt::format("'{}' has only one value a window", source));
                }
                all[i].push_back(matches[0]);
            }
        }
        return all;
    }

    void place_in_order() {
        const std::vector<std::vector<std::size_t>> sources = find_sources();
        std::map<std::size_t, std::uint32_t> places;
        const auto is_placed = [&](std::size_t i) { return places.count(i) != 0; };
        for (bool inputs_only = true; places.size() < drafts_.size(); inputs_only = false) {
            const std::size_t placed_before = places.size();
            for (std::size_t i = 0; i < drafts_.size(); ++i) {
                if (is_placed(i) || (inputs_only && !sources[i].empty()) ||
                    !std::all_of(sources[i].begin(), sources[i].end(), is_placed)) {
                    continue;
                }
                bundle::Channel& record = drafts_[i].channel.record;
                for (std::uint32_t term = 0; term < record.term_count; ++term) {
                    record.terms[term].source = places[sources[i][term]];
                }
                places.emplace(i, place(drafts_[i]));
            }
            for (std::size_t i = 0; places.size() == placed_before && i < drafts_.size(); ++i) {
                const Draft& draft = drafts_[i];
                if (is_placed(i) || !draft.table) continue;
                draft.table->refuse(draft.source_key, "these channels are defined in a circle");
            }
        }
    }

    std::uint32_t place(const Draft& draft) {
        const auto index = static_cast<std::uint32_t>(plan_.channels.size());
        plan_.channels.push_back(draft.channel);
        if (draft.table && draft.table->has("limit")) add_limits(*draft.table, index);
        return index;
    }

    void add_limits(const TomlTable& table, std::uint32_t index) {
        const bool upper_only = table.numbers("limit", true).size() == 1;
        const auto [low, high] = upper_only ? std::pair(-infinity, table.numbers("limit").front())
                                            : interval_at(table, "limit");
        std::optional<double> reference;
        if (table.has("reference")) reference = float_at(table, "reference");
        const std::string fault = plan_.add_limits(index, low, high, reference);
        if (!fault.empty()) table.refuse("limit", fault);
    }

    MonitorPlan& plan_;
    LifeUncertainty life_;
    ModelWiring models_;
    std::vector<Draft> drafts_;
};

}  // namespace

void read_channels(const TomlTable& channels, const LifeUncertainty& life, MonitorPlan& plan) {
    ChannelReader(plan, life).read(channels);
}

}  // namespace sparcap::tool
