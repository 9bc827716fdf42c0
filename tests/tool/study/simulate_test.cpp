#include <algorithm>
#include <chrono>
#include <csignal>
#include <set>
#include <thread>

#include "io/error.hpp"
#include "study/campaign/solver_result.hpp"
#include "study/campaign/template_text.hpp"
#include "study/random.hpp"
#include "tool/study/study_files.hpp"

namespace sparcap::tool::study {
namespace {

namespace fs = std::filesystem;
using namespace sparcap::test;
using testing::ElementsAre;
using testing::HasSubstr;

class Simulate : public testing::Test {
protected:
    /// The solver is a script that gets x1, x2, the run and the seed, and notes each start.
    void write_study(const std::string& script, const std::string& more = "") const {
        scratch.write("solver.sh", "echo $3 >>\"$(dirname \"$0\")/starts\"\n" + script + "\n");
        scratch.write("s.toml", standard_normals(2) + R"([solver]
            command = ["sh", "{{study_dir}}/solver.sh", "{{x1}}", "{{x2}}", "{{run}}", "{{seed}}"]
            outputs = ["y"]
            )" + more);
    }

    std::vector<std::string> command(const std::string& folder,
                                     const std::vector<std::string>& more = {}) const {
        std::vector<std::string> words{"simulate", scratch.path("s.toml"), "--out",
                                       scratch.path(folder)};
        if (std::count(more.begin(), more.end(), "-n") == 0) words.insert(words.end(), {"-n", "6"});
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }

    std::string results(const std::string& folder) const {
        return contents_of(scratch.path(folder + "/results.csv"));
    }
    std::size_t starts() const { return cells_of(contents_of(scratch.path("starts"))).size(); }

    const Scratch scratch;
};

template <typename Condition>
bool eventually(Condition condition) {
    for (int i = 0; i < 6000 && !condition(); ++i)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    return condition();
}

/// Whether the process whose number is in this file is gone, or only waits to be reaped.
bool has_ended(const std::string& pid_file) {
    std::ifstream status("/proc/" + std::to_string(std::stoi(contents_of(pid_file))) + "/stat");
    std::string pid, name, state;
    return !(status >> pid >> name >> state) || state == "Z";
}

const std::string hang = "sleep 600 & echo $! >pid.tmp; mv pid.tmp pid; wait";

TEST(TemplateText, FillsItsPlacesAndLeavesOtherBraces) {
    const TemplateText text(
        R"({"a": {"b": {{{ E }}}}, "c": {{e:8.2f}}}} {{seed:04d}} {{study_dir}})", {"E"}, "/{{E}}",
        "t", true);
    EXPECT_EQ(text.filled({1, 7, {0.1}}), R"({"a": {"b": {0.1}}, "c":     0.10}} 0007 /{{E}})");
}

TEST(SolverResult, TakesTheLastValueInEachUsualForm) {
    const Scratch scratch;
    const auto read = [&](const std::string& text, const std::string& name = "out") {
        return read_solver_result(scratch.write(name, text), {"s", "tip"});
    };
    EXPECT_THAT(read("s = 9\ns = 1.5 MPa\nmax_s = 7\ns2 = 8\nTIP 2.0D+01\r\ntip is done\n"),
                ElementsAre(1.5, 20));
    EXPECT_THAT(read(R"({"s": -1e3, "tip":2})"), ElementsAre(-1000, 2));
    EXPECT_THAT(read("time;tip;s\n0;1,5;2\n1;3,5;4\n", "out.csv"), ElementsAre(4, 3.5));
    for (const char* bad :
         {"s = 1", "s = 1\ntip = 1\ntip = nan", "s 1\ntip 1\ntip ****", "s = 1,5\ntip = 2"}) {
        EXPECT_THROW(read(bad), InputError) << bad;
    }
}

std::string mutated(std::string text, Random& random) {
    const std::string letters = std::string("{}:\"\n =,;*.-+e9sE\xff") + '\0';
    for (std::size_t edits = 1 + random.below(4); edits > 0; --edits) {
        text.replace(random.below(text.size()), random.below(3), random.below(3),
                     letters[random.below(letters.size())]);
    }
    return text;
}

TEST(SolverFiles, AreReadOrRefusedWhateverTheDamage) {
    const Scratch scratch;
    Random random(1);
    int filled = 0, read = 0;
    for (int i = 0; i < 1000; ++i) {
        try {
            const TemplateText text(mutated("{{E}} {a: {{E:8.2f}}} {{seed:4d}}", random), {"E"},
                                    "/", "t", true);
            filled += text.filled({1, 7, {0.5}}).empty() ? 0 : 1;
        } catch (const InputError&) {
        }
        try {
            const std::string log = mutated("s = 1.5 MPa\n{\"tip\": 2.0D+01}\n", random);
            const Vector values = read_solver_result(scratch.write("out", log), {"s", "tip"});
            EXPECT_TRUE(std::isfinite(values.at(0)) && std::isfinite(values.at(1))) << log;
            ++read;
        } catch (const InputError&) {
        }
    }
    EXPECT_TRUE(filled > 100 && filled < 1000) << filled;
    EXPECT_TRUE(read > 100 && read < 1000) << read;
}

TEST_F(Simulate, RunsTheDesignOfDoeWhateverTheJobs) {
    scratch.write("in.txt.template", "y = {{x2}}\n");
    scratch.write("mesh", "{{not a place}}");
    write_study("test -f mesh && cp in.txt out.txt",
                "templates = 'in.txt.template'\nfiles = ['mesh']\nresult = 'out.txt'");
    EXPECT_EQ(json_of(command("one", {"--jobs", "1"}))["status"]["ok"], 6);
    json_of(command("four", {"--jobs", "4"}));
    EXPECT_EQ(results("one"), results("four"));
    const Cells design = cells_of(run_tool({"doe", scratch.path("s.toml"), "-n", "6"}).out);
    const Cells rows = cells_of(results("one"));
    EXPECT_THAT(rows[0], ElementsAre("x1", "x2", "y", "status"));
    for (std::size_t i = 1; i <= 6; ++i)
        EXPECT_THAT(rows.at(i), ElementsAre(design[i][0], design[i][1], design[i][1], "ok"));
}

TEST_F(Simulate, GivesEveryRunItsOwnSeed) {
    write_study("echo y $4", "seeds = 3");
    EXPECT_EQ(json_of(command("out"))["runs"], 18);
    std::set<std::string> points, seeds;
    const Cells rows = cells_of(results("out"));
    for (std::size_t i = 1; i < rows.size(); ++i) {
        points.insert(rows[i][0]);
        seeds.insert(rows[i][2]);
        EXPECT_EQ(rows[i][2], rows[i][3]);
    }
    EXPECT_EQ(points.size(), 6U);
    EXPECT_EQ(seeds.size(), 18U);
}

TEST_F(Simulate, MarksAndCountsRunsWithoutAResult) {
    write_study("case $3 in 1) echo diverged >&2; echo y 1; exit 3;; 2) " + hang +
                    ";; 3) ;; 4) echo y = inf;; 5) kill -9 $$;; *) echo y 1;; esac",
                "timeout = 2");
    const nlohmann::json result = json_of(command("out"));
    std::vector<std::string> statuses;
    for (const auto& row : cells_of(results("out"))) statuses.push_back(row.at(2) + row.at(3));
    EXPECT_THAT(statuses, ElementsAre("ystatus", "failed", "timeout", "no_result", "no_result",
                                      "failed", "1ok"));
    EXPECT_EQ(result["status"]["failed"], 2);
    EXPECT_THAT(result["warnings"].dump(), HasSubstr("5 of 6 runs gave no result"));
    EXPECT_EQ(contents_of(scratch.path("out/runs/0001/stderr.log")), "diverged\n");
    EXPECT_TRUE(eventually([&] { return has_ended(scratch.path("out/runs/0002/pid")); }));
}

TEST_F(Simulate, RepeatsFailedRunsOnlyWhenAsked) {
    write_study("test -f ../../../licence && echo y 1");
    EXPECT_THAT(refusal_of(command("out")), HasSubstr("none of the 6 runs"));
    scratch.write("licence", "");
    EXPECT_THAT(refusal_of(command("out")), HasSubstr("--retry"));
    EXPECT_EQ(json_of(command("out", {"--retry"}))["status"]["ok"], 6);
    EXPECT_EQ(json_of(command("out", {"--retry"}))["reused"], 6);
    EXPECT_EQ(starts(), 12U);
}

TEST_F(Simulate, ResumesAfterBeingKilled) {
    write_study(
        "test ! -f stale || exit 1\ntouch stale\nif [ $3 = 4 ] && [ -f ../../../stall ]; then " +
        hang + "; fi\necho y $1");
    json_of(command("plain"));
    scratch.write("stall", "");
    std::vector<std::string> words = command("killed", {"--jobs", "1"});
    words.insert(words.begin(), SPARCAP_BINARY_DIR "/sparcap");
    std::vector<char*> argv(words.size() + 1);
    std::transform(words.begin(), words.end(), argv.begin(),
                   [](std::string& word) { return word.data(); });
    pid_t tool = 0;
    ASSERT_EQ(posix_spawn(&tool, argv[0], nullptr, nullptr, argv.data(), environ), 0);
    const std::string solver_pid = scratch.path("killed/runs/0004/pid");
    EXPECT_TRUE(eventually([&] { return fs::exists(solver_pid); }));
    kill(tool, SIGKILL);
    waitpid(tool, nullptr, 0);
    EXPECT_TRUE(eventually([&] { return has_ended(solver_pid); }));

    fs::remove(scratch.path("stall"));
    EXPECT_EQ(json_of(command("killed"))["reused"], 3);
    EXPECT_EQ(results("killed"), results("plain"));
    EXPECT_EQ(starts(), 6U + 4U + 3U);
}

TEST_F(Simulate, NeverReusesTheRunsOfAnotherStudy) {
    write_study("echo y $1");
    json_of(command("out", {"--method", "sobol"}));
    EXPECT_THAT(refusal_of(command("out")), HasSubstr("other inputs or another solver"));
    write_study("echo y $1", "timeout = 100");
    EXPECT_EQ(json_of(command("out", {"--method", "sobol", "-n", "8"}))["reused"], 6);
    write_study("echo y $2");
    EXPECT_THAT(refusal_of(command("out", {"--method", "sobol"})), HasSubstr("another --out"));
}

TEST_F(Simulate, LeavesAlienFilesAndShellSyntaxAlone) {
    const std::string odd = "a b; $(touch hit) `touch hit` > *";
    scratch.write("s.toml", standard_normals(1) + "[solver]\noutputs = 'y'\ncommand = ['echo', '" +
                                odd + "', 'y=1']");
    json_of(command("it's $HOME"));
    EXPECT_EQ(contents_of(scratch.path("it's $HOME/runs/0001/stdout.log")), odd + " y=1\n");
    fs::create_directories(scratch.path("mine/runs/0001"));
    const std::string precious = scratch.write("mine/runs/0001/thesis", "");
    EXPECT_THAT(refusal_of(command("mine")), HasSubstr("did not make"));
    EXPECT_TRUE(fs::exists(precious));
}

TEST_F(Simulate, NamesWhatIsWrongWithASolver) {
    scratch.write("bad", "\n{{x11}}");
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"command = 'echo y 1'", "must be a list"},
        {"command = ['./absent']", "no program './absent'"},
        {"command = ['echo', '{{x1:s}}']", "not a format"},
        {"command = ['echo']\ntemplates = ['bad']", "bad:2: {{x11}}: unknown variable; did you"},
        {"command = ['echo']\nfiles = ['absent']", "no file"},
        {"command = ['echo']\nfiles = ['bad', './bad']", "already has a file"},
        {"command = ['echo']\nresult = '../shared'", "within the run's folder"},
        {"command = ['echo']\nseeds = 2", "{{seed}}"},
        {"command = ['echo']\ntime_out = 2", "did you mean 'timeout'"},
    };
    for (const auto& [keys, message] : cases) {
        scratch.write("s.toml", standard_normals(1) + "[solver]\noutputs = ['y']\n" + keys);
        EXPECT_THAT(refusal_of(command("out")), HasSubstr(message));
    }
}

TEST_F(Simulate, AddsPointsUntilTheSurrogateIsGoodEnough) {
    write_study(R"(awk -v a=$1 -v b=$2 'BEGIN { print "y", sin(a) + a*b }')");
    const nlohmann::json cut = json_of(command("out", {"--goal", "0.05", "--max-points", "13"}));
    EXPECT_EQ(cut["points"], 13);
    EXPECT_THAT(cut["warnings"].dump(), HasSubstr("--max-points"));
    const nlohmann::json result =
        json_of(command("out", {"--goal", "0.05", "--max-points", "200"}));
    EXPECT_LE(result["outputs"][0]["surrogate_error"], 0.05);
    EXPECT_EQ(result["reused"], 13);
    EXPECT_EQ(result["points"], starts());
}

TEST_F(Simulate, LetsActiveLearningRunTheSolver) {
    const std::string limit = "[limit_states]\ng = '5 - y'";
    write_study(R"(awk -v a=$1 -v b=$2 'BEGIN { print "y", a + b }')", limit);
    const std::vector<std::string> words = {"reliability", scratch.path("s.toml"), "--out",
                                            scratch.path("out")};
    const nlohmann::json result = json_of(words);
    EXPECT_NEAR(result["system"]["pf"].get<double>() / tail(5 / std::sqrt(2.0)), 1.0, 0.05);
    EXPECT_EQ(json_of(words), result);
    EXPECT_EQ(result["calls"], starts());
    EXPECT_THAT(refusal_of({words[0], words[1]}), HasSubstr("--out DIR"));
    EXPECT_THAT(refusal_of({words[0], words[1], "--method", "mc"}), HasSubstr("too many runs"));

    fs::remove_all(scratch.path("out"));
    write_study("[ $3 != 5 ] && echo y $1", limit);
    EXPECT_THAT(refusal_of(words), HasSubstr("run 5: exit code 1"));
}

}  // namespace
}  // namespace sparcap::tool::study
