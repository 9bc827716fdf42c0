#include "load_files.hpp"

namespace sparcap::test {
namespace {

TEST(Channels, SummarisesValidSamplesAndNamesFaults) {
    const Scratch scratch;
    const std::string file = scratch.write(
        "a.csv", "Time,Load [kN],Note\n0,1000001,up\n0.5,NaN,up\n1,1000003,down\n1.5,inf,up\n");
    const json summary = json_of({"channels", file});
    EXPECT_EQ(summary["duration_s"], 1.5);
    EXPECT_EQ(summary["sample_rate"], 2);
    EXPECT_EQ(summary["channels"][0], json::parse(R"({"name": "Load", "unit": "kN", "column": 2,
        "samples": 4, "invalid_samples": 2, "min": 1000001, "max": 1000003, "mean": 1000002,
        "sd": 1})"));
    EXPECT_TRUE(summary["channels"][1]["mean"].is_null());
    EXPECT_THAT(summary["channels"][1]["fault"], HasSubstr("text"));
    EXPECT_THAT(run_tool({"channels", "-"}, file).out, HasSubstr("4 samples at 2 Hz"));
}

TEST(Channels, AStarterConfigurationQuotesNamesAndNumbersRepeats) {
    const Scratch scratch;
    const std::string file = scratch.write(
        "a.csv", "Time,F [kN],F [kN],F_2,\"a.b \"\"c\"\"\\\",Note\n0,1,2,3,4,x\n0.05,3,4,5,6,y\n");
    const std::string config = scratch.path("monitor.toml");
    ASSERT_EQ(run_tool({"channels", file, "--config", config}).exit_code, 0);
    const std::string text = contents_of(config);
    for (const char* part :
         {"\nsample_rate = 20 ", "[channels.F_2_2]\ncolumn = \"#2\"\nunit = \"kN\"\nm = [4]\n",
          "[channels.F_3]\ncolumn = \"#3\"", "[channels.F_2]\nm", R"([channels."a.b \"c\"\\"])",
          "# limit = [0, 4]"}) {
        EXPECT_THAT(text, HasSubstr(part));
    }
    EXPECT_THAT(text, testing::Not(HasSubstr("Note")));
    EXPECT_EQ(json_of({"monitor", config, file})["channels"].size(), 4U);
    EXPECT_THAT(refusal_of({"channels", file, "--config", config}), HasSubstr("exists already"));
    EXPECT_EQ(contents_of(config), text);
}

TEST(Channels, AStarterConfigurationNeedsARateAndAChannel) {
    const Scratch scratch;
    const auto refusal = [&](const std::string& samples) {
        return refusal_of({"channels", scratch.write("a.csv", series(samples)), "--config",
                           scratch.path("monitor.toml")});
    };
    EXPECT_THAT(refusal("1"), HasSubstr("--rate"));
    EXPECT_THAT(refusal("NaN NaN"), HasSubstr("no usable channel"));
}

}  // namespace
}  // namespace sparcap::test
