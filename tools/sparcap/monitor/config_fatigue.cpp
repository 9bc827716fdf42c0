// A channel's slopes, curve and stress factors.
#include <fmt/core.h>

#include <algorithm>

#include "loads/curve_names.hpp"
#include "monitor/config.hpp"
#include "sparcap/math/elementary.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool {
namespace {

constexpr std::uint32_t default_residue = 128;

double checked_slope(double m, const TomlTable& table, const std::string& key) {
    if (m < double{least_slope} || m > double{most_slope}) {
        table.refuse(key, fmt::format("a slope must be from {} to {}", least_slope, most_slope));
    }
    return m;
}

void read_slopes(const TomlTable& table, bundle::Channel& record) {
    const std::vector<double> slopes = table.numbers("m");
    if (slopes.size() > FatigueSettings::most_slopes) {
        table.refuse("m",
                     fmt::format("there may be at most {} slopes", FatigueSettings::most_slopes));
    }
    for (const double m : slopes) {
        record.slopes[record.slope_count++] = static_cast<float>(checked_slope(m, table, "m"));
    }
}

SnCurve named_curve(const TomlTable& table) {
    const std::string name = table.text("curve");
    SnCurve curve;
    if (dnv_curve(name.c_str(), curve) == Status::ok) return curve;
    table.refuse("curve", fmt::format("there is no curve '{}'{}", name, curve_suggestion(name)));
}

SnCurve own_curve(const TomlTable& table) {
    table.allow_only({"m", "log_a", "knee_cycles", "m2", "log_a2", "thickness_exponent",
                      "reference_thickness_mm"});
    SnCurve curve;
    curve.m = checked_slope(table.number("m"), table, "m");
    curve.log_a = table.number("log_a");
    if (table.has("knee_cycles") || table.has("m2") || table.has("log_a2")) {
        curve.knee_cycles = table.positive("knee_cycles");
        curve.m2 = checked_slope(table.number("m2"), table, "m2");
        const double log_knee = math::log(curve.knee_cycles) / math::log(10.0);
        curve.log_a2 = table.has("log_a2")
                           ? table.number("log_a2")
                           : log_knee + curve.m2 * (curve.log_a - log_knee) / curve.m;
    }
    if (table.has("thickness_exponent")) {
        curve.thickness_exponent = table.not_negative("thickness_exponent");
    }
    if (table.has("reference_thickness_mm")) {
        curve.reference_thickness_mm = table.positive("reference_thickness_mm");
    }
    return curve;
}

void read_damage(const TomlTable& table, const std::string& unit, DamageModel& model) {
    model.curve = table.is_table("curve") ? own_curve(table.table("curve")) : named_curve(table);
    model.mpa_per_unit =
        table.has("scale") ? table.positive("scale") : unit_factor(unit.c_str(), "MPa");
    if (model.mpa_per_unit == 0) {
        table.refuse("curve", "a curve needs scale, in MPa per unit, or a unit of stress");
    }
    const auto read = [&](const char* key, double& value) {
        if (table.has(key)) value = table.positive(key);
    };
    read("scf", model.scf);
    read("thickness_mm", model.thickness_mm);
    read("safety_factor", model.safety_factor);
    read("design_fatigue_factor", model.design_fatigue_factor);
    read("ultimate_mpa", model.ultimate_mpa);
    if (table.has("cutoff_mpa")) model.curve.cutoff_mpa = table.not_negative("cutoff_mpa");
    if (validate(model) != Status::ok) table.refuse("curve", "its numbers are out of range");
}

void refuse_any(const TomlTable& table, const std::vector<std::string>& keys, const char* cause) {
    for (const std::string& key : keys) {
        if (table.has(key)) table.refuse(key, cause);
    }
}

}  // namespace

void read_life(const TomlTable& table, LifeUncertainty& life) {
    const std::pair<std::string, float*> fields[] = {
        {"log_a_sd", &life.log_a_sd},
        {"curve_sds_below_mean", &life.curve_sds_below_mean},
        {"critical_damage_mean", &life.critical_damage_mean},
        {"critical_damage_cov", &life.critical_damage_cov},
        {"stress_cov", &life.stress_cov},
        {"target_beta", &life.target_beta}};
    std::vector<std::string> keys;
    for (const auto& field : fields) keys.push_back(field.first);
    table.allow_only(keys);
    for (const auto& [key, value] : fields) {
        if (!table.has(key)) continue;
        *value = table.not_negative(key) > 0 ? float_at(table, key) : 0.0F;
    }
    if (validate(life) != Status::ok) {
        table.refuse(
            "", "critical_damage_mean must be positive, and log_a_sd or critical_damage_cov too");
    }
}

void read_fatigue(const TomlTable& table, MonitorPlan::Channel& channel) {
    bundle::Channel& record = channel.record;
    const bool window_damage = record.origin == bundle::Channel::window_damage;
    if (table.has("m")) read_slopes(table, record);
    if (!table.has("curve")) {
        refuse_any(table,
                   {"scale", "scf", "thickness_mm", "safety_factor", "design_fatigue_factor",
                    "ultimate_mpa", "cutoff_mpa"},
                   "it needs a curve");
        if (!window_damage) refuse_any(table, {"prior_damage", "life"}, "it needs a curve");
    }
    if (table.has("life")) read_life(table.table("life"), record.life);
    if (table.has("prior_damage")) record.damage.prior_damage = table.not_negative("prior_damage");

    if (record.origin >= bundle::Channel::window_del) {
        refuse_any(table, {"curve", "residue", "hysteresis", "limit"},
                   "it does not apply to a model that runs once a window");
        if (record.slope_count != 1) {
            table.refuse("yields", "it needs one m: the slope behind the model's DEL or damage");
        }
        record.has_damage = window_damage ? 1 : 0;
        return;
    }
    if (table.has("curve")) {
        record.has_damage = 1;
        read_damage(table, channel.unit, record.damage);
    }
    if (table.has("residue")) {
        record.residue =
            table.whole("residue", RainflowStack::least_capacity, bundle::most_residue);
    } else if (table.has("m") || table.has("curve")) {
        record.residue = default_residue;
    }
}

}  // namespace sparcap::tool
