#include "row.hpp"

#define SPARCAP_EVALUATOR
#include "evaluate.hpp"

namespace sparcap {

Model::Flags Model::predict(const float* inputs, float* means, float* sds, void* state,
                            void* workspace) const noexcept {
    if (bytes_ == nullptr) return invalid_input;
    auto* const work = static_cast<float*>(workspace);
    const Flags flags = detail::take_inputs(*this, inputs, work, state);
    float* const sums = work + features_;
    for (std::uint32_t i = 0; i < outputs_; ++i) sums[i] = sums[outputs_ + i] = 0.0F;
    if ((flags & invalid_input) == 0) {
        detail::Evaluator<float, std::uint32_t>::run(*this, work, sds != nullptr);
    }
    return detail::give_outputs(*this, sums, 1, flags, means, sds);
}

Status Model::self_test(void* state, void* workspace) const noexcept {
    if (bytes_ == nullptr || workspace == nullptr) return Status::bad_argument;
    auto* const inputs = static_cast<float*>(workspace);
    float* const results = inputs + features_;
    const detail::Words probes(bytes_ + probes_);
    detail::Words probe = probes + 1;
    std::uint32_t differences = 0;
    reset(state);
    for (std::uint32_t left = probes.whole(0); left > 0; --left) {
        for (std::uint32_t i = 0; i < inputs_; ++i, probe += 1) inputs[i] = probe[0];
        predict(inputs, results, results + outputs_, state, workspace);
        for (std::uint32_t i = 0; i < 2 * outputs_; ++i, probe += 1) {
            differences |= detail::bits_of(results[i]) ^ probe.whole(0);
        }
    }
    reset(state);
    return differences == 0 ? Status::ok : Status::self_test_failed;
}

}  // namespace sparcap
