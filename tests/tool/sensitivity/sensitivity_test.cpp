#include "study/sensitivity/sensitivity.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/table.hpp"
#include "study/special.hpp"
#include "support/run_tool.hpp"

namespace sparcap::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using tool::study::Random;

/// 60 points of 6 seeds, as `simulate` writes them. The damage peaks halfway along `peak`.
std::string seeded_design(bool lognormal) {
    Random random(3);
    std::string text = "idle,peak,slope,seed,other,damage,status\n";
    for (int point = 0; point < 60; ++point) {
        const double idle = random.uniform(), peak = random.uniform(), slope = random.uniform();
        for (int seed = 0; seed < 6; ++seed) {
            const double u = random.uniform();
            const double noise = lognormal ? tool::study::normal_quantile(u) : std::log(u);
            const double mu = -20 + 12 * peak * (1 - peak) + 2 * slope;
            text += fmt::format("{},{},{},{},{},{},ok\n", idle, peak, slope, seed, u,
                                std::exp(mu + 0.3 * noise));
        }
    }
    return text;
}

TEST(Sensitivity, MatchesThePublishedTower) {
    REQUIRE_REFERENCE_DATA();
    const tool::Table expected = tool::read_table(reference_file("sensitivity/expected.csv"));
    for (const std::string reference : {"min", "1"}) {
        const json result = json_of({"sensitivity", reference_file("sensitivity/tower_damage.csv"),
                                     "--mu", "mu", "--sigma", "sigma", "--reference", reference});
        ASSERT_EQ(result["points"].size(), 30U);
        for (const std::string key : {"kl", "kl_transformed"}) {
            const std::size_t column =
                expected.find(key + (reference == "1" ? "_row1" : "_min")).value_or(0);
            double largest = 0;
            for (const json& point : result["points"])
                largest = std::max<double>(largest, point[key]);
            for (std::size_t row = 0; row < 30; ++row) {
                EXPECT_NEAR(result["points"][row][key].get<double>() / largest,
                            expected.number(row, column), 0.025);
            }
        }
        EXPECT_EQ(result["ranking"][0]["input"], "U");
    }
}

TEST(Sensitivity, ComparesWithARowAndSaysWhyItCannot) {
    const Scratch scratch;
    const std::string path = scratch.write("t.csv", "x;M;S\n1;10;2\n2;13;3,0\n3;9;0\n4;;1\n");
    const json result =
        json_of({"sensitivity", path, "--mu", "m", "--sigma", "s", "--reference", "1"});
    const json& points = result["points"];
    EXPECT_EQ(points[0]["kl"], 0);
    EXPECT_NEAR(points[1]["kl"], 0.627687, 1e-6);
    EXPECT_NEAR(points[1]["j"], 1.972222, 1e-6);
    EXPECT_NEAR(points[1]["kl_transformed"], 1.622313, 1e-6);
    EXPECT_EQ(points[2]["status"], "no_scatter");
    EXPECT_TRUE(points[2]["kl"].is_null());
    EXPECT_EQ(points[3]["status"], "missing");
    EXPECT_TRUE(result["ranking"].empty());
    EXPECT_EQ(json_of({"sensitivity", path, "--mu", "m", "--sigma", "s"})["reference"]["sigma"], 2);
}

TEST(Sensitivity, GathersSeedsWhereverTheyStand) {
    const Scratch scratch;
    const std::string path =
        scratch.write("t.csv", "x,d\n1,1\n2,5\n1,100\n3,0\n2,0\n3,0\n4,7\n4,7\n");
    const json points =
        json_of({"sensitivity", path, "--damage", "d", "--reference", "3"})["points"];
    ASSERT_EQ(points.size(), 4U);
    EXPECT_NEAR(points[0]["mu"], std::log(10.0), 1e-14);
    EXPECT_NEAR(points[0]["sigma"], std::sqrt(2.0) * std::log(10.0), 1e-14);
    EXPECT_EQ(points[1]["status"], "too_few_seeds");
    EXPECT_EQ(points[2]["status"], "no_damage");
    EXPECT_EQ(points[3]["status"], "no_scatter");
}

TEST(Sensitivity, RanksAPeakFirstAndMapsIt) {
    const Scratch scratch;
    const std::string path = scratch.write("t.csv", seeded_design(true));
    const json result = json_of({"sensitivity", path, "--damage", "damage", "--threads", "1"});
    EXPECT_EQ(result, json_of({"sensitivity", path, "--damage", "damage", "--threads", "3"}));
    const json& ranking = result["ranking"];
    ASSERT_EQ(ranking.size(), 3U);
    EXPECT_EQ(ranking[0]["input"], "peak");
    EXPECT_LT(ranking[0]["p_value"], 0.001);
    EXPECT_EQ(ranking[2]["input"], "idle");
    EXPECT_GT(ranking[2]["p_value"], 0.05);
    EXPECT_GT(result["lognormal_p_value"], 0.05);
    const json& values = result["maps"][0]["values"];
    EXPECT_GT(values[12 * 24 + 12].get<double>(), 2 * values[12 * 24 + 1].get<double>());
}

TEST(Sensitivity, NoticesDamageThatIsNotLognormal) {
    const Scratch scratch;
    const json result = json_of(
        {"sensitivity", scratch.write("t.csv", seeded_design(false)), "--damage", "damage"});
    EXPECT_THAT(result["warnings"][0], HasSubstr("not lognormal"));
}

TEST(Sensitivity, GivesEvenPValuesWhereThereIsNothingToFind) {
    Random random(1);
    int effects = 0, rejections = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const tool::study::Matrix values = random.normals(2, 30);
        const auto effect =
            tool::study::effect_of(values.row(0), values.row(1), 199, Random(trial));
        effects += effect.p_value <= 0.2 ? 1 : 0;
        const tool::study::Matrix seeds = random.normals(3, 4);
        const auto check = tool::study::check_normality({seeds.row(0), seeds.row(1), seeds.row(2)},
                                                        random.stream(1));
        rejections += check && check->p_value <= 0.2 ? 1 : 0;
    }
    EXPECT_NEAR(effects, 40, 15);
    EXPECT_NEAR(rejections, 40, 15);
}

TEST(Sensitivity, ScoresLevelsAsAnAnalysisOfVarianceDoes) {
    // Between the levels 13.5 of the 17.5 squares, so 1 - (4 / 4) / (17.5 / 5).
    const auto effect =
        tool::study::effect_of({1, 2, 3, 4, 5, 6}, {0, 0, 0, 1, 1, 1}, 9999, Random(1));
    EXPECT_NEAR(effect.score, 1 - 1 / 3.5, 1e-14);
    EXPECT_NEAR(effect.p_value, 2.0 / 20, 0.01);
}

TEST(Sensitivity, NamesWhatIsWrong) {
    const Scratch scratch;
    const std::string path = scratch.write("t.csv", "x,mu,sd\n1,-3,1\n2,-4,0\n");
    const auto refusal = [&](std::vector<std::string> flags) {
        flags.insert(flags.begin(), {"sensitivity", path});
        return refusal_of(flags);
    };
    EXPECT_THAT(refusal({"--mu", "mu"}), HasSubstr("--mu and --sigma"));
    EXPECT_THAT(refusal({"--mu", "mu", "--sigma", "sdd"}), HasSubstr("'sd'"));
    EXPECT_THAT(refusal({"--mu", "sd", "--sigma", "mu"}), HasSubstr("t.csv:2"));
    EXPECT_THAT(refusal({"--damage", "mu"}), HasSubstr("not its logarithm"));
    EXPECT_THAT(refusal({"--damage", "x"}), HasSubstr("no two rows"));
    EXPECT_THAT(refusal({"--mu", "mu", "--sigma", "sd", "--reference", "0"}), HasSubstr("1 to 2"));
    EXPECT_THAT(refusal({"--mu", "mu", "--sigma", "sd", "--reference", "2"}),
                HasSubstr("no_scatter"));
}

}  // namespace
}  // namespace sparcap::test
