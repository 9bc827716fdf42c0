#include "sparcap/divergence/drift.hpp"

#include <gtest/gtest.h>

#include <cstring>

#include "trials.hpp"

namespace sparcap::test {
namespace {

/// One state in fixed weather.
struct Channel {
    DriftRule rule = trial_rule();
    DriftState state;
    Noise noise{1};
    const DriftReference* given = nullptr;

    Drift run(int windows, double mu, double sigma) {
        for (int i = 0; i < windows; ++i) {
            state.update(rule, {}, static_cast<float>(mu + sigma * noise()), given);
        }
        const Drift drift = state.result(given);
        EXPECT_TRUE(std::isfinite(drift.shift + drift.evidence + drift.reference.sigma +
                                  drift.recent.sigma + drift.divergences.kl + drift.divergences.j +
                                  drift.divergences.kl_transformed));
        return drift;
    }
};

TEST(OperatingState, PlacesAWindowInItsBins) {
    const StateBins bins;
    ASSERT_EQ(validate(bins), Status::ok);
    OperatingPoint point;
    ASSERT_TRUE(locate(bins, 12.5F, 0.096F * (0.75F * 12.5F + 5.6F), point));
    EXPECT_EQ(point.state, 5 * 3 + 1U);
    EXPECT_FLOAT_EQ(point.wind, 0.25F);
    EXPECT_NEAR(point.turbulence, 0, 1e-5);
    ASSERT_TRUE(locate(bins, 30, 9, point));
    EXPECT_EQ(point.state, bins.states() - 1);
    EXPECT_FLOAT_EQ(point.wind, 2);
}

TEST(OperatingState, NeedsOnlyWhatItBins) {
    StateBins bins;
    OperatingPoint point;
    for (const float bad : {NAN, INFINITY, -99.0F, 999.0F}) {
        EXPECT_FALSE(locate(bins, bad, 1, point));
        EXPECT_FALSE(locate(bins, 10, bad, point));
    }
    EXPECT_FALSE(locate(bins, 10, 0, point));
    bins.turbulence_bins = 0;
    ASSERT_TRUE(locate(bins, 10, NAN, point));
    EXPECT_EQ(point.state, 4U);
    bins.wind_bins = 0;
    ASSERT_TRUE(locate(bins, NAN, NAN, point));
    EXPECT_EQ(bins.states(), 1U);
    bins.turbulence_bins = 3;
    ASSERT_TRUE(locate(bins, NAN, 2, point));
    EXPECT_EQ(point.state, 2U);
    bins.turbulence_ratio = 1;
    EXPECT_EQ(validate(bins), Status::bad_argument);
}

TEST(Drift, RefusesBadSettings) {
    DriftRule rule;
    for (const DriftSettings& bad :
         {DriftSettings{0}, DriftSettings{1, 0}, DriftSettings{1, -600, -1},
          DriftSettings{1, 600, 0}, DriftSettings{1, 600, 100}, DriftSettings{1, 600, 1, 100001},
          DriftSettings{1, 600, 1, 500, NAN}}) {
        EXPECT_EQ(rule.init(bad), Status::bad_argument);
    }
}

TEST(Drift, SaysWhyItCannotJudge) {
    Channel channel;
    EXPECT_EQ(channel.run(0, 0, 0).status, DriftStatus::unseen_state);
    EXPECT_EQ(channel.run(1, -INFINITY, 0).status, DriftStatus::no_damage);
    EXPECT_EQ(channel.run(19, -20, 0).status, DriftStatus::too_few_windows);
    EXPECT_EQ(channel.run(1, -20, 0).status, DriftStatus::no_scatter);
    EXPECT_EQ(channel.run(500, NAN, 0).windows, 20U);
    EXPECT_EQ(channel.run(1000, -20, 0).status, DriftStatus::no_scatter);
    EXPECT_EQ(channel.run(100, -19, 1).status, DriftStatus::no_scatter);

    const DriftReference exact{-20, 0, 0};
    Channel designed;
    designed.given = &exact;
    EXPECT_EQ(designed.run(100, -20, 2).status, DriftStatus::no_scatter);
}

TEST(Drift, LearnsNothingOnceCommissioningHasEnded) {
    Channel channel;
    channel.rule = trial_rule(0);
    EXPECT_EQ(channel.run(100, -20, 0.4).status, DriftStatus::too_few_windows);
    EXPECT_EQ(channel.run(100, -10, 0.4).status, DriftStatus::too_few_windows);
}

TEST(Drift, SaysWhichWayAndHowFarAndRecovers) {
    Channel channel;
    const Drift learnt = channel.run(600, -20, 0.4);
    EXPECT_EQ(learnt.status, DriftStatus::steady);
    EXPECT_EQ(learnt.learnt_windows, 500U);
    EXPECT_NEAR(learnt.reference.mu, -20, 0.05);
    EXPECT_NEAR(learnt.reference.sigma, 0.4, 0.04);
    const Drift risen = channel.run(200, -19, 0.4);
    EXPECT_EQ(risen.status, DriftStatus::risen);
    EXPECT_NEAR(risen.shift, 1, 0.15);
    EXPECT_NEAR(risen.divergences.j, 1 / 0.16, 2.5);
    EXPECT_EQ(channel.run(1, -INFINITY, 0).status, DriftStatus::risen);
    EXPECT_EQ(channel.run(300, -20, 0.4).status, DriftStatus::steady);
    const Drift fallen = channel.run(50, -21, 0);
    EXPECT_EQ(fallen.status, DriftStatus::fallen);
    EXPECT_EQ(fallen.evidence, -1);
}

TEST(Drift, DoesNotLearnAChangeThatItHasFound) {
    Channel channel;
    channel.run(100, -20, 0.3);
    const Drift drift = channel.run(2000, -19, 0.3);
    EXPECT_EQ(drift.status, DriftStatus::risen);
    EXPECT_LT(drift.learnt_windows, 130U);
}

TEST(Drift, IgnoresAFewWildWindows) {
    Channel channel;
    channel.run(100, -20, 0.4);
    channel.run(3, 50, 0);
    const Drift drift = channel.run(1, -20, 0.4);
    EXPECT_EQ(drift.status, DriftStatus::steady);
    EXPECT_NEAR(drift.reference.mu, -20, 0.2);
}

TEST(Drift, LearnsThatAStateHasBurstsOfWildWindows) {
    Channel channel;
    for (int burst = 0; burst < 30; ++burst) {
        channel.run(40, -20, 0.3);
        EXPECT_EQ(channel.run(burst < 5 ? 4 : 9, -17, 0.3).status, DriftStatus::steady);
    }
}

TEST(Drift, TrustsAGivenReferenceByItsWindows) {
    for (const std::uint32_t windows : {0U, 6U}) {
        const DriftReference design{-20, 0.4F, windows};
        Channel channel;
        channel.given = &design;
        EXPECT_EQ(channel.run(200, -19.6, 0.4).status,
                  windows == 0 ? DriftStatus::risen : DriftStatus::steady);
        EXPECT_EQ(channel.run(200, -17, 0.4).status, DriftStatus::risen);
    }
}

TEST(Drift, ListsEveryByteForACheckpoint) {
    static_assert(sizeof(DriftState) == 76);
    Channel channel;
    channel.run(50, -20, 0.4);
    std::vector<unsigned char> bytes;
    auto save = [&](const auto&... fields) {
        const auto one = [&](const auto& field) {
            bytes.resize(bytes.size() + sizeof field);
            std::memcpy(&bytes[bytes.size() - sizeof field], &field, sizeof field);
        };
        (one(fields), ...);
    };
    channel.state.transfer(save);
    const auto* own = reinterpret_cast<const unsigned char*>(&channel.state);
    EXPECT_EQ(bytes, std::vector<unsigned char>(own, own + sizeof(DriftState)));
}

TEST(Drift, FindsATenthMoreOrLessStressInVaryingWind) {
    EXPECT_GE(detection({0.4}, 4, 1.1, 100), 0.95);
    EXPECT_GE(detection({0.4}, 4, 0.9, 100), 0.95);
    EXPECT_GE(detection({0.4, 0, 500, true}, 4, 1.1, 100), 0.95);
}

TEST(Drift, StaysQuietForAYearOfVaryingWind) {
    EXPECT_LE(false_alarms({0.4}, 1, 1), 1);
    EXPECT_LE(false_alarms({0.5, 0, 500, true}, 1, 2), 1);
}

}  // namespace
}  // namespace sparcap::test
