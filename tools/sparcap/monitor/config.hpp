#pragma once
#include <string>

#include "io/toml_table.hpp"
#include "monitor/plan.hpp"

namespace sparcap::tool {

/// Reads a monitor's configuration, which docs/monitor.md describes. Throws InputError.
MonitorPlan read_config(const std::string& path);

// Its parts.

/// Needs the plan's rate and its method for extremes.
void read_channels(const TomlTable& channels, const LifeUncertainty& life, MonitorPlan& plan);
/// The keys of one channel that concern fatigue.
void read_fatigue(const TomlTable& table, MonitorPlan::Channel& channel);
/// Changes what the table gives.
void read_life(const TomlTable& table, LifeUncertainty& life);
/// These two need the plan's channels and states.
void read_drift(const TomlTable& table, MonitorPlan& plan);
void read_system(const TomlTable& table, MonitorPlan& plan);

/// The index of the channel that `name` means; otherwise refuses `key`.
std::uint32_t channel_named(const MonitorPlan& plan, const std::string& name,
                            const TomlTable& table, const std::string& key);
/// A number that keeps its meaning as a float.
float float_at(const TomlTable& table, const std::string& key);
/// The place of the key's text among `choices`, in any letter case.
std::uint32_t choice_at(const TomlTable& table, const std::string& key,
                        const std::vector<std::string>& choices);
/// A rising list of numbers.
std::vector<float> edges_at(const TomlTable& table, const std::string& key);

}  // namespace sparcap::tool
