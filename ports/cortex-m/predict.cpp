// Usage: predict MODEL ROWS RESULTS. Runs a model on rows of float32, in the target's byte order.
// For each row it saves the means alone, then the means and sds together, and then the flags.
// It prints what the calls cost, for tests/targets/models.
#include <algorithm>

#include "harness.h"
#include "sparcap/surrogate/model.hpp"

namespace {

using sparcap::Model;

void require(sparcap::Status status, const char* subject) {
    if (status != sparcap::Status::ok) harness_fail(subject, sparcap::message(status));
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 4) harness_fail("usage", "predict MODEL ROWS RESULTS");
    std::size_t bytes = 0;
    const void* const file = harness_load(argv[1], &bytes);
    Model model;
    require(model.open(file, bytes), argv[1]);
    void* const workspace = harness_take(model.workspace_bytes());
    void* const state = harness_take(model.state_bytes());
    void* const state_with_sd = harness_take(model.state_bytes());
    require(model.self_test(state, workspace), argv[1]);
    model.reset(state_with_sd);

    const auto* row = static_cast<const float*>(harness_load(argv[2], &bytes));
    const std::size_t rows = bytes / sizeof(float) / model.input_count();
    const std::size_t outputs = model.output_count();
    const std::size_t result_bytes = rows * (3 * outputs + 1) * sizeof(float);
    auto* const results = static_cast<float*>(harness_take(result_bytes));
    std::uint32_t most = 0;
    std::uint32_t most_with_sd = 0;
    float* to = results;
    for (std::size_t i = 0; i < rows; ++i, row += model.input_count(), to += 3 * outputs + 1) {
        Model::Flags flags = 0;
        const auto count = [&](float* means, float* sds, void* memory) {
            return harness_count(
                [&] { flags = model.predict(row, means, sds, memory, workspace); });
        };
        most = std::max(most, count(to, nullptr, state));
        most_with_sd = std::max(most_with_sd, count(to + outputs, to + 2 * outputs, state_with_sd));
        to[3 * outputs] = static_cast<float>(flags);
    }
    harness_save(argv[3], results, result_bytes);
    harness_print("instructions", most);
    harness_print("instructions_with_sd", most_with_sd);
    harness_print("ram_bytes", model.state_bytes() + model.workspace_bytes());
    harness_print("stack_bytes", harness_stack_bytes());
    harness_print("code_bytes", harness_library_bytes());
    return 0;
}
