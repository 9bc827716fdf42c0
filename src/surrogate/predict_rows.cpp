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

/// Predicts as many rows as a vector has lanes. The workspace holds a vector for each word of
/// the scalar one, and then the features of one row.
SPARCAP_VECTOR void predict_lanes(const Model& model, const float* inputs, float* means, float* sds,
                                  Model::Flags* flags, void* state, void* workspace) noexcept {
    const std::uint32_t features = detail::ModelAccess{model}.features();
    const std::uint32_t outputs = model.output_count();
    const std::size_t padding =
        -reinterpret_cast<std::uintptr_t>(workspace) % sizeof(lanes::Floats);
    float* const words = static_cast<float*>(workspace) + padding / 4;
    float* const row = words + model.workspace_bytes() / 4 * lanes::width;
    auto* const work = reinterpret_cast<lanes::Floats*>(words);

    for (std::uint32_t lane = 0; lane < lanes::width; ++lane, inputs += model.input_count()) {
        flags[lane] = detail::take_inputs(model, inputs, row, state);
        const bool valid = (flags[lane] & Model::invalid_input) == 0;
        for (std::uint32_t i = 0; i < features; ++i) {
            words[std::size_t{i} * lanes::width + lane] = valid ? row[i] : 0.0F;
        }
    }
    for (std::uint32_t i = 0; i < 2 * outputs; ++i) work[features + i] = lanes::Floats{};
    detail::Evaluator<lanes::Floats, lanes::Words>::run(model, work, sds != nullptr);
    for (std::uint32_t lane = 0; lane < lanes::width; ++lane) {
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
