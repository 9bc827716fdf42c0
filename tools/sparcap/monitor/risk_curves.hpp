#pragma once
#include <cstdint>
#include <vector>

#include "sparcap/sparcap.h"

/// What an assessment rests on, level by level, summed over the states by their weights.
namespace sparcap::tool {

struct RateCurve {
    struct Point {
        double level;
        sparcap_band rate_per_hour;
    };
    std::vector<Point> counted;  ///< Without bands.
    std::vector<Point> fitted;
};

/// Gaidai and Xing's empirical p_k, up to the highest lambda that was exceeded.
struct Convergence {
    struct Order {
        std::uint32_t k = 0;
        std::vector<double> p;  ///< At each lambda.
        std::vector<double> exceedances;
    };
    std::vector<double> lambda;
    std::vector<Order> orders;
};

struct Risk;

/// Each needs the risk's limits and states.
RateCurve limit_curve(const sparcap_snapshot& snapshot, const Risk& risk, std::uint32_t limit);
RateCurve merged_curve(const sparcap_snapshot& snapshot, const Risk& risk);
Convergence convergence_of(const sparcap_snapshot& snapshot, const Risk& risk);

}  // namespace sparcap::tool
