#include <fmt/core.h>
#include <sys/stat.h>

#include <functional>
#include <thread>

#include "known_rates.hpp"
#include "support/run_tool.hpp"

namespace sparcap::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;
using Arguments = std::vector<std::string>;
using Signal = std::function<double(std::size_t row)>;

constexpr std::size_t an_hour = 14400;  // Rows, at 4 Hz.

/// Gaussian, for up to four hours.
Signal noise(std::uint64_t seed, double mean = 0, double sd = 1) {
    static const GaussianProcess process(0.1, 0.05);
    return [=, z = process.sample(4 * an_hour, tool::study::Random(seed))](std::size_t row) {
        return mean + sd * z[row];
    };
}

Signal constant(double value) {
    return [=](std::size_t) { return value; };
}

double rate_of(const json& result) { return result["rate_per_hour"]["estimate"]; }
std::string warnings_of(const json& result) { return result["warnings"].dump(); }

class Extremes : public testing::Test {
protected:
    std::string write(const std::string& header, const std::vector<Signal>& signals,
                      std::size_t rows = an_hour, double step_s = 0.25) {
        std::string text = "Time," + header + "\n";
        for (std::size_t row = 0; row < rows; ++row) {
            text += fmt::format("{}", static_cast<double>(row) * step_s);
            for (const Signal& signal : signals) text += fmt::format(",{:.8g}", signal(row));
            text += '\n';
        }
        return write_text(text);
    }

    std::string write_text(const std::string& text) {
        return scratch_.write(fmt::format("{}.csv", ++files_), text);
    }

    static Arguments command(Arguments arguments) {
        arguments.insert(arguments.begin(), "extremes");
        return arguments;
    }
    static json run(const Arguments& arguments) { return json_of(command(arguments)); }

    static void expect_no_rate(const json& result, const std::string& reason) {
        for (const char* end : {"estimate", "low", "high"}) {
            EXPECT_TRUE(result["rate_per_hour"][end].is_null());
            EXPECT_TRUE(result["probability"][end].is_null());
        }
        EXPECT_THAT(result["reason"].dump(), HasSubstr(reason));
    }

private:
    Scratch scratch_;
    int files_ = 0;
};

TEST_F(Extremes, GivesRateProbabilityAndShares) {
    const std::string file = write("a,b", {noise(1), noise(2)}, 4 * an_hour);
    const json result = run({file, "--limit", "a=9", "--limit", "B=-4.8:4.8", "--hours", "24"});
    EXPECT_EQ(result["governing"], "b");
    EXPECT_EQ(result["warnings"], json::array());
    EXPECT_FALSE(result["demonstration"]);
    const double rice = 2 * 3600 * 0.112 * std::exp(-4.8 * 4.8 / 2);
    EXPECT_LT(result["rate_per_hour"]["low"], rice);
    EXPECT_GT(result["rate_per_hour"]["high"], rice);
    EXPECT_NEAR(result["probability"]["estimate"], 1 - std::exp(-24 * rate_of(result)), 1e-12);
    EXPECT_EQ(result["channels"][1]["name"], "b");
    EXPECT_NEAR(result["channels"][1]["share"], 1, 0.01);
    EXPECT_THAT(run_tool(command({file, "--limit", "b=4.8"})).out, HasSubstr("b governs"));
}

TEST_F(Extremes, ALowerLimitMirrorsAnUpperOne) {
    const std::string file = write("up,down", {noise(1, 50), noise(1, -50, -1)}, 4 * an_hour);
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        const json upper =
            run({file, "--limit", "up=55", "--reference", "up=50", "--method", method});
        const json lower =
            run({file, "--limit", "down=-55:", "--reference", "down=-50", "--method", method});
        EXPECT_EQ(upper["rate_per_hour"], lower["rate_per_hour"]);
        EXPECT_EQ(upper["limits"][0]["return_level_1y"]["estimate"],
                  -lower["limits"][0]["return_level_1y"]["estimate"].get<double>());
        EXPECT_LT(lower["limits"][0]["return_level_1y"]["low"],
                  lower["limits"][0]["return_level_1y"]["estimate"]);
    }
}

TEST_F(Extremes, AReturnLevelIsTheLimitOfThatRate) {
    const std::string file = write("a", {noise(1)}, 4 * an_hour);
    const json limit = run({file, "--limit", "a=5"})["limits"][0];
    for (const auto& [key, years] : {std::pair{"return_level_1y", 1}, {"return_level_50y", 50}}) {
        for (const char* end : {"estimate", "low", "high"}) {
            const json at = run({file, "--limit", "a=" + limit[key][end].dump()});
            EXPECT_NEAR(at["rate_per_hour"][end].get<double>() * 8766 * years, 1, 0.01) << end;
        }
    }
}

TEST_F(Extremes, TwinsCountOnceAndIndependentChannelsAdd) {
    const Signal a = noise(1);
    const Signal late = [&](std::size_t row) { return a(row < 8 ? 0 : row - 8); };
    const std::string file = write("a,late,other", {a, late, noise(2)}, 4 * an_hour);
    const double alone = rate_of(run({file, "--limit", "a=5"}));
    const double other = rate_of(run({file, "--limit", "other=5"}));
    EXPECT_NEAR(rate_of(run({file, "--limit", "a=5", "--limit", "late=5"})) / alone, 1, 0.2);
    EXPECT_NEAR(rate_of(run({file, "--limit", "a=5", "--limit", "other=5"})) / (alone + other), 1,
                0.15);
}

TEST_F(Extremes, APassedLimitGivesTheCountedRate) {
    const Signal a = noise(1);
    const Signal spiky = [&](std::size_t row) { return row % 2880 == 1000 ? 9 : a(row); };
    const std::string file = write("a,twin", {spiky, spiky});
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        const json result = run({file, "--limit", "a=8", "--limit", "twin=8", "--method", method});
        EXPECT_EQ(result["basis"], "counted");
        EXPECT_DOUBLE_EQ(rate_of(result), 5);
        EXPECT_NEAR(result["rate_per_hour"]["high"], 11.67, 0.02);
        EXPECT_THAT(warnings_of(result), HasSubstr("the limit was passed"));
    }
    EXPECT_THAT(warnings_of(run({file, "--limit", "a=-1"})), HasSubstr("most peaks pass"));
}

TEST_F(Extremes, AShortRecordGetsNullOrAWideBand) {
    const std::string minute = write("a", {noise(1)}, 240);
    expect_no_rate(run({minute, "--limit", "a=5"}), "too few events");
    expect_no_rate(run({minute, "--limit", "a=5", "--method", "gaidai-xing"}), "too few peaks");
    expect_no_rate(run({write("a", {noise(1)}, 1), "--limit", "a=5"}), "a: ");
    const json result = run({write("a", {noise(1)}, 2400), "--limit", "a=5"});
    EXPECT_GT(result["rate_per_hour"]["high"], 1e6 * result["rate_per_hour"]["low"].get<double>());
    EXPECT_THAT(warnings_of(result), HasSubstr("few events"));
}

TEST_F(Extremes, AConstantChannelIsNotCalledSafe) {
    const std::string file = write("flat,a", {constant(3), noise(1)});
    expect_no_rate(run({file, "--limit", "flat=5"}), "constant");
    expect_no_rate(run({file, "--limit", "flat=5", "--method", "gaidai-xing"}), "varies");
    expect_no_rate(run({file, "--channel", "flat"}), "no channel has a limit");
    expect_no_rate(run({file, "--channel", "flat", "--method", "gaidai-xing"}), "no channel");
    const json result = run({file, "--limit", "flat=5", "--limit", "a=5"});
    EXPECT_EQ(rate_of(result), rate_of(run({file, "--limit", "a=5"})));
    EXPECT_TRUE(result["channels"][0]["share"].is_null());
    EXPECT_THAT(warnings_of(result), HasSubstr("flat: left out of the rate"));
}

TEST_F(Extremes, ALimitOnTheWrongSideGivesNoRate) {
    const std::string file = write("a,b", {noise(1, 50), noise(2)});
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        expect_no_rate(run({file, "--limit", "b=5", "--limit", "a=10", "--method", method}),
                       "a: the upper limit is on the wrong side");
    }
    expect_no_rate(run({file, "--limit", "a=90:"}), "lower limit is on the wrong side");
    EXPECT_THAT(refusal_of(command({file, "--limit", "a=40:", "--method", "gaidai-xing"})),
                HasSubstr("--reference"));
}

TEST_F(Extremes, WarnsOfATrendAnOutlierAndAFarLimit) {
    const Signal a = noise(1);
    const std::string file =
        write("drifts,spike,a",
              {[&](std::size_t row) { return a(row) + 2.0 * static_cast<double>(row) / an_hour; },
               [&](std::size_t row) { return row == 5000 ? 20 : a(row); }, a});
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        EXPECT_THAT(warnings_of(run({file, "--limit", "drifts=8", "--method", method})),
                    HasSubstr("trend"));
        EXPECT_THAT(warnings_of(run({file, "--limit", "spike=21", "--method", method})),
                    HasSubstr("outlier"));
    }
    const json far = run({file, "--limit", "a=12"});
    EXPECT_THAT(warnings_of(far), HasSubstr("far beyond"));
    EXPECT_NEAR(far["decades_extrapolated"], -std::log10(rate_of(far)), 1e-6);
}

TEST_F(Extremes, InvalidSamplesAreNotTime) {
    const Signal a = noise(1);
    const Signal holed = [&](std::size_t row) { return row < an_hour ? a(row) : std::nan(""); };
    const std::string whole = write("a", {a});
    const std::string padded = write("a,none", {holed, constant(std::nan(""))}, 2 * an_hour);
    const json result = run({padded, "--limit", "a=5"});
    EXPECT_EQ(rate_of(result), rate_of(run({whole, "--limit", "a=5"})));
    EXPECT_THAT(warnings_of(result), HasSubstr("invalid samples"));
}

TEST_F(Extremes, YearsOfHourlyRowsWithMissingMonths) {
    constexpr std::size_t year = 8766;
    const Signal weather = noise(1, 3, 0.5);
    std::string text = "time,hs\n";
    double hours = 0;
    for (std::size_t hour = 0; hour < 6 * year; ++hour) {
        // One storm a year passes 7 m twice, with a missing hour between.
        const std::size_t of_year = hour % year;
        if (of_year > 6500 || of_year == 1002) continue;
        const auto seconds = static_cast<std::time_t>(946684800 + 3600 * hour);
        std::tm date{};
        char stamp[32];
        ASSERT_GT(std::strftime(stamp, sizeof stamp, "%F %T", gmtime_r(&seconds, &date)), 0U);
        text += fmt::format("{},{:.2f}\n", stamp,
                            of_year == 1000 || of_year == 1004 ? 8 : weather(hour));
        ++hours;
    }
    const std::string file = write_text(text);
    const json result = run({file, "--limit", "hs=7"});
    EXPECT_EQ(result["decluster_s"], 48 * 3600);
    EXPECT_NEAR(result["observed_hours"], hours, 1e-6);
    EXPECT_NEAR(rate_of(result) * hours, 6, 1e-9);
    EXPECT_NEAR(rate_of(run({file, "--limit", "hs=7", "--decluster", "3600"})) * hours, 12, 1e-9);
}

TEST_F(Extremes, FilesAreIndependentAndConverted) {
    const std::string first = write("a [kN]", {noise(1)});
    const double rate = rate_of(run({first, write("a [kN]", {noise(2)}), "--limit", "a=5"}));
    const std::string in_newtons = write("x,A [N]", {constant(1), noise(2, 0, 1000)});
    EXPECT_NEAR(rate_of(run({first, in_newtons, "--limit", "a=5"})) / rate, 1, 0.01);

    const Signal slow = noise(2);
    const std::string held =
        write("a [kN]", {[&](std::size_t row) { return slow(row * 2 / 5); }}, an_hour * 5 / 2, 0.1);
    const json mixed = run({first, held, "--limit", "a=5"});
    EXPECT_NEAR(mixed["observed_hours"], 2, 1e-3);
    EXPECT_NEAR(rate_of(mixed) / rate, 1, 0.3);

    EXPECT_THAT(refusal_of(command({first, write("a [m]", {noise(2)}), "--limit", "a=5"})),
                HasSubstr("does not convert"));
    EXPECT_THAT(refusal_of(command({first, write("a", {noise(2)}, 9, 3600), "--limit", "a=5"})),
                HasSubstr("analyse them apart"));
    EXPECT_THAT(warnings_of(run({first, first, "--limit", "a=5"})), HasSubstr("given twice"));
}

TEST_F(Extremes, AFactorIsADemonstrationOnEitherSign) {
    const std::string file = write("a,below,flat", {noise(1), noise(2, -9), constant(0)});
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        const json result = run({file, "--method", method});
        EXPECT_TRUE(result["demonstration"]);
        EXPECT_THAT(warnings_of(result), HasSubstr("demonstration"));
        ASSERT_EQ(result["limits"].size(), 2U);
        EXPECT_EQ(result["limits"][1]["side"], "lower");
        for (const json& limit : result["limits"]) {
            EXPECT_NEAR(limit["level"].get<double>() / limit["seen"].get<double>(), 1.5, 1e-6);
        }
    }
    const json some =
        run({file, "--limit", "a=5", "--limit-factor", "2", "--reference", "below=-9"});
    EXPECT_EQ(some["limits"][0]["level"], 5);
    EXPECT_NEAR(some["limits"][1]["level"], -9 + 2 * (some["limits"][1]["seen"].get<double>() + 9),
                1e-5);
}

TEST_F(Extremes, APipeIsReadTwice) {
    const std::string file = write("a", {noise(1)}, 4000);
    const Scratch scratch;
    const std::string pipe = scratch.path("pipe");
    ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
    for (const bool as_input : {true, false}) {
        std::thread writer([&] { std::ofstream(pipe) << contents_of(file); });
        const Outcome outcome =
            run_tool(command({as_input ? "-" : pipe, "--json"}), as_input ? pipe : "/dev/null");
        writer.join();
        EXPECT_EQ(json::parse(outcome.out), run({file}));
    }
}

TEST_F(Extremes, GaidaiXingShowsItsOrdersAndItsTail) {
    const std::string file = write("a", {noise(1)}, 4 * an_hour);
    const Arguments arguments = {file,  "--limit", "a=5",      "--method", "gaidai-xing",
                                 "--k", "8",       "--cut-on", "0.25"};
    const json result = run(arguments);
    ASSERT_EQ(result["p_k"].size(), 7U);
    EXPECT_EQ(result["p_k"][6]["k"], 8);
    EXPECT_EQ(result["lambda"][128], 0.5);
    const double crossings = 4 * 3600 * 0.112 * std::exp(-2.5 * 2.5 / 2);
    EXPECT_NEAR(result["p_k"][1]["exceedances"][128], crossings, 0.25 * crossings);
    const auto tail = result["tail"].get<std::map<std::string, double>>();
    EXPECT_EQ(tail.at("cut_on"), 0.25);
    const double p = std::exp(tail.at("d") - std::pow(tail.at("a") + tail.at("b"), tail.at("c")));
    EXPECT_NEAR(p * result["states"][0]["peaks"].get<double>() / 4 / rate_of(result), 1, 0.01);
    EXPECT_THAT(run_tool(command(arguments)).out, HasSubstr("k = 6"));
}

TEST_F(Extremes, GaidaiXingWarnsWhereKIsTooLow) {
    const Signal a = noise(1);
    tool::study::Random random(1);
    const std::string file =
        write("a", {[&](std::size_t row) { return a(row) + 0.5 * random.uniform(); }});
    const Arguments arguments = {file, "--limit", "a=6", "--method", "gaidai-xing", "--k", "1"};
    EXPECT_THAT(warnings_of(run(arguments)), HasSubstr("has not converged"));
}

class States : public Extremes {
protected:
    const std::string calm = write("wind,a", {constant(5), noise(1, 2, 0.4)});
    const std::string rough = write("wind,a", {constant(15), noise(2)});

    Arguments with(const Arguments& more) const {
        Arguments all = {calm, rough, "--limit", "a=5"};
        all.insert(all.end(), more.begin(), more.end());
        return all;
    }
};

TEST_F(States, AreFittedAloneAndSummedByTheirWeights) {
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        const auto alone = [&](const std::string& file) {
            return rate_of(run({file, "--limit", "a=5", "--method", method}));
        };
        const double calm_rate = alone(calm);
        const double rough_rate = alone(rough);
        const auto expect_weight = [&](Arguments more, double of_rough) {
            more.insert(more.end(), {"--method", method});
            const double expected = of_rough * rough_rate + (1 - of_rough) * calm_rate;
            EXPECT_NEAR(rate_of(run(with(more))) / expected, 1, 0.15) << method << of_rough;
        };
        expect_weight({"--weights", "9,1"}, 0.1);
        expect_weight({"--state-channel", "wind", "--edges", "10"}, 0.5);
        expect_weight({"--state-channel", "wind", "--edges", "10", "--weights", "1,3"}, 0.75);
        expect_weight(
            {"--state-channel", "wind", "--edges", "10", "--weibull", "2:10", "--window", "60"},
            std::exp(-1.0));
    }
}

TEST_F(States, PoolingUnlikeFilesIsWarnedOf) {
    EXPECT_THAT(warnings_of(run(with({}))), HasSubstr("the files differ"));
    EXPECT_THAT(warnings_of(run(with({"--weights", "1,1"}))), Not(HasSubstr("the files differ")));
    EXPECT_THAT(warnings_of(run({rough, write("a", {noise(3)}), "--limit", "a=5"})),
                Not(HasSubstr("the files differ")));
}

TEST_F(States, WithoutDataTheyAreShownAndNotTakenAsSafe) {
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        const auto weighted = [&](const char* weights) {
            return run(with({"--state-channel", "wind", "--edges", "10,20", "--weights", weights,
                             "--method", method}));
        };
        const json result = weighted("1,1,2");
        EXPECT_EQ(result["unassessed_weight"], 0.5);
        EXPECT_EQ(result["states"][2]["name"], "wind from 20");
        EXPECT_DOUBLE_EQ(rate_of(result), rate_of(weighted("1,1,0")));
        EXPECT_THAT(warnings_of(result), HasSubstr("50.0 % of the time has too little data"));
        expect_no_rate(weighted("0,0,1"), "too few");
    }
}

TEST_F(States, LoadCasesWeighSharesAndEvents) {
    const std::string table = write_text(
        fmt::format("file,case,share,per_year\n{},calm,0.7,\n{},squall,,876.6\n", calm, rough));
    const json result = run({"--cases", table, "--limit", "a=5"});
    EXPECT_EQ(result["states"][1]["name"], "squall");
    EXPECT_NEAR(result["states"][1]["weight"], 0.1, 1e-4);
    EXPECT_NEAR(result["unassessed_weight"], 0.2, 1e-4);
    EXPECT_NEAR(rate_of(result) / rate_of(run(with({"--weights", "7,1"}))), 1, 1e-3);
}

TEST_F(States, BadFlagsAreRefusedByName) {
    const std::vector<std::pair<Arguments, const char*>> refusals = {
        {{"--limit", "a=6"}, "already has a limit"},
        {{"--limit", "a=7:"}, "lower limit must be below"},
        {{"--limit", "wnd=1"}, "did you mean 'wind'"},
        {{"--limit", "wind"}, "NAME=HIGH"},
        {{"--limit", "wind="}, "NAME=HIGH"},
        {{"--limit", "wind=nan"}, "NAME=HIGH"},
        {{"--limit", "wind=1:2:3"}, "NAME=HIGH"},
        {{"--limit", "wind=1e300"}, "1e37"},
        {{"--reference", "a=inf"}, "NAME=VALUE"},
        {{"--reference", "wind=1"}, "has no limit"},
        {{"--limit-factor", "0"}, "--limit-factor"},
        {{"--method", "gaidai-xing", "--cut-on", "1"}, "--cut-on"},
        {{"--method", "gaidai-xing", "--k", "65"}, "--k"},
        {{"--edges", "10"}, "need each other"},
        {{"--window", "10"}, "--window needs"},
        {{"--weibull", "2:10"}, "--weibull needs"},
        {{"--state-channel", "wind", "--edges", "10,10"}, "must rise"},
        {{"--state-channel", "wind", "--edges", "10,"}, "--edges takes numbers"},
        {{"--state-channel", "wind", "--edges", "10", "--weights", "1"}, "each bin"},
        {{"--weights", "1,2,3"}, "each file"},
        {{"--weights", "0,0"}, "nor all 0"},
        {{"--cases", calm}, "either"},
    };
    for (const auto& [more, message] : refusals) {
        EXPECT_THAT(refusal_of(command(with(more))), HasSubstr(message));
    }
}

TEST_F(Extremes, EveryChannelOfTheSparRunsGivesAResultWithWarnings) {
    REQUIRE_REFERENCE_DATA();
    for (const char* method : {"per-channel", "gaidai-xing"}) {
        Arguments arguments = {"--method", method};
        for (const char* wind : {"08", "12", "18"}) {
            arguments.push_back(reference_file(fmt::format("loads/oc3spar_{}ms_600s.outb", wind)));
        }
        const json result = run(arguments);
        EXPECT_GT(result["channels"].size(), 100U);
        EXPECT_GT(rate_of(result), 0);
        EXPECT_THAT(warnings_of(result), HasSubstr("demonstration"));
        EXPECT_THAT(warnings_of(result), HasSubstr("the files differ"));
    }
}

}  // namespace
}  // namespace sparcap::test
