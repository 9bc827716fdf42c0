#include <gmock/gmock.h>
#include <sys/wait.h>

#include <sstream>
#include <utility>
#include <vector>

#include "support/files.hpp"
#include "turbine/turbine.hpp"

namespace sparcap::example {
namespace {

using testing::HasSubstr;

class SimulateTurbine : public testing::Test {
protected:
    int run(const std::string& arguments) {
        const std::string command = "cd '" + scratch.path("") +
                                    "' && '" SPARCAP_BINARY_DIR "/simulate_turbine' " + arguments +
                                    " >stdout 2>stderr";
        const int status = std::system(command.c_str());
        return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    }

    std::string text(const char* name) const { return test::contents_of(scratch.path(name)); }

    /// The rows on standard output, whose times must count up at `rate`.
    std::vector<Row> rows(double rate) const {
        const std::string all = text("stdout");
        std::istringstream lines(all.substr(all.find('\n', all.find("\n(s)\t") + 1)));
        std::vector<Row> result;
        for (double time = 0; lines >> time;) {
            EXPECT_EQ(time, static_cast<double>(result.size()) / rate);
            for (float& value : result.emplace_back()) lines >> value;
        }
        return result;
    }

    test::Scratch scratch;
};

TEST_F(SimulateTurbine, WritesExactlyTheLibrarysRows) {
    ASSERT_EQ(run("--wind 9 --seconds 30 --seed 7 --rate 20 --wave-height 3"), 0);
    EXPECT_THAT(text("stdout"), testing::StartsWith("Simulated data"));
    EXPECT_THAT(text("stdout"), HasSubstr("\nTime\tRootMxc1\t"));
    Conditions conditions;
    conditions.wind = 9;
    conditions.seed = 7;
    conditions.rate = 20;
    conditions.wave_height = 3;
    Turbine turbine(conditions);
    std::vector<Row> expected(601);
    for (Row& row : expected) row = turbine.step();
    EXPECT_TRUE(rows(20) == expected);
}

TEST_F(SimulateTurbine, WritesTheSameToAFile) {
    ASSERT_EQ(run("--hours 0.01 --out loads.out"), 0);
    EXPECT_EQ(text("stdout"), "");
    ASSERT_EQ(run("--seconds 36"), 0);
    EXPECT_TRUE(text("loads.out") == text("stdout"));
}

TEST_F(SimulateTurbine, CyclesThroughAListOfWinds) {
    ASSERT_EQ(run("--wind 8,14 --hold 100 --seconds 300 --rate 1 --turbulence 0"), 0);
    const std::vector<Row> all = rows(1);
    ASSERT_EQ(all.size(), 301U);
    EXPECT_EQ(all[99][column_of("WindVxi")], 8);
    EXPECT_EQ(all[199][column_of("WindVxi")], 14);
    EXPECT_EQ(all[299][column_of("WindVxi")], 8);
}

TEST_F(SimulateTurbine, NamesABadOptionAndWritesNothing) {
    for (const auto& [arguments, message] :
         {std::pair{"--wind 8,99", "wind must be from 0 to 60 m/s, not 99"},
          {"--wind calm", "--wind"},
          {"--turbulence 14", "a fraction"},
          {"--seed -1", "--seed"},
          {"--rate 0", "rate"},
          {"--hours nan", "--hours"},
          {"--hold 0", "--hold"},
          {"--hours 1 --seconds 1", "excludes"},
          {"--gusts", "--gusts"}}) {
        EXPECT_EQ(run(std::string(arguments) + " --out loads.out"), 2) << arguments;
        EXPECT_THAT(text("stderr"), HasSubstr(message));
        EXPECT_FALSE(std::filesystem::exists(scratch.path("loads.out")));
    }
    EXPECT_EQ(run("--out missing/loads.out"), 2);
    EXPECT_THAT(text("stderr"), HasSubstr("missing/loads.out"));
}

TEST_F(SimulateTurbine, HelpEndsWithAnExample) {
    EXPECT_EQ(run("--help"), 0);
    EXPECT_THAT(text("stdout"), testing::ContainsRegex("Example:\n  simulate_turbine [^\n]*\n+$"));
}

}  // namespace
}  // namespace sparcap::example
