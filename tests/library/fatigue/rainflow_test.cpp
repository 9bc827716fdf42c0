#include "counting.hpp"

namespace sparcap::test {
namespace {

TEST(Rainflow, CountsTheExampleOfAstmE1049) {
    EXPECT_EQ(counts_of({-2, 1, -3, 5, -1, 3, -4, 4, -2}),
              (CycleCounts{{3, 0.5}, {4, 1.5}, {6, 0.5}, {8, 1}, {9, 0.5}}));
}

TEST(Rainflow, CountsShortAndAwkwardRecords) {
    const std::pair<Floats, CycleCounts> cases[] = {
        {{}, {}},
        {{3}, {}},
        {{3, 3, 3, 3}, {}},
        {{1, 2, 4, 7}, {{6, 0.5}}},
        {{2, 7}, {{5, 0.5}}},
        {{6, 0, 6, 0, 6}, {{6, 2}}},
        {{0, 4, 0, 4}, {{4, 1.5}}},
        {{0, 0, 4, 4, 1, 1, 3, 3, 3, -2, -2}, {{2, 1}, {4, 0.5}, {6, 0.5}}},
        {{0, 2, 2, 5, 1}, {{5, 0.5}, {4, 0.5}}},
        {{0, 5, 1, 4, -3, 6}, {{3, 1}, {5, 0.5}, {8, 0.5}, {9, 0.5}}},
        {{0, 3e-25F, 1e-25F, 4e-25F, 0}, {{3e-25F - 1e-25F, 1}, {4e-25F, 1}}},
        {{0, 100, 50, 50.4F, 50, 100, 0}, {{50.4F - 50, 1}, {50, 1}, {100, 1}}}};
    for (const auto& [samples, counts] : cases) {
        EXPECT_EQ(counts_of(samples), counts) << testing::PrintToString(samples);
    }
}

TEST(Rainflow, KeepsNegativeMeans) {
    Rainflow<8> rainflow;
    CycleCounts counts;
    const auto add = [&](const Cycle& cycle) {
        EXPECT_EQ(cycle.mean(), -6);
        counts[cycle.range()] += cycle.full ? 1 : 0.5;
    };
    for (const float sample : Floats{-10, -4, -8, -2, -10}) rainflow.push(sample, add);
    rainflow.open_cycles(add);
    EXPECT_EQ(counts, (CycleCounts{{4, 1}, {8, 1}}));
}

TEST(Rainflow, EqualsAPlainCounterOnSeededSignals) {
    for (std::uint32_t seed = 0; seed < 40; ++seed) {
        const Floats samples = awkward_signal(seed, 3000);
        ASSERT_EQ(counts_of(samples), plain_rainflow(samples)) << seed;
    }
}

TEST(Rainflow, AGrowingOscillationIsExactInTheSmallestResidue) {
    Floats samples;
    for (int i = 1; i < 200; ++i) samples.push_back(static_cast<float>(i % 2 == 0 ? i : -i));
    EXPECT_EQ(counts_of<4>(samples), plain_rainflow(samples));
    EXPECT_EQ(Counter(settings_of({4}), samples, 4).forced_closures(), 0U);
}

TEST(Rainflow, ARingDownAfterEachStopKeepsItsDamage) {
    Floats samples;
    for (int stop = 0; stop < 20; ++stop) {
        samples.insert(samples.end(), {900, 700, 1000});
        for (float swing = -400; std::fabs(swing) > 0.1F; swing *= -0.97F) samples.push_back(swing);
    }
    const Counter counter(settings_of({4, 10}), samples, 64);
    const CycleCounts truth = plain_rainflow(samples);
    EXPECT_GT(counter.forced_closures(), 0U);
    EXPECT_EQ(counter.cycles(), cycles_in(truth));
    EXPECT_NEAR(std::pow(counter.del(0, 1) / del_of(truth, 4), 4), 1, 1e-3);
    EXPECT_NEAR(std::pow(counter.del(1, 1) / del_of(truth, 10), 10), 1, 1e-3);
}

TEST(Rainflow, RefusesBadStorageAndHysteresis) {
    float storage[4];
    EXPECT_EQ(RainflowStack().init(nullptr, 4), Status::bad_argument);
    EXPECT_EQ(RainflowStack().init(storage, 3), Status::bad_argument);
    EXPECT_EQ(Rainflow<4>().init(-1), Status::bad_argument);
}

}  // namespace
}  // namespace sparcap::test
