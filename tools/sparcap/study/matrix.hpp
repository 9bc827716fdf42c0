#pragma once
#include <cstddef>
#include <vector>

namespace sparcap::tool::study {

using Vector = std::vector<double>;

/// Numbers stored row by row. A set of points has one in each row.
class Matrix {
public:
    Matrix() = default;
    Matrix(std::size_t rows, std::size_t columns)
        : rows_(rows), columns_(columns), values_(rows * columns) {}

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return columns_; }
    bool empty() const { return rows_ == 0; }

    double* operator[](std::size_t row) { return values_.data() + row * columns_; }
    const double* operator[](std::size_t row) const { return values_.data() + row * columns_; }
    Vector row(std::size_t index) const { return {(*this)[index], (*this)[index] + columns_}; }
    Vector column(std::size_t index) const;
    Matrix with_columns(const std::vector<std::size_t>& kept) const;

    /// Copies columns() numbers, which must not be this matrix's own.
    void add_row(const double* values);
    void add_rows(const Matrix& other);

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    Vector values_;
};

Matrix single_row(const Vector& values);
Matrix identity(std::size_t size);
/// The rows and the columns `kept` of a square matrix.
Matrix submatrix(const Matrix& square, const std::vector<std::size_t>& kept);

/// The lower factor L of L L' = `correlation`. A variable that the earlier ones determine gets a
/// column of zeros, so that modes which always move together can still be sampled.
Matrix cholesky(const Matrix& correlation);
bool is_positive_definite(const Matrix& correlation);

double dot(const double* a, const double* b, std::size_t size);
inline double dot(const Vector& a, const Vector& b) { return dot(a.data(), b.data(), a.size()); }
double norm(const Vector& a);
double distance(const Vector& a, const Vector& b);
Vector scaled(Vector a, double factor);

}  // namespace sparcap::tool::study
