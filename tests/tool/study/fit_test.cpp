#include "study/fit/fit.hpp"

#include <map>
#include <numeric>

#include "tool/study/study_files.hpp"

namespace sparcap::tool::study {
namespace {

using namespace sparcap::test;
using testing::HasSubstr;

Fit member(const Ranking& ranking, const std::string& family) {
    for (const Fit& fit : ranking.fits) {
        if (fit.family == family) return fit;
    }
    throw std::runtime_error("no fit of " + family);
}

double first_parameter(const Ranking& ranking, const std::string& family) {
    return member(ranking, family).parameters.front().second;
}

TEST(Marginals, FitANarrowSampleInAnyUnit) {
    for (const double unit : {1.0, 1e6, 1e-200, 1e200}) {
        const Ranking ranking =
            fit_marginals(scaled({1002, 1005, 998, 1001, 995, 1003, 1000, 997}, unit));
        ASSERT_EQ(ranking.fits.size(), 5U);
        EXPECT_NEAR(first_parameter(ranking, "weibull"), 361.50989, 1e-5);
        EXPECT_NEAR(member(ranking, "weibull").parameters[1].second / unit, 1001.646705, 1e-6);
        // So narrow a gamma law is all but normal.
        EXPECT_NEAR(member(ranking, "gamma").log_likelihood,
                    member(ranking, "normal").log_likelihood, 0.01);
    }
}

TEST(Marginals, LeaveOutThePositiveLawsWithTheReason) {
    const Ranking ranking = fit_marginals({0, 1, 2, 5});
    EXPECT_EQ(ranking.fits.size(), 2U);
    ASSERT_EQ(ranking.left_out.size(), 3U);
    EXPECT_THAT(ranking.left_out[0].reason, HasSubstr("<= 0"));
}

TEST(Copulas, FitNegativeDependence) {
    const Ranking ranking =
        fit_copulas({1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, {9, 10, 6, 8, 4, 7, 3, 5, 1, 2});
    EXPECT_NEAR(first_parameter(ranking, "frank"), -10.24375, 1e-4);
    EXPECT_NEAR(first_parameter(ranking, "gaussian"), -0.909875, 1e-6);
    EXPECT_EQ(first_parameter(ranking, "gumbel"), 1.0);
    EXPECT_TRUE(member(ranking, "gumbel").at_bound);
    EXPECT_FALSE(member(ranking, "frank").at_bound);
}

TEST(Copulas, FitIndependenceAndPerfectDependence) {
    EXPECT_NEAR(first_parameter(fit_copulas({1, 2, 3, 4}, {2, 4, 1, 3}), "frank"), 0.0, 1e-6);
    for (const std::size_t count : {4U, 600U}) {
        Vector x(count);
        std::iota(x.begin(), x.end(), 1.0);
        const Ranking ranking = fit_copulas(x, x);
        ASSERT_EQ(ranking.fits.size(), 5U);
        for (const Fit& fit : ranking.fits)
            EXPECT_TRUE(fit.at_bound && std::isfinite(fit.aic)) << fit.family;
    }
}

TEST(FitCommand, MatchesTheReferenceFits) {
    REQUIRE_REFERENCE_DATA();
    std::map<std::string, nlohmann::json> fits;
    for (const std::string file : {"fatigue.csv", "buoy.csv", "wave_surge.csv"}) {
        const nlohmann::json result = json_of({"fit", reference_file("fits/" + file)});
        for (const auto& entry : result["marginals"]) fits[entry["column"]] = entry["fits"];
        for (const auto& entry : result["copulas"]) {
            fits[entry["columns"][0].get<std::string>() + " " +
                 entry["columns"][1].get<std::string>()] = entry["fits"];
        }
    }
    const Cells rows = cells_of(contents_of(reference_file("fits/expected.csv")));
    ASSERT_GT(rows.size(), 30U);
    for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
        const std::vector<std::string>& cells = *row;
        SCOPED_TRACE(cells[1] + ": " + cells[3]);
        const nlohmann::json& ranked = fits.at(cells[1]);
        const auto fit = std::find_if(ranked.begin(), ranked.end(),
                                      [&](const auto& item) { return item["family"] == cells[3]; });
        ASSERT_EQ(fit == ranked.end(), cells[5].empty());
        if (fit == ranked.end()) continue;
        EXPECT_EQ(fit == ranked.begin(), cells[12] == "1");
        for (const std::size_t name : {5U, 7U}) {
            if (cells[name].empty()) continue;
            EXPECT_NEAR(
                (*fit)["parameters"][cells[name]].get<double>() / std::stod(cells[name + 1]), 1.0,
                1e-3);
        }
        EXPECT_NEAR((*fit)["log_likelihood"], std::stod(cells[9]), 1e-3);
        EXPECT_NEAR((*fit)["aic"], std::stod(cells[10]), 1e-3);
        EXPECT_NEAR((*fit)["bic"], std::stod(cells[11]), 1e-3);
    }
}

TEST(FitCommand, SaysWhatItLeavesOut) {
    const Scratch scratch;
    const std::string data = scratch.write(
        "r.csv", "a,b,c,status\n1,2,7,ok\n2,,7,failed\n4,9,7,ok\n3,5,7,ok\n8,6,7,ok\n");
    const nlohmann::json result = json_of({"fit", data});
    ASSERT_EQ(result["marginals"].size(), 2U);
    EXPECT_EQ(result["marginals"][0]["rows"], 5);
    EXPECT_EQ(result["copulas"][0]["rows"], 4);
    EXPECT_THAT(result["warnings"].dump(), HasSubstr("1 of 5 rows"));
    EXPECT_THAT(result["warnings"].dump(), HasSubstr("'c' cannot be fitted"));
    EXPECT_THAT(run_tool({"fit", data}).out, HasSubstr("a with b, 4 rows"));
    EXPECT_THAT(refusal_of({"fit", data, "--column", "c"}), HasSubstr("constant"));
    EXPECT_THAT(refusal_of({"fit", data, "--column", "aa"}), HasSubstr("did you mean"));
    EXPECT_THAT(refusal_of({"fit", scratch.write("two.csv", "a\n1\n2\n")}),
                HasSubstr("at least 3"));
}

}  // namespace
}  // namespace sparcap::tool::study
