#include "sparcap/extremes/gaidai_xing.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <memory>

namespace sparcap::gaidai_xing {
namespace {

/// One channel with a limit of 1, counted for k = 1.
class OneChannel : public testing::Test {
protected:
    void SetUp() override {
        ASSERT_EQ(face_.init(0, 1), Status::ok);
        const std::uint32_t order = 1;
        ASSERT_EQ(counter_.init(&face_, 1, &order, 1), Status::ok);
    }

    void add_peak(double lambda) {
        for (const float value : {-1.0F, static_cast<float>(lambda), -1.0F}) {
            counter_.push(&value, &counts_);
        }
    }

    /// Evenly spaced chances of p(lambda) = exp(-(a lambda)^c).
    void add_weibull_peaks(double a, double c) {
        constexpr int peaks = 20000;
        for (int i = 0; i < peaks; ++i) add_peak(std::pow(-std::log((i + 0.5) / peaks), 1 / c) / a);
    }

    Fit fit(float cut_on = -1) const {
        const auto fitter = std::make_unique<Fitter>();
        fitter->start(counts_, cut_on);
        while (!fitter->advance()) {
        }
        return fitter->fit();
    }

private:
    Face face_;
    Counter counter_;
    Counts counts_;
};

TEST_F(OneChannel, RecoversThePublishedForm) {
    add_weibull_peaks(4, 2);
    const Fit result = fit();
    ASSERT_EQ(result.basis, Basis::fitted);
    const Curve& curve = result.estimate;
    EXPECT_NEAR(curve.cut_on, std::sqrt(-std::log(0.6)) / 4, 1.0 / levels);
    EXPECT_NEAR(curve.log_p(1), -16, 0.2);
    EXPECT_NEAR(curve.c, 2, 0.08);
    EXPECT_NEAR(curve.d() - std::pow(curve.a() + curve.b(), curve.c), curve.log_p(1), 1e-3);
    EXPECT_LT(result.low.log_p(1), curve.log_p(1));
    EXPECT_GT(result.high.log_p(1), curve.log_p(1));
}

TEST_F(OneChannel, FitsAnExponentialTailFromAGivenCutOn) {
    add_weibull_peaks(9, 1);
    const Fit result = fit(0.25F);
    EXPECT_EQ(result.estimate.cut_on, 0.25F);
    EXPECT_NEAR(result.estimate.log_p(1), -9, 0.1);
    EXPECT_EQ(fit(0.99F).basis, Basis::too_few_events);
}

TEST_F(OneChannel, HasNoFitWithoutPeaksOrScatter) {
    EXPECT_EQ(fit().basis, Basis::too_few_events);
    for (int i = 0; i < 100; ++i) add_peak(0.5);
    EXPECT_EQ(fit().basis, Basis::no_scatter);
}

TEST(GaidaiXing, RefusesImpossibleSettings) {
    Face face;
    EXPECT_EQ(face.init(0, 2, 2), Status::bad_argument);
    EXPECT_EQ(face.init(0, NAN), Status::bad_argument);
    EXPECT_EQ(face.init(0, 1, 0, -1), Status::bad_argument);
    Counter counter;
    const std::uint32_t orders[] = {0, 2, 2, most_k + 1};
    EXPECT_EQ(counter.init(nullptr, 1, orders + 1, 1), Status::bad_argument);
    EXPECT_EQ(counter.init(&face, 1, orders, 0), Status::bad_argument);
    EXPECT_EQ(counter.init(&face, 1, orders, 1), Status::bad_argument);
    EXPECT_EQ(counter.init(&face, 1, orders + 1, 2), Status::bad_argument);
    EXPECT_EQ(counter.init(&face, 1, orders + 3, 1), Status::bad_argument);
}

TEST(GaidaiXing, SharesGoToTheFacesWithTheHighestPeaks) {
    Face faces[2];
    ASSERT_EQ(faces[0].init(0, 10), Status::ok);
    ASSERT_EQ(faces[1].init(0, -5), Status::ok);
    Counter counter;
    const std::uint32_t order = 1;
    ASSERT_EQ(counter.init(faces, 2, &order, 1), Status::ok);
    EXPECT_TRUE(std::isnan(counter.share(0)));
    const auto counts = std::make_unique<Counts>();
    for (int i = 0; i < 200; ++i) {
        const float value = i % 2 == 0 ? 3.0F : -3.0F;
        counter.push(&value, counts.get());
    }
    EXPECT_EQ(counter.share(0), 0);
    EXPECT_EQ(counter.share(1), 1);
}

}  // namespace
}  // namespace sparcap::gaidai_xing
