#include "report/page.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>
#include <random>
#include <regex>

#include "cli/command_line.hpp"
#include "io/error.hpp"
#include "report/csv.hpp"
#include "report/markup.hpp"
#include "report/plot/scale.hpp"
#include "report/plot/thin.hpp"
#include "report/terminal.hpp"
#include "support/files.hpp"

namespace sparcap::tool {
namespace {

using test::contents_of;
using test::Scratch;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST(UsersText, StaysTextInAPageASpreadsheetAndATerminal) {
    EXPECT_EQ(escaped("<a b=\"c\">&'"), "&lt;a b=&quot;c&quot;&gt;&amp;&#39;");
    EXPECT_EQ(escaped("\xb5m"), "µm");
    EXPECT_EQ(csv_cell(" -A1") + csv_cell("-") + csv_cell("\x1b"), "' -A1-\\x1b");
    EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
    EXPECT_EQ(csv_cell("@a,\"b\""), "\"'@a,\"\"b\"\"\"");
    EXPECT_EQ(printable("a\x1b[2J\r\xc2\x9b"), "a\\x1b[2J\\x0d\\x9b");
    EXPECT_EQ(printable(std::string{'a', '\xe2', '\x80', '\xae'}), "a\\u202e");
    EXPECT_EQ(printable("β – 塔"), "β – 塔");
}

TEST(Shortened, KeepsBothEndsAndWholeLetters) {
    EXPECT_EQ(shortened("Load (kN)", 12, 100), "Load (kN)");
    EXPECT_EQ(shortened("塔底弯矩的标准差", 10, 50), "塔底…准差");
}

std::vector<std::string> labels(const Axis& axis, const Numbers& values) {
    plot::Scale scale(axis);
    scale.include(values);
    scale.settle(0.0);
    std::vector<std::string> texts;
    for (const plot::Tick& tick : scale.ticks(5)) {
        if (tick.text.empty()) continue;
        texts.push_back(tick.text + (tick.exponent.empty() ? "" : "^" + tick.exponent));
    }
    return texts;
}

TEST(Scale, LabelsRoundNumbers) {
    EXPECT_THAT(labels(linear_axis(""), {-0.21, 0.6}),
                ElementsAre("−0.2", "0", "0.2", "0.4", "0.6"));
    EXPECT_THAT(labels(linear_axis(""), {0, 5e7}),
                ElementsAre("0", "1×10^7", "2×10^7", "3×10^7", "4×10^7", "5×10^7"));
    EXPECT_THAT(labels(log_axis(""), {0, 1, 30}), ElementsAre("1", "2", "5", "10", "20"));
    EXPECT_THAT(labels(log_axis("").decades(2), {1e-90, 1e-6}),
                ElementsAre("10^−8", "10^−7", "10^−6"));
    EXPECT_THAT(
        labels(log_axis(""), {1e-300, 1}),
        ElementsAre("10^−300", "10^−250", "10^−200", "10^−150", "10^−100", "10^−50", "10^0"));
}

TEST(Thinning, KeepsALonePeak) {
    std::vector<plot::Vertex> line(100000);
    for (std::size_t i = 0; i < line.size(); ++i) {
        line[i] = {0.007 * static_cast<double>(i), std::sin(static_cast<double>(i)), i == 0};
    }
    line[54321].y = 50.0;
    for (const std::size_t most : {5000, 60}) {
        const std::vector<plot::Vertex> thin = plot::thinned_line(line, most);
        EXPECT_LE(thin.size(), most);
        EXPECT_THAT(thin, testing::Contains(testing::Field(&plot::Vertex::y, 50.0)));
    }
    EXPECT_THAT(plot::thinned_points(line, 500), testing::Contains(54321));
}

TEST(Plots, DrawAnyNumbersAtFinitePlaces) {
    using Limits = std::numeric_limits<double>;
    const Numbers pool{0,
                       1,
                       1 + 1e-15,
                       3,
                       1e-9,
                       1e300,
                       1e-300,
                       Limits::max(),
                       Limits::denorm_min(),
                       Limits::infinity(),
                       Limits::quiet_NaN()};
    std::mt19937 random(1);
    const auto number = [&] { return pool[random() % pool.size()] * (random() % 4 == 0 ? -1 : 1); };
    const auto numbers = [&] {
        Numbers values(random() % 5);
        for (double& value : values) value = number();
        return values;
    };
    const auto axis = [&] {
        Axis made = random() % 2 == 0 ? linear_axis("x") : log_axis("x");
        if (random() % 4 == 0) made = made.from(number());
        if (random() % 4 == 0) made = made.to(number());
        return random() % 4 == 0 ? made.decades(number()) : made;
    };
    for (int round = 0; round < 1500; ++round) {
        XyPlot xy("", axis(), axis());
        xy.line("a", numbers(), numbers()).guide();
        xy.steps("a", numbers(), numbers());
        xy.error_bars("b", numbers(), numbers(), numbers(), numbers());
        xy.band("b", numbers(), numbers(), numbers());
        xy.columns("", numbers(), numbers());
        xy.mark("m", number(), number());
        BarPlot bars("", axis());
        bars.bar("a", number(), "text").interval(number(), number());
        MapPlot map("", axis(), axis(), axis());
        map.cells(numbers(), numbers(), numbers());
        map.points(numbers(), numbers(), numbers());
        const std::string html = xy.html(370) + bars.html(370) + map.html(370);
        ASSERT_THAT(html, Not(HasSubstr("nan"))) << round;
        for (std::size_t at = html.find("inf"); at != html.npos; at = html.find("inf", at + 1)) {
            ASSERT_EQ(html.substr(at, 8), "infinite") << round << html;
        }
    }
}

/// Runs a command that takes a file, --out and --report.
int run_with_report(std::vector<std::string> words, const std::string& further_input = "") {
    CommandLine commands;
    Command command = commands.add("try", "", "");
    std::string input;
    std::string out;
    ReportRequest report;
    command.report_option(report);
    command.option("FILE", input, "");
    command.option("--out FILE", out, "");
    command.run([&] {
        Page page("Title");
        page.input(further_input);
        page.write(report);
    });
    words.insert(words.begin(), {"sparcap", "try"});
    std::vector<const char*> argv(words.size());
    for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].c_str();
    return commands.run(static_cast<int>(argv.size()), argv.data());
}

TEST(Report, EndsWithWhatRepeatsIt) {
    const Scratch scratch;
    const std::string study = scratch.write("it's.toml", "a = 1\nb = '<c>'\n");
    const std::string page = scratch.write("page.html", "an older page");
    ASSERT_EQ(run_with_report({study, "--out", "a\nb", "--report", page}), 0);
    const std::string html = std::regex_replace(contents_of(page), std::regex("</?span>"), "");
    EXPECT_THAT(html, HasSubstr(escaped("sparcap try '" +
                                        scratch.path("it'\\''s.toml' --out $'a\\012b'"))));
    EXPECT_THAT(html, HasSubstr(">16</td>"));
    EXPECT_THAT(html, HasSubstr("a = 1\nb = &#39;&lt;c&gt;&#39;\n"));
}

TEST(Report, ReplacesNothingButAPage) {
    const Scratch scratch;
    const std::string input = scratch.write("input.html", "data");
    const std::string other = scratch.write("other.csv", "data");
    const std::string fresh = scratch.path("new.html");
    std::filesystem::create_symlink(input, scratch.path("link.html"));
    EXPECT_EQ(run_with_report({input, "--report", scratch.path("link.html")}), 2);
    EXPECT_EQ(run_with_report({other, "--report", input}, input), 2);
    EXPECT_EQ(run_with_report({"--report", other, input}), 2);
    EXPECT_EQ(run_with_report({input, "--out", fresh, "--report", fresh}), 2);
    EXPECT_EQ(run_with_report({input, "--report", scratch.path("absent/page.html")}), 2);
    EXPECT_EQ(contents_of(input) + contents_of(other), "datadata");
    EXPECT_FALSE(std::filesystem::exists(fresh));
}

}  // namespace
}  // namespace sparcap::tool
