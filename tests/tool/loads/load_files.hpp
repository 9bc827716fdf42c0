#pragma once
#include <fmt/core.h>

#include <sstream>

#include "support/run_tool.hpp"

namespace sparcap::test {

using nlohmann::json;
using testing::HasSubstr;

/// A file with one channel at 1 Hz, whose samples are parted by blanks.
inline std::string series(const std::string& samples, const std::string& label = "Load [MPa]") {
    std::string text = "Time," + label + '\n';
    std::istringstream words(samples);
    int time = 0;
    for (std::string word; words >> word;) text += fmt::format("{},{}\n", time++, word);
    return text;
}

inline void expect_close(const json& found, double truth, double tolerance = 1e-6) {
    EXPECT_NEAR(found.get<double>(), truth, tolerance * std::fabs(truth));
}

}  // namespace sparcap::test
