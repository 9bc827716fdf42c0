#pragma once
#include <cstddef>
#include <cstdint>
#include <vector>

namespace sparcap::tool {

/// Values that belong to something else, with any strides.
template <typename Real>
struct MatrixView {
    const Real* data;
    std::size_t rows, columns;
    std::size_t row_step, column_step;

    Real operator()(std::size_t row, std::size_t column) const {
        return data[row * row_step + column * column_step];
    }
    MatrixView transposed() const { return {data, columns, rows, column_step, row_step}; }
    MatrixView some_columns(std::size_t first, std::size_t count) const {
        return {data + first * column_step, rows, count, row_step, column_step};
    }
};

/// Stored by columns. A column of data is one observation.
template <typename Real>
struct BasicMatrix {
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::vector<Real> values;

    BasicMatrix() = default;
    BasicMatrix(std::size_t row_count, std::size_t column_count) { zero(row_count, column_count); }

    void zero(std::size_t row_count, std::size_t column_count) {
        rows = row_count;
        columns = column_count;
        values.clear();
        values.resize(rows * columns);  // This becomes a memset, and assign() a slower loop.
    }
    Real* column(std::size_t index) { return values.data() + index * rows; }
    const Real* column(std::size_t index) const { return values.data() + index * rows; }
    Real& operator()(std::size_t row, std::size_t index) { return values[row + index * rows]; }
    Real operator()(std::size_t row, std::size_t index) const { return values[row + index * rows]; }
    MatrixView<Real> view() const { return {values.data(), rows, columns, 1, rows}; }
    MatrixView<Real> transposed() const { return view().transposed(); }
};

using Matrix = BasicMatrix<double>;

/// What a product may skip.
enum class Structure : std::uint8_t {
    full,
    lower_left,  ///< The left factor is lower triangular.
    symmetric,   ///< So is the result, and only its lower triangle is wanted.
};

/// result += left * right, for float and double. Training spends most of its time here, and Eigen
/// cannot choose AVX2 at run time. The order of the sums is the same on every processor.
template <typename Real>
void add_product(BasicMatrix<Real>& result, MatrixView<Real> left, MatrixView<Real> right,
                 Structure structure = Structure::full);

/// The whole product: a symmetric one is mirrored.
Matrix product(MatrixView<double> left, MatrixView<double> right,
               Structure structure = Structure::full);

}  // namespace sparcap::tool
