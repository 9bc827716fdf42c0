// The C API of a model without a Monitor.
#include "monitor.hpp"
#include "sparcap/surrogate/model.hpp"

struct sparcap_model {
    sparcap::Model model;
    void* state = nullptr;
    void* workspace = nullptr;
};

namespace sparcap::detail {
template <>
inline constexpr std::size_t footprint<sparcap_model> = 64;
}

using namespace sparcap;
using namespace sparcap::detail;

namespace {

std::size_t memory_for(const Model& model) noexcept {
    return footprint<sparcap_model> + aligned(model.state_bytes()) +
           aligned(model.workspace_bytes());
}

}  // namespace

sparcap_status sparcap_model_size(const void* file, size_t file_bytes, size_t* memory_bytes) {
    if (memory_bytes == nullptr) return SPARCAP_BAD_ARGUMENT;
    Model model;
    const Status status = model.open(file, file_bytes);
    *memory_bytes = status == Status::ok ? memory_for(model) : 0;
    return to_c(status);
}

sparcap_status sparcap_model_init(const void* file, size_t file_bytes, void* memory,
                                  size_t memory_bytes, sparcap_model** model) {
    if (model == nullptr) return SPARCAP_BAD_ARGUMENT;
    *model = nullptr;
    Model opened;
    Status status = opened.open(file, file_bytes);
    if (status == Status::ok) status = check_buffer(memory, memory_bytes, memory_for(opened));
    if (status != Status::ok) return to_c(status);

    Arena arena(memory);
    auto* const made = arena.take<sparcap_model>();
    *made = {opened, arena.take_bytes(opened.state_bytes()),
             arena.take_bytes(opened.workspace_bytes())};
    status = opened.self_test(made->state, made->workspace);
    if (status == Status::ok) *model = made;
    return to_c(status);
}

uint32_t sparcap_model_predict(sparcap_model* model, const float* inputs, float* means,
                               float* sds) {
    static_assert(SPARCAP_INVALID_INPUT == Model::invalid_input &&
                  SPARCAP_OUTSIDE_DOMAIN == Model::outside_domain);
    if (model == nullptr || inputs == nullptr || means == nullptr) return SPARCAP_INVALID_INPUT;
    return model->model.predict(inputs, means, sds, model->state, model->workspace);
}

void sparcap_model_reset(sparcap_model* model) {
    if (model != nullptr) model->model.reset(model->state);
}
