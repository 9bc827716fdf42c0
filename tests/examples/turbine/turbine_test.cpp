#include "turbine/turbine.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

namespace sparcap::example {
namespace {

using Rows = std::vector<Row>;

Conditions in_wind(double wind) {
    Conditions conditions;
    conditions.wind = wind;
    return conditions;
}

Conditions steady(double wind) {
    Conditions conditions = in_wind(wind);
    conditions.turbulence = 0;
    conditions.wave_height = 0;
    return conditions;
}

Rows run(Turbine& turbine, int count) {
    Rows rows(count);
    for (Row& row : rows) row = turbine.step();
    return rows;
}

Rows run(const Conditions& conditions, double seconds) {
    Turbine turbine(conditions);
    return run(turbine, static_cast<int>(seconds * conditions.rate));
}

struct Moments {
    double mean, deviation;
};

Moments moments(const Rows& rows, const char* name) {
    const std::size_t column = column_of(name);
    double sum = 0, squares = 0;
    for (const Row& row : rows) {
        const double value = row[column];
        sum += value;
        squares += value * value;
    }
    const auto count = static_cast<double>(rows.size());
    return {sum / count, std::sqrt(std::max(0.0, squares - sum * sum / count) / count)};
}

/// The strongest frequency of a 10 Hz record within a band, from spectra of 100 s blocks.
double peak_frequency(const Rows& rows, const char* name, double low, double high) {
    const std::size_t column = column_of(name), block = 1000;
    double peak = 0, most_power = 0;
    for (long bin = std::lround(100 * low); bin <= std::lround(100 * high); ++bin) {
        const double hertz = static_cast<double>(bin) / 100;
        const double twice_cosine = 2 * std::cos(2 * std::acos(-1.0) * hertz / 10);
        double power = 0;
        for (std::size_t start = 0; start + block <= rows.size(); start += block) {
            double last = 0, before = 0;  // Goertzel's recurrence.
            for (std::size_t i = start; i < start + block; ++i) {
                const double next = rows[i][column] + twice_cosine * last - before;
                before = last;
                last = next;
            }
            power += last * last + before * before - twice_cosine * last * before;
        }
        if (power > most_power) peak = hertz;
        most_power = std::max(most_power, power);
    }
    return peak;
}

/// False for NaN too.
bool bounded(const Rows& rows, float bound) {
    for (const Row& row : rows) {
        for (const float value : row) {
            if (!(std::abs(value) < bound)) return false;
        }
    }
    return true;
}

TEST(Turbine, TheSeedDecidesTheRows) {
    Conditions other;
    other.seed = 2;
    EXPECT_TRUE(run({}, 60) == run({}, 60));
    EXPECT_FALSE(run({}, 60) == run(other, 60));
}

TEST(Turbine, HoldsRatedPowerAndSpeedAboveRatedWind) {
    for (const double wind : {16, 20, 25}) {
        const Rows rows = run(in_wind(wind), 1800);
        EXPECT_NEAR(moments(rows, "GenPwr").mean, 5000, 75) << wind;
        EXPECT_NEAR(moments(rows, "RotSpeed").mean, 12.1, 0.15) << wind;
    }
}

TEST(Turbine, ThrustPeaksNearRatedWind) {
    double worst_wind = 0, worst_moment = 0;
    for (int wind = 3; wind <= 25; ++wind) {
        const double moment = moments(run(steady(wind), 60), "TwrBsMyt").mean;
        if (moment > worst_moment) worst_wind = wind;
        worst_moment = std::max(worst_moment, moment);
    }
    EXPECT_NEAR(worst_wind, 11.4, 1);
}

TEST(Turbine, GivesTheWindAndWavesAskedFor) {
    Conditions conditions = in_wind(15);
    conditions.turbulence = 0.1;
    conditions.wave_height = 4;
    conditions.wave_period = 10;
    for (const double rate : {1, 25}) {
        conditions.rate = rate;
        const Rows rows = run(conditions, 20000);
        EXPECT_NEAR(moments(rows, "WindVxi").mean, 15, 0.25) << rate;
        EXPECT_NEAR(moments(rows, "WindVxi").deviation, 1.5, 0.12) << rate;
        EXPECT_NEAR(4 * moments(rows, "WaveElev").deviation, 4, 0.2) << rate;
    }
    conditions.rate = 10;
    EXPECT_NEAR(peak_frequency(run(conditions, 3000), "WaveElev", 0.03, 0.3), 0.1, 0.011);
}

TEST(Turbine, SpectraShowTheTowerAndTheRotor) {
    const Rows rows = run(in_wind(18), 2000);
    EXPECT_NEAR(peak_frequency(rows, "TwrBsMxt", 0.1, 1), 0.49, 0.021);
    EXPECT_NEAR(peak_frequency(rows, "TwrBsMyt", 0.3, 1), 0.5, 0.041);
    EXPECT_NEAR(peak_frequency(rows, "RootMyc1", 0.1, 1), 12.1 / 60, 0.02);
    EXPECT_NEAR(peak_frequency(rows, "YawBrMzp", 0.3, 1), 3 * 12.1 / 60, 0.06);
}

TEST(Turbine, WavesFromTheSideRockItSideways) {
    Conditions conditions = steady(12);
    conditions.wave_height = 4;
    const Rows ahead = run(conditions, 600);
    conditions.wave_direction = 90;
    const Rows abeam = run(conditions, 600);
    EXPECT_GT(moments(abeam, "TwrBsMxt").deviation, 5 * moments(ahead, "TwrBsMxt").deviation);
    EXPECT_GT(moments(ahead, "TwrBsMyt").deviation, 5 * moments(abeam, "TwrBsMyt").deviation);
}

TEST(Turbine, StartsSettled) {
    const Rows rows = run(steady(8), 600);
    EXPECT_LT(moments(rows, "Fair1Ten").deviation, 0.5);
    EXPECT_LT(moments(rows, "PtfmPitch").deviation, 0.01);
}

TEST(Turbine, StaysBoundedInEveryWind) {
    for (const double wind : {0, 2, 3, 4, 6, 9, 11, 12, 14, 17, 21, 25, 26, 40, 60}) {
        EXPECT_TRUE(bounded(run(in_wind(wind), 1200), 4e5F)) << wind;
    }
}

TEST(Turbine, StaysBoundedAtTheEndsOfEveryRange) {
    for (const double wind : {3, 25, 60}) {
        EXPECT_TRUE(bounded(run({wind, 0.5, 20, 2, 45, 180, 0.6, 1.6, 2}, 600), 1e7F)) << wind;
        EXPECT_TRUE(bounded(run({wind, 0.5, 20, 30, -45, -90, -0.2, 0.8, -2}, 600), 1e7F)) << wind;
    }
}

TEST(Turbine, IdlesOutsideItsRangeAndStartsAgain) {
    for (const double wind : {2, 30}) {
        Turbine turbine(steady(18));
        turbine.change_to(steady(wind));
        run(turbine, 3000);
        const Rows idling = run(turbine, 600);
        EXPECT_EQ(moments(idling, "GenPwr").mean, 0) << wind;
        EXPECT_LT(std::abs(moments(idling, "RotSpeed").mean), 3) << wind;

        turbine.change_to(steady(18));
        run(turbine, 6000);
        EXPECT_NEAR(moments(run(turbine, 600), "GenPwr").mean, 5000, 50) << wind;
    }
}

TEST(Turbine, ChangesTheWeatherLinearly) {
    Turbine turbine(steady(8));
    turbine.change_to(steady(18), 100);
    const Rows rows = run(turbine, 1500);
    for (int i = 0; i < 1500; ++i) {
        ASSERT_NEAR(rows[i][column_of("WindVxi")], std::min(8 + 0.01 * (i + 1), 18.0), 1e-4) << i;
    }
}

TEST(Turbine, RefusesBadConditionsAndCarriesOn) {
    EXPECT_THROW(Turbine{in_wind(-1)}, std::invalid_argument);
    EXPECT_THROW(Turbine{in_wind(std::nan(""))}, std::invalid_argument);
    Turbine turbine;
    EXPECT_THROW(turbine.change_to(in_wind(61)), std::invalid_argument);
    EXPECT_THROW(turbine.change_to(in_wind(8), -1), std::invalid_argument);
    EXPECT_TRUE(run(turbine, 100) == run({}, 10));
}

}  // namespace
}  // namespace sparcap::example
