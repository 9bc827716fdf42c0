#include <random>

#include "io/container_writer.hpp"
#include "io/table.hpp"
#include "load_files.hpp"
#include "loads/envelope.hpp"
#include "support/plain_rainflow.hpp"

namespace sparcap::test {
namespace {

using Words = std::vector<std::string>;

class Fatigue : public testing::Test {
protected:
    /// The command for files with these contents, and flags parted by blanks.
    Words command(const Words& files, const std::string& flags = "") const {
        Words words = {"fatigue"};
        for (const std::string& text : files) {
            words.push_back(scratch.write(fmt::format("run{}.csv", words.size()), text));
        }
        std::istringstream stream(flags);
        for (std::string word; stream >> word;) words.push_back(word);
        return words;
    }

    json channel(const Words& files, const std::string& flags = "") const {
        return json_of(command(files, flags))["channels"][0];
    }

    Scratch scratch;
};

std::vector<float> noise(std::uint32_t seed, std::size_t size, float scale) {
    std::mt19937 random(seed);
    std::vector<float> samples(size);
    for (float& sample : samples) sample = static_cast<float>(random() % 1000) * scale;
    return samples;
}

std::string series_of(const std::vector<float>& samples) {
    std::string words;
    for (const float sample : samples) words += fmt::format("{} ", sample);
    return series(words);
}

TEST_F(Fatigue, AnUnknownCurveIsOfferedOnlyItsOwnClass) {
    const auto hint = [&](const std::string& name) {
        return run_tool(command({series("0 4 0")}, "--scale 1 --curve " + name)).err;
    };
    EXPECT_THAT(hint("D"), AllOf(HasSubstr("'dnv-d-air'"), testing::Not(HasSubstr("dnv-c"))));
    EXPECT_THAT(hint("F3_air"), AllOf(HasSubstr("'dnv-f3-air'"), testing::Not(HasSubstr("-f-"))));
    EXPECT_THAT(hint("steel"), HasSubstr("the class and the environment"));
}

TEST_F(Fatigue, WarnsOfARecordThatUsesUpTheWholeLife) {
    const auto warnings = [&](const std::string& scale) {
        return run_tool(command({series("0 4 0")}, "--curve dnv-d-air --scale " + scale)).err;
    };
    EXPECT_THAT(warnings("1e6"), HasSubstr("check the scale"));
    EXPECT_EQ(warnings("1"), "");
}

TEST_F(Fatigue, WarnsOfAWindThatTheCasesHardlyCover) {
    scratch.write("a.csv", series("0 4 0"));
    const std::string cases = scratch.write("cases.csv", "file,wind\na.csv,6\na.csv,14\n");
    const auto warnings = [&](const std::string& wind) {
        return run_tool({"fatigue", "--cases", cases, "--weibull", wind}).err;
    };
    EXPECT_THAT(warnings("9.6:2"), HasSubstr("cover only"));
    EXPECT_THAT(warnings("2:9.6"), testing::Not(HasSubstr("cover only")));
}

TEST_F(Fatigue, TheTableSaysRangeAndShowsNeq) {
    const Words words = command({series("0 4 0 4 0")}, "--m 4");
    const std::string table = run_tool(words).out;
    EXPECT_THAT(table, HasSubstr("range"));
    EXPECT_THAT(table, testing::ContainsRegex("N_eq +DEL m=4\nLoad +MPa +2 +4 +3.3636\n"));
    const json result = json_of(words)["channels"][0];
    expect_close(result["del"][0]["value"], 3.363586);
    EXPECT_FALSE(result.contains("damage"));
    expect_close(channel({series("0 4 0 4 0")}, "--neq 2")["del"][1]["value"], 4);
}

TEST_F(Fatigue, ARecordWithoutCyclesIsNoError) {
    for (const char* samples : {"3 3 3 3", "3", "NaN NaN", ""}) {
        const json result = channel({series(samples)}, "--curve dnv-d-air");
        EXPECT_EQ(result["cycles"], 0) << samples;
        EXPECT_EQ(result["del"][0]["value"], 0);
        EXPECT_EQ(result["damage"], 0);
    }
}

TEST_F(Fatigue, NeqCountsOnlyValidTime) {
    const Words words = command({series("0 5 NaN 1 4 0")}, "--m 2");
    const json result = json_of(words);
    EXPECT_EQ(result["duration_s"], 5);
    EXPECT_EQ(result["channels"][0]["valid_s"], 4);
    EXPECT_EQ(result["channels"][0]["invalid_samples"], 1);
    expect_close(result["channels"][0]["del"][0]["value"], std::sqrt((9 + 25) / 4.0));
    EXPECT_THAT(run_tool(words).err, HasSubstr("invalid samples"));
}

TEST_F(Fatigue, TakesHysteresisSkipRateAndUnevenTimes) {
    EXPECT_EQ(channel({series("0 5 4 6 0")}, "--hysteresis 1")["cycles"], 1);
    EXPECT_EQ(channel({series("99 0 4 0")}, "--skip 1")["max"], 4);
    EXPECT_EQ(channel({"0\n4\n0\n4\n0\n"}, "--rate 2")["valid_s"], 2);
    EXPECT_THAT(refusal_of(command({"0\n4\n0\n"})), HasSubstr("--rate"));
    expect_close(channel({"Time,A\n0,0\n0.3,4\n0.7,0\n1.0,4\n1.3,0\n1.7,4\n2,0\n"})["valid_s"], 2);
}

TEST_F(Fatigue, FilesAreIndependentRecordsInTheFirstOnesUnit) {
    const json result = channel({series("0 2 0", "F [kN]"), series("100000 104000", "f [N]")});
    EXPECT_EQ(result["unit"], "kN");
    EXPECT_EQ(result["cycles"], 1.5);
    expect_close(result["del"][0]["value"], std::pow((16 + 0.5 * 256) / 3, 0.25));
    EXPECT_THAT(refusal_of(command({series("0 1", "F [kN]"), series("0 1", "F [kN-m]")})),
                HasSubstr("run2.csv: 'F' is in kN-m"));
    EXPECT_THAT(run_tool(command({series("0 1", "F [kN]"), series("0 1", "F")})).err,
                HasSubstr("taken to be in kN"));
}

TEST_F(Fatigue, ChannelsAreFoundAgainByName) {
    const Words files = {"Time,A,B,C\n0,0,0,x\n1,1,2,y\n", "Time,B\n0,0\n1,2\n"};
    const json result = json_of(command(files));
    ASSERT_EQ(result["channels"].size(), 2U);
    EXPECT_EQ(result["channels"][0]["valid_s"], 1);
    EXPECT_EQ(result["channels"][1]["valid_s"], 2);
    EXPECT_THAT(result["warnings"].dump(), HasSubstr("'C' is left out"));
    EXPECT_THAT(result["warnings"].dump(), HasSubstr("no usable 'A'"));
    EXPECT_THAT(run_tool(command(files, "--channel #2")).err, HasSubstr("is 'B', but 'A'"));
    EXPECT_THAT(refusal_of(command(files, "--channel A")), HasSubstr("run2.csv: has no column"));
    EXPECT_THAT(refusal_of(command({files[0], series("0 1")})), HasSubstr("none of the channels"));
}

TEST_F(Fatigue, PoolsManyFilesAlikeOnAnyNumberOfThreads) {
    Words files;
    CycleCounts truth;
    for (std::uint32_t seed = 0; seed < 9; ++seed) {
        const auto samples =
            noise(seed, seed == 0 ? 9000 : 200, std::ldexp(1.0F, seed * 5 % 9 * 2));
        files.push_back(series_of(samples));
        for (const auto& [range, count] : plain_rainflow(samples)) truth[range] += count;
    }
    const std::string spectrum = scratch.path("spectrum.csv");
    const std::string flags = "--neq 1 --curve dnv-d-air --scale 4e-6 --spectrum " + spectrum;
    const json result = channel(files, flags + " --threads 1");
    EXPECT_EQ(channel(files, flags + " --threads 4"), result);
    EXPECT_EQ(result["cycles"], cycles_in(truth));
    expect_close(result["del"][1]["value"], del_of(truth, 10));
    expect_close(result["damage"], class_d_damage(truth, 4e-6));

    const tool::Table bins = tool::read_table(spectrum);
    double cycles = 0;
    for (std::size_t row = 0; row < bins.rows.size(); ++row) {
        const auto low = static_cast<float>(bins.number(row, 2));
        const auto high = static_cast<float>(bins.number(row, 3));
        EXPECT_EQ(bins.number(row, 4),
                  sum_over(truth, [=](double range) { return range >= low && range < high; }));
        cycles += bins.number(row, 4);
    }
    EXPECT_EQ(cycles, cycles_in(truth));
}

TEST_F(Fatigue, PoolsAtAnyUnitScale) {
    for (const double range : {1e-30, 1e30}) {
        const std::string file = series(fmt::format("0 {} 0", range));
        expect_close(channel({file, file}, "--m 32 --neq 2")["del"][0]["value"], range);
    }
}

TEST_F(Fatigue, AppliesEachDamageFlag) {
    const auto damage = [&](const std::string& flags) {
        return channel({series("50 150 50")}, flags)["damage"];
    };
    expect_close(damage("--curve DNV-D-air"), 1e6 / std::pow(10, 12.164));
    expect_close(damage("--curve dnv-d-air --thickness 800"), 8e6 / std::pow(10, 12.164));
    const std::string own = "--sn-m 3 --sn-log-a 12 ";
    expect_close(damage(own + "--scale 2 --scf 2.5 --safety-factor 2 --dff 3"), 3e-3);
    expect_close(damage(own + "--ultimate 200"), 8e-6);
    expect_close(damage(own + "--thickness 64 --reference-thickness 16 --thickness-exponent 0.5"),
                 8e-6);
    expect_close(damage(own + "--scale 0.1 --sn-knee 1e6 --sn-m2 5"), 1e-11);
    expect_close(damage(own + "--scale 0.1 --sn-knee 1e6 --sn-m2 5 --sn-log-a2 15"), 1e-10);
    EXPECT_EQ(damage(own + "--cutoff 101"), 0);
    EXPECT_THAT(run_tool(command({series("50 150 50")}, own + "--ultimate 100")).err,
                HasSubstr("Goodman"));
    const json in_pascals = channel({series("0 1e8 0", "S [Pa]")}, own);
    expect_close(in_pascals["life_years"], 2e6 / (8766 * 3600));
}

TEST_F(Fatigue, RefusesFlagsThatDoNotGoTogether) {
    const char* const cases[][2] = {
        {"--curve dnv-d-ari --scale 1", "'dnv-d-air'"},
        {"--curve dnv-d-air", "needs --scale"},
        {"--scf 2", "need --curve"},
        {"--curve dnv-d-air --sn-m 3", "either"},
        {"--sn-m 3", "--sn-log-a"},
        {"--sn-m 3 --sn-log-a 12 --sn-m2 5", "--sn-knee"},
        {"--sn-m 3 --sn-log-a 12 --thickness 40", "--thickness-exponent"},
        {"--m 0.5", "--m"},
        {"--m 1 --m 2 --m 3 --m 4 --m 5 --m 6 --m 7 --m 8 --m 9", "at most 8"},
        {"--years 20", "need --cases"},
        {"--cases a.csv", "either"},
        {"--channel G", "did you mean 'F'"},
        {"- -", "only once"},
        {"--cycles a.csv --spectrum ./a.csv", "two outputs"}};
    for (const auto& [flags, message] : cases) {
        EXPECT_THAT(refusal_of(command({series("0 1", "F [kN]")}, flags)), HasSubstr(message));
    }
}

TEST_F(Fatigue, WritesCyclesAndEachFilesResults) {
    const std::string cycles = scratch.path("cycles.csv");
    const std::string each = scratch.path("each.csv");
    const Words words = command({series("-10 -4 NaN -8 -2 -10", "=F"), series("0 3", "=F")},
                                "--m 1 --rate 1 --cycles " + cycles + " --per-file " + each);
    for (int run = 0; run < 2; ++run) ASSERT_EQ(run_tool(words).exit_code, 0);
    EXPECT_EQ(contents_of(cycles),
              fmt::format("file,channel,range,mean,count\n{0},'=F,4,-6,1\n{0},'=F,8,-6,0.5\n"
                          "{0},'=F,8,-6,0.5\n{1},'=F,3,1.5,0.5\n",
                          words[1], words[2]));
    const tool::Table table = tool::read_table(each);
    ASSERT_EQ(table.rows.size(), 2U);
    EXPECT_NEAR(table.number(0, table.find("del_m1").value()), 3, 1e-12);
    EXPECT_NEAR(table.number(1, table.find("del_m1").value()), 1.5, 1e-12);
}

TEST_F(Fatigue, AnOutputReplacesNoLoadFileAndSurvivesAFailedRun) {
    const std::string other = scratch.write("other.csv", series("0 1"));
    EXPECT_THAT(refusal_of(command({series("0 1")}, "--per-file " + other)),
                HasSubstr("load file"));
    EXPECT_THAT(refusal_of({"fatigue", other, "--cycles", other}), HasSubstr("is an input"));
    const std::string old = scratch.write("old.csv", "kept");
    EXPECT_THAT(refusal_of({"fatigue", other, scratch.path("absent"), "--cycles", old}),
                HasSubstr("absent"));
    EXPECT_EQ(contents_of(old), "kept");
}

TEST_F(Fatigue, DecodesEveryColumnOfABinaryFileAndSkipsABadGain) {
    constexpr std::uint32_t columns = 19;
    constexpr std::uint32_t rows = 4603;
    const std::vector<float> packed = noise(1, columns * rows, 1);
    const auto gain = [](std::uint32_t i) {
        return i == 0 ? NAN : static_cast<float>(i - 1) * 0.7F;
    };
    tool::ByteWriter header;
    header(columns, rows, 0.0, 0.1);
    for (std::uint32_t i = 0; i < columns; ++i) header(gain(i));
    for (std::uint32_t i = 0; i < columns; ++i) header(12.3F);
    header(std::uint32_t{0});
    std::string bytes = std::string("\2\0", 2) + header.bytes();
    for (std::uint32_t i = 0; i < 2 * (columns + 1); ++i) bytes += fmt::format("c{:<9}", i);
    for (const float value : packed) {
        bytes += {static_cast<char>(static_cast<int>(value)), static_cast<char>(value / 256)};
    }

    const json result = json_of(command({bytes + "surplus"}, "--m 4 --neq 1"));
    ASSERT_EQ(result["channels"].size(), columns - 2);
    EXPECT_EQ(result["warnings"].size(), 2U);
    for (std::uint32_t i = 2; i < columns; ++i) {
        std::vector<float> samples;
        for (std::uint32_t row = 0; row < rows; ++row) {
            samples.push_back(
                static_cast<float>((double{packed[row * columns + i]} - 12.3F) / gain(i)));
        }
        const json& found = result["channels"][i - 2];
        EXPECT_EQ(found["max"], *std::max_element(samples.begin(), samples.end()));
        EXPECT_EQ(found["cycles"], cycles_in(plain_rainflow(samples)));
        expect_close(found["del"][0]["value"], del_of(plain_rainflow(samples), 4));
    }
    EXPECT_EQ(json_of(command({bytes}, "--m 4 --neq 1 --channel c19 --channel c17"))["channels"][1],
              result["channels"][14]);
    EXPECT_THAT(refusal_of(command({bytes.substr(0, 9999)})),
                HasSubstr(fmt::format("calls for {} bytes, but it has 9999", bytes.size())));
}

TEST_F(Fatigue, AReportTakesFlatAndInvalidChannels) {
    const std::string page = scratch.path("page.html");
    const Words words = command({"Time,A [MPa],B [kN],C [kN]\n0,0,1,\n1,100,1,\n2,0,1,\n"},
                                "--curve dnv-d-air --scale 1 --report " + page);
    ASSERT_EQ(run_tool(words).exit_code, 0);
    for (const char* part : {"6.855e-07", "Range spectrum", "different units"}) {
        EXPECT_THAT(contents_of(page), HasSubstr(part));
    }
}

TEST(Envelope, KeepsTheExtremesOfEqualSpans) {
    std::vector<float> samples = noise(2, 5000, 1);
    samples[0] = NAN;
    tool::loads::Envelope envelope;
    for (std::size_t i = 0; i < samples.size(); i += 100) envelope.add(&samples[i], 100);
    ASSERT_EQ(envelope.samples_per_span(), 16U);
    ASSERT_EQ(envelope.spans().size(), 313U);
    for (std::size_t i = 0; i < 313; ++i) {
        const auto [low, high] =
            std::minmax_element(samples.data() + std::max<std::size_t>(16 * i, 1),
                                samples.data() + std::min(16 * i + 16, samples.size()));
        EXPECT_EQ(envelope.spans()[i].low, *low);
        EXPECT_EQ(envelope.spans()[i].high, *high);
    }
}

}  // namespace
}  // namespace sparcap::test
