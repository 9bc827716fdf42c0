#include "study/limit_states/failure_modes.hpp"

namespace sparcap::tool::study {

Vector Mode::in_system(const Vector& point) const {
    const std::vector<std::size_t>& axes = system_->axes(index_);
    Vector whole(system_->dimension());
    for (std::size_t j = 0; j < axes.size(); ++j) whole[axes[j]] = point[j];
    return whole;
}

Matrix Mode::in_system(const Matrix& points, Random& random) const {
    const std::vector<std::size_t>& axes = system_->axes(index_);
    if (axes.size() == system_->dimension()) return points;
    Matrix whole = random.normals(points.rows(), system_->dimension());
    for (std::size_t i = 0; i < points.rows(); ++i) {
        for (std::size_t j = 0; j < axes.size(); ++j) whole[i][axes[j]] = points[i][j];
    }
    return whole;
}

Matrix Mode::own_part(const Matrix& points) const {
    return points.with_columns(system_->axes(index_));
}

Matrix failing(const Matrix& points, const Vector& margins) {
    Matrix kept(0, points.columns());
    for (std::size_t i = 0; i < points.rows(); ++i) {
        if (fails(margins[i])) kept.add_row(points[i]);
    }
    return kept;
}

}  // namespace sparcap::tool::study
