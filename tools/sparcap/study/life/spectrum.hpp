#pragma once
#include <cstddef>
#include <utility>
#include <vector>

#include "study/distribution.hpp"
#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// The law of the stress ranges of a mode's cycles, in MPa. Parameters are as for Distribution.
struct RangeLaw {
    Family family;
    double first, second;
    double min = 0.0, max = infinity;

    /// The mean of S^m over all cycles, with only those from `low` up to `high` counted.
    double moment(double m, double low, double high) const;
};

/// Stress ranges that were measured or simulated, each with its number of cycles.
class RangeSample {
public:
    RangeSample(const Vector& ranges, const Vector& counts);

    /// As RangeLaw::moment(). The slopes that prepare() was given take logarithmic time.
    double moment(double m, double low, double high) const;
    void prepare(double m);
    std::size_t size() const { return ranges_.size(); }

private:
    Vector ranges_, shares_;  // From the least range.
    std::vector<std::pair<double, Vector>> running_sums_;
};

}  // namespace sparcap::tool::study
