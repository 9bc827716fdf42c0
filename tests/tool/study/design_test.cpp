#include "study/design/design.hpp"

#include <algorithm>
#include <set>

#include "study/quantile_table.hpp"
#include "study/statistics.hpp"
#include "tool/study/study_files.hpp"

namespace sparcap::tool::study {
namespace {

using namespace sparcap::test;
using testing::HasSubstr;

Distribution law_of(const std::string& keys) {
    return read_distribution(TomlTable::parse("x = { " + keys + " }", "test").table("x"));
}

Variables variables_of(const std::string& text) {
    return read_variables(TomlTable::parse(text, "test"));
}

const std::string sea_state = R"(
    correlations = [{ between = ["U", "Hs"], spearman = 0.66 },
                    { between = ["U", "Tp"], spearman = 0.27 },
                    { between = ["Hs", "Tp"], spearman = 0.79 },
                    { between = ["u", "I"], spearman = -0.30 }]
    [variables]
    U = { distribution = "weibull", shape = 2.5, scale = 9.7, min = 3, max = 25 }
    Hs = { distribution = "weibull", shape = 2.1, scale = 3.9 }
    Tp = { distribution = "rayleigh", scale = 7.3 }
    I = { distribution = "normal", mean = 5.7, sd = 2.9, min = 0 }
    direction = { distribution = "uniform", min = -15, max = 15 }
    growth = { distribution = "gamma", shape = 0.5, scale = 2 }
    surge = { distribution = "gumbel", mean = 1, sd = 0.3 }
    strength = { distribution = "lognormal", mean = 3e8, sd = 3e7 }
)";

TEST(Distribution, HasTheMomentsThatItsKeysPromise) {
    struct Case {
        std::string keys;
        double mean, sd;
    };
    const std::vector<Case> cases = {
        {"distribution = 'normal', mean = -3, sd = 2", -3, 2},
        {"distribution = 'lognormal', mean = 300, sd = 90", 300, 90},
        {"distribution = 'lognormal', mu_log = 0, sigma_log = 0.5", 1.133148453, 0.603900533},
        {"distribution = 'Gumbel', mean = 10, sd = 3", 10, 3},
        {"distribution = 'gumbel', location = 0, scale = 1", 0.577215665, 1.282549830},
        {"distribution = 'weibull', shape = 2, scale = 3", 2.658680776, 1.389754126},
        {"distribution = 'gamma', shape = 4, scale = 3", 12, 6},
        {"distribution = 'rayleigh', scale = 2", 2.506628275, 1.310272755},
        {"distribution = 'exponential', mean = 5", 5, 5},
        {"distribution = 'uniform', min = 1, max = 7", 4, std::sqrt(3.0)},
        {"distribution = 'normal', mean = 0, sd = 1, min = 0", 0.797884561, 0.602810275},
        {"distribution = 'exponential', mean = 5, min = 400", 405, 5},
    };
    for (const Case& expected : cases) {
        const Distribution law = law_of(expected.keys);
        double mean = 0.0, square = 0.0;
        for (int i = -200; i <= 200; ++i) {
            const double z = i / 20.0;
            const double weight = std::exp(-0.5 * z * z) / std::sqrt(2.0 * pi) / 20.0;
            mean += weight * law.from_normal(z);
            square += weight * std::pow(law.from_normal(z) - expected.mean, 2);
        }
        EXPECT_NEAR(mean, expected.mean, 1e-7 * expected.sd) << expected.keys;
        EXPECT_NEAR(std::sqrt(square), expected.sd, 1e-7 * expected.sd) << expected.keys;
    }
}

TEST(Distribution, KeepsItsPrecisionFarOutInBothTails) {
    const Distribution law = law_of("distribution = 'exponential', mean = 1");
    EXPECT_NEAR(law.from_normal(12.0), -std::log(tail(12.0)), 1e-10);
    EXPECT_NEAR(law.from_normal(-12.0) / tail(12.0), 1.0, 1e-10);
}

TEST(QuantileTable, AgreesWithTheLawItStandsFor) {
    for (const Distribution& law :
         {Distribution(Family::gamma, 0.05, 1.0), Distribution(Family::lognormal, 0.0, 2.0),
          Distribution(Family::normal, 0.0, 1.0, -3.0, 3.0)}) {
        const QuantileTable table([&](double z) { return law.from_normal(z); });
        for (int i = -700; i <= 700; ++i) {
            const double z = i * 0.0123;
            EXPECT_GE(table(z), law.from_normal(z - 1e-6) - 1e-14) << z;
            EXPECT_LE(table(z), law.from_normal(z + 1e-6) + 1e-14) << z;
        }
    }
}

void expect_one_in_each_stratum(const Matrix& design, const Variables& variables) {
    for (std::size_t j = 0; j < design.columns(); ++j) {
        std::set<double> strata;
        for (const double value : design.column(j)) {
            strata.insert(std::floor(variables.distributions[j].cdf(value) *
                                     static_cast<double>(design.rows())));
        }
        EXPECT_EQ(strata.size(), design.rows()) << variables.names[j];
    }
}

TEST(Design, FillsEveryStratumAndMeetsItsCorrelations) {
    const Variables variables = variables_of(sea_state);
    for (const std::string& method : design_methods) {
        const Matrix design = make_design(variables, {method == "sobol" ? 512U : 500U, method});
        if (method != "random") expect_one_in_each_stratum(design, variables);
        std::vector<Vector> ranks;
        for (std::size_t j = 0; j < design.columns(); ++j)
            ranks.push_back(uniform_scores(design.column(j)));
        const Matrix spearman = correlations_of(ranks);
        for (std::size_t k = 0; k < design.columns() * design.columns(); ++k) {
            EXPECT_NEAR(spearman[0][k], variables.spearman[0][k], 0.005) << method;
        }
    }
}

TEST(Design, KeepsThePointsOfAHypercubeApart) {
    const Variables variables = variables_of(standard_normals(3));
    Matrix design = make_design(variables, {50});
    double least = 1.0;
    for (std::size_t i = 0; i < design.rows(); ++i) {
        std::transform(design[i], design[i] + 3, design[i], normal_cdf);
        for (std::size_t k = 0; k < i; ++k)
            least = std::min(least, distance(design.row(i), design.row(k)));
    }
    EXPECT_GT(least, 0.22);  // An unimproved one has about 0.07.
}

TEST(Design, ScrambledSobolPointsFormANet) {
    const Matrix points = scrambled_sobol(256, 2, Random(5));
    for (const double across : {1.0, 4.0, 16.0, 128.0}) {
        std::set<std::pair<double, double>> boxes;
        for (std::size_t i = 0; i < 256; ++i) {
            boxes.emplace(std::floor(points[i][0] * across),
                          std::floor(points[i][1] * 256 / across));
        }
        EXPECT_EQ(boxes.size(), 256U);
    }
}

TEST(Design, TakesFewerPointsThanVariables) {
    const Variables variables = variables_of(sea_state);
    for (const std::uint64_t points : {1U, 2U, 3U, 7U})
        expect_one_in_each_stratum(make_design(variables, {points}), variables);
}

TEST(DoeCommand, RepeatsForASeedAndKeepsNamesAsText) {
    const Scratch scratch;
    const std::string study = scratch.write(
        "s.toml", standard_normals(1) + "'=a' = { distribution = 'exponential', mean = 1 }");
    const std::string first = run_tool({"doe", study, "-n", "20"}).out;
    EXPECT_THAT(cells_of(first).front(), testing::ElementsAre("x1", "'=a"));
    EXPECT_EQ(cells_of(first).size(), 21U);
    EXPECT_EQ(run_tool({"doe", study, "-n", "20"}).out, first);
    EXPECT_NE(run_tool({"doe", study, "-n", "20", "--seed", "2"}).out, first);
    EXPECT_THAT(refusal_of({"doe", study, "-n", "1e12"}), HasSubstr("at most 25000000 points"));
}

TEST(DoeCommand, NamesWhatIsWrongWithAStudy) {
    const auto correlated = [](const std::string& a, const std::string& b, const std::string& rho) {
        return "[[correlations]]\nbetween = ['" + a + "', '" + b + "']\nspearman = " + rho + "\n";
    };
    const std::string five = standard_normals(5);
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"[variable.x]", "did you mean 'variables'"},
        {"[variables]", "from 1 to 2000 variables"},
        {"[variables.x]\ndistribution = 'weibul'", "s.toml:2: variables.x.distribution: unknown"},
        {"[variables.x]\ndistribution = 'normal'\nmean = 1", "'sd' is missing"},
        {"[variables.x]\ndistribution = 'normal'\nmean = 1\nsd = 0", "sd: must be above 0"},
        {"[variables.x]\ndistribution = 'rayleigh'\nscale = 1\nshape = 2", "shape: unknown key"},
        {"[variables.x]\ndistribution = 'uniform'\nmin = 2\nmax = 1", "must be below max"},
        {"[variables.x]\ndistribution = 'exponential'\nmean = 1\nmax = -1", "no probability"},
        {five + correlated("x1", "x9", "0.5"), "unknown variable 'x9'"},
        {five + correlated("x1", "x1", "0.5"), "two different variables"},
        {five + correlated("x1", "x2", "1"), "below 1"},
        {five + correlated("x1", "x2", "0.1") + correlated("x2", "x1", "0.2"), "already have"},
        {five + correlated("x1", "x3", "0.1") + correlated("x2", "x4", "0.9") +
             correlated("x4", "x5", "0.9"),
         "among 'x2', 'x4' and 'x5' cannot"},
    };
    const Scratch scratch;
    for (const auto& [text, message] : cases) {
        EXPECT_THAT(refusal_of({"doe", scratch.write("s.toml", text), "-n", "5"}),
                    HasSubstr(message));
    }
}

}  // namespace
}  // namespace sparcap::tool::study
