#pragma once
#include <cmath>
#include <sstream>
#include <string>
#include <vector>

#include "support/run_tool.hpp"

namespace sparcap::test {

inline double tail(double z) { return 0.5 * std::erfc(z / std::sqrt(2.0)); }

/// The variables x1, x2 and so on, each standard normal.
inline std::string standard_normals(int count) {
    std::string text = "[variables]\n";
    for (int i = 1; i <= count; ++i) {
        text += "x" + std::to_string(i) + " = { distribution = 'normal', mean = 0, sd = 1 }\n";
    }
    return text;
}

using Cells = std::vector<std::vector<std::string>>;

/// CSV without quotes, its header included.
inline Cells cells_of(const std::string& text) {
    Cells rows;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream cells(line);
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
    }
    return rows;
}

}  // namespace sparcap::test
