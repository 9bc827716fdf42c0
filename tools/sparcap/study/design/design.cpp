#include "study/design/design.hpp"

#include <algorithm>
#include <boost/random/sobol.hpp>

#include "io/error.hpp"
#include "study/design/rank_design.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::uint64_t most_values = 50'000'000;

/// Flips each bit by a coin that depends on the bits above it.
double scrambled(std::uint32_t bits, const Random& coins) {
    std::uint64_t path = 1;
    std::uint32_t flips = 0;
    for (int place = 31; place >= 0; --place) {
        flips |= static_cast<std::uint32_t>(coins.stream(path)() >> 63U) << place;
        path = 2 * path + ((bits >> place) & 1U);
    }
    return ((bits ^ flips) + 0.5) * 0x1p-32;
}

Matrix random_points(std::size_t points, std::size_t dimension, Random& random) {
    Matrix cube(points, dimension);
    std::generate_n(cube[0], points * dimension, [&] { return random.uniform(); });
    return cube;
}

Matrix latin_hypercube(std::size_t points, std::size_t dimension, Random& random) {
    constexpr double margin = 1e-4;  // So that rounding never moves a point to the next stratum.
    Matrix cube(points, dimension);
    for (std::size_t j = 0; j < dimension; ++j) {
        const std::vector<std::size_t> strata = random.permutation(points);
        for (std::size_t i = 0; i < points; ++i) {
            const double within = margin + (1.0 - 2.0 * margin) * random.uniform();
            cube[i][j] = (static_cast<double>(strata[i]) + within) / static_cast<double>(points);
        }
    }
    return cube;
}

void reorder(Matrix& cube, const Variables& variables, bool spread, Random& random) {
    Ranks ranks;
    for (std::size_t j = 0; j < cube.columns(); ++j) ranks.push_back(ranks_of(cube.column(j)));
    impose_correlation(ranks, variables.spearman, variables.normal_correlation(), random);
    if (spread) spread_points(ranks, variables.spearman, random);
    for (std::size_t j = 0; j < cube.columns(); ++j) {
        Vector sorted = cube.column(j);
        std::sort(sorted.begin(), sorted.end());
        for (std::size_t i = 0; i < cube.rows(); ++i) {
            cube[i][j] = sorted[static_cast<std::size_t>(ranks[j][i])];
        }
    }
}

}  // namespace

Matrix scrambled_sobol(std::size_t points, std::size_t dimension, const Random& random) {
    boost::random::sobol_engine<std::uint32_t, 32> sequence(dimension);
    Matrix cube(points, dimension);
    for (std::size_t i = 0; i < points; ++i) {
        for (std::size_t j = 0; j < dimension; ++j) {
            // Boost leaves out the first point, without which the strata are uneven.
            cube[i][j] = scrambled(i == 0 ? 0 : sequence(), random.stream(j));
        }
    }
    return cube;
}

Matrix make_design(const Variables& variables, const DesignOptions& options) {
    const std::size_t dimension = variables.size();
    if (options.points > most_values / dimension) {
        fail("-n: a design of {} variables has at most {} points, not {}", dimension,
             most_values / dimension, options.points);
    }
    const auto points = static_cast<std::size_t>(options.points);
    Random random(options.seed);
    const bool latin = options.method == "lhs";
    Matrix design = latin                       ? latin_hypercube(points, dimension, random)
                    : options.method == "sobol" ? scrambled_sobol(points, dimension, random)
                                                : random_points(points, dimension, random);
    if (latin || variables.correlated()) reorder(design, variables, latin, random);
    for (std::size_t i = 0; i < points; ++i) {
        for (std::size_t j = 0; j < dimension; ++j) {
            design[i][j] = variables.distributions[j].quantile(design[i][j]);
        }
    }
    return design;
}

}  // namespace sparcap::tool::study
