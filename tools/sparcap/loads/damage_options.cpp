#include "loads/damage_options.hpp"

#include <cmath>
#include <vector>

#include "io/error.hpp"
#include "io/names.hpp"
#include "loads/curve_names.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool::loads {
namespace {

SnCurve named_curve(const std::string& name) {
    SnCurve curve;
    if (dnv_curve(name.c_str(), curve) == Status::ok) return curve;
    fail("--curve: unknown S-N curve '{}'{}", name, curve_suggestion(name));
}

SnCurve own_curve(const DamageOptions& options) {
    if (!options.m || !options.log_a) fail("an S-N curve of your own needs --sn-m and --sn-log-a");
    SnCurve curve;
    curve.m = *options.m;
    curve.log_a = *options.log_a;
    if (!options.knee_cycles && !options.m2 && !options.log_a2) return curve;
    if (!options.knee_cycles || !options.m2) fail("a second slope needs --sn-knee and --sn-m2");
    curve.knee_cycles = *options.knee_cycles;
    curve.m2 = *options.m2;
    const double log_knee = std::log10(curve.knee_cycles);
    curve.log_a2 =
        options.log_a2.value_or(log_knee + curve.m2 * (curve.log_a - log_knee) / curve.m);
    return curve;
}

double scale_of(const Column& channel) {
    const double factor = unit_factor(channel.unit.c_str(), "MPa");
    if (factor > 0.0) return factor;
    fail("'{}' is not known to be a stress, so an S-N curve needs --scale: the MPa for {}",
         channel.name, channel.unit.empty() ? "one unit of it" : "1 " + channel.unit);
}

}  // namespace

std::optional<DamageModel> damage_model(const DamageOptions& options, const Column& channel) {
    const bool own =
        options.m || options.log_a || options.knee_cycles || options.m2 || options.log_a2;
    if (own && !options.curve.empty()) fail("give either --curve or your own --sn-m and the rest");
    if (!own && options.curve.empty()) {
        if (options.scale || options.scf || options.safety_factor || options.ultimate_mpa ||
            options.design_fatigue_factor || options.cutoff_mpa || options.thickness_mm ||
            options.thickness_exponent || options.reference_thickness_mm) {
            fail("the flags for stress and damage need --curve, or --sn-m and --sn-log-a");
        }
        return std::nullopt;
    }
    if (own && options.thickness_mm && !options.thickness_exponent) {
        fail("--thickness needs --thickness-exponent with an S-N curve of your own");
    }
    DamageModel model;
    SnCurve& curve = model.curve;
    curve = own ? own_curve(options) : named_curve(options.curve);
    curve.cutoff_mpa = options.cutoff_mpa.value_or(0.0);
    curve.thickness_exponent = options.thickness_exponent.value_or(curve.thickness_exponent);
    curve.reference_thickness_mm =
        options.reference_thickness_mm.value_or(curve.reference_thickness_mm);
    model.mpa_per_unit = options.scale ? *options.scale : scale_of(channel);
    model.scf = options.scf.value_or(1.0);
    model.thickness_mm = options.thickness_mm.value_or(0.0);
    model.safety_factor = options.safety_factor.value_or(1.0);
    model.design_fatigue_factor = options.design_fatigue_factor.value_or(1.0);
    model.ultimate_mpa = options.ultimate_mpa.value_or(0.0);
    return model;
}

std::string curve_text(const DamageOptions& options, const SnCurve& curve) {
    if (!options.curve.empty())
        return fmt::format("{} ({})", lower_case(options.curve), dnv_edition);
    std::string first = fmt::format("m = {:g}, log a = {:g}", curve.m, curve.log_a);
    if (curve.knee_cycles == 0.0) return first;
    return fmt::format("{}; beyond {:g} cycles m = {:g}, log a = {:g}", first, curve.knee_cycles,
                       curve.m2, curve.log_a2);
}

}  // namespace sparcap::tool::loads
