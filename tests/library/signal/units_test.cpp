#include "sparcap/signal/units.hpp"

#include <gtest/gtest.h>

#include <iterator>
#include <random>
#include <string>

namespace sparcap {
namespace {

struct Conversion {
    const char* from;
    const char* to;
    double factor;
};

TEST(Units, ConvertsTheUsualSpellings) {
    const Conversion conversions[] = {{"kN-m", "N*m", 1e3},
                                      {"kN·m", "kNm", 1},
                                      {"kN m", "MN.m", 1e-3},
                                      {"KN-M", "Nm", 1e3},
                                      {"Nmm", "N-m", 1e-3},
                                      {"N/mm^2", "MPa", 1},
                                      {"n/mm²", "kPa", 1e3},
                                      {"Mpa", "bar", 10},
                                      {"m s-2", "m/s**2", 1},
                                      {"g", "m/s2", 9.80665},
                                      {"m³", "cm^3", 1e6},
                                      {"rad", "deg", 57.29577951308232},
                                      {"RPM", "°/s", 6},
                                      {"1/s", "Hz", 1},
                                      {"kW", "N-m/s", 1e3},
                                      {"µε", "microstrain", 1},
                                      {"%", "-", 0.01},
                                      {"h", "min", 60},
                                      {"t", "kg", 1e3},
                                      {"ksi", "kip/in^2", 1},
                                      {"ft-lbf", "Nm", 1.3558179483314},
                                      {"counts", "Counts", 1},
                                      {"", "", 1}};
    for (const auto& [from, to, factor] : conversions) {
        EXPECT_NEAR(unit_factor(from, to), factor, 1e-12 * factor) << from << " to " << to;
    }
}

TEST(Units, RefusesWhatDoesNotConvert) {
    const char* const pairs[][2] = {{"kN", "kN-m"},  {"rpm", "Hz"},  {"deg", "-"},
                                    {"strain", "%"}, {"", "m"},      {"counts", "count"},
                                    {"kNx", "kN"},   {"m", nullptr}, {"m-m-m-m-m-m-m", "m^7"}};
    for (const auto& pair : pairs) EXPECT_EQ(unit_factor(pair[0], pair[1]), 0) << pair[0];
}

TEST(Units, NeverGuessesBetweenMilliAndMega) {
    EXPECT_DOUBLE_EQ(unit_factor("MN", "mN"), 1e9);
    EXPECT_EQ(unit_factor("mpa", "Pa"), 0);
    EXPECT_EQ(unit_factor("mw", "kW"), 0);
    EXPECT_EQ(unit_factor("N/MM^2", "MPa"), 0);
}

TEST(Units, AnyTextConvertsToItselfAndBothWaysAlike) {
    const char* const parts[] = {"k", "N", "m", "M", "s", "-",   "/",
                                 "^", "2", "9", " ", "·", "\xC2"};
    std::mt19937 random(1);
    const auto any_text = [&] {
        std::string text;
        for (auto left = random() % 7; left > 0; --left) text += parts[random() % std::size(parts)];
        return text;
    };
    for (int trial = 0; trial < 3000; ++trial) {
        const std::string a = any_text();
        const std::string b = any_text();
        ASSERT_EQ(unit_factor(a.c_str(), a.c_str()), 1) << a;
        const double there = unit_factor(a.c_str(), b.c_str());
        const double back = unit_factor(b.c_str(), a.c_str());
        ASSERT_NEAR(there == 0 ? 1 - back : there * back, 1, 1e-12) << a << " and " << b;
    }
}

}  // namespace
}  // namespace sparcap
