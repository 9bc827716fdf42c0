#include "study/matrix.hpp"

#include <array>
#include <cmath>

namespace sparcap::tool::study {

Vector Matrix::column(std::size_t index) const {
    Vector values(rows_);
    for (std::size_t i = 0; i < rows_; ++i) values[i] = (*this)[i][index];
    return values;
}

Matrix Matrix::with_columns(const std::vector<std::size_t>& kept) const {
    Matrix part(rows_, kept.size());
    for (std::size_t i = 0; i < rows_; ++i) {
        for (std::size_t j = 0; j < kept.size(); ++j) part[i][j] = (*this)[i][kept[j]];
    }
    return part;
}

void Matrix::add_row(const double* values) {
    values_.insert(values_.end(), values, values + columns_);
    ++rows_;
}

void Matrix::add_rows(const Matrix& other) {
    if (rows_ == 0) columns_ = other.columns_;
    values_.insert(values_.end(), other.values_.begin(), other.values_.end());
    rows_ += other.rows_;
}

Matrix single_row(const Vector& values) {
    Matrix matrix(0, values.size());
    matrix.add_row(values.data());
    return matrix;
}

Matrix identity(std::size_t size) {
    Matrix matrix(size, size);
    for (std::size_t i = 0; i < size; ++i) matrix[i][i] = 1.0;
    return matrix;
}

Matrix submatrix(const Matrix& square, const std::vector<std::size_t>& kept) {
    Matrix part(kept.size(), kept.size());
    for (std::size_t i = 0; i < kept.size(); ++i) {
        for (std::size_t j = 0; j < kept.size(); ++j) part[i][j] = square[kept[i]][kept[j]];
    }
    return part;
}

Matrix cholesky(const Matrix& correlation) {
    constexpr double least_pivot = 1e-12;
    const std::size_t size = correlation.rows();
    Matrix lower(size, size);
    for (std::size_t j = 0; j < size; ++j) {
        const double pivot = correlation[j][j] - dot(lower[j], lower[j], j);
        if (pivot < least_pivot) continue;
        lower[j][j] = std::sqrt(pivot);
        for (std::size_t i = j + 1; i < size; ++i) {
            lower[i][j] = (correlation[i][j] - dot(lower[i], lower[j], j)) / lower[j][j];
        }
    }
    return lower;
}

bool is_positive_definite(const Matrix& correlation) {
    const Matrix lower = cholesky(correlation);
    for (std::size_t i = 0; i < lower.rows(); ++i) {
        if (lower[i][i] == 0.0) return false;
    }
    return true;
}

double dot(const double* a, const double* b, std::size_t size) {
    std::array<double, 4> lanes{};  // Four sums, so that additions need not wait for each other.
    std::size_t i = 0;
    for (; i + 4 <= size; i += 4) {
        for (std::size_t k = 0; k < 4; ++k) lanes[k] += a[i + k] * b[i + k];
    }
    double sum = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    for (; i < size; ++i) sum += a[i] * b[i];
    return sum;
}

double norm(const Vector& a) { return std::sqrt(dot(a, a)); }

double distance(const Vector& a, const Vector& b) {
    double sum = 0.0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return std::sqrt(sum);
}

Vector scaled(Vector a, double factor) {
    for (double& value : a) value *= factor;
    return a;
}

}  // namespace sparcap::tool::study
