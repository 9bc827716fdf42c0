#include "train/matrix.hpp"

#include <algorithm>
#include <cstring>

#include "train/wide_vectors.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t panel_depth = 256;
constexpr std::size_t tile_columns = 4;

template <typename Real>
constexpr std::size_t panel_rows = 64 / sizeof(Real);

/// Adds a packed panel times a few columns of `right`, keeping the sums in registers.
template <std::size_t Columns, typename Real>
__attribute__((always_inline)) inline void add_tile(const Real* panel, MatrixView<Real> right,
                                                    Real* result, std::size_t rows,
                                                    std::size_t result_step) {
    // NOLINTNEXTLINE(modernize-use-using): GCC ignores the attribute in a dependent alias.
    typedef Real Vector __attribute__((vector_size(32)));
    constexpr std::size_t half = panel_rows<Real> / 2;
    Vector upper[Columns] = {};
    Vector lower[Columns] = {};
    for (std::size_t p = 0; p < right.rows; ++p, panel += 2 * half) {
        Vector top;
        Vector bottom;
        std::memcpy(&top, panel, sizeof top);
        std::memcpy(&bottom, panel + half, sizeof bottom);
#pragma GCC unroll 4
        for (std::size_t j = 0; j < Columns; ++j) {
            upper[j] += top * right(p, j);
            lower[j] += bottom * right(p, j);
        }
    }
    const auto add_to = [](Real* to, const Vector& sums, std::size_t count) {
        Vector values = sums;
        if (count < half) {
            for (std::size_t i = 0; i < count; ++i) to[i] += values[i];
            return;
        }
        std::memcpy(&values, to, sizeof values);
        values += sums;
        std::memcpy(to, &values, sizeof values);
    };
#pragma GCC unroll 4
    for (std::size_t j = 0; j < Columns; ++j, result += result_step) {
        add_to(result, upper[j], rows);
        if (rows > half) add_to(result + half, lower[j], rows - half);
    }
}

template <typename Real>
void pack(MatrixView<Real> block, Real* panel) {
    constexpr std::size_t height = panel_rows<Real>;
    for (std::size_t p = 0; p < block.columns; ++p, panel += height) {
        if (block.row_step == 1 && block.rows == height) {
            std::memcpy(panel, block.data + p * block.column_step, height * sizeof(Real));
        } else {
            for (std::size_t i = 0; i < height; ++i) panel[i] = i < block.rows ? block(i, p) : 0;
        }
    }
}

}  // namespace

template <typename Real>
void add_product(BasicMatrix<Real>& result, MatrixView<Real> left, MatrixView<Real> right,
                 Structure structure) {
    alignas(64) Real panel[panel_rows<Real> * panel_depth];
    for (std::size_t first = 0; first < left.columns; first += panel_depth) {
        for (std::size_t top = 0; top < left.rows; top += panel_rows<Real>) {
            const std::size_t rows = std::min(panel_rows<Real>, left.rows - top);
            const std::size_t end = structure == Structure::lower_left ? top + rows : left.columns;
            if (end <= first) continue;
            const std::size_t depth = std::min(panel_depth, end - first);
            pack<Real>({left.data + top * left.row_step + first * left.column_step, rows, depth,
                        left.row_step, left.column_step},
                       panel);
            const MatrixView<Real> slice{
                right.data + first * right.row_step, depth,
                structure == Structure::symmetric ? top + rows : right.columns, right.row_step,
                right.column_step};
            with_wide_vectors([&] {
                std::size_t j = 0;
                for (; j + tile_columns <= slice.columns; j += tile_columns) {
                    add_tile<tile_columns>(panel, slice.some_columns(j, tile_columns),
                                           &result(top, j), rows, result.rows);
                }
                for (; j < slice.columns; ++j) {
                    add_tile<1>(panel, slice.some_columns(j, 1), &result(top, j), rows, 0);
                }
            });
        }
    }
}

template void add_product(BasicMatrix<float>&, MatrixView<float>, MatrixView<float>, Structure);
template void add_product(Matrix&, MatrixView<double>, MatrixView<double>, Structure);

Matrix product(MatrixView<double> left, MatrixView<double> right, Structure structure) {
    Matrix result(left.rows, right.columns);
    add_product(result, left, right, structure);
    if (structure == Structure::symmetric) {
        for (std::size_t j = 0; j < result.columns; ++j) {
            for (std::size_t i = 0; i < j; ++i) result(i, j) = result(j, i);
        }
    }
    return result;
}

}  // namespace sparcap::tool
