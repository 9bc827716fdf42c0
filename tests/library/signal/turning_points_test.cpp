#include "sparcap/signal/turning_points.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace sparcap {
namespace {

using Floats = std::vector<float>;
using Kind = TurningPoints::Kind;

Floats reversals(const Floats& samples, float hysteresis = 0) {
    TurningPoints turns;
    EXPECT_EQ(turns.init(hysteresis), Status::ok);
    Floats points;
    for (const float sample : samples) {
        const TurningPoints::Turn turn = turns.push(sample);
        if (turn.kind != Kind::none) points.push_back(turn.value);
    }
    const TurningPoints::Open open = turns.open();
    points.insert(points.end(), open.points, open.points + open.count);
    return points;
}

TEST(TurningPoints, TheEndsCountAndAPlateauIsOnePoint) {
    EXPECT_EQ(reversals({}), Floats{});
    EXPECT_EQ(reversals({3, 3, 3}), Floats{3});
    EXPECT_EQ(reversals({1, 2, 4, 7}), (Floats{1, 7}));
    EXPECT_EQ(reversals({0, 0, 4, 4, 1, 1, 3, 3, 3, -2, -2}), (Floats{0, 4, 1, 3, -2}));
    EXPECT_EQ(reversals({0, 2, 2, 5, 1}), (Floats{0, 5, 1}));
}

TEST(TurningPoints, ComparesValuesWhoseProductWouldUnderflow) {
    const Floats tiny = {0, 3e-44F, 1e-44F, 4e-44F, 0};
    EXPECT_EQ(reversals(tiny), tiny);
}

TEST(TurningPoints, ATurnNeedsARetreatOfMoreThanTheHysteresis) {
    EXPECT_EQ(reversals({0, 5, 4, 6, 4.5F, 7}, 1), (Floats{0, 6, 4.5F, 7}));
    EXPECT_EQ(reversals({0, 5, 4.5F}, 1), (Floats{0, 5, 4.5F}));
    EXPECT_EQ(reversals({0, 0.5F, 0.25F}, 1), (Floats{0, 0.25F}));
}

TEST(TurningPoints, KeepsAnExtremeFromBeforeTheDirectionWasKnown) {
    EXPECT_EQ(reversals({0, -0.5F, 3}, 1), (Floats{0, -0.5F, 3}));
    EXPECT_EQ(reversals({0, 0.5F, -3}, 1), (Floats{0, 0.5F, -3}));
}

TEST(TurningPoints, NamesEachTurnAndTracksTheExtremes) {
    TurningPoints turns;
    EXPECT_TRUE(std::isnan(turns.min()) && std::isnan(turns.max()));
    std::vector<Kind> kinds;
    for (const float sample : Floats{1, 2, 5, -3, 4, 9}) kinds.push_back(turns.push(sample).kind);
    EXPECT_EQ(kinds, (std::vector{Kind::first, Kind::none, Kind::none, Kind::peak, Kind::valley,
                                  Kind::none}));
    EXPECT_EQ(turns.min(), -3);
    EXPECT_EQ(turns.max(), 9);
}

TEST(TurningPoints, RefusesABadHysteresis) {
    for (const float bad : {-1.0F, NAN, INFINITY}) {
        EXPECT_EQ(TurningPoints().init(bad), Status::bad_argument);
    }
}

}  // namespace
}  // namespace sparcap
