#include "row.hpp"

namespace sparcap {
namespace {}  // namespace

void Model::predict_rows(const float* inputs, std::size_t rows, float* means, float* sds,
                         Flags* flags, void* state, void* batch_workspace) const noexcept {
    const auto sds_of = [&](std::size_t row) {
        return sds == nullptr ? nullptr : sds + row * outputs_;
    };
    std::size_t row = 0;
    for (; row < rows; ++row) {
        const Flags result = predict(inputs + row * inputs_, means + row * outputs_, sds_of(row),
                                     state, batch_workspace);
        if (flags != nullptr) flags[row] = result;
    }
}

}  // namespace sparcap
