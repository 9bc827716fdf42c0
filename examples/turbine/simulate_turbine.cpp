// Writes a simulated record as OpenFAST-style text.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <optional>
#include <string>
#include <vector>

#include "io/error.hpp"
#include "io/output_file.hpp"
#include "turbine/turbine.hpp"

namespace sparcap::example {
namespace {

struct Options {
    Conditions conditions;
    std::vector<std::string> winds{"12"};
    std::string seed = "1";
    double hold = 600, seconds = 600;
    std::optional<double> hours;
    std::string out;
};

void declare(CLI::App& app, Options& options) {
    Conditions& c = options.conditions;
    const auto number = [&app](const char* flag, double& value, const char* help) {
        return app.add_option(flag, value, help)
            ->capture_default_str()
            ->check(CLI::Validator(CLI::Number).description(""));
    };
    app.add_option("--wind", options.winds, "Mean wind in m/s, or a list such as 8,12,18 to cycle")
        ->delimiter(',')
        ->type_name("FLOAT")
        ->default_str("12");
    number("--hold", options.hold, "Seconds at each wind of a list");
    CLI::Option* seconds = number("--seconds", options.seconds, "Length of the record");
    app.add_option("--hours", options.hours, "Length of the record, in hours")->excludes(seconds);
    app.add_option("--seed", options.seed, "The same seed gives the same record")
        ->type_name("UINT")
        ->capture_default_str();
    number("--rate", c.rate, "Rows per second");
    app.add_option("--turbulence", c.turbulence, "Intensity, as a fraction; follows the wind");
    app.add_option("--wave-height", c.wave_height, "Hs in m; follows the wind");
    app.add_option("--wave-period", c.wave_period, "Tp in s; follows the wave height");
    number("--wind-direction", c.wind_direction, "Degrees from the rotor's axis");
    number("--wave-direction", c.wave_direction, "Degrees from the rotor's axis");
    number("--shear", c.shear, "Power-law exponent");
    number("--air-density", c.air_density, "In kg/m^3");
    number("--current", c.current, "Downwind, in m/s");
    app.add_option("--out", options.out, "Write here instead of to standard output")
        ->type_name("FILE");
    app.footer("Example:\n  simulate_turbine --wind 8,12,18 --hold 1200 --hours 2 --out loads.out");
}

/// Stricter than CLI11, which wraps a negative seed and reads an empty wind as 0.
template <typename Number>
Number parsed(const std::string& text, const char* flag, const char* expected) {
    Number value{};
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc() || result.ptr != end) {
        tool::fail("{} must be {}, not '{}'", flag, expected, text);
    }
    return value;
}

std::vector<Conditions> stages_of(const Options& options) {
    std::vector<Conditions> stages;
    Conditions stage = options.conditions;
    stage.seed = parsed<std::uint64_t>(options.seed, "--seed", "a whole number from 0 to 2^64 - 1");
    for (const std::string& wind : options.winds) {
        stage.wind = parsed<double>(wind, "--wind", "a speed or a list such as 8,12,18");
        stages.push_back(completed(stage));
    }
    return stages;
}

std::int64_t rows_in(double seconds, double rate, const char* what) {
    const double rows = std::round(seconds * rate);
    if (rows >= 1 && seconds <= 1e10) return static_cast<std::int64_t>(rows);
    tool::fail("{} must be from one row ({:g} s) to 1e10 s, not {:g} s", what, 1 / rate, seconds);
}

std::string header(const std::vector<Conditions>& stages, double hold) {
    const Conditions& c = stages.front();
    std::string text = fmt::format(
        "Simulated data from sparcap's simulate_turbine: a 5 MW turbine on a spar. Not for "
        "design.\n"
        "Seed {}, wind direction {:g} deg, wave direction {:g} deg, shear {:g}, "
        "air density {:g} kg/m^3, current {:g} m/s.\n",
        c.seed, c.wind_direction, c.wave_direction, c.shear, c.air_density, c.current);
    if (stages.size() > 1) text += fmt::format("In turn, for {:g} s each: ", hold);
    for (const Conditions& stage : stages) {
        text += fmt::format("Wind {:g} m/s, turbulence {:.3g}, Hs {:.3g} m, Tp {:.3g} s. ",
                            stage.wind, stage.turbulence.value_or(0), stage.wave_height.value_or(0),
                            stage.wave_period.value_or(0));
    }
    text.back() = '\n';
    text += "\nTime";
    for (const Channel& channel : channels) text += fmt::format("\t{}", channel.name);
    text += "\n(s)";
    for (const Channel& channel : channels) text += fmt::format("\t({})", channel.unit);
    return text + '\n';
}

/// The shortest digits that read back exactly, so that a file replays what step() returned.
void append_row(std::string& text, double time, const Row& row) {
    std::array<char, 32 * (channels.size() + 1)> line;
    char* const end = line.data() + line.size() - 1;
    char* next = std::to_chars(line.data(), end, time, std::chars_format::fixed).ptr;
    for (const float value : row) {
        *next++ = '\t';
        next = std::to_chars(next, end, value).ptr;
    }
    *next++ = '\n';
    text.append(line.data(), next);
}

void simulate(const Options& options) {
    const std::vector<Conditions> stages = stages_of(options);
    const double rate = options.conditions.rate;
    const std::int64_t hold = rows_in(options.hold, rate, "--hold");
    const std::int64_t last = options.hours ? rows_in(*options.hours * 3600, rate, "--hours")
                                            : rows_in(options.seconds, rate, "--seconds");
    std::optional<tool::OutputFile> file;
    if (!options.out.empty()) file.emplace(options.out);

    Turbine turbine(stages.front());
    std::string text = header(stages, options.hold);
    for (std::int64_t i = 0; i <= last; ++i) {
        if (stages.size() > 1 && i > 0 && i % hold == 0) {
            turbine.change_to(stages[i / hold % stages.size()], std::min(60.0, options.hold / 2));
        }
        append_row(text, static_cast<double>(i) / rate, turbine.step());
        if (text.size() < 65536 && i < last) continue;
        if (file) {
            file->write(text);
        } else if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
                   std::fflush(stdout) != 0) {
            tool::fail("standard output: cannot write: {}", std::strerror(errno));
        }
        text.clear();
    }
    if (file) file->commit();
}

}  // namespace
}  // namespace sparcap::example

int main(int argc, char** argv) try {
    CLI::App app("Simulates the loads of a 5 MW turbine on a floating spar. Not for design.",
                 "simulate_turbine");
    sparcap::example::Options options;
    sparcap::example::declare(app, options);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& help) {
        return app.exit(help);
    }
    sparcap::example::simulate(options);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "simulate_turbine: %s\n", error.what());
    return 2;
}
