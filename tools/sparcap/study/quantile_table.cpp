#include "study/quantile_table.hpp"

#include <utility>

namespace sparcap::tool::study {

QuantileTable::QuantileTable(Curve exact) : exact_(std::move(exact)), pieces_(piece_count) {
    std::vector<double> knots(piece_count + 4);
    for (std::size_t i = 0; i < knots.size(); ++i) {
        knots[i] = exact_((static_cast<double>(i) - 1.0) / pieces_per_unit - reach);
    }
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
        // The cubic through the piece's ends and their two neighbours; a fifth knot checks it.
        const double start = knots[i + 1];
        const double before = knots[i] - start;
        const double end = knots[i + 2] - start;
        const double after = knots[i + 3] - start;
        const double misfit = before + 6.0 * end - 4.0 * after + (knots[i + 4] - start);
        const double square = 0.5 * (before + end);
        const double cube = (after - 3.0 * end - before) / 6.0;
        pieces_[i] = {std::fabs(misfit) < 2e-4 * end ? start : std::nan(""), end - square - cube,
                      square, cube};
    }
}

}  // namespace sparcap::tool::study
