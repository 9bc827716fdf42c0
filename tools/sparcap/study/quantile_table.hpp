#pragma once
#include <array>
#include <cmath>
#include <vector>

#include "study/special.hpp"

namespace sparcap::tool::study {

/// A costly rising function of a standard normal value, as cubic pieces that are right to about
/// 1e-7 in that value. Where no cubic is, and beyond 8, it calls the function itself.
class QuantileTable {
public:
    explicit QuantileTable(Curve exact);

    double operator()(double z) const {
        const double place = (z + reach) * pieces_per_unit;
        if (!(place >= 0.0 && place < piece_count)) return exact_(z);
        const int index = static_cast<int>(place);
        const auto& [a, b, c, d] = pieces_[index];
        const double t = place - index;
        return std::isnan(a) ? exact_(z) : a + t * (b + t * (c + t * d));
    }

private:
    static constexpr int reach = 8;
    static constexpr int pieces_per_unit = 64;
    static constexpr int piece_count = 2 * reach * pieces_per_unit;

    Curve exact_;
    std::vector<std::array<double, 4>> pieces_;
};

}  // namespace sparcap::tool::study
