#include <random>

#include "io/error.hpp"
#include "monitor/config.hpp"
#include "monitor/host_monitor.hpp"
#include "monitor_files.hpp"

namespace sparcap::test {
namespace {

using Monitor = MonitorFiles;

TEST_F(Monitor, GivesTheReferenceCyclesAndDelsOfARealRun) {
    REQUIRE_REFERENCE_DATA();
    const json result =
        json_of({"monitor", config("[channels.twrbsmyt]\nunit = 'MN-m'\nm = [4, 10]", 10),
                 reference_file("loads/oc3spar_08ms_600s.outb")});
    EXPECT_EQ(result["samples"], 6001);
    EXPECT_EQ(number_of(result, "twrbsmyt", "cycles"), 484.5);
    EXPECT_NEAR(del_of(result, "twrbsmyt", 0) / 27.156014, 1, 1e-5);
    EXPECT_NEAR(del_of(result, "twrbsmyt", 1) / 48.400776, 1, 1e-5);
    for (const char* key : {"extremes", "drift", "system"}) EXPECT_TRUE(result.at(key).is_null());
}

TEST_F(Monitor, UnitsGainOffsetAndDecimationApplyBeforeCounting) {
    const std::string file =
        csv("Time,x\n(s),(kN)\n0,0\n0.5,9\n1,4\n1.5,9\n2,0\n2.5,9\n3,4\n3.5,9\n4,0\n");
    const json result =
        json_of({"monitor",
                 config("decimate = 2\n[channels.force]\ncolumn = 'x'\nunit = 'MN'\n"
                        "input_unit = 'N'\ngain = 500\noffset = 1\nm = 4\n"
                        "curve = { m = 3, log_a = 6 }\nscale = 5\nscf = 2\nprior_damage = 0.5",
                        2),
                 file});
    EXPECT_NEAR(del_of(result, "force"), 3.363586 / 2, 1e-6);
    EXPECT_NEAR(number_of(result, "force", "max"), 3, 1e-6);
    EXPECT_NEAR(number_of(result, "force", "damage"), 0.5 + 2 * 20 * 20 * 20 / 1e6, 1e-7);
    EXPECT_EQ(result["duration_s"], 4);
}

// One channel with a gain sends them all through the general loop of a step.
TEST_F(Monitor, AChannelsResultsDoNotDependOnAnothersGain) {
    const std::string file = csv(made_up_csv(0, 3000));
    const auto with = [&](const std::string& gain) {
        const std::string rest = "[channels.a]\nm = [4, 3.5]\ncurve = 'dnv-d-air'\nscale = 9\n";
        return json_of({"monitor", config(rest + "[channels.b]\nm = 4\n" + gain), file});
    };
    const json plain = with("");
    const json general = with("gain = 2");
    EXPECT_EQ(general["channels"][0], plain["channels"][0]);
    EXPECT_NEAR(del_of(general, "b") / del_of(plain, "b"), 2, 1e-12);
}

TEST_F(Monitor, CombinationsMayComeInAnyOrderAndGoRoundATower) {
    const json result = json_of({"monitor",
                                 config("[channels.twice]\ncombine = { base_090 = 2 }\nm = 4\n"
                                        "[channels.base]\naround = ['a', 'b']\npoints = 4\nm = 4\n"
                                        "[channels.a]\nm = 4\n[channels.b]\nm = 4"),
                                 csv(made_up_csv(0, 500))});
    EXPECT_EQ(del_of(result, "base_000"), del_of(result, "a"));
    EXPECT_EQ(number_of(result, "base_180", "max"), -number_of(result, "a", "min"));
    EXPECT_EQ(del_of(result, "base_270"), del_of(result, "b"));
    EXPECT_NEAR(del_of(result, "twice") / del_of(result, "b"), 2, 1e-12);
}

TEST_F(Monitor, TheDigestDoesNotDependOnHowTheRecordIsSplitIntoFiles) {
    const std::string toml = stored + "monitor.toml";
    const std::string tail = made_up_csv(700, 900);
    const json whole =
        json_of({"monitor", toml, csv(made_up_csv(0, 600) + tail.substr(tail.find('\n') + 1))});
    const json parts =
        json_of({"monitor", toml, csv(made_up_csv(0, 333)), csv(made_up_csv(333, 600)), csv(tail)});
    EXPECT_EQ(parts["digest"], whole["digest"]);
    EXPECT_EQ(parts["missing_s"], 25);
    EXPECT_EQ(parts["duration_s"], 799 / 4.0);
}

TEST_F(Monitor, BadSamplesAreCountedAndAStuckSensorIsStale) {
    const json result =
        json_of({"monitor", config("[channels.x]\nm = 4\nplausible = [-10, 10]\nstuck_s = 2", 1),
                 csv("Time,x\n0,0\n1,5\n2,NaN\n3,1\n4,99\n5,4\n6,0\n7,0\n8,0\n")});
    const json channel = result["channels"][0];
    EXPECT_EQ(channel["cycles"], 2);
    EXPECT_EQ(channel["invalid_samples"], 2);
    EXPECT_EQ(channel["valid_s"], 6);
    EXPECT_EQ(channel["stale"], true);
}

TEST_F(Monitor, ModesComeFromAColumn) {
    const std::string toml =
        config("[states]\nmodes = 2\nmode_column = 'mode'\n[channels.x]\nlimit = 9", 1);
    const json result = json_of({"monitor", toml, csv("Time,x,mode\n0,1,0\n1,2,1\n2,1,\n3,2,1\n")});
    EXPECT_EQ(result["extremes"]["states"][1]["weight"], 0.75);
    EXPECT_THAT(refusal_of({"monitor", toml, csv("Time,x,mode\n0,1,0\n1,2,2\n")}),
                HasSubstr("sample 2 of 'mode' is 2"));
}

TEST_F(Monitor, AVirtualSensorIsAChannelLikeAnyOther) {
    const std::string file = csv(made_up_csv(0, 2000));
    std::string truth = "Time,y\n";
    for (std::uint32_t n = 0; n < 2000; ++n) {
        truth += fmt::format("{},{}\n", n / 4.0,
                             made_up_row(n)[1] / 2 + made_up_row(n == 0 ? 0 : n - 1)[2]);
    }
    const std::string sensor = "[channels.y]\nm = 4\nlimit = 400\n";
    const json expected = json_of({"monitor", config(sensor), csv(truth)});
    const json result =
        json_of({"monitor", config(sensor + "model = '" + stored + "sensor.spcm'"), file});
    EXPECT_NEAR(del_of(result, "y") / del_of(expected, "y"), 1, 2e-3);
    EXPECT_GT(result["extremes"]["rate_per_hour"]["high"], 0);
    EXPECT_THAT(
        refusal_of({"monitor", config(sensor + "model = '" + stored + "sensor.spcm'", 5), file}),
        HasSubstr("trained at 4 Hz"));
}

TEST_F(Monitor, AWindowModelSumsTheWholeWindows) {
    const json result = json_of({"monitor", stored + "monitor.toml", csv(made_up_csv(0, 330))});
    double sum = 0;
    double powers = 0;
    for (std::uint32_t first = 0; first < 320; first += 32) {
        double total = 0;
        double squares = 0;
        for (std::uint32_t n = first; n < first + 32; ++n) {
            total += made_up_row(n)[1];
            squares += std::pow(made_up_row(n)[1], 2);
        }
        const double del =
            2.2 * std::sqrt(squares / 32 - std::pow(total / 32, 2));  // What the model learnt.
        sum += del;
        powers += std::pow(del, 4);
    }
    EXPECT_NEAR(del_of(result, "window_del") / std::pow(powers / 10, 0.25), 1, 1e-3);
    EXPECT_NEAR(number_of(result, "window_damage", "damage") / (1e-8 * sum), 1, 1e-3);
    EXPECT_EQ(number_of(result, "window_del", "valid_s"), 80);
}

TEST_F(Monitor, LifeAndTheSystemFollowTheirClosedForms) {
    const std::string curve = "unit = 'MPa'\ncurve = { m = 3, log_a = 6 }\n";
    const json result =
        json_of({"monitor",
                 config("[life]\ncurve_sds_below_mean = 0\nstress_cov = 0\n"
                        "[system]\ntop = 't'\ngates = { t = { or = ['x', 'g'] }, g = { and = ['y', "
                        "'c'] } }\nevents = { c = 0.5 }\n"
                        "[channels.x]\n" +
                            curve + "[channels.y]\ncolumn = 'x'\nprior_damage = 0.3\n" + curve,
                        1),
                 csv("Time,x\n0,0\n1,50\n2,0\n3,50\n4,0\n")});
    const double variance = std::log(1 + 0.3 * 0.3);
    const auto beta = [&](double damage) {
        return (-variance / 2 - std::log(damage)) /
               std::sqrt(variance + std::pow(0.2 * std::log(10), 2));
    };
    const auto pf = [&](double damage) { return std::erfc(beta(damage) / std::sqrt(2)) / 2; };
    const json life = named(result["channels"], "x")["life"];
    EXPECT_NEAR(life["beta"].get<double>(), beta(0.25), 1e-5);
    EXPECT_NEAR(life["remaining_years"].get<double>() * 365.25 * 86400, 12, 1e-4);
    EXPECT_NEAR(result["system"]["probability"].get<double>(),
                1 - (1 - pf(0.25)) * (1 - 0.5 * pf(0.55)), 1e-6);
}

TEST_F(Monitor, DriftSaysWhichChannelMovedAndWhichWay) {
    const tool::MonitorPlan plan = tool::read_config(
        config("window_s = 60\n[drift]\nwind = 'wind'\nturbulence_bins = 0\nlearning_windows = "
               "200\nleast_sigma = 0\n"
               "[channels.wind]\n[channels.a]\nm = 4\n[channels.b]\nm = 4\n[channels.c]\nm = 4"));
    tool::HostMonitor monitor(plan);
    const auto run = [&](std::uint32_t first_window, std::uint32_t last_window, float change) {
        for (std::uint32_t n = 240 * first_window; n < 240 * last_window; ++n) {
            const float wind = n / 240 % 2 == 0 ? 6.0F : 12.0F;
            const float row[] = {wind, wind * noise(3 * n) * change, wind * noise(3 * n + 1),
                                 wind * noise(3 * n + 2) / change};
            sparcap_step(monitor.get(), row);
        }
        std::vector<sparcap_drift> drifts(3);
        for (std::uint32_t i = 0; i < 3; ++i) {
            EXPECT_EQ(sparcap_get_drift(monitor.snapshot(), i + 1, SPARCAP_WORST_STATE, &drifts[i]),
                      SPARCAP_OK);
        }
        return drifts;
    };
    EXPECT_EQ(run(0, 0, 1.0F)[0].status, SPARCAP_UNSEEN_STATE);
    EXPECT_EQ(run(0, 4, 1.0F)[0].status, SPARCAP_TOO_FEW_WINDOWS);
    for (const sparcap_drift& drift : run(4, 1000, 1.0F)) EXPECT_EQ(drift.status, SPARCAP_STEADY);
    EXPECT_EQ(run(1000, 1100, 1.1F)[0].status, SPARCAP_RISEN);
    const std::vector<sparcap_drift> drifts = run(1100, 1600, 1.1F);
    EXPECT_NEAR(drifts[0].mu - drifts[0].reference_mu, 4 * std::log(1.1), 0.08);
    EXPECT_EQ(drifts[1].status, SPARCAP_STEADY);
    EXPECT_EQ(drifts[2].status, SPARCAP_FALLEN);
}

TEST_F(Monitor, AGivenReferenceIsTheDelOfAWindowCountedAlone) {
    const std::string channel = "[channels.a]\nm = 4\n";
    const std::string file = csv(made_up_csv(0, 12'000));
    const double del = del_of(json_of({"monitor", config(channel), file}), "a");
    for (const auto& [factor, status] :
         {std::pair(1.0, "steady"), {0.8, "risen"}, {1.25, "fallen"}}) {
        const json result = json_of(
            {"monitor",
             config(fmt::format(
                 "window_s = 60\n{}[[drift.references]]\nchannel = 'a'\ndel = {}\nsigma = 0.2",
                 channel, factor * del)),
             file});
        const json drift = result["drift"]["channels"][0];
        EXPECT_EQ(drift["status"], status);
        EXPECT_EQ(result["drift"]["alarm"], factor != 1.0);
    }
}

TEST_F(Monitor, AWrongKeyUnitOrRateIsNamed) {
    const std::string file = csv("Time,x\n(s),(kN)\n0,1\n0.25,2\n0.5,1\n");
    const std::pair<const char*, const char*> cases[] = {
        {"[channels.x]\nlimits = 3", "did you mean 'limit'"},
        {"[channels.y]", "'y'"},
        {"[channels.x]\nunit = 'deg'", "'x' is in 'kN', which does not convert to the unit 'deg'"},
        {"[channels.x]\nunit = 'kN'\ninput_unit = 'mV'", "give a gain"},
        {"[channels.x]\nm = 0", "a slope must be from 1 to 32"},
        {"[channels.x]\ncurve = 'dnv-d-ai'\nscale = 1", "did you mean 'dnv-d-air'"},
        {"[channels.x]\ncurve = 'dnv-d-air'", "needs scale"},
        {"[channels.x]\nscf = 2", "needs a curve"},
        {"[channels.x]\nlimit = [5, 1]", "low below high"},
        {"[channels.x]\n[channels.p]\ncombine = { q = 1 }\n[channels.q]\ncombine = { p = 1 }",
         "circle"},
        {"[channels.x]\n[channels.p]\ncombine = { xx = 1 }", "did you mean 'x'"},
        {"[channels.x]\n[states]\nchannel = 'x'\nedges = [2, 1]", "must rise"},
        {"[channels.x]\n[states]\nmodes = 2\nweights = [1]", "2 states, but 1 weights"},
        {"[channels.x]\nlimit = -3\n[extremes]\nmethod = 'gaidai-xing'", "reference"},
        {"[channels.x]\n[drift]", "no damage to watch"},
        {"[channels]", "no channels"},
    };
    for (const auto& [text, message] : cases) {
        EXPECT_THAT(refusal_of({"monitor", config(text), file}), HasSubstr(message)) << text;
    }
    EXPECT_THAT(refusal_of({"monitor", config("[channels.x]", 5), file}),
                HasSubstr("4 Hz, but sample_rate in"));
}

TEST_F(Monitor, WhateverTheConfigurationReaderAcceptsTheLibraryAcceptsToo) {
    for (const char* model : {"sensor.spcm", "window.spcm"})
        scratch.write(model, contents_of(stored + model));
    const std::string original = contents_of(stored + "monitor.toml");
    const char* const numbers[] = {"0",    "-1",  "1",   "0.001",      "1e-300", "1e300",
                                   "1e30", "inf", "nan", "4000000000", "[]",     "'a'"};
    std::mt19937 random(3);
    int accepted = 0;
    for (int trial = 0; trial < 600; ++trial) {
        std::string text = original;
        const std::size_t at = text.find_first_of("0123456789", random() % (text.size() - 3));
        text.replace(at, text.find_first_not_of("0123456789.e-", at) - at,
                     numbers[random() % std::size(numbers)]);
        std::optional<tool::MonitorPlan> plan;
        try {
            plan = tool::read_config(scratch.write("changed.toml", text));
        } catch (const tool::InputError& error) {
            EXPECT_THAT(error.what(), HasSubstr("changed.toml"));
            continue;
        }
        ++accepted;
        EXPECT_NO_THROW(tool::HostMonitor{*plan}) << text.substr(at - 30, 60);
    }
    EXPECT_GT(accepted, 50);
}

TEST_F(Monitor, ExportWritesTheBundleAndKeepsNamesOutOfTheCode) {
    const std::string toml =
        config("[channels.\"a */ #error\\n ?\?/\"]\n[channels.\"a error\"]\nunit = \"x*/\"");
    const json exported =
        json_of({"export", toml, "--target", "cortex-m4f", "--out", scratch.path("out")});
    const std::string header = contents_of(scratch.path("out/bundle.h"));
    EXPECT_THAT(header, HasSubstr("#define SPARCAP_CHANNEL_A_ERROR 0 /* a ./ .error. ../ */\n"
                                  "#define SPARCAP_CHANNEL_A_ERROR_2 1 /* a error, x./ */\n"));
    EXPECT_THAT(header, HasSubstr("SPARCAP_ARENA_BYTES " + exported["ram_bytes"].dump()));
    EXPECT_EQ(exported["flash_bytes"], contents_of(scratch.path("out/bundle.bin")).size());
    const json inspected = json_of({"inspect", scratch.path("out/bundle.bin")});
    EXPECT_EQ(inspected["kind"], "bundle");
    EXPECT_EQ(inspected["channels"][1]["unit"], "x*/");
    EXPECT_THAT(refusal_of({"export", toml, "--out", scratch.path("out"), "--name", "a;b"}),
                HasSubstr("--name"));
    EXPECT_THAT(refusal_of({"export", toml, "--out", scratch.path("out"), "--target", "cortex-m4"}),
                HasSubstr("cortex-m4f"));
}

TEST_F(Monitor, ExportAndInspectHandleAModel) {
    const json exported = json_of(
        {"export", stored + "sensor.spcm", "--out", scratch.path("out"), "--name", "tower"});
    EXPECT_TRUE(contents_of(scratch.path("out/tower.bin")) == contents_of(stored + "sensor.spcm"));
    EXPECT_THAT(contents_of(scratch.path("out/tower.h")),
                HasSubstr("#define SPARCAP_TOWER_INPUT_B 1"));
    const json inspected = json_of({"inspect", scratch.path("out/tower.bin")});
    EXPECT_EQ(inspected["kind"], "model");
    EXPECT_EQ(inspected["flash_bytes"], exported["flash_bytes"]);
    std::string damaged = contents_of(stored + "sensor.spcm");
    damaged[100] ^= 1;
    EXPECT_THAT(refusal_of({"inspect", scratch.write("damaged", damaged)}), HasSubstr("checksum"));
}

}  // namespace
}  // namespace sparcap::test
