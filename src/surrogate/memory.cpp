// The lags and low-pass filters of a model with memory.
#include "row.hpp"

namespace sparcap {
namespace detail {

void remember(const Model& model, float* features, void* state) noexcept {
    const ModelAccess access{model};
    const Memory memory = access.memory();
    const std::uint32_t inputs = model.input_count();
    const std::uint32_t rows = access.history_rows();
    auto* const counters = static_cast<std::uint32_t*>(state);
    float* filtered = static_cast<float*>(state) + 2;
    float* const history = filtered + memory.filters() * inputs;

    // A restored state is not trusted to index memory.
    const std::uint32_t last = counters[0] < rows ? counters[0] : 0;
    const std::uint32_t seen = counters[1];
    for (std::uint32_t i = 0; i < inputs; ++i) {
        if (!SPARCAP_RARELY(is_nan(features[i]))) continue;
        if (seen == 0) return;
        features[i] = history[last * inputs + i];
    }
    const std::uint32_t now = last + 1 < rows ? last + 1 : 0;
    for (std::uint32_t i = 0; i < inputs; ++i) history[now * inputs + i] = features[i];
    counters[0] = now;
    counters[1] = seen < rows ? seen + 1 : rows;

    float* feature = features + inputs;
    for (std::uint32_t nth = 0; nth < memory.lags(); ++nth, feature += inputs) {
        const std::uint32_t lag = memory.lag(nth) < seen ? memory.lag(nth) : seen;
        const float* const past = history + (now >= lag ? now - lag : now + rows - lag) * inputs;
        for (std::uint32_t i = 0; i < inputs; ++i) feature[i] = past[i];
    }
    for (std::uint32_t nth = 0; nth < memory.filters(); ++nth) {
        const float gain = seen == 0 ? 1.0F : memory.filter_gain(nth);
        for (std::uint32_t i = 0; i < inputs; ++i, ++filtered, ++feature) {
            *filtered += gain * (features[i] - *filtered);
            *feature = *filtered;
        }
    }
}

}  // namespace detail

std::uint32_t Model::state_bytes() const noexcept {
    if (history_rows_ == 0) return 0;
    const std::uint32_t filters = detail::ModelAccess{*this}.memory().filters();
    return 4 * detail::model_format::state_words(inputs_, filters, history_rows_);
}

void Model::reset(void* state) const noexcept {
    if (history_rows_ > 0) std::memset(state, 0, state_bytes());
}

}  // namespace sparcap
