#include "study/random.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <numeric>

#include "study/special.hpp"

namespace sparcap::tool::study {

std::vector<std::size_t> Random::permutation(std::size_t count) {
    // std::shuffle gives another order with each standard library.
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t i = count; i > 1; --i) std::swap(order[i - 1], order[below(i)]);
    return order;
}

Matrix Random::normals(std::size_t rows, std::size_t columns) {
    Matrix values(rows, columns);
    boost::random::normal_distribution<double> normal;
    std::generate_n(values[0], rows * columns, [&] { return normal(*this); });
    return values;
}

double Random::normal_in_stratum(std::size_t stratum, std::size_t strata) {
    // The upper half mirrors the lower, where a probability cannot round to 1.
    const std::size_t mirrored = std::min(stratum, strata - 1 - stratum);
    const double z =
        normal_quantile((static_cast<double>(mirrored) + uniform()) / static_cast<double>(strata));
    return mirrored == stratum ? z : -z;
}

}  // namespace sparcap::tool::study
