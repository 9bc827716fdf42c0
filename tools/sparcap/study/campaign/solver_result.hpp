#pragma once
#include <string>
#include <vector>

#include "study/matrix.hpp"

namespace sparcap::tool::study {

/// The outputs in a solver's file: the last row of a .csv, or in any other text the last number
/// that follows each name, as in `stress = 4.7e7`, `stress 4.7D+07` or `"stress": 47000000`.
/// Throws InputError unless every one is there and finite.
Vector read_solver_result(const std::string& path, const std::vector<std::string>& outputs);

}  // namespace sparcap::tool::study
