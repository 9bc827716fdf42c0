#pragma once
#include <cstddef>
#include <string>
#include <vector>

#include "study/matrix.hpp"
#include "study/random.hpp"

namespace sparcap::tool::study {

/// A margin that is NaN counts as failed, so that searches find it and it can be reported.
inline bool fails(double margin) { return !(margin >= 0.0); }

/// What every reliability method works on: the margins of a series system, as functions of
/// independent standard normal variables. Any thread may call any method.
class FailureModes {
public:
    virtual ~FailureModes() = default;

    virtual std::size_t count() const = 0;
    virtual std::size_t dimension() const = 0;
    virtual const std::string& name(std::size_t mode) const = 0;
    /// The coordinates on which one mode depends, in rising order; at least one.
    virtual const std::vector<std::size_t>& axes(std::size_t mode) const = 0;
    /// The step that finite differences need to rise above the rounding of the margins.
    virtual double difference_step() const = 0;

    /// One mode's margin at points that have only its axes.
    virtual Vector margins(std::size_t mode, const Matrix& points) const = 0;
    /// A row for each mode and a column for each point.
    virtual Matrix all_margins(const Matrix& points) const = 0;
    /// Throws InputError with the inputs at a point, of all coordinates, whose margin is NaN.
    [[noreturn]] virtual void refuse_undefined(std::size_t mode, const Vector& point) const = 0;
};

/// One mode, in the space of its own axes.
class Mode {
public:
    Mode(const FailureModes& system, std::size_t index) : system_(&system), index_(index) {}

    const FailureModes& system() const { return *system_; }
    std::size_t index() const { return index_; }
    const std::string& name() const { return system_->name(index_); }
    std::size_t dimension() const { return system_->axes(index_).size(); }

    Vector margins(const Matrix& points) const { return system_->margins(index_, points); }
    double margin(const Vector& point) const { return margins(single_row(point)).front(); }

    /// The point in the system's space, with 0 on the other axes.
    Vector in_system(const Vector& point) const;
    /// The points in the system's space, with random values on the other axes.
    Matrix in_system(const Matrix& points, Random& random) const;
    /// The reverse: only this mode's coordinates of each point.
    Matrix own_part(const Matrix& points) const;

private:
    const FailureModes* system_;
    std::size_t index_;
};

/// The `points` whose margin fails.
Matrix failing(const Matrix& points, const Vector& margins);

}  // namespace sparcap::tool::study
