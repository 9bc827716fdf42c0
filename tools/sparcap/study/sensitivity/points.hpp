#pragma once
#include <cstddef>
#include <string>
#include <vector>

#include "io/load_file.hpp"
#include "sparcap/divergence/divergence.hpp"
#include "study/distribution.hpp"
#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// A table with either `mu` and `sigma`, or `damage`.
struct DamageTable {
    std::string path;
    std::string mu, sigma, damage;
    std::vector<std::string> inputs;  ///< Empty for all other columns of numbers.
    ReadOptions reading;
};

/// One set of conditions of a design, and the lognormal damage there.
struct DamagePoint {
    std::size_t row = 0;  ///< Its first in the table, from 1.
    Vector inputs;
    Vector log_damages;  ///< Of its seeds.
    LogDamage<double> law{not_a_number, not_a_number};
    /// "ok", or why it has no divergences: "missing", "no_damage", "too_few_seeds", "no_scatter".
    std::string status = "ok";
    Divergences<double> divergences{not_a_number, not_a_number, not_a_number};

    bool ok() const { return status == "ok"; }
};

struct DamagePoints {
    std::vector<std::string> inputs, units;
    std::vector<DamagePoint> points;
    std::vector<std::size_t> point_of_row;
    std::vector<std::string> warnings;
};

/// With `damage`, rows with equal inputs are the seeds of one point. Throws InputError.
DamagePoints read_damage_points(const DamageTable& table);

}  // namespace sparcap::tool::study
