#include "../math/strict.hpp"

#include "sparcap/signal/conditioning.hpp"

namespace sparcap {

float combine(const Term* terms, std::size_t count, const float* values) noexcept {
    float sum = 0.0F;
    for (std::size_t i = 0; i < count; ++i) sum += terms[i].weight * values[terms[i].source];
    return sum;
}

}  // namespace sparcap
