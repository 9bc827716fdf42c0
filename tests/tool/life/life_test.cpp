#include "study/life/life.hpp"

#include <cmath>
#include <functional>
#include <random>

#include "io/error.hpp"
#include "sparcap/reliability/life.hpp"
#include "support/run_tool.hpp"

namespace sparcap::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using Function = std::function<double(double)>;

const double ln10 = std::log(10.0);
const double root_two_pi = std::sqrt(8 * std::atan(1.0));
const std::string head = "[components.weld.modes.toe]\ncycles_per_year = 5e6\n";
const std::string weibull = "stress_range = { distribution = 'weibull', shape = 1, scale = 8 }\n";
const std::string plain_curve = "curve = { m = 3, log_a = 12 }\n";
const std::string uncertain_curve =
    "curve = { m = 3, log_a = { distribution = 'normal', mean = 12.564, sd = 0.2 } }\n"
    "critical_damage = { distribution = 'lognormal', mean = 1.0, sd = 0.3 }\n";
const double critical_variance = std::log(1.09);
const double scatter = std::sqrt(std::pow(0.2 * ln10, 2) + critical_variance);

double phi(double z) { return 0.5 * std::erfc(-z / std::sqrt(2.0)); }

double integral(const Function& f, double from, double to, int steps = 20000) {
    double sum = 0;
    for (int i = 0; i < steps; ++i) sum += f(from + (to - from) * (i + 0.5) / steps);
    return sum * (to - from) / steps;
}

double normal_mean(const Function& f) {
    return integral([&](double z) { return f(z) * std::exp(-z * z / 2) / root_two_pi; }, -8, 8, 80);
}

/// Of `uncertain_curve`, for a mean cube of the ranges.
double beta_of(double cube, double years) {
    return (12.564 * ln10 - critical_variance / 2 - std::log(years * 5e6 * cube)) / scatter;
}

class Life : public testing::Test {
protected:
    json run(const std::string& study, const std::string& years = "20") {
        return json_of(
            {"life", scratch.write("study.toml", study), "--years", years, "--samples", "8192"});
    }
    json weld(const std::string& study) { return run(study)["components"][0]; }
    /// The mean cube of the ranges, from the damage that they do.
    double cube(const std::string& ranges, const std::string& more = "") {
        const json mode = weld(head + plain_curve + "stress_range = " + ranges + "\n" + more);
        return mode["modes"][0]["damage"].get<double>() * 1e12 / 1e8;
    }
    std::string refusal(const std::string& study) {
        return refusal_of({"life", scratch.write("study.toml", study), "--years", "20"});
    }
    Scratch scratch;
};

TEST_F(Life, MatchesTheClosedFormAndMonteCarlo) {
    const json life = weld(head + weibull + uncertain_curve);
    const double beta = beta_of(6 * 512, 20);
    EXPECT_EQ(life["name"], "weld");
    EXPECT_NEAR(life["beta"], beta, 1e-12);
    EXPECT_NEAR(life["pf"].get<double>() / phi(-beta), 1, 1e-10);
    EXPECT_NEAR(life["median_life_years"], 20 * std::exp(beta * scatter), 1e-8);
    EXPECT_NEAR(life["over_time"][4]["beta"], beta_of(6 * 512, 5), 1e-8);
    EXPECT_EQ(life["fits"][0]["family"], "lognormal");
    EXPECT_NEAR(life["fits"][0]["parameters"]["sigma_log"], scatter, 0.002);

    const json counted = run(head + weibull + uncertain_curve, "100")["components"][0];
    EXPECT_LT(counted["monte_carlo"]["low"], phi(-beta_of(6 * 512, 100)));
    EXPECT_GT(counted["monte_carlo"]["high"], phi(-beta_of(6 * 512, 100)));
    EXPECT_NEAR(run(head + weibull + uncertain_curve, "1e-9")["components"][0]["beta"],
                beta_of(6 * 512, 1e-9), 1e-9);
}

TEST_F(Life, AgreesWithTheLibraryOnANamedDesignCurve) {
    const json life = weld(head + weibull +
                           "curve = 'dnv-d-free-corrosion'\n"
                           "critical_damage = { distribution = 'lognormal', mean = 1, sd = 0.3 }\n"
                           "stress_factor = { distribution = 'lognormal', mean = 1, sd = 0.1 }\n");
    sparcap::Life live;
    const double design_damage = 1e8 * 6 * 512 / std::pow(10, 11.687);
    ASSERT_EQ(assess_life({{design_damage, 0}, 1, 0, {3, 0}}, {}, live), Status::ok);
    EXPECT_NEAR(life["beta"], live.beta, 1e-5);
}

TEST_F(Life, MatchesQuadratureOnTwoSlopesWithAnUncertainStress) {
    const json life = weld(head + "curve = 'dnv-d-air'\nthickness_mm = 50\nscf = 1.1\n" + weibull +
                           "stress_factor = { distribution = 'lognormal', mu_log = 0, "
                           "sigma_log = 0.2 }\n");
    const double knee = std::pow(10, (12.164 - 7) / 3);
    const double pf = normal_mean([&](double z) {
        const double scale = 8 * 1.1 * std::pow(2, 0.2) * std::exp(0.2 * z);
        const auto part = [&](double m, double log_a, double from, double to) {
            return integral([&](double s) { return std::pow(s, m) * std::exp(-s / scale) / scale; },
                            from, to, 2000) /
                   std::pow(10, log_a + 0.4);
        };
        const double damage = 1e8 * (part(5, 15.606, 0, knee) + part(3, 12.164, knee, 60 * scale));
        return phi(std::log(damage) / (0.2 * ln10));
    });
    EXPECT_FALSE(life["exact"]);
    EXPECT_NEAR(life["pf"].get<double>() / pf, 1, 0.02);
    EXPECT_LT(life["low"], pf);
    EXPECT_GT(life["high"], pf);
    EXPECT_NEAR(life["over_time"][19]["beta"], life["beta"], 1e-3);
}

TEST_F(Life, IntegratesEveryLawOfTheRanges) {
    const auto mean_cube = [](const Function& density, double from, double to) {
        return integral([&](double s) { return s * s * s * density(s); }, from, to) /
               integral(density, from, to);
    };
    const double gumbel_scale = 5 * std::sqrt(6.0) / (4 * std::atan(1.0));
    const Function gumbel = [&](double s) {
        const double z = (s - 20) / gumbel_scale + 0.5772156649;
        return std::exp(-z - std::exp(-z));
    };
    const std::vector<std::pair<std::string, double>> cases = {
        {"'exponential', mean = 8", 6 * 512},
        {"'rayleigh', scale = 8", 1.5 * root_two_pi * 512},
        {"'gamma', shape = 2, scale = 3", 24 * 27},
        {"'lognormal', mean = 10, sd = 5", 1000 * std::pow(1.25, 3)},
        {"'uniform', min = 10, max = 20", 3750},
        {"'normal', mean = 100, sd = 10", 1e6 + 3e4},
        {"'gumbel', mean = 20, sd = 5", mean_cube(gumbel, 0, 200)},
        {"'weibull', shape = 1, scale = 8, min = 5, max = 30",
         mean_cube([](double s) { return std::exp(-s / 8); }, 5, 30)}};
    for (const auto& [law, expected] : cases) {
        EXPECT_NEAR(cube("{ distribution = " + law + " }") / expected, 1, 1e-6) << law;
    }
    EXPECT_NEAR(cube("10"), 1000, 1e-9);
    EXPECT_NEAR(cube("{ distribution = 'uniform', min = 0, max = 20 }", "cutoff_mpa = 10"), 1875,
                1e-9);
}

TEST_F(Life, TakesRangesFromDataAndFromFormulas) {
    scratch.write("counts.csv", "Range;Cycles\n10,0;3\n20,0;1\n");
    EXPECT_NEAR(cube("{ data = 'counts.csv', column = 'range', counts = 'cycles' }"), 2750, 1e-9);
    std::string column = "s\n";
    for (int i = 0; i < 4000; ++i) {
        column += std::to_string(8 * std::sqrt(-std::log((i + 0.5) / 4000))) + "\n0\n";
    }
    scratch.write("ranges.csv", column);
    const std::string data = head + plain_curve + "stress_range = { data = 'ranges.csv'";
    EXPECT_EQ(weld(data + " }")["modes"][0]["fits"][0]["family"], "weibull");
    EXPECT_NEAR(cube("{ data = 'ranges.csv' }") / (256 * std::tgamma(2.5)), 1, 0.002);
    EXPECT_THAT(run(data + ", fit = 'lognormal' }")["warnings"][0], HasSubstr("times the damage"));

    const std::string wind = "[variables.U]\ndistribution = 'weibull'\nshape = 2\nscale = 4\n";
    EXPECT_NEAR(cube("{ formula = '0.5 * U^2' }", wind) / (6 * 512), 1, 0.002);
    EXPECT_NEAR(cube("{ formula = '0.5 * U^2', fit = 'none' }", wind) / (6 * 512), 1, 0.05);
}

TEST_F(Life, TakesRangesFromASurrogate) {
    std::string runs = "U,near,far\n";
    for (int i = 0; i <= 40; ++i) runs += fmt::format("{},{},{}\n", i, 3 * i, 5 * i);
    json_of({"train", scratch.write("runs.csv", runs), "--output", "near", "--output", "far",
             "--model", "poly", "--degree", "1", "--out", scratch.path("s.model")});
    EXPECT_NEAR(cube("{ formula = '1.5 * near - 0.5 * far' }",
                     "[variables.U]\ndistribution = 'exponential'\nmean = 4\n"
                     "[models]\nstress = 's.model'\n") /
                    (6 * 512),
                1, 0.005);
}

TEST_F(Life, EndsAComponentByItsFirstMode) {
    const std::string second = "[components.weld.modes.root]\ncycles_per_year = 5e6\n";
    const std::string mode = "stress_range = 25\n" + uncertain_curve;
    const json apart = weld(head + mode + second + mode);
    EXPECT_NEAR(apart["pf"], 1 - std::pow(phi(beta_of(15625, 20)), 2), 1e-12);
    EXPECT_NEAR(apart["modes"][0]["share"], 0.5, 0.01);
    EXPECT_NEAR(phi(beta_of(15625, apart["median_life_years"])), std::sqrt(0.5), 1e-6);

    const std::string shared = mode + "stress_factor = 'X'\n";
    const json together = weld(head + shared + second + shared +
                               "[variables.X]\ndistribution = 'lognormal'\nmu_log = 0\n"
                               "sigma_log = 0.2\n");
    const double pf = normal_mean(
        [](double z) { return 1 - std::pow(phi(beta_of(15625 * std::exp(0.6 * z), 20)), 2); });
    EXPECT_NEAR(together["pf"], pf, 3e-4);
}

TEST_F(Life, SamplesWhatHasNoClosedForm) {
    const json life = weld(head + "stress_range = 20\n" + plain_curve +
                           "critical_damage = { distribution = 'uniform', min = 0.5, max = 2 }");
    EXPECT_NEAR(life["pf"], 0.2, 1e-3);
    EXPECT_NEAR(life["median_life_years"], 31.25, 0.02);
}

TEST_F(Life, HasAnAnswerWithoutDamageAndWithoutUncertainty) {
    const json idle = run(head + "stress_range = 0\n" + uncertain_curve);
    EXPECT_EQ(idle["components"][0]["pf"], 0);
    EXPECT_TRUE(idle["components"][0]["median_life_years"].is_null());
    EXPECT_THAT(idle["warnings"][0], HasSubstr("never fails"));
    const std::string certain = head + "stress_range = 20\n" + plain_curve;
    EXPECT_EQ(weld(certain)["pf"], 0);
    EXPECT_NEAR(weld(certain)["median_life_years"], 25, 1e-6);
    EXPECT_EQ(run(certain, "26")["components"][0]["pf"], 1);
}

TEST_F(Life, GivesASystemTheLawOfEachLife) {
    std::vector<std::string> warnings;
    const auto lifetimes = tool::study::component_lifetimes(
        tool::TomlTable::parse(head + weibull + uncertain_curve, "study.toml"), warnings);
    ASSERT_EQ(lifetimes.size(), 1U);
    const tool::study::Lifetime& life = lifetimes[0].lifetime;
    for (const double years : {0.1, 20.0, 250.0, 1e5}) {
        const double beta = beta_of(6 * 512, years);
        EXPECT_NEAR(life.cdf(years) / phi(-beta), 1, 1e-7);
        EXPECT_NEAR(life.survival(years) / phi(beta), 1, 1e-7);
        EXPECT_NEAR(
            life.density(years) * years * scatter * root_two_pi / std::exp(-beta * beta / 2), 1,
            1e-7);
    }
    EXPECT_NEAR(life.quantile(life.cdf(20)), 20, 1e-8);
    EXPECT_EQ(life.cdf(0), 0);
    EXPECT_EQ(life.cdf(INFINITY), 1);
}

TEST_F(Life, WritesTheSameLivesOnAnyNumberOfThreads) {
    const std::string study =
        scratch.write("two.toml", head + weibull + uncertain_curve +
                                      "[components.'=b'.modes.c]\ncycles_per_year = 1e6\n" +
                                      weibull + uncertain_curve);
    for (const char* threads : {"1", "2"}) {
        json_of({"life", study, "--years", "9", "--samples", "1024", "--threads", threads,
                 "--lifetimes", scratch.path(threads)});
    }
    EXPECT_THAT(contents_of(scratch.path("1")), testing::StartsWith("weld,'=b\n"));
    EXPECT_EQ(contents_of(scratch.path("1")), contents_of(scratch.path("2")));
    refusal_of({"life", study, "--years", "9", "--lifetimes", study});
}

TEST_F(Life, NamesWhatIsWrong) {
    const std::string start = head + plain_curve;
    scratch.write("negative.csv", "s\n1\n-2\n");
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"", "components"},
        {head + weibull, "curve"},
        {head + weibull + "curve = 'dnv-d-ait'", "dnv-d-air"},
        {head + weibull + "curve = { m = 0, log_a = 12 }", "from 1 to 32"},
        {start + weibull + "critical_damag = 1", "critical_damage"},
        {start + weibull + "scf = 'X'", "one of the variables"},
        {start + weibull + "scf = { distribution = 'normal', mean = 1, sd = 1 }", "15.9 %"},
        {start + "stress_range = { distribution = 'weibull', shape = 1 }", "'scale'"},
        {start + "stress_range = { distribution = 'uniform', min = 2, max = 1 }", "no probability"},
        {start + "stress_range = { data = 'negative.csv' }", "negative.csv:3"},
        {start + "stress_range = { formula = 'U' }", "[variables]"},
        {start + "stress_range = 1e200", "too large"}};
    for (const auto& [study, cause] : cases) EXPECT_THAT(refusal(study), HasSubstr(cause)) << study;
}

TEST_F(Life, GivesALawOrARefusalForAnyChangeOfItsNumbers) {
    const std::string study = head + weibull +
                              "scf = { distribution = 'gamma', shape = 90, "
                              "scale = 0.01 }\ncutoff_mpa = 1\n"
                              "curve = { m = 3, log_a = 12, m2 = 5, "
                              "knee_cycles = 1e7 }\n";
    const std::vector<std::string> changes = {"0", "-1", "9", "1e9", "1e-9", "1e300", "nan", "''"};
    std::mt19937 random(1);
    int answers = 0;
    for (int trial = 0; trial < 200; ++trial) {
        std::string text = study;
        for (int change = 0; change < 2; ++change) {
            const std::size_t at = text.find_first_of("0123456789", random() % text.size());
            if (at == std::string::npos) continue;
            text.replace(at, text.find_first_of(", \n", at) - at,
                         changes[random() % changes.size()]);
        }
        try {
            std::vector<std::string> warnings;
            const tool::study::Lifetime life =
                tool::study::component_lifetimes(tool::TomlTable::parse(text, "s"), warnings, {64})
                    .front()
                    .lifetime;
            EXPECT_TRUE(life.cdf(1) >= 0 && life.cdf(1) <= life.cdf(50) && life.quantile(0.5) >= 0)
                << text;
            ++answers;
        } catch (const tool::InputError& error) {
            EXPECT_THAT(error.what(), testing::StartsWith("s:"));
        }
    }
    EXPECT_GT(answers, 20);
}

}  // namespace
}  // namespace sparcap::test
