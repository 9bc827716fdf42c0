#include "study/life/component.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "loads/curve_names.hpp"
#include "sparcap/fatigue/sn_curve.hpp"
#include "sparcap/reliability/life.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t most_components = 1000;
constexpr std::size_t most_modes = 50;
constexpr Quantities::Range slopes{least_slope, most_slope};
constexpr Quantities::Range intercepts{-100.0, 200.0};
const double ln10 = std::log(10.0);

/// A named curve is a design curve, and failure follows the mean curve that lies above it.
void read_named_curve(const TomlTable& table, Quantities& quantities, FatigueMode& mode) {
    mode.curve_name = table.text("curve");
    SnCurve curve;
    if (dnv_curve(mode.curve_name.c_str(), curve) != Status::ok) {
        table.refuse("curve", fmt::format("unknown curve '{}'{}", mode.curve_name,
                                          curve_suggestion(mode.curve_name)));
    }
    const LifeUncertainty usual;
    const double lift = usual.curve_sds_below_mean * usual.log_a_sd;
    mode.scatter = ln10 * usual.log_a_sd;
    mode.m = quantities.fixed(curve.m);
    mode.log_a = quantities.fixed(curve.log_a + lift);
    mode.has_knee = curve.knee_cycles > 0.0;
    mode.knee_cycles = quantities.fixed(curve.knee_cycles * std::pow(10.0, lift));
    mode.m2 = quantities.fixed(mode.has_knee ? curve.m2 : curve.m);
    mode.log_a2 = quantities.fixed(curve.log_a2 + lift);
    mode.thickness_exponent = quantities.fixed(curve.thickness_exponent);
    mode.reference_thickness = quantities.fixed(curve.reference_thickness_mm);
}

void read_own_curve(const TomlTable& curve, Quantities& quantities, FatigueMode& mode) {
    curve.allow_only({"m", "log_a", "knee_cycles", "m2", "log_a2", "thickness_exponent",
                      "reference_thickness_mm"});
    mode.m = mode.m2 = quantities.read(curve, "m", slopes);
    mode.log_a = quantities.read(curve, "log_a", intercepts);
    mode.has_knee = curve.has("knee_cycles") || curve.has("m2") || curve.has("log_a2");
    if (mode.has_knee) {
        mode.knee_cycles = quantities.read(curve, "knee_cycles");
        mode.m2 = quantities.read(curve, "m2", slopes);
    }
    if (curve.has("log_a2")) {
        const Quantities::Id log_a2 = quantities.read(curve, "log_a2", intercepts);
        quantities.tie(log_a2, mode.log_a);
        mode.log_a2 = log_a2;
        mode.log_a2_follows = !quantities.varies(log_a2);
    }
    if (mode.log_a2_follows) mode.scatter = ln10 * quantities.take_out(mode.log_a, Family::normal);
    mode.thickness_exponent =
        quantities.read(curve, "thickness_exponent", Quantities::not_negative, 0.0);
    mode.reference_thickness = quantities.read(
        curve, "reference_thickness_mm", Quantities::positive, SnCurve{}.reference_thickness_mm);
}

/// Moves into `scatter` every lognormal quantity that life is a power of. They need no sampling.
void take_out_powers(Quantities& quantities, FatigueMode& mode) {
    const auto take_out = [&](Quantities::Id id, double power) {
        mode.scatter = std::hypot(mode.scatter, power * quantities.take_out(id, Family::lognormal));
    };
    take_out(mode.critical_damage, 1.0);
    take_out(mode.cycles_per_year, 1.0);
    if (mode.has_knee || quantities.varies(mode.m) || quantities.median(mode.cutoff) > 0.0) return;
    for (const Quantities::Id id : {mode.scf, mode.stress_factor, mode.ranges.scale}) {
        take_out(id, quantities.median(mode.m));
    }
}

void check_sample(const TomlTable& table, const Quantities& quantities, FatigueMode& mode,
                  std::vector<std::string>& warnings) {
    RangeSample& sample = *mode.ranges.sample;
    const Vector medians = quantities.medians();
    if (mode.ranges.form == Ranges::Form::sample) {
        if ((quantities.varies(mode.m) || quantities.varies(mode.m2)) && sample.size() > 1000) {
            table.refuse("stress_range", "with an uncertain slope, over 1000 ranges need a fit");
        }
        sample.prepare(medians[mode.m]);
        sample.prepare(medians[mode.m2]);
        return;
    }
    // A fit follows the bulk of the ranges, and the damage comes from their tail.
    FatigueMode unfitted = mode;
    unfitted.ranges.form = Ranges::Form::sample;
    const double ratio =
        mode.damage_per_year(medians.data()) / unfitted.damage_per_year(medians.data());
    if (ratio < 0.8 || ratio > 1.25) {
        warnings.push_back(fmt::format(
            "{}: the {} fit does {:.3g} times the damage of the ranges themselves; choose another "
            "with 'fit', or fit = \"none\"",
            table.place("stress_range"), mode.ranges.fits.front().family, ratio));
    }
    mode.ranges.sample.reset();
}

FatigueMode read_mode(const TomlTable& table, Quantities& quantities, RangeReader& ranges,
                      std::vector<std::string>& warnings) {
    table.allow_only({"cycles_per_year", "stress_range", "curve", "critical_damage", "scf",
                      "stress_factor", "thickness_mm", "cutoff_mpa"});
    const Quantities::Id first = quantities.size();
    FatigueMode mode;
    mode.cycles_per_year = quantities.read(table, "cycles_per_year", Quantities::not_negative);
    mode.ranges = ranges.read(table, quantities);
    if (table.is_text("curve")) {
        read_named_curve(table, quantities, mode);
    } else {
        read_own_curve(table.table("curve"), quantities, mode);
    }
    mode.median_log_a = quantities.median(mode.log_a);
    mode.cutoff = quantities.read(table, "cutoff_mpa", Quantities::not_negative, 0.0);
    mode.critical_damage = quantities.read(table, "critical_damage", Quantities::positive, 1.0);
    mode.scf = quantities.read(table, "scf", Quantities::positive, 1.0);
    mode.stress_factor = quantities.read(table, "stress_factor", Quantities::positive, 1.0);
    mode.thickness = quantities.read(table, "thickness_mm", Quantities::positive, 0.0);
    take_out_powers(quantities, mode);
    for (auto id = first; id < quantities.size(); ++id) mode.varies |= quantities.varies(id);
    if (mode.ranges.sample) check_sample(table, quantities, mode, warnings);
    if (!std::isfinite(mode.damage_per_year(quantities.medians().data()))) {
        table.refuse("", "its damage is too large to compute; stress ranges are in MPa");
    }
    return mode;
}

std::vector<std::string> keys_of(const TomlTable& table, std::size_t most, const char* what) {
    std::vector<std::string> keys = table.keys();
    if (keys.empty() || keys.size() > most) {
        table.refuse("", fmt::format("must have from 1 to {} {}, not {}", most, what, keys.size()));
    }
    return keys;
}

}  // namespace

double FatigueMode::damage_per_year(const double* values) const {
    const double thicker = std::max(values[thickness] / values[reference_thickness], 1.0);
    const double factor = values[ranges.scale] * values[scf] * values[stress_factor] *
                          std::pow(thicker, values[thickness_exponent]);
    if (factor == 0.0) return 0.0;
    const auto between = [&](double slope, double intercept, double low, double high) {
        return std::exp(std::log(ranges.moment(
                            values, slope, std::max(low, values[cutoff]) / factor, high / factor)) +
                        slope * std::log(factor) - ln10 * intercept);
    };
    if (!has_knee) return values[cycles_per_year] * between(values[m], values[log_a], 0, infinity);

    const double log_cycles = std::log10(values[knee_cycles]);
    const double log_knee = (median_log_a - log_cycles) / values[m];
    const double second = (log_a2 ? values[*log_a2] : log_cycles + values[m2] * log_knee) +
                          (log_a2_follows ? values[log_a] - median_log_a : 0.0);
    const double knee = std::pow(10.0, log_knee);
    return values[cycles_per_year] * (between(values[m], values[log_a], knee, infinity) +
                                      between(values[m2], second, 0, knee));
}

double FatigueMode::log_life(const double* values) const {
    return std::log(values[critical_damage]) - std::log(damage_per_year(values));
}

FatigueComponents read_components(const TomlTable& study, const Variables& variables,
                                  std::uint64_t seed) {
    FatigueComponents components;
    RangeReader ranges(study, variables, seed, components.warnings, components.files);
    const TomlTable all = study.table("components");
    for (const std::string& name : keys_of(all, most_components, "components")) {
        const TomlTable table = all.table(name);
        table.allow_only({"modes"});
        FatigueComponent component{name, table.place(), Quantities(variables), {}};
        const TomlTable modes = table.table("modes");
        for (const std::string& key : keys_of(modes, most_modes, "modes")) {
            component.modes.push_back(
                read_mode(modes.table(key), component.quantities, ranges, components.warnings));
            component.modes.back().name = key;
        }
        components.list.push_back(std::move(component));
    }
    return components;
}

}  // namespace sparcap::tool::study
