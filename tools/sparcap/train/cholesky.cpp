#include "train/cholesky.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace sparcap::tool {

std::optional<Cholesky> Cholesky::of(Matrix matrix) {
    const auto side = static_cast<Eigen::Index>(matrix.rows);
    Eigen::Map<Eigen::MatrixXd> lower(matrix.values.data(), side, side);
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> in_place(lower);
    Matrix inverse(matrix.rows, matrix.rows);
    for (std::size_t j = 0; j < matrix.rows; ++j) {
        if (in_place.info() != Eigen::Success || !std::isfinite(matrix(j, j))) return std::nullopt;
        std::fill_n(matrix.column(j), j, 0.0);
        inverse(j, j) = 1.0;
    }
    // A strip of the inverse is zero above the diagonal, which saves two thirds of the work.
    constexpr Eigen::Index strip = 64;
    Eigen::Map<Eigen::MatrixXd> strips(inverse.values.data(), side, side);
    for (Eigen::Index first = 0; first < side; first += strip) {
        const Eigen::Index rest = side - first;
        lower.bottomRightCorner(rest, rest)
            .triangularView<Eigen::Lower>()
            .solveInPlace(strips.block(first, first, rest, std::min(strip, rest)));
    }
    return Cholesky{std::move(matrix), std::move(inverse)};
}

double Cholesky::half_log_determinant() const {
    double sum = 0.0;
    for (std::size_t i = 0; i < lower.rows; ++i) sum += std::log(lower(i, i));
    return sum;
}

Matrix Cholesky::solve(MatrixView<double> right) const {
    return product(inverse_lower.transposed(),
                   product(inverse_lower.view(), right, Structure::lower_left).view());
}

Matrix Cholesky::inverse() const {
    return product(inverse_lower.transposed(), inverse_lower.view(), Structure::symmetric);
}

}  // namespace sparcap::tool
