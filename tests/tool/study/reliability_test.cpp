#include "study/reliability/reliability.hpp"

#include "tool/study/study_files.hpp"

namespace sparcap::tool::study {
namespace {

using namespace sparcap::test;
using testing::Contains;
using testing::HasSubstr;

const std::vector<std::string> sampling_methods = {"auto", "mc", "importance", "subset"};

class Reliability : public testing::Test {
protected:
    std::string study(const std::string& variables, const std::vector<std::string>& margins) const {
        std::string text = variables + "\n[limit_states]\n";
        for (std::size_t i = 0; i < margins.size(); ++i) {
            text += "g" + std::to_string(i + 1) + " = '" + margins[i] + "'\n";
        }
        return scratch.write("s.toml", text);
    }

    static ReliabilityResult assess(const std::string& path, const std::string& method = "auto",
                                    std::uint64_t seed = 1) {
        ReliabilityOptions options;
        options.path = path;
        options.method = method;
        options.seed = seed;
        options.max_calls = method == "active" ? 150 : 1'000'000;
        return assess_reliability(options);
    }

    /// Within four of the standard errors that the result claims, which must be small.
    static void expect_pf(const Probability& estimate, double pf) {
        EXPECT_LE(estimate.cov, 0.05);
        EXPECT_NEAR(estimate.pf / pf, 1.0, 4.0 * estimate.cov);
    }

    /// A study whose model is of y = x1 + x2 / 2 + `ripple`, trained where both are within 3.
    std::string with_model(double ripple, const std::string& margin) const {
        std::string table = "x2,x1,y\n";
        for (int i = 0; i < 49; ++i) {
            const int x1 = i / 7 - 3, x2 = i % 7 - 3;
            table += std::to_string(x2) + "," + std::to_string(x1) + "," +
                     std::to_string(x1 + 0.5 * x2 + (i % 2 == 0 ? ripple : -ripple)) + "\n";
        }
        json_of({"train", scratch.write("t.csv", table), "--output", "y", "--model", "poly",
                 "--degree", "1", "--out", scratch.path("y.model")});
        return study(standard_normals(2) + "[models]\nbeam = 'y.model'", {margin});
    }

    const Scratch scratch;
};

const std::vector<std::string> four_branches = {"3 + 0.1*(x1 - x2)^2 - (x1 + x2)/sqrt(2)",
                                                "3 + 0.1*(x1 - x2)^2 + (x1 + x2)/sqrt(2)",
                                                "x1 - x2 + 7/sqrt(2)", "x2 - x1 + 7/sqrt(2)"};
constexpr double four_branch_pf = 2.222795e-3;

std::string joined(const std::string& before, int count, const std::string& after) {
    std::string text;
    for (int i = 1; i <= count; ++i)
        text.append(i == 1 ? "" : before).append("x" + std::to_string(i)).append(after);
    return text;
}

TEST_F(Reliability, EveryMethodIgnoresUnusedVariables) {
    const std::string path = study(R"([variables]
        huge = { distribution = "lognormal", mean = 1e12, sd = 1e11 }
        x1 = { distribution = "normal", mean = 4, sd = 1 }
        tiny = { distribution = "uniform", min = 0, max = 1e-12 }
        x2 = { distribution = "normal", mean = 2, sd = 1 })",
                                   {"x1 - X2"});
    for (const std::string& method : reliability_methods) {
        SCOPED_TRACE(method);
        const ReliabilityResult result = assess(path, method);
        EXPECT_NEAR(beta_of(result.system.pf), std::sqrt(2.0), method == "form" ? 1e-6 : 0.04);
        EXPECT_EQ(result.inputs[0].importance, 0.0);
        EXPECT_NEAR(result.inputs[1].importance, 0.5, 0.1);
        EXPECT_THAT(result.warnings, testing::IsEmpty());
    }
}

TEST_F(Reliability, AutoSolvesEachKindOfHardProblem) {
    struct Case {
        int dimension;
        std::string margin;
        double pf;
    };
    const std::vector<Case> cases = {
        {2, "min(x1 <= 3.5 ? 0.85 - 0.1*x1 : 4 - x1, x2 <= 2 ? 2.3 - x2 : 0.5 - 0.1*x2)",
         tail(4) + tail(5)},
        {2, "x1 < -4 ? -1 : 4 - x2", 2 * tail(4)},
        {2, "25 - x1^2 - x2^2", std::exp(-12.5)},
        {2, "x1^2 + x2^2 - 1e-6", 5e-7},
        {3, "9*sqrt(3) - x1 - x2 - x3", tail(9)},
        {4, "2 - min(x1, x2, x3, x4)", std::pow(tail(2), 4)},
        {10, "4.5 - max(abs(" + joined("abs(", 10, "),") + "0)", 20 * tail(4.5)},
        {20, joined("+", 20, "") + " > 20 ? -1 : 1", tail(std::sqrt(20.0))},
        {100, "45 - (" + joined("+", 100, "") + ")", tail(4.5)},
        {60, "(" + joined("+", 59, "") + ")/sqrt(59) > 4.5 ? -1 : 4.5 - x60", 2 * tail(4.5)},
        {4, "70 - (" + joined("+", 4, "^2") + ")", 36 * std::exp(-35)},
        {1, "abs(x1 - 3) - 1e-4", tail(2.9999) - tail(3.0001)},
        {1, "x1 - 2", 1 - tail(2)},
    };
    for (const Case& known : cases) {
        SCOPED_TRACE(known.margin);
        expect_pf(assess(study(standard_normals(known.dimension), {known.margin})).system,
                  known.pf);
    }
}

TEST_F(Reliability, IntervalsHoldTheTruth) {
    const std::string path = study(standard_normals(2), {"12.5 - abs(x1*x2)"});
    int held = 0;
    for (std::uint64_t seed = 1; seed <= 50; ++seed) {
        const Probability system = assess(path, "auto", seed).system;
        held += system.low <= 8.035086e-7 && 8.035086e-7 <= system.high ? 1 : 0;
    }
    EXPECT_GE(held, 44);
}

TEST_F(Reliability, SubsetsAreUnbiasedWhereChainsOftenStandStill) {
    const std::string path = study(standard_normals(1), {"abs(x1 - 3) - 1e-4"});
    const nlohmann::json result =
        json_of({"reliability", path, "--method", "subset", "--cov", "0.02"});
    EXPECT_NEAR(result["system"]["pf"].get<double>() / (tail(2.9999) - tail(3.0001)), 1.0, 0.06);
}

TEST_F(Reliability, MatchesTheReferenceProblems) {
    REQUIRE_REFERENCE_DATA();
    const Cells rows = cells_of(contents_of(reference_file("limit_states/expected.csv")));
    ASSERT_GT(rows.size(), 10U);
    for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
        SCOPED_TRACE(row->at(0));
        expect_pf(assess(reference_file("limit_states/" + row->at(0) + ".toml")).system,
                  std::stod(row->at(2)));
    }
}

TEST_F(Reliability, HonoursCorrelationAndTruncation) {
    const double rho = 2 * std::sin(std::acos(-1.0) * 0.6 / 6);
    const std::string path =
        study(standard_normals(3) + "[[correlations]]\nbetween = ['x1', 'x3']\nspearman = 0.6",
              {"7 - x1 - x3", "4 - x3"});
    expect_pf(assess(path).limit_states[0].probability, tail(7 / std::sqrt(2 + 2 * rho)));
    EXPECT_NEAR(assess(path, "form").limit_states[1].design_point[0], 4 * rho, 1e-3);
    const std::string cut = "[variables]\nx = { distribution = 'exponential', mean = 1, max = 12 }";
    expect_pf(assess(study(cut, {"11 - x"})).system,
              (std::exp(-11) - std::exp(-12)) / (1 - std::exp(-12)));
}

TEST_F(Reliability, GivesASystemFourWays) {
    // Two modes that are one, and a third that is independent of them.
    const std::string path = study(standard_normals(2), {"3 - x1", "6 - 2*x1", "3 - x2"});
    const double one = tail(3);
    for (const char* method : {"auto", "form", "subset"}) {
        SCOPED_TRACE(method);
        const ReliabilityResult result = assess(path, method);
        EXPECT_NEAR(result.dependence.joint / one, 2.0, 0.2);
        EXPECT_NEAR(result.dependence.gaussian_copula / one, 2.0, 0.2);
        EXPECT_NEAR(result.dependence.independent / one, 3.0, 0.3);
        EXPECT_NEAR(result.dependence.fully_dependent / one, 1.0, 0.1);
        EXPECT_NEAR(result.limit_states[0].share, 0.25, 0.03);
        EXPECT_NEAR(result.limit_states[2].share, 0.5, 0.05);
    }
}

TEST_F(Reliability, ResolvesARareModeBesideACommonOne) {
    const ReliabilityResult result = assess(study(standard_normals(2), {"1 - x1", "6 - x2"}));
    expect_pf(result.system, tail(1));
    expect_pf(result.limit_states[1].probability, tail(6));
}

TEST_F(Reliability, KeepsTheWayToItsEstimate) {
    const std::string path = study(standard_normals(2), {"2.5 - x1", "3 - x2"});
    for (const std::string& method : sampling_methods) {
        SCOPED_TRACE(method);
        const std::vector<Stage> stages = assess(path, method).convergence;
        ASSERT_GT(stages.size(), 5U);
        EXPECT_LT(stages.front().samples, stages.back().samples);
        EXPECT_NEAR(stages.back().probability.pf / (tail(2.5) + tail(3)), 1.0, 0.15);
    }
}

TEST_F(Reliability, FindsTheInputsThatMatter) {
    const auto plane = assess(study(standard_normals(3), {"20 - 3*x1 + 4*x2 + 0*x3"})).inputs;
    EXPECT_NEAR(plane[0].importance, 0.36, 0.03);
    EXPECT_NEAR(plane[2].importance, 0.0, 0.01);
    EXPECT_GT(assess(study(standard_normals(2), {"4 - abs(x1) + 0.1*x2"})).inputs[0].importance,
              0.95);
}

TEST_F(Reliability, BoundsWhatAlwaysOrNeverFails) {
    for (const std::string& method : reliability_methods) {
        SCOPED_TRACE(method);
        EXPECT_NEAR(assess(study(standard_normals(1), {"-1 - x1^2"}), method).system.pf, 1.0,
                    method == "importance" ? 0.01 : 0.0);
        for (const char* margin : {"1 + x1^2", "1"}) {
            const ReliabilityResult result = assess(study(standard_normals(1), {margin}), method);
            EXPECT_EQ(result.system.pf, 0.0);
            EXPECT_THAT(result.warnings, testing::SizeIs(1));
            if (method != "form") {
                EXPECT_TRUE(result.system.high > 0.0 && result.system.high < 1e-5)
                    << result.system.high;
            }
        }
    }
}

TEST_F(Reliability, RefusesNaNWithTheInputsThatCausedIt) {
    const std::string path = study(standard_normals(2), {"min(3, sqrt(x2 + 2) - 0.1)"});
    for (const std::string& method : reliability_methods) {
        EXPECT_THAT(refusal_of({"reliability", path, "--method", method}),
                    HasSubstr("limit_states.g1: is NaN (not a number) at x2 = -"))
            << method;
    }
    EXPECT_THAT(refusal_of({"reliability", study(standard_normals(1), {"1 + sqrt(x1 + 5)"})}),
                HasSubstr("NaN"));
    // Only a search goes out to where this one is undefined.
    expect_pf(assess(study(standard_normals(2), {"3 - x1 + 0*sqrt(x2 + 9)"})).system, tail(3));
}

TEST_F(Reliability, FormSaysWhenItCannotBeTrusted) {
    const auto form = [&](const std::string& margin) {
        return assess(study(standard_normals(2), {margin}), "form");
    };
    const ReliabilityResult curved = form("2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)^2");
    EXPECT_NEAR(beta_of(curved.system.pf), 2.5, 1e-4);
    EXPECT_TRUE(std::isnan(curved.system.low));
    EXPECT_THAT(form("3 - abs(x1)").warnings, Contains(HasSubstr("several design points")));
    const ReliabilityResult step = form("min(x1, x2) > 2 ? -1 : 1");
    EXPECT_NEAR(beta_of(step.system.pf), std::sqrt(8.0), 0.01);
    EXPECT_THAT(step.warnings, Contains(HasSubstr("corner")));
}

TEST_F(Reliability, ActiveLearningNeedsFewCalls) {
    const ReliabilityResult result = assess(study(standard_normals(2), four_branches), "active");
    EXPECT_NEAR(result.system.pf / four_branch_pf, 1.0, 0.05);
    EXPECT_LT(result.system.low, four_branch_pf);
    EXPECT_GT(result.system.high, four_branch_pf);
    EXPECT_LE(result.calls, 60U);
}

TEST_F(Reliability, UsesTrainedModelsAndWarnsOfTheirLimits) {
    const double sd = std::sqrt(1.25);
    const ReliabilityResult inside = assess(with_model(0.0, "2.5 - y"));
    expect_pf(inside.system, tail(2.5 / sd));
    EXPECT_THAT(inside.warnings, testing::IsEmpty());
    EXPECT_NEAR(beta_of(assess(with_model(0.0, "2.5 - y"), "form").system.pf), 2.5 / sd, 1e-3);
    EXPECT_THAT(assess(with_model(0.0, "6 - y")).warnings,
                Contains(HasSubstr("outside the range")));
    EXPECT_THAT(assess(with_model(0.2, "2.5 - y")).warnings, Contains(HasSubstr("own error")));
    const std::string lacking =
        study(standard_normals(1) + "[models]\nbeam = 'y.model'", {"1 - y"});
    EXPECT_THAT(refusal_of({"reliability", lacking}), HasSubstr("models.beam: its input 'x2'"));
}

TEST_F(Reliability, DependsOnTheSeedAndNotOnTheThreads) {
    const std::string path = study(standard_normals(2), four_branches);
    for (const std::string& method : reliability_methods) {
        EXPECT_EQ(json_of({"reliability", path, "--method", method, "--threads", "1"}),
                  json_of({"reliability", path, "--method", method, "--threads", "3"}))
            << method;
    }
    EXPECT_NE(json_of({"reliability", path, "--seed", "2"}), json_of({"reliability", path}));
    EXPECT_THAT(run_tool({"reliability", path}).out, HasSubstr("fitted Gaussian copula"));
}

TEST_F(Reliability, StopsAtTheGoalOrTheBudget) {
    const std::string path = study(standard_normals(2), {"3.5 - x1"});
    for (const std::string& method : sampling_methods) {
        const nlohmann::json result = json_of({"reliability", path, "--method", method, "--cov",
                                               method == "auto" ? "0.005" : "0.05"});
        EXPECT_LE(result["system"]["cov"], method == "auto" ? 0.005 : 0.05);
    }
    const nlohmann::json cut =
        json_of({"reliability", path, "--method", "mc", "--max-calls", "1e5"});
    EXPECT_EQ(cut["calls"], 100'000);
    EXPECT_THAT(cut["warnings"].dump(), HasSubstr("--max-calls"));
}

TEST_F(Reliability, ReadsFormulasAsMathematicsDoes) {
    const std::string other_commands = "[components]\n[system]\n[system.gates]\n";
    for (const char* three :
         {"7 + -2^2", "2^3^2 - 509", "log(exp(3))", "log10(1e3)", "pow(9, 0.5)", "2 - cos(_pi)",
          "7 \u2212 2**2", "MIN(Sqrt(9), 4)", "3*(2 > 1)", "3 + 0*\u03C3"}) {
        const std::string path =
            study(standard_normals(1) + "'\u03C3' = { distribution = 'exponential', mean = 1 }\n" +
                      other_commands,
                  {three + std::string(" - x1")});
        EXPECT_NEAR(beta_of(assess(path, "form").system.pf), 3.0, 1e-6) << three;
    }
}

TEST_F(Reliability, NamesWhatIsWrongWithAnExpression) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"3 - x11", "s.toml:5: limit_states.g1: unknown name 'x11'; did you mean 'x1'"},
        {"3 - (x1", "cannot read the expression"},
        {"", "cannot read the expression"},
        {"3,5 - x1", "decimal mark"},
        {"x1 = 3", "has an '='"},
        {"x1 > 3", "never below 0"},
        {"((x1 > 3))", "never below 0"},
        {"(x1 > 3) || (x1 < -3)", "never below 0"},
        {"pi - x1", "_pi"},
    };
    for (const auto& [margin, message] : cases) {
        EXPECT_THAT(refusal_of({"reliability", study(standard_normals(1), {margin})}),
                    HasSubstr(message));
    }
    EXPECT_THAT(refusal_of({"reliability", study(standard_normals(1), {})}),
                HasSubstr("from 1 to"));
}

}  // namespace
}  // namespace sparcap::tool::study
