#include <fmt/core.h>

#include "cli/commands.hpp"
#include "io/output_file.hpp"
#include "report/csv.hpp"
#include "report/json.hpp"
#include "report/pages/life_page.hpp"
#include "report/terminal.hpp"
#include "study/life/life.hpp"

namespace sparcap::tool {
namespace {

using study::ComponentLife;
using study::LifeResult;
using study::ModeLife;

struct Flags {
    std::string study, lifetimes;
    double years = 0.0;
    study::LifeSampling sampling;
    bool json = false;
    ReportRequest report;
};

Json chance_json(const study::Chance& chance) {
    return Json()
        .set("pf", chance.value)
        .set("low", chance.low)
        .set("high", chance.high)
        .set("beta", chance.beta);
}

Json fit_json(const study::Fit& fit) {
    Json parameters;
    for (const auto& [name, value] : fit.parameters) parameters.set(name, value);
    return Json().set("family", fit.family).set("parameters", parameters).set("aic", fit.aic);
}

Json mode_json(const ModeLife& mode) {
    return Json()
        .set("name", mode.name)
        .merge(chance_json(mode.failure))
        .set("share", mode.share)
        .set("damage", mode.damage)
        .set("fits", mode.fits, fit_json);
}

Json life_json(const LifeResult& result) {
    const auto component_json = [&](const ComponentLife& life) {
        return Json()
            .set("name", life.name)
            .merge(chance_json(life.failure))
            .set("last_year_pf", life.last_year_pf)
            .set("median_life_years", life.lifetime.quantile(0.5))
            .set("exact", life.is_exact)
            .set("modes", life.modes, mode_json)
            .set("monte_carlo", chance_json(life.counted_failure).set("samples", life.lives.size()))
            .set("fits", life.fits, fit_json)
            .set("over_time", result.times, [&](double years) {
                return Json()
                    .set("years", years)
                    .set("pf", life.lifetime.cdf(years))
                    .set("beta", life.lifetime.beta(years));
            });
    };
    return Json()
        .set("years", result.years)
        .set("components", result.components, component_json)
        .set("warnings", result.warnings);
}

void print_tables(const LifeResult& result) {
    print_line(fmt::format("Fatigue failure within {:g} years", result.years));
    TextTable components(
        {"component", "law of its life", "pf", "95 % interval", "beta", "median life (years)"}, 2);
    TextTable modes({"component", "mode", "stress ranges", "damage", "pf", "fails first"}, 3);
    for (const ComponentLife& life : result.components) {
        const study::Chance& failure = life.failure;
        components.add(
            {life.name, life.fits.empty() ? "" : life.fits.front().family, rounded(failure.value),
             life.is_exact ? "" : rounded(failure.low, 3) + " to " + rounded(failure.high, 3),
             rounded(failure.beta), rounded(life.lifetime.quantile(0.5))});
        for (const ModeLife& mode : life.modes) {
            modes.add({life.name, mode.name,
                       mode.fits.empty() ? mode.ranges : mode.fits.front().family + " fit",
                       rounded(mode.damage, 3), rounded(mode.failure.value),
                       life.modes.size() > 1 ? fmt::format("{:.1f} %", 100 * mode.share) : ""});
        }
    }
    components.print();
    print_line();
    modes.print();
}

void write_lifetimes(const Flags& flags, const LifeResult& result) {
    refuse_to_overwrite(flags.study, flags.lifetimes);
    for (const std::string& input : result.files) refuse_to_overwrite(input, flags.lifetimes);
    OutputFile file(flags.lifetimes);
    for (std::size_t row = 0; row <= result.components.front().lives.size(); ++row) {
        std::string line;
        for (const ComponentLife& life : result.components) {
            line += row == 0 ? csv_cell(life.name) : fmt::format("{:.9g}", life.lives[row - 1]);
            line += &life == &result.components.back() ? '\n' : ',';
        }
        file.write(line);
    }
    file.commit();
}

}  // namespace

void add_life(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    Command command =
        commands.add("life", "The fatigue life and probability of failure of a study's components",
                     "sparcap life study.toml --years 25");
    command.option("STUDY", flags->study, "A study with [components]").required();
    command.option("--years Y", flags->years, "The time in service").required().positive();
    command.option("--samples N", flags->sampling.samples, "Lives to simulate (default 32768)")
        .between(1024, 1e7);
    command.option("--lifetimes FILE", flags->lifetimes, "Write those lives, in years, as CSV");
    command.option("--seed N", flags->sampling.seed, "The seed of the random numbers (default 1)");
    command.option("--threads N", flags->sampling.threads,
                   "How many threads (default: one a core)");
    command.json_flag(flags->json);
    command.report_option(flags->report);
    command.run([flags] {
        const LifeResult result = study::assess_lives(flags->study, flags->years, flags->sampling);
        if (!flags->lifetimes.empty()) write_lifetimes(*flags, result);
        if (flags->report) life_page(result, flags->sampling).write(flags->report);
        if (flags->json) {
            life_json(result).print();
        } else {
            print_tables(result);
        }
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
