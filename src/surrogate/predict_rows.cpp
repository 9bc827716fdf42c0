#include "../math/lanes.hpp"
#include "row.hpp"

#if SPARCAP_HAS_LANES
#define SPARCAP_EVALUATOR SPARCAP_VECTOR
#include "evaluate.hpp"
#endif

namespace sparcap {
namespace {

#if SPARCAP_HAS_LANES
namespace lanes = detail::lanes;

/// Standardises a row in each lane. Returns false unless they are all inside the domain.
SPARCAP_VECTOR SPARCAP_INLINE bool take_ordinary_rows(const Model& model, const float* inputs,
                                                      lanes::Floats* features) noexcept {
    const std::size_t count = model.input_count();
    detail::Words scaling = detail::ModelAccess{model}.inputs();
    lanes::Ints inside = ~lanes::Ints{};
    for (std::size_t i = 0; i < count; ++i, scaling += detail::model_format::input_words) {
        lanes::Floats input{};
        SPARCAP_UNROLL
        for (std::size_t lane = 0; lane < lanes::width; ++lane) {
            input[lane] = inputs[lane * count + i];
        }
        features[i] = (input - scaling[0]) * scaling[1];
        inside &= (input >= scaling[2]) & (input <= scaling[3]);
    }
    return lanes::mask_of(inside) == lanes::all;
}

/// Gives the means of a row in each lane. Returns false unless they are all finite.
SPARCAP_VECTOR SPARCAP_INLINE bool give_finite_means(const Model& model, const lanes::Floats* sums,
                                                     float* means) noexcept {
    const std::size_t count = model.output_count();
    detail::Words scaling = detail::ModelAccess{model}.outputs();
    lanes::Ints finite = ~lanes::Ints{};
    for (std::size_t i = 0; i < count; ++i, scaling += detail::model_format::output_words) {
        const lanes::Floats mean = scaling[0] + scaling[1] * sums[i];
        finite &= (mean > -detail::infinity) & (mean < detail::infinity);
        SPARCAP_UNROLL
        for (std::size_t lane = 0; lane < lanes::width; ++lane) {
            means[lane * count + i] = mean[lane];
        }
    }
    return lanes::mask_of(finite) == lanes::all;
}

/// Predicts as many rows as a vector has lanes. The workspace holds a vector for each word of
/// the scalar one, and then the features of one row.
SPARCAP_VECTOR void predict_lanes(const Model& model, const float* inputs, float* means, float* sds,
                                  Model::Flags* flags, void* state, void* workspace) noexcept {
    const detail::ModelAccess access{model};
    const std::size_t features = access.features();
    const std::size_t outputs = model.output_count();
    const std::size_t padding =
        -reinterpret_cast<std::uintptr_t>(workspace) % sizeof(lanes::Floats);
    float* const words = static_cast<float*>(workspace) + padding / 4;
    float* const row = words + std::size_t{model.workspace_bytes()} / 4 * lanes::width;
    auto* const work = reinterpret_cast<lanes::Floats*>(words);

    if (access.history_rows() == 0 && take_ordinary_rows(model, inputs, work)) {
        std::memset(flags, 0, lanes::width * sizeof *flags);
    } else {
        for (std::size_t lane = 0; lane < lanes::width; ++lane, inputs += model.input_count()) {
            flags[lane] = detail::take_inputs(model, inputs, row, state);
            const bool valid = (flags[lane] & Model::invalid_input) == 0;
            for (std::size_t i = 0; i < features; ++i) {
                words[i * lanes::width + lane] = valid ? row[i] : 0.0F;
            }
        }
    }
    Model::Flags any_flags = 0;
    for (std::size_t lane = 0; lane < lanes::width; ++lane) any_flags |= flags[lane];
    for (std::size_t i = 0; i < outputs; ++i) {
        work[features + i] = work[features + outputs + i] = lanes::Floats{};
    }
    detail::Evaluator<lanes::Floats, lanes::Words>::run(model, work, sds != nullptr);
    const bool means_suffice = sds == nullptr && (any_flags & Model::invalid_input) == 0;
    if (means_suffice && give_finite_means(model, work + features, means)) return;
    for (std::size_t lane = 0; lane < lanes::width; ++lane) {
        flags[lane] = detail::give_outputs(model, words + features * lanes::width + lane,
                                           lanes::width, flags[lane], means + lane * outputs,
                                           sds == nullptr ? nullptr : sds + lane * outputs);
    }
}
#endif

}  // namespace

void Model::predict_rows(const float* inputs, std::size_t rows, float* means, float* sds,
                         Flags* flags, void* state, void* batch_workspace) const noexcept {
    const auto sds_of = [&](std::size_t row) {
        return sds == nullptr ? nullptr : sds + row * outputs_;
    };
    std::size_t row = 0;
#if SPARCAP_HAS_LANES
    if (bytes_ != nullptr && lanes::available()) {
        for (Flags unwanted[lanes::width]; rows - row >= lanes::width; row += lanes::width) {
            predict_lanes(*this, inputs + row * inputs_, means + row * outputs_, sds_of(row),
                          flags == nullptr ? unwanted : flags + row, state, batch_workspace);
        }
    }
#endif
    for (; row < rows; ++row) {
        const Flags result = predict(inputs + row * inputs_, means + row * outputs_, sds_of(row),
                                     state, batch_workspace);
        if (flags != nullptr) flags[row] = result;
    }
}

}  // namespace sparcap
