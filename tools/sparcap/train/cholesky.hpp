#pragma once
#include <optional>

#include "train/matrix.hpp"

namespace sparcap::tool {

/// The factor L of a symmetric matrix L L', and its inverse.
struct Cholesky {
    Matrix lower;
    Matrix inverse_lower;

    /// Reads only the lower triangle. Gives nothing unless the matrix is positive definite.
    static std::optional<Cholesky> of(Matrix matrix);

    /// Half the logarithm of the matrix's determinant.
    double half_log_determinant() const;
    Matrix solve(MatrixView<double> right) const;
    Matrix inverse() const;
};

}  // namespace sparcap::tool
