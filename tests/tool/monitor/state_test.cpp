#include <sys/resource.h>

#include <chrono>
#include <csignal>
#include <future>
#include <thread>

#include "monitor_files.hpp"

namespace sparcap::test {
namespace {

class State : public MonitorFiles {
protected:
    /// A new state file of these rows.
    std::string counted(const std::string& toml, std::uint32_t first, std::uint32_t last,
                        double origin_s = 0) {
        const std::string file = csv(made_up_csv(first, last, origin_s));
        json_of({"monitor", toml, file, "--state", file + ".state"});
        return file + ".state";
    }

    /// Runs the tool in a child that `prepare` has set up.
    template <typename Prepare>
    static pid_t start_tool(const std::vector<std::string>& arguments, Prepare prepare) {
        std::vector<const char*> argv = {SPARCAP_BINARY_DIR "/sparcap"};
        for (const std::string& argument : arguments) argv.push_back(argument.c_str());
        argv.push_back(nullptr);
        const pid_t child = fork();
        if (child != 0) return child;
        for (const int output : {STDOUT_FILENO, STDERR_FILENO})
            dup2(open("/dev/null", O_WRONLY), output);
        prepare();
        execv(argv[0], const_cast<char* const*>(argv.data()));
        _exit(127);
    }

    const std::string everything = stored + "monitor.toml";
    const std::string plain = "[channels.a]\nunit = 'MPa'\nm = 4\nlimit = 300\n";
};

TEST_F(State, ResumingGivesTheUnbrokenRunAndTheStateAloneGivesItsResults) {
    const json unbroken = json_of({"monitor", everything, csv(made_up_csv(0, 1500))});
    const std::string state = counted(everything, 0, 701);
    EXPECT_EQ(json_of({"monitor", everything, csv(made_up_csv(701, 1500)), "--state", state}),
              unbroken);
    EXPECT_EQ(json_of({"monitor", everything, "--state", state}), unbroken);
    const json inspected = json_of({"inspect", state});
    for (const auto& [key, value] : unbroken.items()) EXPECT_EQ(inspected[key], value) << key;
}

TEST_F(State, OneOfVersion1GivesItsResults) {
    const json result = json_of({"inspect", stored + "monitor.state"});
    EXPECT_EQ(result["name"], "stored");
    const json counted = json_of({"fatigue", csv(made_up_csv(0, 4001)), "--channel", "a", "--m",
                                  "4", "--curve", "dnv-d-air", "--scale", "1"});
    EXPECT_EQ(number_of(result, "a", "cycles"), number_of(counted, "a", "cycles"));
    EXPECT_EQ(del_of(result, "a"), del_of(counted, "a"));
    EXPECT_NEAR(number_of(result, "a", "damage"), 0.5 + number_of(counted, "a", "damage"), 1e-12);
}

TEST_F(State, WhatIsRefusedIsLeftUntouched) {
    const std::string toml = config("name = 'T1'\n" + plain);
    const std::string good = contents_of(counted(toml, 0, 400));
    std::string flipped = good;
    flipped[good.size() / 2] ^= 1;
    const std::string more = csv(made_up_csv(400, 500));
    const std::tuple<std::string, std::string, std::string, const char*> cases[] = {
        {flipped, toml, more, "checksum"},
        {good.substr(0, 500), toml, more, "truncated"},
        {"", toml, more, "not the state"},
        {"Time,a\n0,1\n", toml, more, "not the state"},
        {good, config("name = 'T2'\n" + plain), more, "the turbine 'T1', not of 'T2'"},
        {good, config(plain, 8), more, "sample_rate = 4"},
        {good, config("[channels.b]"), more, "removed channels (a)"},
        {good, toml, csv(made_up_csv(0, 400)), "counted already"},
        {good, toml, csv(made_up_csv(300, 500)), "already runs to 99.75 s"},
        {good, toml, csv(made_up_csv(400, 500) + "125,1,broken,3\n"), "broken"},
    };
    for (const auto& [bytes, configuration, file, message] : cases) {
        const std::string state = scratch.write("state", bytes);
        EXPECT_THAT(refusal_of({"monitor", configuration, file, "--state", state}),
                    HasSubstr(message));
        EXPECT_TRUE(contents_of(state) == bytes) << message;
    }
    EXPECT_THAT(refusal_of({"monitor", toml, "--state", scratch.path("missing")}),
                HasSubstr("missing"));
}

TEST_F(State, SimulationsThatEachStartTheirOwnClockFollowEachOther) {
    const json result = json_of(
        {"monitor", config(plain), csv(made_up_csv(0, 400)), csv(made_up_csv(400, 800, -100))});
    EXPECT_EQ(result["digest"],
              json_of({"monitor", config(plain), csv(made_up_csv(0, 800))})["digest"]);
    EXPECT_EQ(result["end_s"], 199.75);
}

TEST_F(State, AnImageOfARingGivesItsNewestGoodSlot) {
    const auto slot = [](std::string bytes) { return bytes.append(32'768 - bytes.size(), '\xFF'); };
    const std::string toml = config(plain);
    std::string damaged = contents_of(counted(toml, 0, 300));
    damaged[400] ^= 1;
    const std::string image =
        scratch.write("image", slot("") + slot(contents_of(counted(toml, 0, 200))) + slot(damaged));
    const json result = json_of({"inspect", image});
    EXPECT_EQ(result["samples"], 200);
    EXPECT_THAT(result["warnings"].dump(), HasSubstr("a slot is damaged"));
}

TEST_F(State, AddedChannelsAndNewLimitsKeepTheHistory) {
    const std::string curve = "curve = { m = 3, log_a = 12 }\n";
    const std::string state = counted(config(plain + curve), 0, 4000);
    const std::string changed = config(
        "[channels.b]\nm = 4\nlimit = 150\n[channels.a]\nunit = 'MPa'\nm = 4\nlimit = 240\nscf = "
        "2\n" +
        curve);
    const std::string more = csv(made_up_csv(4000, 6000));
    const json result = json_of({"monitor", changed, more, "--state", state});
    const json all_along = json_of({"monitor", changed, csv(made_up_csv(0, 6000))});
    EXPECT_EQ(named(result["channels"], "a"), named(all_along["channels"], "a"));
    EXPECT_EQ(named(result["channels"], "b"),
              named(json_of({"monitor", changed, more})["channels"], "b"));
    const json& rate = result["extremes"]["rate_per_hour"]["estimate"];
    EXPECT_GT(rate, 1);
    EXPECT_NEAR(
        rate.get<double>() / all_along["extremes"]["rate_per_hour"]["estimate"].get<double>(), 1,
        0.1);
}

TEST_F(State, ANewSlopeOrCurveIsRecomputedFromTheSpectrum) {
    const std::string state = counted(config(plain), 0, 20'000);
    const std::string changed = config(
        "[channels.a]\nunit = 'MPa'\nm = [3, 4, 10]\nlimit = 300\ncurve = 'dnv-d-air'\nscf = 0.2");
    const json result = json_of({"monitor", changed, "--state", state});
    const json exact = json_of({"monitor", changed, csv(made_up_csv(0, 20'000))});
    EXPECT_EQ(del_of(result, "a", 1), del_of(exact, "a", 1));
    for (const std::size_t slope : {0, 2})
        EXPECT_NEAR(del_of(result, "a", slope) / del_of(exact, "a", slope), 1, 0.01);
    EXPECT_NEAR(number_of(result, "a", "damage") / number_of(exact, "a", "damage"), 1, 0.02);
    EXPECT_EQ(result["channels"][0]["recomputed"], true);
}

TEST_F(State, NothingIsDiscardedWithoutBeingAsked) {
    const std::string curve = "curve = 'dnv-d-air'\n";
    const std::string drift = "[drift]\n";
    const std::string state = counted(config(plain + curve + drift), 0, 400);
    const std::pair<std::string, bool> changes[] = {
        {"[channels.a]\nunit = 'kPa'\nm = 4\nlimit = 300\n" + curve + drift, false},
        {plain + curve + "ultimate_mpa = 500\n" + drift, false},
        {plain + curve + "residue = 4\n" + drift, false},
        {plain + curve, true},
        {"[channels.a]\nunit = 'MPa'\nm = 4\n" + curve + drift, true},
        {plain + curve + drift + "[states]\nmodes = 2", true},
        {plain + curve + drift + "[extremes]\nmethod = 'gaidai-xing'", true},
        {plain + curve + drift + "[extremes]\ndecluster_s = 3", true},
    };
    const double cycles = number_of(json_of({"inspect", state}), "a", "cycles");
    for (const auto& [text, keeps_fatigue] : changes) {
        EXPECT_THAT(refusal_of({"monitor", config(text), "--state", state}), HasSubstr("--discard"))
            << text;
        const json result = json_of({"monitor", config(text), "--state", state, "--discard"});
        EXPECT_EQ(number_of(result, "a", "cycles"), keeps_fatigue ? cycles : 0) << text;
        EXPECT_THAT(result["warnings"].dump(), HasSubstr("discarding"));
    }
}

TEST_F(State, AnAddedChannelLeavesEveryOtherResultAsItWas) {
    for (const char* model : {"sensor.spcm", "window.spcm"})
        scratch.write(model, contents_of(stored + model));
    for (const std::string kind : {"monitor", "gaidai_xing"}) {
        const json before = json_of({"inspect", stored + kind + ".state"});
        const std::string toml = scratch.write(
            "added.toml", contents_of(stored + kind + ".toml") + "[channels.added]\n");
        const json after = json_of({"monitor", toml, "--state", stored + kind + ".state"});
        for (const json& channel : before["channels"])
            EXPECT_EQ(named(after["channels"], channel["name"]), channel);
        for (const char* key : {"drift", "system"}) EXPECT_EQ(after[key], before[key]);
        EXPECT_EQ(after["extremes"]["rate_per_hour"], before["extremes"]["rate_per_hour"]);
    }
}

TEST_F(State, MergeJoinsConsecutiveRecordsInAnyOrder) {
    for (const std::string& toml : {everything, stored + "gaidai_xing.toml"}) {
        const std::string out = scratch.path(toml.substr(stored.size()) + ".state");
        const json unbroken = json_of({"monitor", toml, csv(made_up_csv(0, 6400))});
        const json merged =
            json_of({"merge", counted(toml, 3200, 6400), counted(toml, 0, 3200), "--out", out});
        EXPECT_EQ(named(merged["channels"], "a"), named(unbroken["channels"], "a"));
        EXPECT_EQ(merged["end_s"], unbroken["end_s"]);
        EXPECT_EQ(json_of({"inspect", out})["digest"], merged["digest"]);
    }
}

TEST_F(State, MergeAcrossAGapGivesTheSameRiskAsOneMonitor) {
    for (const std::string& toml : {everything, stored + "gaidai_xing.toml"}) {
        const std::string out = scratch.path(toml.substr(stored.size()) + ".state");
        const json one =
            json_of({"monitor", toml, csv(made_up_csv(0, 3000)), csv(made_up_csv(3400, 6400))});
        const json merged =
            json_of({"merge", counted(toml, 0, 3000), counted(toml, 3400, 6400), "--out", out});
        EXPECT_EQ(merged["missing_s"], 100);
        EXPECT_GT(one["extremes"]["rate_per_hour"]["high"], 0);
        EXPECT_EQ(merged["extremes"]["rate_per_hour"], one["extremes"]["rate_per_hour"]);
    }
}

TEST_F(State, MergeSumsIndependentRecordsAsFatigueDoes) {
    const std::string toml = config(plain);
    const json merged = json_of({"merge", counted(toml, 0, 500), counted(toml, 500, 1200, -125),
                                 "--independent", "--out", scratch.path("sum")});
    const json expected = json_of({"fatigue", csv(made_up_csv(0, 500)), csv(made_up_csv(500, 1200)),
                                   "--channel", "a", "--m", "4"});
    EXPECT_EQ(number_of(merged, "a", "cycles"), number_of(expected, "a", "cycles"));
    EXPECT_NEAR(del_of(merged, "a") / del_of(expected, "a"), 1, 1e-12);
    EXPECT_EQ(merged["duration_s"], expected["duration_s"]);
}

TEST_F(State, MergeRefusesOverlapsRepeatsOtherTurbinesAndLosingAState) {
    const std::string toml = config("name = 'T1'\n" + plain);
    const std::string first = counted(toml, 0, 2000);
    const std::string out = scratch.path("out");
    EXPECT_THAT(refusal_of({"merge", first, first, "--independent", "--out", out}),
                HasSubstr("overlap"));
    EXPECT_THAT(refusal_of({"merge", first, counted(toml, 0, 3000), "--out", out}),
                HasSubstr("overlap"));
    EXPECT_THAT(refusal_of({"merge", first, counted(toml, 1500, 3000), "--out", out}),
                HasSubstr("overlap"));
    const std::string other = counted(config("name = 'T2'\n" + plain), 2000, 2500);
    EXPECT_THAT(refusal_of({"merge", first, other, "--out", out}), HasSubstr("'T2'"));
    EXPECT_FALSE(std::filesystem::exists(out));
    EXPECT_THAT(refusal_of({"merge", first, "--out", other}), HasSubstr("would be lost"));
    EXPECT_EQ(json_of({"merge", first, other, "--independent", "--out", first})["samples"], 2500);
}

TEST_F(State, AFleetIsRankedByRemainingLife) {
    const auto turbine = [&](const std::string& name, const char* prior) {
        return counted(config("name = '" + name + "'\n" + plain +
                              "curve = 'dnv-d-air'\nprior_damage = " + prior),
                       0, 100);
    };
    const json fleet = json_of({"inspect", turbine("young", "0.1"), counted(config(plain), 0, 100),
                                turbine("old", "0.8")});
    EXPECT_EQ(fleet["states"][0]["name"], "old");
    EXPECT_EQ(fleet["states"][1]["name"], "young");
}

TEST_F(State, ProcessesOnOneStateLoseNoUpdate) {
    const std::string toml = config(plain);
    const std::string state = scratch.path("state");
    std::vector<std::future<Outcome>> runs;
    for (std::uint32_t i = 0; i < 6; ++i) {
        const std::vector<std::string> arguments = {
            "monitor", toml, csv(made_up_csv(5000 * i, 5000 * (i + 1), -1250.0 * i)), "--state",
            state};
        runs.push_back(std::async(std::launch::async, [arguments] { return run_tool(arguments); }));
    }
    for (std::future<Outcome>& run : runs) EXPECT_EQ(run.get().exit_code, 0);
    EXPECT_EQ(json_of({"inspect", state})["samples"], 30'000);
}

TEST_F(State, SurvivesBeingKilledAtAnyMoment) {
    // A long residue makes the writing a good part of the run.
    const std::string toml = config(plain + "residue = 200000");
    const std::string state = counted(toml, 0, 100);
    const std::string before = contents_of(state);
    const std::vector<std::string> arguments = {"monitor", toml, csv(made_up_csv(100, 200)),
                                                "--state", state};
    const auto started = std::chrono::steady_clock::now();
    json_of(arguments);
    const auto duration = std::chrono::steady_clock::now() - started;
    const std::string after = contents_of(state);
    for (int moment = 0; moment < 30; ++moment) {
        std::ofstream(state, std::ios::binary) << before;
        const pid_t child = start_tool(arguments, [] {});
        std::this_thread::sleep_for(duration * moment / 30);
        kill(child, SIGKILL);
        waitpid(child, nullptr, 0);
        const std::string left = contents_of(state);
        EXPECT_TRUE(left == before || left == after) << moment;
    }
    EXPECT_EQ(run_tool({"monitor", toml, csv(made_up_csv(200, 300)), "--state", state}).exit_code,
              0);
}

TEST_F(State, SurvivesRunningOutOfSpace) {
    const std::string state = counted(everything, 0, 100);
    const std::string before = contents_of(state);
    const pid_t child =
        start_tool({"monitor", everything, csv(made_up_csv(100, 200)), "--state", state}, [] {
            const rlimit limit{2000, 2000};
            setrlimit(RLIMIT_FSIZE, &limit);
            std::signal(SIGXFSZ, SIG_IGN);  // So that writes fail, as on a full disk.
        });
    int status = 0;
    waitpid(child, &status, 0);
    EXPECT_TRUE(WIFEXITED(status) && WEXITSTATUS(status) == 2);
    EXPECT_TRUE(contents_of(state) == before);
}

}  // namespace
}  // namespace sparcap::test
