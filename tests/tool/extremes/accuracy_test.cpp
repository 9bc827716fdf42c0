// A few seeds of what bench/extremes.cpp measures.
#include <gtest/gtest.h>

#include "trials.hpp"

namespace sparcap::test {
namespace {

Score score_of(const Case& described, sparcap_method method, double hours, std::uint64_t seeds) {
    const KnownRate known(described);
    Score score;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        score.add(monitor_over(plan_for(known, method), known.record(seed, hours)));
    }
    return score;
}

TEST(KnownRates, TheGeneratorCrossesALevelAsRiceSays) {
    const GaussianProcess process(0.1, 0.05);
    const std::vector<float> samples = process.sample(1'000'000, tool::study::Random(1));
    double crossings = 0;
    for (std::size_t i = 1; i < 1'000'000; ++i) crossings += samples[i - 1] <= 2 && samples[i] > 2;
    EXPECT_NEAR(crossings / 250'000 / (process.crossing_hz() * std::exp(-2.0)), 1, 0.05);
}

TEST(Accuracy, TheDefaultMeetsItsTargets) {
    Score all;
    for (const Case& described : main_cases()) {
        const bool costly = described.sources.size() > 2;
        const Score score = score_of(described, SPARCAP_PER_CHANNEL, 20, costly ? 3 : 9);
        EXPECT_EQ(score.answered(), 1) << described.name;
        EXPECT_LE(score.error(), 0.7) << described.name;
        all.merge(score);
    }
    EXPECT_LE(all.error(), 0.45);
    EXPECT_LT(all.width(), 3);
    EXPECT_GE(all.upper_holds(), 0.93);
    EXPECT_GE(all.coverage(), 0.9);
    EXPECT_LE(all.doubted(SPARCAP_TREND | SPARCAP_OUTLIER | SPARCAP_POOR_FIT), 0.05);
}

TEST(Accuracy, TheBandOfTenMinutesIsWideAndHolds) {
    for (const std::size_t which : {0, 2}) {
        const Score score = score_of(main_cases()[which], SPARCAP_PER_CHANNEL, 1.0 / 6, 100);
        EXPECT_GT(score.width(), 6);
        EXPECT_GE(score.coverage(), 0.93);
        EXPECT_EQ(score.doubted(SPARCAP_FEW_EVENTS), 1);
        EXPECT_GE(score_of(main_cases()[which], SPARCAP_GAIDAI_XING, 1.0 / 6, 100).coverage(),
                  0.93);
    }
}

TEST(Accuracy, GaidaiXingHoldsForOneTailButNotWhereTailsCross) {
    const Score single = score_of(main_cases()[0], SPARCAP_GAIDAI_XING, 20, 9);
    EXPECT_LT(single.error(), 1.2);
    EXPECT_GT(single.coverage(), 0.7);
    EXPECT_LT(score_of(main_cases()[5], SPARCAP_GAIDAI_XING, 20, 5).bias(), -1.5);
}

}  // namespace
}  // namespace sparcap::test
