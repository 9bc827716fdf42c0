#pragma once
// What happens to one row before and after the evaluators.
#include "layout.hpp"

#include "sparcap/math/elementary.hpp"

namespace sparcap::detail {

/// Adds the standardised inputs at the start of `features` to the state, and appends the lagged
/// and filtered ones. An invalid input arrives as NaN.
void remember(const Model& model, float* features, void* state) noexcept;

/// Fills the features from a row, which may already be in their place.
SPARCAP_INLINE Model::Flags take_inputs(const Model& model, const float* inputs, float* features,
                                        void* state) noexcept {
    const ModelAccess access{model};
    Model::Flags flags = 0;
    Words scaling = access.inputs();
    const float* const end = inputs + model.input_count();
    for (float* feature = features; inputs != end; ++inputs, ++feature) {
        const float input = *inputs;
        *feature = (input - scaling[0]) * scaling[1];
        if (SPARCAP_RARELY(!(input >= scaling[2]) || !(input <= scaling[3]))) {
            const bool valid = magnitude(input) <= model_format::largest_input &&
                               magnitude(*feature) <= model_format::largest_input;
            flags |= valid ? Model::outside_domain : Model::invalid_input;
            if (!valid) *feature = not_a_number;
        }
        scaling += model_format::input_words;
    }
    if (access.history_rows() > 0) remember(model, features, state);
    return flags;
}

/// Turns the sums and variances, `stride` floats apart, into physical units. They may be in the
/// place of the results.
SPARCAP_INLINE Model::Flags give_outputs(const Model& model, const float* sums, std::size_t stride,
                                         Model::Flags flags, float* means, float* sds) noexcept {
    const std::uint32_t outputs = model.output_count();
    Words scaling = ModelAccess{model}.outputs();
    for (std::uint32_t i = 0; i < outputs; ++i, scaling += model_format::output_words) {
        means[i] = scaling[0] + scaling[1] * sums[i * stride];
        if (!is_finite(means[i])) flags |= Model::invalid_input;
        if (sds == nullptr) continue;
        const float sd = scaling[2] * math::sqrt(sums[(outputs + i) * stride]);
        sds[i] = scaling[2] > 0.0F && is_finite(sd) ? sd : not_a_number;
    }
    if (SPARCAP_RARELY(flags & Model::invalid_input)) {
        // One NaN for all, because processors differ in the bits of those that they compute.
        for (std::uint32_t i = 0; i < outputs; ++i) {
            means[i] = not_a_number;
            if (sds != nullptr) sds[i] = not_a_number;
        }
    }
    return flags;
}

}  // namespace sparcap::detail
