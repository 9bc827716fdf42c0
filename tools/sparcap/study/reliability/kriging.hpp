#pragma once
#include <memory>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// An exact Gaussian process that grows a point at a time. It stays in double precision: the
/// jitter that a stored model needs would blur the boundary between safe and failed.
class Kriging {
public:
    struct Prediction {
        Vector mean, sd;  ///< Of the function itself, without noise.
    };

    Kriging();
    Kriging(Kriging&&) noexcept;
    ~Kriging();

    /// Starts from the last fit's parameters, and now and then tries every kernel afresh.
    void fit(const Matrix& points, const Vector& values);
    /// Any number of threads may call it. Without `with_sd`, the sd is 0.
    Prediction predict(const Matrix& points, bool with_sd) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace sparcap::tool::study
