#include "study/sensitivity/sensitivity.hpp"

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "report/json.hpp"
#include "report/pages/sensitivity_page.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using study::DamagePoint;
using study::SensitivityResult;

struct Flags {
    study::SensitivityOptions options;
    bool json = false;
    ReportRequest report;
};

Json law_json(const LogDamage<double>& law) {
    return Json().set("mu", law.mu).set("sigma", law.sigma);
}

Json sensitivity_json(const SensitivityResult& result) {
    const auto point_json = [&](const DamagePoint& point) {
        Json json = law_json(point.law);
        json.set("kl", point.divergences.kl)
            .set("j", point.divergences.j)
            .set("kl_transformed", point.divergences.kl_transformed)
            .set("row", point.row)
            .set("status", point.status);
        if (!point.log_damages.empty()) json.set("seeds", point.log_damages.size());
        return json;
    };
    const auto rank_json = [&](const study::RankedInput& entry) {
        return Json()
            .set("input", result.inputs[entry.input])
            .set("score", entry.effect.score)
            .set("p_value", entry.effect.p_value);
    };
    const auto map_json = [&](const study::InputMap& entry) {
        return Json()
            .set("inputs", std::vector<std::string>{result.inputs[entry.x], result.inputs[entry.y]})
            .set("x", entry.map.x)
            .set("y", entry.map.y)
            .set("values", entry.map.values);
    };
    return Json()
        .set("reference", law_json(result.reference))
        .set("points", result.points, point_json)
        .set("ranking", result.ranking, rank_json)
        .set("maps", result.maps, map_json)
        .set("lognormal_p_value",
             result.lognormal ? result.lognormal->p_value : study::not_a_number)
        .set("warnings", result.warnings);
}

void print_tables(const SensitivityResult& result, const std::string& indicator) {
    constexpr std::size_t most_shown = 40;
    print_line(fmt::format("{} points against the reference mu = {}, sigma = {} of ln damage",
                           result.points.size(), rounded(result.reference.mu),
                           rounded(result.reference.sigma)));
    if (result.points.size() <= most_shown) {
        TextTable points({"row", "mu", "sigma", "kl", "j", "kl_transformed", "status"}, 0);
        for (const DamagePoint& point : result.points) {
            const auto [kl, j, kl_transformed] = point.divergences;
            points.add({std::to_string(point.row), rounded(point.law.mu), rounded(point.law.sigma),
                        rounded(kl), rounded(j), rounded(kl_transformed),
                        point.ok() ? "" : point.status});
        }
        points.print();
    } else {
        print_line("--json and --report list them");
    }
    if (result.lognormal) {
        print_line(fmt::format("Test that the damage is lognormal: p = {:.3f}",
                               result.lognormal->p_value));
    }
    if (result.ranking.empty()) return;
    print_line();
    print_line(fmt::format("The share of the variance of {} that each input explains", indicator));
    TextTable ranking({"input", "score", "p-value"});
    for (const auto& [input, effect] : result.ranking) {
        ranking.add({result.inputs[input], fmt::format("{:.3f}", effect.score),
                     fmt::format("{:.4f}", effect.p_value)});
    }
    ranking.print();
}

}  // namespace

void add_sensitivity(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    study::SensitivityOptions& options = flags->options;
    study::DamageTable& table = options.table;
    Command command =
        commands.add("sensitivity", "Which inputs of a design drive its fatigue damage",
                     "sparcap sensitivity results.csv --damage tower --report sensitivity.html");
    command.option("DATA", table.path, "A table with a column for each input").required();
    command.option("--mu COL", table.mu, "The mean of ln damage at each point");
    command.option("--sigma COL", table.sigma, "Its standard deviation");
    command.option("--damage COL", table.damage,
                   "Instead of those, the damage of each run; equal inputs make one point");
    command.option("--input COL", table.inputs, "An input (default: all other columns but seed)");
    command.option("--reference min|ROW", options.reference,
                   "The least mu and least sigma (default), or the point in this row, from 1");
    command
        .option("--indicator NAME", options.indicator,
                "What to rank the inputs by, and to map (default kl_transformed)")
        .one_of(study::indicators);
    command.option("--seed N", options.seed, "The seed of the p-values (default 1)");
    command.option("--threads N", options.threads, "How many threads (default: one a core)");
    command.text_options(table.reading);
    command.json_flag(flags->json);
    command.report_option(flags->report);
    command.run([flags] {
        const SensitivityResult result = study::analyse_sensitivity(flags->options);
        if (flags->report) sensitivity_page(flags->options, result).write(flags->report);
        if (flags->json) {
            sensitivity_json(result).print();
        } else {
            print_tables(result, flags->options.indicator);
        }
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
