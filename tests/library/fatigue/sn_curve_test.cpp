#include <sstream>

#include "counting.hpp"
#include "support/files.hpp"

namespace sparcap::test {
namespace {

/// The life under one cycle between two values.
double life(const DamageModel& model, float to, float from = 0) {
    return 1 / Counter(settings_of({}, &model), {from, to, from}).damage();
}

TEST(SnCurve, EveryDnvClassMatchesThePublishedTables) {
    REQUIRE_REFERENCE_DATA();
    std::istringstream lines(contents_of(reference_file("sn_curves.csv")));
    std::string line;
    std::getline(lines, line);
    std::size_t rows = 0;
    for (; std::getline(lines, line); ++rows) {
        std::vector<std::string> cells;
        std::istringstream row(line);
        for (std::string cell; std::getline(row, cell, ',');) cells.push_back(cell);
        const auto number = [&](int i) { return std::atof(cells.at(i).c_str()); };
        const std::string name = "dnv-" + cells[2] + '-' + cells[1];
        SCOPED_TRACE(name);
        DamageModel model;
        ASSERT_EQ(dnv_curve(name.c_str(), model.curve), Status::ok);
        const SnCurve& curve = model.curve;
        EXPECT_EQ((std::vector{curve.m, curve.log_a, curve.m2, curve.log_a2, curve.knee_cycles,
                               curve.thickness_exponent, curve.reference_thickness_mm}),
                  (std::vector{number(3), number(4), number(5), number(6), number(7), number(9),
                               number(10)}));
        if (number(8) == 0) continue;
        EXPECT_NEAR(life(model, static_cast<float>(number(8))), 1e7, 5e4);
    }
    char name[24];
    EXPECT_TRUE(dnv_curve_name(rows - 1, name));
    EXPECT_FALSE(dnv_curve_name(rows, name));
}

TEST(SnCurve, EveryNameGivesACurveWhoseSlopesMeet) {
    char name[24];
    std::size_t count = 0;
    for (; dnv_curve_name(count, name); ++count) {
        SnCurve curve;
        ASSERT_EQ(dnv_curve(name, curve), Status::ok) << name;
        if (curve.knee_cycles == 0) continue;
        const double log_knee = std::log10(curve.knee_cycles);
        EXPECT_NEAR((curve.log_a - log_knee) / curve.m, (curve.log_a2 - log_knee) / curve.m2, 1e-3);
    }
    EXPECT_EQ(count, 42U);
    SnCurve curve;
    for (const char* bad : {"", "dnv-d", "dnv-d-air ", static_cast<const char*>(nullptr)}) {
        EXPECT_EQ(dnv_curve(bad, curve), Status::bad_argument);
    }
}

TEST(SnCurve, EachSlopeHoldsOnItsSideOfTheKnee) {
    DamageModel model = class_d();
    EXPECT_NEAR(life(model, 100), 1458814.26, 1);
    EXPECT_NEAR(life(model, 10), 40364539297.0, 4e4);
    model.curve.knee_cycles = 0;
    EXPECT_NEAR(life(model, 10), 1458814260.0, 1e3);
    model.curve.cutoff_mpa = 10;
    EXPECT_NEAR(life(model, 10), 1458814260.0, 1e3);
    EXPECT_EQ(life(model, 9.99F), INFINITY);
}

TEST(SnCurve, FactorsOnStressAlsoMoveACycleAcrossTheKnee) {
    const double expected = life(class_d(), 80);
    DamageModel model = class_d(0.5);
    model.scf = 1.6;
    model.safety_factor = 1.25;
    model.thickness_mm = 25 * 32;  // Its fifth root is 2.
    EXPECT_NEAR(life(model, 40) / expected, 1, 1e-6);
    model.thickness_mm = 10;
    model.design_fatigue_factor = 3;
    EXPECT_NEAR(life(model, 80) / expected, 1.0 / 3, 1e-6);
    model.prior_damage = 0.25;
    EXPECT_NEAR(1 / life(model, 80), 0.25 + 3 / expected, 1e-12);
}

TEST(SnCurve, GoodmanWidensRangesAndCountsOverloads) {
    DamageModel model = class_d(2);
    model.ultimate_mpa = 400;
    for (const float sign : {1.0F, -1.0F}) {
        EXPECT_NEAR(life(model, sign * 125, sign * 75) / life(class_d(), 200), 1, 1e-6);
    }
    const Counter counter(settings_of({}, &model), {0, 225, 175, 225, 0});
    EXPECT_EQ(counter.overloads(), 1U);
    EXPECT_NEAR(counter.damage() / class_d_damage({{100, 1}, {450 / (1 - 225.0 / 400), 1}}, 1), 1,
                1e-6);
}

TEST(SnCurve, RefusesEachBadField) {
    DamageModel model = class_d();
    SnCurve& curve = model.curve;
    const auto refuses = [&](double* field, double bad) {
        const double good = std::exchange(*field, bad);
        const Status status = validate(model);
        *field = good;
        return status == Status::bad_argument;
    };
    ASSERT_EQ(validate(model), Status::ok);
    for (double* positive :
         {&curve.m, &curve.m2, &curve.reference_thickness_mm, &model.scf, &model.mpa_per_unit,
          &model.safety_factor, &model.design_fatigue_factor}) {
        EXPECT_TRUE(refuses(positive, 0) && refuses(positive, NAN) && refuses(positive, INFINITY));
    }
    for (double* size : {&curve.knee_cycles, &curve.cutoff_mpa, &curve.thickness_exponent,
                         &model.thickness_mm, &model.ultimate_mpa, &model.prior_damage}) {
        EXPECT_TRUE(refuses(size, -1) && refuses(size, NAN) && refuses(size, INFINITY));
    }
    EXPECT_TRUE(refuses(&curve.log_a, NAN) && refuses(&curve.log_a2, NAN) && refuses(&curve.m, 33));
}

}  // namespace
}  // namespace sparcap::test
