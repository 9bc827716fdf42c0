#include "counting.hpp"

namespace sparcap::test {
namespace {

TEST(FatigueCounter, AFlatRecordHasNoCyclesAndNoDamage) {
    const DamageModel model = class_d();
    for (const Floats& samples : {Floats{}, Floats{3}, Floats{3, 3, 3, 3}}) {
        const Counter counter(settings_of({4}, &model), samples);
        EXPECT_EQ(counter.cycles(), 0);
        EXPECT_EQ(counter.del(0, 0), 0);
        EXPECT_EQ(counter.damage(), 0);
    }
}

TEST(FatigueCounter, GivesDelsInClosedForm) {
    const Counter counter(settings_of({4}), {0, 4, 0, 4, 0});
    EXPECT_NEAR(counter.del(0, 4), 3.363586, 1e-6);
    EXPECT_TRUE(std::isnan(counter.del(0, 0)));
    EXPECT_TRUE(std::isnan(counter.del(1, 4)));
    EXPECT_TRUE(std::isnan(counter.damage()));
    EXPECT_NEAR(std::pow(Counter(settings_of({4}), {0, 5, 1, 4, -3, 6}).del(0, 1), 4), 5722, 1e-8);
}

TEST(FatigueCounter, ANanBesideAPeakIsLeftOutAndCounted) {
    const Counter counter(settings_of({2}), {0, 5, NAN, 1, 4, 0});
    EXPECT_EQ(counter.cycles(), 2);
    EXPECT_NEAR(counter.del(0, 1), std::sqrt(3 * 3 + 5 * 5), 1e-12);
    EXPECT_EQ(counter.samples(), 6U);
    EXPECT_EQ(counter.screen().rejected(), 1U);
    EXPECT_EQ(counter.min(), 0);
    EXPECT_EQ(counter.max(), 5);
}

TEST(FatigueCounter, ReadingConsumesNothing) {
    const Floats samples = awkward_signal(3, 500);
    Counter counter(settings_of({4}));
    for (std::size_t i = 0; i < samples.size(); ++i) {
        counter.push(samples[i]);
        const CycleCounts truth = plain_rainflow({samples.data(), samples.data() + i + 1});
        ASSERT_EQ(counter.cycles(), cycles_in(truth));
        ASSERT_NEAR(counter.del(0, 1), del_of(truth, 4), 1e-7 * del_of(truth, 4));
    }
}

TEST(FatigueCounter, AnyUnitScaleWorksAtAnySlope) {
    const Floats slopes = {1, 3, 3.5F, 4, 9.99F, 14, 31.7F, 32};
    for (const float scale : {1e-36F, 1e-25F, 1e-3F, 1.0F, 1e9F, 1e32F}) {
        Floats samples = awkward_signal(5, 2000);
        for (float& sample : samples) sample *= scale;
        const DamageModel model = class_d(0.1 / scale);
        const Counter counter(settings_of(slopes, &model), samples);
        const CycleCounts truth = plain_rainflow(samples);
        for (std::uint32_t i = 0; i < slopes.size(); ++i) {
            EXPECT_NEAR(counter.del(i, 1) / del_of(truth, slopes[i]), 1, 3e-7) << scale << ' ' << i;
        }
        EXPECT_NEAR(counter.damage() / class_d_damage(truth, 0.1 / scale), 1, 1e-6) << scale;
    }
}

TEST(FatigueCounter, TheLargestRangeDoesNotOverflow) {
    const Counter counter(settings_of({32}), {-1e37F, 1e37F, -1e37F});
    EXPECT_NEAR(counter.del(0, 1) / 2e37, 1, 1e-6);
    EXPECT_EQ(counter.spectrum().half_cycles(), 2U);
}

TEST(FatigueCounter, ASpectrumHoldsEachCycleInItsBin) {
    const Floats samples = awkward_signal(8, 5000);
    const CycleCounts truth = plain_rainflow(samples);
    const RangeSpectrum spectrum = Counter(settings_of({}), samples).spectrum();
    for (std::uint32_t i = 0; i < RangeSpectrum::bins; ++i) {
        const RangeSpectrum::Bin bin = spectrum.bin(i);
        EXPECT_EQ(bin.low, i == 0 ? 0 : spectrum.bin(i - 1).high);
        EXPECT_EQ(bin.cycles, sum_over(truth, [&](double range) {
                      return range >= bin.low && range < bin.high ? 1 : 0;
                  }));
    }
    EXPECT_GT(spectrum.bin(RangeSpectrum::bins - 1).cycles, 0);
    EXPECT_EQ(spectrum.bin(RangeSpectrum::bins).high, 0);
}

TEST(FatigueCounter, IgnoresSamplesAfterARefusedSetting) {
    const DamageModel no_curve;
    FatigueSettings bad[] = {settings_of({0.5F}),         settings_of({4, 33}), settings_of({NAN}),
                             settings_of({4}, &no_curve), settings_of({4}),     settings_of({4})};
    bad[4].hysteresis = -1;
    bad[5].screen.high = -Screen::largest;
    const Floats samples = awkward_signal(1, 100);
    for (const FatigueSettings& settings : bad) {
        Fatigue<8> counter;
        EXPECT_EQ(counter.init(settings), Status::bad_argument);
        counter.push(samples.data(), samples.size());
        EXPECT_EQ(counter.samples(), 0U);
        EXPECT_EQ(counter.cycles(), 0);
    }
    EXPECT_EQ(FatigueCounter().init(settings_of({4}), nullptr, 8), Status::bad_argument);
}

TEST(FatigueCounter, InitClearsAnEarlierRecord) {
    Fatigue<64> counter;
    const DamageModel model = class_d();
    ASSERT_EQ(counter.init(settings_of({3, 5, 7}, &model)), Status::ok);
    push_in_blocks(counter, awkward_signal(2, 1000), {1000});
    ASSERT_EQ(counter.init(settings_of({4})), Status::ok);
    EXPECT_EQ(Fingerprint(counter).words, Fingerprint(Counter(settings_of({4}))).words);
}

TEST(FatigueCounter, BlocksGiveTheBitsOfSingleSamples) {
    const std::vector<std::size_t> splits[] = {{9000}, {64}, {65, 1, 2049, 31, 32, 128, 700}};
    for (std::uint32_t seed = 0; seed < 240; ++seed) {
        ASSERT_TRUE(Trial(seed, 9000).same_in_blocks(splits[seed % 3])) << seed;
    }
}

TEST(FatigueCounter, ABlockSeesANanInEveryPlace) {
    for (const std::size_t size : {64U, 65U, 131U}) {
        for (std::size_t place = 0; place < size; ++place) {
            Floats samples = awkward_signal(4, size);
            samples[place] = NAN;
            Counter counter(settings_of({4}));
            counter.push(samples.data(), size);
            ASSERT_EQ(counter.screen().rejected(), 1U) << place << " of " << size;
        }
    }
}

TEST(FatigueCounter, ABlockOfNothingButTheLargestTermsOverflowsNoLane) {
    for (const float range : {0x1.fffffep31F, 0x1.fffffep7F}) {
        Floats samples(10000);
        for (std::size_t i = 1; i < samples.size(); i += 2) samples[i] = range;
        Counter counter(settings_of({1, 4}));
        counter.push(samples.data(), samples.size());
        EXPECT_EQ(Fingerprint(counter).words,
                  Fingerprint(Counter(settings_of({1, 4}), samples)).words);
        EXPECT_NEAR(counter.del(0, 4999.5) / range, 1, 1e-12);
        EXPECT_NEAR(counter.del(1, 4999.5) / range, 1, 1e-7);
    }
}

}  // namespace
}  // namespace sparcap::test
