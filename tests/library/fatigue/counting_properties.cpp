#include <rapidcheck.h>

#include "counting.hpp"

namespace sparcap::test {
namespace {

/// Few levels, so that ties and plateaus are common.
Floats any_levels() {
    const int reach = *rc::gen::element(2, 5, 1000);
    const auto level = rc::gen::resize(rc::kNominalSize, rc::gen::inRange(-reach, reach));
    const auto levels = *rc::gen::scale(6.0, rc::gen::container<std::vector<int>>(level));
    return {levels.begin(), levels.end()};
}

std::vector<std::size_t> any_split(std::size_t longest) {
    return *rc::gen::nonEmpty(
        rc::gen::container<std::vector<std::size_t>>(rc::gen::inRange<std::size_t>(1, longest)));
}

TEST(CountingProperties, RainflowEqualsAPlainUnboundedCounter) {
    EXPECT_TRUE(rc::check([] {
        const Floats samples = any_levels();
        RC_ASSERT(counts_of(samples) == plain_rainflow(samples));
    }));
}

TEST(CountingProperties, ASmallResidueIsExactUntilItSaysOtherwise) {
    EXPECT_TRUE(rc::check([] {
        const Floats samples = any_levels();
        const Counter counter(settings_of({}), samples, 8);
        const CycleCounts truth = plain_rainflow(samples);
        RC_ASSERT(counter.cycles() == cycles_in(truth));
        RC_ASSERT(counter.forced_closures() > 0U || counts_of<8>(samples) == truth);
    }));
}

TEST(CountingProperties, AnySplitOfAnySignalGivesTheSameBits) {
    EXPECT_TRUE(rc::check([](std::uint32_t seed) {
        Trial trial(seed, 0);
        trial.samples = any_levels();
        RC_ASSERT(trial.same_in_blocks(any_split(300)));
    }));
}

TEST(CountingProperties, AnySplitOfALongSignalGivesTheSameBits) {
    EXPECT_TRUE(rc::check(
        [](std::uint32_t seed) { RC_ASSERT(Trial(seed, 12000).same_in_blocks(any_split(5000))); }));
}

}  // namespace
}  // namespace sparcap::test
