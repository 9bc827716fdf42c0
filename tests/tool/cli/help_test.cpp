#include <sstream>

#include "support/run_tool.hpp"

namespace sparcap::test {
namespace {

using testing::HasSubstr;
using testing::MatchesRegex;

std::vector<std::string> command_names() {
    const std::string help = run_tool({"--help"}).out;
    std::istringstream lines(help.substr(help.find("Subcommands:\n") + 13));
    std::vector<std::string> names;
    for (std::string line; std::getline(lines, line) && !line.empty();) {
        if (line[2] != ' ') names.push_back(line.substr(2, line.find(' ', 2) - 2));
    }
    return names;
}

TEST(Help, EndsWithAnExampleThatUsesTheCommandsOwnFlags) {
    const std::vector<std::string> names = command_names();
    ASSERT_THAT(names, testing::IsSupersetOf({"train", "reliability", "completion"}));
    for (const std::string& name : names) {
        const Outcome help = run_tool({name, "--help"});
        EXPECT_EQ(help.exit_code, 0) << name;
        const std::size_t start = help.out.rfind("\nExample:\n");
        ASSERT_NE(start, std::string::npos) << name;
        const std::string example = help.out.substr(start + 10);
        EXPECT_THAT(example, MatchesRegex("(  [^\n]*\n)+\n*")) << name;
        EXPECT_THAT(example, HasSubstr("sparcap " + name + " "));
        std::istringstream words(example);
        for (std::string word; words >> word;) {
            if (word.rfind("--", 0) != 0) continue;
            EXPECT_THAT(help.out.substr(0, start), HasSubstr("  " + word + " ")) << name;
        }
    }
}

TEST(Help, OfTheToolEndsWithAnExample) {
    EXPECT_THAT(run_tool({"--help"}).out, MatchesRegex(".*\nExample:\n  sparcap [^\n]*\n*"));
}

TEST(Version, IsPrintedAlone) {
    const Outcome outcome = run_tool({"--version"});
    EXPECT_EQ(outcome.exit_code, 0);
    EXPECT_THAT(outcome.out, MatchesRegex("sparcap [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST(Usage, SuggestsTheNearestCommandOrFlag) {
    EXPECT_THAT(refusal_of({"trian"}), HasSubstr("did you mean 'train'"));
    EXPECT_THAT(refusal_of({"fit", "a.csv", "--colum", "x"}), HasSubstr("did you mean '--column'"));
    EXPECT_THAT(refusal_of({}), HasSubstr("Usage"));
}

TEST(Usage, AbridgesAMessageThatWouldFloodTheTerminal) {
    const std::string message = refusal_of({std::string(50000, 'x')});
    EXPECT_LT(message.size(), 3000U);
    EXPECT_THAT(message, testing::AllOf(HasSubstr("unknown command"), HasSubstr("did you mean")));
}

}  // namespace
}  // namespace sparcap::test
