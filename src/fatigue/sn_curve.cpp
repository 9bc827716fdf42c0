#include "../math/bits.hpp"

#include "sparcap/fatigue/sn_curve.hpp"

#include <initializer_list>

namespace sparcap {

Status validate(const DamageModel& model) noexcept {
    const SnCurve& curve = model.curve;
    const auto is_segment = [](double m, double log_a) {
        return m >= double{least_slope} && m <= double{most_slope} && detail::is_finite(log_a);
    };
    bool valid = is_segment(curve.m, curve.log_a) &&
                 (curve.knee_cycles == 0.0 || is_segment(curve.m2, curve.log_a2));
    for (const double factor : {curve.reference_thickness_mm, model.mpa_per_unit, model.scf,
                                model.safety_factor, model.design_fatigue_factor}) {
        valid = valid && detail::is_positive(factor);
    }
    for (const double size : {curve.knee_cycles, curve.cutoff_mpa, curve.thickness_exponent,
                              model.thickness_mm, model.ultimate_mpa, model.prior_damage}) {
        valid = valid && (size == 0.0 || detail::is_positive(size));
    }
    return valid ? Status::ok : Status::bad_argument;
}

}  // namespace sparcap
