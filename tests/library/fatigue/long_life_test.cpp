// Counts near and past 2^32, without the time that it takes to get there.
#include "counting.hpp"

namespace sparcap::test {
namespace {

TEST(LongLife, ASpectrumCountsPast32Bits) {
    RangeSpectrum spectrum;
    for (int i = 0; i < 3; ++i) spectrum.add(1, UINT32_MAX);
    EXPECT_EQ(spectrum.bin(RangeSpectrum::bins - 1).cycles, 1.5 * UINT32_MAX);
    spectrum.add(1e9F, 1);
    EXPECT_EQ(spectrum.bin(0).cycles, 1.5 * UINT32_MAX);
    EXPECT_EQ(spectrum.half_cycles(), 3ULL * UINT32_MAX + 1);
}

/// Multiplies each 64-bit count and sum of a counter, as if its record had been repeated.
struct Ageing {
    std::uint64_t factor;

    template <typename... Fields>
    void operator()(const Fields&... fields) {
        (age(fields), ...);
    }

    template <std::size_t Count>
    void age(const std::uint64_t (&fields)[Count]) {
        for (const std::uint64_t& field : fields) age(field);
    }
    void age(const std::uint64_t& field) { const_cast<std::uint64_t&>(field) *= factor; }
    template <typename Other>
    void age(const Other& /*field*/) {}
};

TEST(LongLife, ACounterStaysExactAcross32Bits) {
    constexpr std::uint64_t before = (1ULL << 32) - 500;
    constexpr std::size_t more = 1000;
    Floats samples(2 * more);
    for (std::size_t i = 0; i < samples.size(); i += 2) samples[i] = 1;
    const DamageModel model = class_d(100);
    for (const std::size_t block : {std::size_t{1}, samples.size()}) {
        // One closed cycle, one open, and one invalid sample.
        Counter counter(settings_of({4}, &model), {0, 1, NAN, 0, 1, 0});
        Ageing ageing{before};
        detail::Access::Testing::measured(counter, ageing);
        push_in_blocks(counter, samples, {block});
        for (int i = 0; i < 600; ++i) counter.push(NAN);

        const double cycles = before + more + 1;
        EXPECT_EQ(counter.samples(), 6 * before + samples.size() + 600);
        EXPECT_EQ(counter.screen().rejected(), before + 600);
        EXPECT_EQ(counter.cycles(), cycles);
        EXPECT_NEAR(counter.del(0, cycles), 1, 1e-13);
        EXPECT_NEAR(counter.damage() / class_d_damage({{1, cycles}}, 100), 1, 1e-12);
    }
}

TEST(LongLife, SmallCyclesStillAddUpBesideAHugeOne) {
    detail::PowerSum sum;
    sum.init(4);
    sum.add(1024, true);
    for (int i = 0; i < 1 << 16; ++i) sum.add(1, true);
    EXPECT_NEAR(std::exp(sum.log()) - 0x1p40, 0x1p16, 1);
}

}  // namespace
}  // namespace sparcap::test
