#include "loads/load_cases.hpp"

#include <random>

#include "io/error.hpp"
#include "load_files.hpp"

namespace sparcap::test {
namespace {

using tool::loads::LoadCase;
using tool::loads::Weibull;

constexpr double year_s = 8766 * 3600;

double rayleigh_between(double low, double high) {
    return std::exp(-low * low / 100) - std::exp(-high * high / 100);
}

class LoadCases : public testing::Test {
protected:
    std::vector<LoadCase> read(const std::string& table,
                               const std::optional<Weibull>& wind = Weibull{2, 10}) {
        return tool::loads::read_load_cases(scratch.write("cases.csv", table), wind, {}, warnings);
    }

    Scratch scratch;
    std::vector<std::string> warnings;
};

TEST_F(LoadCases, ALifeAddsWindBinsIdlingAndEvents) {
    scratch.write("a.csv", series("0 10 0"));
    scratch.write("b.csv", series("0 20 0 20 0"));
    scratch.write("c.csv", series("0 30 0"));
    scratch.write("stop.csv", series("500 0"));
    const std::string table = scratch.write("cases.csv",
                                            "File,case,wind,share,per_year\n"
                                            "a.csv,,8,,\nc.csv,,12,,\nb.csv,,8,,\n"
                                            "a.csv,idle,,0.1,\n"
                                            "stop.csv,stop,,,1000\nc.csv,stop,,,1000\n");
    std::vector<std::string> words = {"fatigue", "--cases", table, "--weibull",  "2:10", "--m",
                                      "3",       "--sn-m",  "3",   "--sn-log-a", "12"};
    // Each case's sum of n * range^3 in a year.
    const double sums[] = {rayleigh_between(6, 10) * year_s * (1e3 + 2 * 8e3) / 6,
                           rayleigh_between(10, 14) * year_s * 27e3 / 2, 0.1 * year_s * 1e3 / 2,
                           1000 * (0.5 * 125e6 + 27e3) / 2};
    const double sum = sums[0] + sums[1] + sums[2] + sums[3];
    const json result = json_of(words);
    const json& channel = result["channels"][0];
    expect_close(channel["damage"], 25 * sum / 1e12);
    expect_close(channel["life_years"], 1e12 / sum);
    expect_close(channel["del"][0]["value"], std::cbrt(sum / year_s));
    for (int i = 0; i < 4; ++i) expect_close(channel["case_shares"][i], sums[i] / sum);
    EXPECT_EQ(result["cases"][0]["files"].size(), 2U);
    EXPECT_THAT(run_tool(words).out, HasSubstr("1000 a year"));

    words.resize(7);
    words.insert(words.end(),
                 {"--years", "20", "--neq", "1e7", "--report", scratch.path("a.html")});
    const json without_curve = json_of(words)["channels"][0];
    expect_close(without_curve["del"][0]["value"], std::cbrt(20 * sum / 1e7));
    expect_close(without_curve["case_shares"][3], sums[3] / sum);
    EXPECT_THAT(contents_of(scratch.path("a.html")), HasSubstr("Damage by load case"));
}

TEST_F(LoadCases, ACaseWithoutValidTimeLeavesTheLifeUnknown) {
    scratch.write("a.csv", series("0 10 0"));
    scratch.write("dead.csv", series("NaN NaN"));
    for (const char* rows : {"a.csv,0.5\ndead.csv,0.5\n", "dead.csv,0.5\na.csv,0.5\n"}) {
        const std::string table = scratch.write("cases.csv", std::string("file,share\n") + rows);
        const json result = json_of({"fatigue", "--cases", table, "--curve", "dnv-d-air"});
        EXPECT_TRUE(result["channels"][0]["damage"].is_null());
        EXPECT_TRUE(result["channels"][0]["del"][0]["value"].is_null());
        EXPECT_THAT(result["warnings"].dump(), HasSubstr("in the case 'dead.csv'"));
    }
}

TEST_F(LoadCases, BinsMeetHalfWayUnlessTheirEdgesAreGiven) {
    const auto cases = read("file,wind,wind_low,wind_high\na,1,,\nb,5,,\nc,7,,\nd,30,25,40\n");
    const double edges[][2] = {{0, 3}, {3, 6}, {6, 8}, {25, 40}};
    for (int i = 0; i < 4; ++i) {
        EXPECT_NEAR(cases.at(i).time_share, rayleigh_between(edges[i][0], edges[i][1]), 1e-12);
    }
}

TEST_F(LoadCases, CasesAtOneWindDivideItsTime) {
    const auto cases =
        read("file,case,wind,share\na,left,8,\nb,right,8,\nc,parked,8,0.1\nd,left,12,\n");
    EXPECT_NEAR(cases.at(1).time_share, 0.45 * rayleigh_between(6, 10), 1e-12);
    EXPECT_NEAR(cases.at(2).time_share, 0.1 * rayleigh_between(6, 10), 1e-12);
    EXPECT_NEAR(cases.at(3).time_share, rayleigh_between(10, 14), 1e-12);
    EXPECT_EQ(cases.at(3).name, "left, 12 m/s");
}

TEST_F(LoadCases, ReadsWhatASpreadsheetSaves) {
    for (const char* table : {"FILE;Share;Per_Year\r\na b;0,25;0\r\n\r\nb;0;3\r\n",
                              "file,share [%],per_year\na b,25,\nb,,3\n",
                              "My cases\nfile\tshare\tper_year\na b\t0.25\t\nb\t\t3\n",
                              "file,share,per year\na b,25 %,\nb,,3\n"}) {
        SCOPED_TRACE(table);
        const auto cases = read(table, std::nullopt);
        EXPECT_EQ(cases.at(0).files, std::vector{scratch.path("a b")});
        EXPECT_DOUBLE_EQ(cases.at(0).time_share, 0.25);
        EXPECT_EQ(cases.at(1).per_year, 3);
    }
    EXPECT_TRUE(warnings.empty());
}

TEST_F(LoadCases, WarnsOfLikelyMistakes) {
    read("file,wind,share,per_yaer\na,8,0.1,1\nb,12,,1\nc,,0.9,1\n");
    EXPECT_THAT(warnings,
                testing::ElementsAre(HasSubstr("did you mean 'per_year'"),
                                     HasSubstr("fill only 0.1"), HasSubstr("% of the time")));
}

TEST_F(LoadCases, RefusesATableThatCannotBeWeighted) {
    const char* const cases[][2] = {
        {"path,wind\na,8\n", "no column 'file'"},
        {"file,wind\n,8\nb,9\n", "line 2: names no file"},
        {"file,wind\na,8\nb,\n", "line 3: needs a wind"},
        {"file,wind\na,-8\n", "0 or more"},
        {"file,wind\na,8\nb,9\nc,fast\n", "'fast' is not a number"},
        {"file,wind [kN]\na,8\n", "does not convert"},
        {"file,wind\na,8\n", "wind_low and wind_high"},
        {"file,wind,wind_low\na,8,7\n", "between"},
        {"file,share\na,25\n", "at most 1"},
        {"file,share\na,0.5\n", "no wind speeds"},
        {"file,share,per_year\na,0.5,3\n", "both"},
        {"file,wind,share\na,8,0.5\nb,8,0.4\n", "lines 2 and 3"},
        {"file,case,wind,share\na,x,8,0.7\nb,y,8,0.4\n", "add up to 1.1"}};
    for (const auto& entry : cases) {
        EXPECT_THAT([&] { read(entry[0]); },
                    testing::ThrowsMessage<tool::InputError>(HasSubstr(entry[1])));
    }
    EXPECT_THROW(read("file,wind\na,8\nb,10\n", std::nullopt), tool::InputError);
    for (const char* bad : {"2", "2:", "0:9", "2:-9", "2:9:1", "inf:9"}) {
        EXPECT_THROW(tool::loads::parse_weibull(bad), tool::InputError) << bad;
    }
}

TEST_F(LoadCases, AMutatedTableIsRefusedOrGivesEachCaseOneSoundWeight) {
    const std::string letters = ",;\n\"%-.0159e x";
    std::mt19937 random(1);
    int accepted = 0;
    for (int trial = 0; trial < 1000; ++trial) {
        std::string table =
            "file,case,wind,share,per_year\na,p,8,0.9,\nb,p,8,0.9,\nc,q,12,,\nd,i,,5%,\ne,s,9,,"
            "40\n";
        for (int i = 0; i < 2; ++i) {
            table.replace(random() % table.size(), random() % 2, 1,
                          letters[random() % letters.size()]);
        }
        try {
            for (const LoadCase& entry : read(table)) {
                ASSERT_NE(entry.time_share >= 0 && entry.time_share <= 1, entry.per_year >= 0)
                    << table;
            }
            ++accepted;
        } catch (const tool::InputError&) {
        }
    }
    EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace sparcap::test
