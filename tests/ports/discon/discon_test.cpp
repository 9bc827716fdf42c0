#include <cfenv>
#include <cmath>
#include <thread>
#include <utility>

#include "host.hpp"
#include "support/run_tool.hpp"
#include "turbine/turbine.hpp"

namespace sparcap::test {
namespace {

using testing::HasSubstr;
constexpr int calls = 1201;  // At 20 Hz, of which the Monitor takes every other.
constexpr double rad_per_rpm = 3.14159265358979323846 / 30;

const std::string channels = R"(
[channels.RootMyc1]
unit = "kN-m"
m = [10]
limit = 20000
[channels.RotTorq]
unit = "MN-m"
input_unit = "N-m"
m = [4]
curve = "dnv-d-air"
scale = 10
[channels.GenSpeed]
unit = "rpm"
limit = 1500
[channels.Tower]
unit = "kN-m"
m = [4]
)";

/// One call's measurements, in SI units.
struct Row {
    float root, torque, speed, tower;

    void put(Host& host) const {
        host[30] = root;
        host[109] = torque;
        host[20] = speed;
        host[120] = tower;
    }
};

const std::vector<Row>& rows() {
    static const std::vector<Row> all = [] {
        example::Conditions conditions;
        example::Turbine turbine(conditions);
        std::vector<Row> made;
        for (int i = 0; i < calls; ++i) {
            const auto& row = turbine.step();
            const auto at = [&](const char* name) { return row[example::column_of(name)]; };
            made.push_back({1e3F * at("RootMyc1"), 1e3F * at("RotTorq"),
                            static_cast<float>(at("GenSpeed") * rad_per_rpm),
                            1e3F * at("TwrBsMyt")});
        }
        return made;
    }();
    return all;
}

class Discon : public testing::Test {
protected:
    Discon() {
        export_bundle(channels);
        write_parameters("");
    }

    void export_bundle(const std::string& tables, const std::string& head = "sample_rate = 10\n") {
        scratch.write("monitor.toml", head + tables);
        json_of({"export", config, "--target", "host", "--out", scratch.path("")});
    }

    void write_parameters(const std::string& more, const std::string& controller = CONTROLLER) {
        scratch.write("sparcap.in", "controller = " + controller +
                                        "\ncontroller_parameters = gain.in\nbundle = bundle.bin\n"
                                        "state = turbine.state\nchannel.Tower = 120 N-m\n" +
                                        more);
    }

    /// Drives the plug-in and the bare controller alike, which must leave the same array.
    /// Returns the plug-in's warnings.
    std::string drive(Host& host, int first, int end) {
        std::string warnings;
        for (int i = first; i < end; ++i) {
            rows()[i].put(host);
            rows()[i].put(bare);
            const Host::Reply reply = host.call(i == 0 ? 0 : 1, parameters);
            EXPECT_EQ(bare.call(i == 0 ? 0 : 1, gain).failure, 0);
            EXPECT_GE(reply.failure, 0) << reply.message;
            if (reply.failure > 0) warnings += reply.message;
            if (host[45] != bare[45] || (i % 100 == 0 && host.records() != bare.records())) {
                ADD_FAILURE() << "the demands differ at call " << i;
                break;
            }
        }
        return warnings;
    }

    /// A short whole run.
    std::string warnings_of_a_run() {
        bare.call(-9, fresh_controller);
        Host host(PLUG_IN);
        const std::string warnings = drive(host, 0, 40);
        return warnings + host.call(-1, parameters).message;
    }

    /// What `monitor` makes of the same samples, given in the host's units.
    std::string expected_digest() const {
        std::ostringstream csv;
        csv.precision(17);
        csv << "Time,RootMyc1,RotTorq,GenSpeed,Tower\n(s),(N-m),(N-m),(rad/s),(N-m)\n";
        for (int i = 0; i < calls; i += 2) {
            const Row& row = rows()[i];
            csv << i * 0.05 << ',' << row.root << ',' << row.torque << ',' << row.speed << ','
                << row.tower << '\n';
        }
        return json_of({"monitor", config, scratch.write("loads.csv", csv.str())})["digest"];
    }

    nlohmann::json results() const { return json_of({"monitor", config, "--state", state}); }

    /// The bare controller needs a file of its own, or it would share the chained one's state.
    std::string copy_of(const std::string& library, const std::string& name) const {
        std::filesystem::copy_file(library, scratch.path(name));
        return scratch.path(name);
    }

    Scratch scratch;
    const std::string config = scratch.path("monitor.toml");
    const std::string parameters = scratch.path("sparcap.in");
    const std::string state = scratch.path("turbine.state");
    const std::string gain = scratch.write("gain.in", "0.002");
    const std::string fresh_controller = scratch.write("fresh.chkp", std::string(8, '\0'));
    Host bare{copy_of(CONTROLLER, "bare.so")};
};

TEST_F(Discon, LeavesTheDemandsAloneAndGivesTheResultsOfMonitor) {
    Host host(PLUG_IN);
    EXPECT_EQ(drive(host, 0, calls), "");
    EXPECT_NE(host[45], 0);
    EXPECT_EQ(host.call(-1, parameters).failure, 0);
    EXPECT_EQ(host[47], -1) << "the controller must get the last call too";
    EXPECT_EQ(results()["samples"], calls / 2 + 1);
    EXPECT_EQ(results()["digest"], expected_digest());
}

TEST_F(Discon, RestartsFromACheckpointAsIfUnbroken) {
    const std::string checkpoint = scratch.path("run.401.dll.chkp");
    const std::string bares = scratch.path("bare.chkp");
    {
        Host host(PLUG_IN);
        drive(host, 0, 401);  // Between two samples.
        EXPECT_EQ(host.call(-8, checkpoint).failure, 0);
        bare.call(-8, bares);
        drive(host, 401, 500);
    }
    std::filesystem::remove(parameters);
    Host host(PLUG_IN);
    EXPECT_EQ(host.call(-9, checkpoint).failure, 0);
    bare.call(-9, bares);
    EXPECT_EQ(drive(host, 401, calls), "");
    host.call(-1, parameters);
    EXPECT_EQ(results()["digest"], expected_digest());
}

TEST_F(Discon, RestartsTheControllerEvenIfItsOwnCheckpointIsDamaged) {
    const std::string checkpoint = scratch.path("run.chkp");
    {
        Host host(PLUG_IN);
        drive(host, 0, 10);
        host.call(-8, checkpoint);
    }
    const std::string saved = contents_of(state);
    scratch.write("run.chkp.sparcap", saved.substr(0, 100));
    Host host(PLUG_IN);
    const Host::Reply reply = host.call(-9, checkpoint);
    EXPECT_EQ(reply.failure, 1);
    EXPECT_THAT(reply.message, HasSubstr("run.chkp.sparcap"));
    drive(host, 10, 20);
    host.call(-1, parameters);
    EXPECT_EQ(contents_of(state), saved);
}

TEST_F(Discon, ServesAsTheExternalControllerOfRosco) {
    write_parameters("log = faults.log\nchannel.Spare = 5 m\n", "none");
    {
        Host host(PLUG_IN, Host::Kind::rosco);
        for (int i = 0; i < calls; ++i) {
            rows()[i].put(host);
            host[1] = i == 0 ? 0 : 1;
            const std::vector<float> before = host.records();
            ASSERT_EQ(host.call(i == 0 ? 0 : 1, parameters).message, "");
            ASSERT_TRUE(i % 100 != 0 || host.records() == before);
            if (i == 77) host.call(-8, parameters);
        }
    }  // Unloaded with no last call.
    EXPECT_EQ(results()["digest"], expected_digest());
    EXPECT_THAT(contents_of(scratch.path("faults.log")), HasSubstr("channel.spare"));
    EXPECT_FALSE(std::filesystem::exists(parameters + ".sparcap"));
}

TEST_F(Discon, KeepsWithinTheBuffersOfRoscosPythonDriver) {
    write_parameters("channel.RootMyc1 = 501 N-m\n");
    Host host(PLUG_IN, Host::Kind::python_driver);
    host[49] = 60;
    EXPECT_EQ(host.call(0, parameters).message,
              "sparcap: RootMyc1 counts as missing: this host has no recor");
}

TEST_F(Discon, IgnoresTheFloatingPointModesOfAFortranHost) {
    export_bundle(channels + "[channels.TwrBsMxt]\nunit = 'kN-m'\nlimit = 1\n");
    rows();
    std::fenv_t before;
    std::fegetenv(&before);
    std::fesetround(FE_UPWARD);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const std::string warnings = warnings_of_a_run();
    const bool kept = std::fegetround() == FE_UPWARD;
    std::fesetenv(&before);
    EXPECT_TRUE(kept);
    EXPECT_EQ(warnings, "sparcap: TwrBsMxt counts as missing: no record has it");
    EXPECT_EQ(results()["channels"][4]["invalid_samples"], 20);
    EXPECT_EQ(results()["channels"][0]["invalid_samples"], 0);
}

TEST_F(Discon, TurnsRootMomentsWithThePitch) {
    export_bundle("[channels.RootMxb2]\nunit = 'N-m'\n[channels.RootMyb2]\nunit = 'N-m'\n");
    Host host(PLUG_IN);
    host[33] = std::atan2(3.0F, 4.0F);
    host[70] = 100;
    host[31] = 1000;
    host.call(0, parameters);
    host.call(-1, parameters);
    EXPECT_NEAR(results()["channels"][0]["max"], 0.8 * 100 - 0.6 * 1000, 1e-3);
    EXPECT_NEAR(results()["channels"][1]["max"], 0.6 * 100 + 0.8 * 1000, 1e-3);
}

TEST_F(Discon, KeepsTheAzimuthWithinOneTurn) {
    export_bundle("[channels.Azimuth]\nunit = 'deg'\n[channels.Tower]\nunit = 'deg'\n",
                  "sample_rate = 20\n");
    scratch.write("sparcap.in",
                  "controller = none\nbundle = bundle.bin\nstate = turbine.state\n"
                  "channel.Tower = 60 rad\n");
    Host host(PLUG_IN);
    int status = 0;
    for (const double degrees : {359.5, 360.5, -718.5, 2.5}) {
        host[60] = static_cast<float>(degrees * 3.14159265358979323846 / 180);
        EXPECT_EQ(host.call(std::exchange(status, 1), parameters).message, "");
    }
    host.call(-1, parameters);
    EXPECT_NEAR(results()["channels"][0]["min"], 0.5, 1e-3);
    EXPECT_NEAR(results()["channels"][0]["max"], 359.5, 1e-3);
    EXPECT_NEAR(results()["channels"][1]["min"], -718.5, 1e-3) << "a named record stays as given";
}

TEST_F(Discon, AddsEachRunToTheStateAfterAGap) {
    EXPECT_EQ(warnings_of_a_run(), "");
    export_bundle(channels + "[channels.RotSpeed]\nunit = 'rpm'\n");
    EXPECT_THAT(warnings_of_a_run(), HasSubstr("the bundle has changed for RotSpeed"));
    EXPECT_EQ(results()["samples"], 40);
    EXPECT_EQ(results()["gaps"], 1);
}

TEST_F(Discon, SavesWhileItRunsAndKeepsOthersOut) {
    write_parameters("save_every_s = 1\n", "none");
    Host host(PLUG_IN);
    for (int i = 0; i < 30; ++i) host.call(i == 0 ? 0 : 1, parameters);
    for (int i = 0; i < 6000 && !std::filesystem::exists(state); ++i) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    EXPECT_EQ(json_of({"inspect", state})["samples"], 10);
    Host other(copy_of(PLUG_IN, "other.so"));
    EXPECT_THAT(other.call(0, parameters).message, HasSubstr("another monitor is using it"));
}

TEST_F(Discon, OnlyWarnsOfFaultsInMonitoring) {
    write_parameters("save_evry_s = 5\n");
    EXPECT_THAT(warnings_of_a_run(), HasSubstr("sparcap.in:6: save_evry_s: there is no such key"));
    write_parameters("");
    export_bundle(channels, "sample_rate = 15\n");
    EXPECT_THAT(warnings_of_a_run(), HasSubstr("every 0.05 s, which is no whole multiple"));
    scratch.write("bundle.bin", "not a bundle, but long enough for one");
    EXPECT_THAT(warnings_of_a_run(), HasSubstr("monitoring has stopped"));
    std::filesystem::remove(scratch.path("bundle.bin"));
    EXPECT_THAT(warnings_of_a_run(), HasSubstr("bundle.bin: No such file"));
    EXPECT_FALSE(std::filesystem::exists(state));

    export_bundle("[channels.Tower]\nm = [4]\n[channels.GenSpeed]\nunit = 'kN'\n");
    const std::string warnings = warnings_of_a_run();
    EXPECT_THAT(warnings, HasSubstr("Tower counts as missing: its configuration gives no unit"));
    EXPECT_THAT(warnings, HasSubstr("rad/s does not convert to kN"));
}

TEST_F(Discon, LeavesAStateThatItCannotUseUntouched) {
    warnings_of_a_run();
    const std::string good = contents_of(state);
    std::string damaged = good;
    damaged[good.size() / 2] ^= 1;
    for (const std::string& bytes : {damaged, good.substr(0, 64), std::string()}) {
        scratch.write("turbine.state", bytes);
        EXPECT_THAT(warnings_of_a_run(), HasSubstr("monitoring has stopped: "));
        EXPECT_EQ(contents_of(state), bytes);
    }
    scratch.write("turbine.state", good);
    export_bundle("[channels.Tower]\nunit = 'kN-m'\nm = [4]\n");
    EXPECT_THAT(warnings_of_a_run(), HasSubstr("monitoring has stopped: "));
    EXPECT_EQ(contents_of(state), good);
}

TEST_F(Discon, GoesOnWhenItCannotSave) {
    write_parameters("save_every_s = 1\n");
    std::filesystem::create_directory(state + ".tmp");
    Host host(PLUG_IN);
    std::string warnings = drive(host, 0, 30);
    warnings += host.call(-8, scratch.path("run.chkp")).message;  // It waits for the save.
    EXPECT_THAT(warnings, HasSubstr("cannot save, and will try again"));
    std::filesystem::remove(state + ".tmp");
    drive(host, 30, calls);
    host.call(-1, parameters);
    EXPECT_EQ(results()["digest"], expected_digest());
}

TEST_F(Discon, StopsMonitoringWhenTheCallsNoLongerFitOneRecord) {
    for (const int status : {0, 1}) {
        std::filesystem::remove(state);
        Host host(PLUG_IN);
        host.call(0, parameters);
        if (status == 1) host[3] = 0.1F;
        EXPECT_THAT(host.call(status, parameters).message,
                    HasSubstr(status == 0 ? "a second first call" : "has changed"));
        EXPECT_EQ(host.call(1, parameters).failure, 0);
        EXPECT_EQ(results()["samples"], 1);
    }
}

TEST_F(Discon, PassesOnTheControllersMessageBeforeItsOwn) {
    write_parameters("channel.Spare = 5 m\n");
    Host host(PLUG_IN);
    host[20] = 250;
    const Host::Reply reply = host.call(0, parameters);
    EXPECT_EQ(reply.failure, 2);
    EXPECT_EQ(reply.message, "controller: overspeed");
    host[20] = 120;
    EXPECT_THAT(host.call(1, parameters).message, HasSubstr("channel.spare"));
    EXPECT_EQ(host.call(1, parameters).failure, 0);
}

TEST_F(Discon, StopsTheRunWithoutItsController) {
    const auto refusal = [&](int status, const std::string& file) {
        const Host::Reply reply = Host(PLUG_IN).call(status, file);
        EXPECT_EQ(reply.failure, -1);
        return reply.message;
    };
    EXPECT_THAT(refusal(0, scratch.path("absent.in")), HasSubstr("absent.in: No such file"));
    EXPECT_THAT(refusal(-9, scratch.path("absent")), HasSubstr("absent.sparcap.in"));
    EXPECT_THAT(refusal(1, parameters), HasSubstr("no first call"));
    write_parameters("", "absent.so");
    EXPECT_THAT(refusal(0, parameters), HasSubstr("cannot load the controller"));
    write_parameters("controller_entry = Other\n");
    EXPECT_THAT(refusal(0, parameters), HasSubstr("has no Other"));
    write_parameters("", PLUG_IN);
    EXPECT_THAT(refusal(0, parameters), HasSubstr("is this plug-in"));
    write_parameters("");
    std::filesystem::remove(gain);
    EXPECT_THAT(refusal(0, parameters), HasSubstr("controller: no "));
}

}  // namespace
}  // namespace sparcap::test
