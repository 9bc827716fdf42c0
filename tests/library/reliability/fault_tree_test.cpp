#include "sparcap/reliability/fault_tree.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <limits>
#include <vector>

namespace sparcap {
namespace {

using Numbers = std::vector<unsigned>;

/// a AND (b OR c).
const Numbers a_and_b_or_c = {3, 3, 4, /* c */ 2, 0, 1, /* b */ 1, 2, 1, /* a */ 0, 0, 3};

std::vector<std::uint8_t> bytes_of(const Numbers& numbers) {
    std::vector<std::uint8_t> bytes;
    for (const unsigned number : numbers) {
        bytes.push_back(static_cast<std::uint8_t>(number));
        bytes.push_back(static_cast<std::uint8_t>(number >> 8));
    }
    return bytes;
}

double evaluated(const Numbers& numbers, const std::vector<double>& probabilities) {
    const auto bytes = bytes_of(numbers);
    FaultTree tree;
    EXPECT_EQ(tree.open(bytes.data(), bytes.size()), Status::ok);
    std::vector<double> workspace(tree.workspace_bytes() / sizeof(double));
    return tree.evaluate(probabilities.data(), workspace.data());
}

TEST(FaultTree, MatchesTheClosedForm) {
    EXPECT_DOUBLE_EQ(evaluated(a_and_b_or_c, {0.1, 0.2, 0.3}), 0.044);
    EXPECT_EQ(evaluated(a_and_b_or_c, {1.0, 1.0, 0.0}), 1.0);
    EXPECT_EQ(evaluated(a_and_b_or_c, {-0.0, 1.0, 1.0}), 0.0);
}

TEST(FaultTree, KeepsThePrecisionOfTinyProbabilities) {
    EXPECT_DOUBLE_EQ(evaluated(a_and_b_or_c, {1e-100, 2e-100, 3e-100}), 5e-200);
}

TEST(FaultTree, GivesNanForWhatIsNoProbability) {
    for (const double bad : {-1e-9, 1.0001, std::numeric_limits<double>::quiet_NaN()}) {
        EXPECT_TRUE(std::isnan(evaluated(a_and_b_or_c, {0.1, 0.2, bad})));
    }
}

TEST(FaultTree, MayBeConstant) {
    EXPECT_EQ(evaluated({0, 0, 0}, {}), 0.0);
    EXPECT_EQ(evaluated({0, 0, 1}, {}), 1.0);
}

TEST(FaultTree, ReadsIndicesAboveOneByte) {
    constexpr unsigned count = 300;
    Numbers series = {count, count, count + 1};
    for (unsigned i = 0; i < count; ++i) {
        series.insert(series.end(), {count - 1 - i, i == 0 ? 0 : i + 1, 1});
    }
    EXPECT_NEAR(evaluated(series, std::vector<double>(count, 0.001)), 1 - std::pow(0.999, count),
                1e-13);
}

TEST(FaultTree, GivesTheSameBitsInSlices) {
    const auto bytes = bytes_of(a_and_b_or_c);
    FaultTree tree;
    ASSERT_EQ(tree.open(bytes.data(), bytes.size()), Status::ok);
    const std::array<double, 3> probabilities = {0.1, 0.2, 0.3};
    std::array<double, 3> workspace{};
    EXPECT_EQ(tree.advance(probabilities.data(), workspace.data(), 0, 2), 2U);
    EXPECT_EQ(workspace[2], 0.0);
    EXPECT_EQ(tree.advance(probabilities.data(), workspace.data(), 2, UINT32_MAX), 3U);
    EXPECT_EQ(tree.result(workspace.data()), evaluated(a_and_b_or_c, {0.1, 0.2, 0.3}));
}

TEST(FaultTree, RefusesBrokenBytes) {
    FaultTree tree;
    EXPECT_EQ(tree.open(nullptr, 6), Status::bad_argument);
    const auto whole = bytes_of(a_and_b_or_c);
    for (std::size_t size = 0; size < whole.size(); ++size) {
        EXPECT_EQ(tree.open(whole.data(), size), Status::truncated);
    }
    const std::vector<Numbers> broken = {
        {1, 1, 3, 0, 0, 1},           // The root is past the nodes.
        {1, 1, 2, 1, 0, 1},           // So is an event past the events.
        {1, 1, 2, 0, 0, 2},           // A node leads to itself.
        {1, 2, 3, 0, 0, 1, 0, 2, 1},  // A path meets an event twice.
    };
    for (const Numbers& numbers : broken) {
        const auto bytes = bytes_of(numbers);
        ASSERT_EQ(tree.open(whole.data(), whole.size()), Status::ok);
        EXPECT_EQ(tree.open(bytes.data(), bytes.size()), Status::malformed);
        EXPECT_EQ(tree.evaluate(nullptr, nullptr), 0.0);
    }
}

}  // namespace
}  // namespace sparcap
