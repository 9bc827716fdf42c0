#include <gtest/gtest.h>

#include <cmath>

#include "model_bytes.hpp"

namespace sparcap::test {
namespace {

Sketch linear(const std::vector<float>& weights) {
    Sketch sketch;
    sketch.add_part(Kind::network, 0, 0, words_of(weights));
    return sketch;
}

/// One input and eight centres, of which only the one at 0 has a weight.
Sketch lone_centre(Kind kind, std::uint32_t factors = 0, const Words& triangles = {}) {
    Sketch sketch;
    sketch.inputs = 1;
    const float far = 1e15F;
    sketch.add_part(kind, 8, factors,
                    words_of({4.0F, 0.25F, 1.0F, 0, far, far, far, far, far, far, far}) +
                        words_of({1, 0, 0, 0, 0, 0, 0, 0}) + triangles);
    return sketch;
}

/// One input with lags of 1 and 3 rows and a filter; output n is feature n.
Sketch taps() {
    Sketch sketch;
    sketch.inputs = 1;
    sketch.outputs = 4;
    sketch.memory = {word_of(20.0F), 2, 1, 1, 3, word_of(0.5F)};
    for (std::uint32_t output = 0; output < 4; ++output) {
        std::vector<float> weights(4);
        weights[output] = 1.0F;
        sketch.add_part(Kind::network, 0, 0, words_of(weights), output);
    }
    return sketch;
}

TEST(Model, DescribesItself) {
    const Runner runner(sketch_of_everything().bytes());
    const Model& model = runner.model;
    ASSERT_EQ(runner.status, Status::ok);
    EXPECT_EQ(model.input_count(), 2U);
    EXPECT_STREQ(model.input_name(1), "b");
    EXPECT_STREQ(model.input_unit(0), "A");
    EXPECT_STREQ(model.output_name(0), "c");
    EXPECT_STREQ(model.output_unit(1), "D");
    EXPECT_EQ(model.input_name(2), nullptr);
    EXPECT_EQ(model.output_unit(2), nullptr);
    EXPECT_TRUE(model.has_sd(1));
    EXPECT_FALSE(model.has_sd(2));
    EXPECT_EQ(model.rate_hz(), 10.0F);
    EXPECT_EQ(model.state_bytes(), 4U * (2 + 2 * (1 + 4)));
    EXPECT_EQ(model.workspace_bytes(), 4U * (8 + 2 * 2 + 8 + 16));
}

TEST(Model, IsHarmlessAfterAFailedOpen) {
    ModelBytes bytes = sketch_of_everything().bytes();
    Model model;
    ASSERT_EQ(model.open(bytes.data(), bytes.size()), Status::ok);
    EXPECT_EQ(model.open(bytes.data(), bytes.size() - 1), Status::truncated);
    bytes.data()[100] ^= 1;
    EXPECT_EQ(model.open(bytes.data(), bytes.size()), Status::corrupt);
    bytes.set(1, 2);
    bytes.seal();
    EXPECT_EQ(model.open(bytes.data(), bytes.size()), Status::too_new);

    EXPECT_EQ(model.output_count() + model.state_bytes() + model.workspace_bytes(), 0U);
    EXPECT_EQ(model.rate_hz(), 0.0F);
    EXPECT_EQ(model.predict(nullptr, nullptr, nullptr, nullptr, nullptr), Model::invalid_input);
    EXPECT_EQ(model.self_test(nullptr, nullptr), Status::bad_argument);
}

TEST(Model, WorksInPhysicalUnitsAndFlagsItsDomain) {
    Sketch sketch = linear({1.0F, -2.0F});
    sketch.scalings = {10, 0.5F, 0, 20, 0, 1, -1, 1, 100, 4, 0};
    Runner runner(sketch.bytes());
    EXPECT_EQ(runner.predict({20, 1}), 0U);
    EXPECT_EQ(runner.means[0], 100 + 4 * (5 - 2));
    EXPECT_TRUE(std::isnan(runner.sds[0]));
    EXPECT_EQ(runner.predict({22, 0}), Model::outside_domain);
    EXPECT_EQ(runner.means[0], 100 + 4 * 6);
    for (const float bad : {NAN, -NAN, INFINITY, -2e30F}) {
        EXPECT_EQ(runner.predict({10, bad}), Model::invalid_input);
        EXPECT_EQ(word_of(runner.means[0]), word_of(std::numeric_limits<float>::quiet_NaN()));
    }
}

TEST(Model, FlagsAnOutputThatOverflows) {
    Runner runner(linear({1e20F, 0.0F}).bytes());
    EXPECT_EQ(runner.predict({1e20F, 0}), Model::invalid_input | Model::outside_domain);
    EXPECT_TRUE(std::isnan(runner.means[0]));
}

TEST(Model, KernelsFollowTheirFormulas) {
    Runner gaussian(lone_centre(Kind::squared_exponential).bytes());
    Runner matern52(lone_centre(Kind::matern52).bytes());
    Runner matern32(lone_centre(Kind::matern32).bytes());
    for (int i = 0; i < 1000; ++i) {
        const float x = static_cast<float>(i) / 64;
        const double a = x * std::log(2.0);
        EXPECT_NEAR(gaussian.mean({x}), std::exp(-a * x), 1.5e-7);
        EXPECT_NEAR(matern52.mean({x}), (1 + a + a * a / 3) * std::exp(-a), 3e-7);
        EXPECT_NEAR(matern32.mean({x}), (1 + a) * std::exp(-a), 3e-7);
    }
    EXPECT_NEAR(matern52.mean({1e29F}), 0.0, 1e-14);
}

TEST(Model, VarianceComesFromTwoSubstitutions) {
    const auto triangle = [](float reciprocal) { return words_of({reciprocal}) + Words(35); };
    Runner sparse(lone_centre(Kind::squared_exponential, 2, triangle(1) + triangle(0.5F)).bytes());
    sparse.predict({1.0F});  // The kernel is 1/2.
    EXPECT_FLOAT_EQ(sparse.sds[0], std::sqrt(4 * (1 - 0.25F + 0.0625F) + 0.25F));
    Runner overconfident(lone_centre(Kind::squared_exponential, 1, triangle(2)).bytes());
    overconfident.predict({0.0F});
    EXPECT_FLOAT_EQ(overconfident.sds[0], 0.5F);
}

TEST(Model, EvaluatesANetwork) {
    Sketch sketch;
    const Words others(7);
    const auto first = [&](float value) { return words_of({value}) + others; };
    sketch.add_part(Kind::network, 8, 1, first(0.25F) + first(1) + first(-0.5F) + first(3));
    Runner runner(sketch.bytes());
    EXPECT_FLOAT_EQ(runner.mean({0.5F, 0.5F}), 3 * 0.5F * 3.25F / 1.75F);
    EXPECT_EQ(runner.mean({50, 0}), 3.0F);
    EXPECT_EQ(runner.mean({-50, 0}), -3.0F);
}

TEST(Model, EvaluatesAPolynomial) {
    Sketch sketch;  // 2a + 3ab + 5abb + 7b
    sketch.add_part(
        Kind::polynomial, 4, 3,
        {0, word_of(2), 1 | 1 << 16, word_of(3), 1 | 2 << 16, word_of(5), 1, word_of(7)});
    EXPECT_EQ(Runner(sketch.bytes()).mean({2, 10}), 4 + 60 + 1000 + 70);
}

TEST(Model, TreesSendTiesLeft) {
    Sketch sketch;
    sketch.add_part(Kind::trees, 1, 2,
                    words_of({0, 0.5F, -1, 1, 10, 20, 30, 40}) + Words{0, 1 | 1 << 16});
    Runner runner(sketch.bytes());
    EXPECT_EQ(runner.mean({0.5F, -1}), 10);
    EXPECT_EQ(runner.mean({0.5F, 0}), 20);
    EXPECT_EQ(runner.mean({0.6F, 1}), 30);
    EXPECT_EQ(runner.mean({0.6F, 2}), 40);
}

TEST(Model, RemembersAndDoesNotKeepANaN) {
    Runner runner(taps().bytes());
    const auto step = [&](float input) {
        runner.predict({input});
        return runner.means;
    };
    using Row = std::vector<float>;
    EXPECT_EQ(runner.predict({NAN}), Model::invalid_input);
    EXPECT_EQ(step(8), (Row{8, 8, 8, 8}));
    EXPECT_EQ(step(16), (Row{16, 8, 8, 12}));
    EXPECT_TRUE(std::isnan(step(NAN)[3]));
    EXPECT_EQ(step(2), (Row{2, 16, 8, 8}));
    EXPECT_EQ(step(4), (Row{4, 2, 16, 6}));
    EXPECT_EQ(step(6), (Row{6, 4, 16, 6}));
    EXPECT_EQ(step(0), (Row{0, 6, 2, 3}));
    runner.model.reset(runner.state.data());
    EXPECT_EQ(step(1), (Row{1, 1, 1, 1}));
}

TEST(Model, StaysInsideADamagedState) {
    Runner runner(taps().bytes());
    runner.state[0] = runner.state[1] = 0xFFFFFFFF;
    EXPECT_EQ(runner.predict({1}), 0U);
    EXPECT_EQ(runner.means, (std::vector<float>{1, 0, 0, 0.5F}));
}

TEST(Model, SelfTestNoticesOneBit) {
    Sketch sketch = linear({1.0F, 2.0F});
    sketch.probes = Words{1} + words_of({0.5F, 0.25F, 1.0F, NAN});
    sketch.scalings = {0, 1, -1, 1, 0, 1, -1, 1, 0, 1, 0};
    sketch.probes[4] = word_of(std::numeric_limits<float>::quiet_NaN());
    EXPECT_EQ(Runner(sketch.bytes()).self_test(), Status::ok);
    sketch.probes[3] ^= 1;
    EXPECT_EQ(Runner(sketch.bytes()).self_test(), Status::self_test_failed);
}

struct Results {
    std::vector<float> means, sds;
    std::vector<Model::Flags> flags;
};

Results predict_rows(Runner& runner, const std::vector<float>& inputs, std::size_t offset = 0) {
    const Model& model = runner.model;
    const std::size_t rows = inputs.size() / model.input_count();
    const std::vector<float> blank(rows * model.output_count());
    Results results{blank, blank, std::vector<Model::Flags>(rows)};
    std::vector<float> workspace(offset + model.batch_workspace_bytes() / 4);
    model.predict_rows(inputs.data(), rows, results.means.data(), results.sds.data(),
                       results.flags.data(), runner.state.data(), workspace.data() + offset);
    return results;
}

TEST(Model, BatchesGiveTheBitsOfSingleRows) {
    std::vector<float> inputs = Numbers().several(std::size_t{2} * 43);
    inputs[1] = inputs[20] = NAN;
    inputs[33] = 1e29F;
    for (std::size_t offset = 0; offset < 8; ++offset) {
        Runner batch(sketch_of_everything().bytes());
        Runner single(sketch_of_everything().bytes());
        const Results results = predict_rows(batch, inputs, offset);
        for (std::size_t row = 0; row < 43; ++row) {
            EXPECT_EQ(single.predict({inputs[2 * row], inputs[2 * row + 1]}), results.flags[row]);
            for (std::size_t i = 0; i < 2; ++i) {
                EXPECT_EQ(word_of(single.means[i]), word_of(results.means[2 * row + i]));
                EXPECT_EQ(word_of(single.sds[i]), word_of(results.sds[2 * row + i]));
            }
        }
        EXPECT_EQ(single.state, batch.state);
    }
}

TEST(Model, BatchesOfMeansWithoutMemoryGiveThemToo) {
    Numbers numbers;
    Sketch sketch;
    sketch.outputs = 2;
    sketch.scalings = {0.25F, 1.5F, -1, 1, 0, 1, -1, 1e20F, 3, 0.5F, 0, -1, 2, 0};
    sketch.add_part(Kind::network, 40, 2, words_of(numbers.several(40 * 3 + 40 * 41 + 40)));
    sketch.add_part(Kind::network, 0, 0, words_of({1.0F, 1e20F}), 1);
    constexpr std::size_t rows = 43;
    std::vector<float> inputs = numbers.several(2 * rows);
    inputs[18] = NAN;
    inputs[34] = -1.5F;
    inputs[51] = 1e19F;  // Inside the domain, but it overflows.
    Runner runner(sketch.bytes());
    std::vector<float> means(2 * rows);
    std::vector<Model::Flags> flags(rows, 0xFF);
    std::vector<float> workspace(runner.model.batch_workspace_bytes() / 4);
    runner.model.predict_rows(inputs.data(), rows, means.data(), nullptr, flags.data(), nullptr,
                              workspace.data());
    EXPECT_EQ(flags[25], Model::invalid_input);
    for (std::size_t row = 0; row < rows; ++row) {
        EXPECT_EQ(runner.predict({inputs[2 * row], inputs[2 * row + 1]}), flags[row]);
        EXPECT_EQ(words_of(runner.means), words_of({means[2 * row], means[2 * row + 1]}));
    }
}

// Stored probes are compared bit for bit, so a change here breaks every model in the field.
TEST(Model, GivesTheSameBitsOnEveryTargetAndInEveryRelease) {
    Runner runner(sketch_of_everything().bytes());
    const Results results = predict_rows(runner, Numbers().several(202));
    std::uint32_t digest = 0;
    for (const std::uint32_t word : words_of(results.means) + words_of(results.sds)) {
        digest = digest * 16777619U + word;
    }
    EXPECT_EQ(digest, 3659137597U);
}

TEST(Model, RefusesIndicesOutOfRange) {
    const auto status_of = [](Kind kind, std::uint32_t size, std::uint32_t depth, const Words& body,
                              std::uint32_t output = 0) {
        Sketch sketch;
        sketch.add_part(kind, size, depth, body, output);
        return Runner(sketch.bytes()).status;
    };
    EXPECT_EQ(status_of(Kind::polynomial, 1, 2, {1, 0}), Status::ok);
    EXPECT_EQ(status_of(Kind::polynomial, 1, 2, {1, 0}, 1), Status::malformed);
    EXPECT_EQ(status_of(Kind::polynomial, 1, 2, {2, 0}), Status::malformed);
    EXPECT_EQ(status_of(Kind::polynomial, 1, 2, {1 << 16, 0}), Status::malformed);
    EXPECT_EQ(status_of(Kind::trees, 1, 1, {0, 0, 0, 0, 1 << 16}), Status::ok);
    EXPECT_EQ(status_of(Kind::trees, 1, 1, {0, 0, 0, 0, 2 << 16}), Status::malformed);
    EXPECT_EQ(status_of(Kind::network, 0, 0, {0}), Status::malformed);
    EXPECT_EQ(status_of(static_cast<Kind>(6), 0, 0, {0, 0}), Status::malformed);
}

/// Returns whether the file opened. If it did, uses all of it.
bool exercise(ModelBytes bytes) {
    bytes.seal();
    Runner runner(std::move(bytes));
    const Model& model = runner.model;
    if (runner.status != Status::ok) return false;
    EXPECT_LT(std::strlen(model.output_unit(model.output_count() - 1)), runner.bytes.size());
    EXPECT_NE(runner.self_test(), Status::bad_argument);
    const Results results =
        predict_rows(runner, Numbers().several(std::size_t{9} * model.input_count()));
    for (std::size_t i = 0; i < results.means.size(); ++i) {
        const bool invalid = (results.flags[i / model.output_count()] & Model::invalid_input) != 0;
        EXPECT_NE(std::isfinite(results.means[i]), invalid);
    }
    return true;
}

TEST(Model, SurvivesAnyDamageUnderAValidCrc) {
    Sketch sketch = sketch_of_everything();
    sketch.probes = Words{1} + Words(6);
    ModelBytes intact = sketch.bytes();
    const std::size_t words = intact.size() / 4;
    const Words awkward{0, 1, 2, 3, 8, 16, 4095, 8192, 1 << 16, 0x7F800000, 0x80000000, 0xFFFFFFFF};
    std::size_t opened = 0;
    std::size_t tried = 0;
    std::vector<std::size_t> structural;
    for (std::size_t at = 0; at < words; ++at) {
        const std::size_t opened_before = opened;
        for (const std::uint32_t word : awkward) {
            ModelBytes bytes = intact;
            bytes.set(at, word);
            opened += exercise(std::move(bytes)) ? 1 : 0;
            ++tried;
        }
        if (opened - opened_before < awkward.size()) structural.push_back(at);
    }
    // Sizes that are wrong together can get past a check that stops each alone.
    Numbers numbers;
    for (int round = 0; round < 5000; ++round, ++tried) {
        ModelBytes bytes = intact;
        const std::size_t first = numbers.word() % structural.size();
        for (int i = 0; i < 3; ++i) {
            bytes.set(structural[(first + numbers.word() % 6) % structural.size()],
                      numbers.word() % 18);
        }
        opened += exercise(std::move(bytes)) ? 1 : 0;
    }
    EXPECT_GT(opened, tried / 10);
    EXPECT_LT(opened, tried);
}

}  // namespace
}  // namespace sparcap::test
