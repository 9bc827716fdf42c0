#include "train/cost.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/names.hpp"

namespace sparcap::tool {
namespace {

struct Target {
    const char* name;
    Cost budget;
};

constexpr std::uint64_t kib = 1024;
constexpr Cost linux_controller{4096 * kib, 1024 * kib, 1'000'000};
constexpr Target targets[] = {
    {"cortex-m4f", {64 * kib, 8 * kib, 20'000}},
    {"cortex-m7", {256 * kib, 32 * kib, 100'000}},
    {"armhf", linux_controller},
    {"aarch64", linux_controller},
    {"i686", linux_controller},
    {"powerpc", linux_controller},
    {"host", {kib * 256 * kib, kib * 16 * kib, 1'000'000'000}},
};

// The counts below are those of the library's loops as GCC 12 compiles them for the Cortex-M4F.
// tests/targets/models compares them with an emulated run.

std::uint64_t dot_instructions(std::uint64_t count) { return 22 + count / 8 * 37 + count % 8 * 6; }

std::uint64_t mean_instructions(const PartShape& shape, std::uint64_t features) {
    const std::uint64_t size = shape.size;
    const std::uint64_t groups = size / model_format::group;
    if (model_format::is_kernel(shape.kind)) {
        const std::uint64_t per_group = shape.kind == PartKind::squared_exponential ? 201 : 449;
        return 58 + 7 * features + groups * (29 * features + per_group) +
               shape.outputs * (12 + dot_instructions(size));
    }
    if (shape.kind == PartKind::network) {
        if (shape.depth == 0) return 40 + dot_instructions(features);
        const std::uint64_t inputs = features + (shape.depth - 1) * size;
        return 40 + groups * 22 * inputs + shape.depth * (20 + groups * 134) +
               dot_instructions(size);
    }
    if (shape.kind == PartKind::polynomial) return 38 + 14 * size;
    return 43 + size * (11 + 14 * shape.depth);
}

std::uint64_t variance_instructions(const PartShape& shape) {
    if (!model_format::is_kernel(shape.kind) || shape.depth == 0) return 0;
    std::uint64_t substitution = 20;
    for (std::uint64_t row = 0; row < shape.size; ++row) substitution += 13 + dot_instructions(row);
    return 37 + 53 * shape.outputs + shape.depth * substitution;
}

}  // namespace

Cost& Cost::operator+=(const Cost& part) {
    flash_bytes += part.flash_bytes;
    ram_bytes = std::max(ram_bytes, part.ram_bytes);
    instructions += part.instructions;
    instructions_with_sd += part.instructions_with_sd;
    return *this;
}

bool Cost::within(const Cost& budget) const {
    return flash_bytes <= budget.flash_bytes && ram_bytes <= budget.ram_bytes &&
           instructions <= budget.instructions;
}

Cost part_cost(const PartShape& shape, std::size_t features) {
    const auto count = static_cast<std::uint32_t>(features);
    const std::uint64_t words =
        model_format::part_header_words + model_format::body_words(shape, count);
    const std::uint64_t mean = mean_instructions(shape, features);
    return {4 * words, std::uint64_t{4} * model_format::scratch_words(shape, count), mean,
            mean + variance_instructions(shape)};
}

Cost frame_instructions(std::size_t inputs, std::size_t outputs, const MemoryLayout& memory) {
    std::uint64_t mean = 143 + 20 * inputs + 25 * outputs;
    if (memory.taps() > 0) {
        mean += 54 + 14 * inputs + memory.lags.size() * (19 + 5 * inputs) +
                memory.filter_gains.size() * (14 + 10 * inputs);
    }
    return {0, 0, mean, mean + 20 * outputs};
}

std::vector<std::string> target_names() {
    std::vector<std::string> names;
    for (const Target& target : targets) names.emplace_back(target.name);
    return names;
}

Cost target_budget(const std::string& target) {
    const std::vector<std::size_t> matches = matches_of(target, target_names());
    if (matches.empty()) fail("unknown target '{}'{}", target, suggestion(target, target_names()));
    return targets[matches.front()].budget;
}

}  // namespace sparcap::tool
