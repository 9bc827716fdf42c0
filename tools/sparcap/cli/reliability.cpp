#include "study/reliability/reliability.hpp"

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/study_flags.hpp"
#include "report/json.hpp"
#include "report/pages/reliability_page.hpp"
#include "report/pages/study_tables.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using study::LimitStateResult;
using study::Probability;
using study::ReliabilityResult;

struct Flags {
    study::ReliabilityOptions options;
    bool json = false;
    ReportRequest report;
};

Json probability_json(const Probability& probability) {
    return Json()
        .set("pf", probability.pf)
        .set("low", probability.low)
        .set("high", probability.high)
        .set("beta", study::beta_of(probability.pf))
        .set("cov", probability.cov);
}

Json to_json(const ReliabilityResult& result) {
    const auto state_json = [&](const LimitStateResult& state) {
        Json json, point;
        json.set("name", state.name).merge(probability_json(state.probability));
        json.set("share", state.share).set("method", state.method);
        for (std::size_t j = 0; j < state.design_point.size(); ++j) {
            point.set(result.inputs[j].name, state.design_point[j]);
        }
        return state.design_point.empty() ? json : json.set("design_point", point);
    };
    const auto input_json = [](const study::InputImportance& input) {
        return Json().set("name", input.name).set("importance", input.importance);
    };
    return Json()
        .set("method", result.method)
        .set("system", probability_json(result.system))
        .set("limit_states", result.limit_states, state_json)
        .set("dependence", Json()
                               .set("joint", result.dependence.joint)
                               .set("gaussian_copula", result.dependence.gaussian_copula)
                               .set("independent", result.dependence.independent)
                               .set("fully_dependent", result.dependence.fully_dependent))
        .set("inputs", result.inputs, input_json)
        .set("calls", result.calls)
        .set("warnings", result.warnings);
}

void print_tables(const ReliabilityResult& result) {
    probability_table<TextTable>(result).print();
    print_line();
    if (result.limit_states.size() > 1) {
        dependence_table<TextTable>(result).print();
        print_line();
    }
    if (!result.leading_inputs().empty()) {
        input_table<TextTable>(result, 10).print();
        print_line();
    }
    print_line(
        fmt::format("{} calls{}", result.calls,
                    result.method == "form" ? "; FORM is an approximation, with no interval" : ""));
}

}  // namespace

void add_reliability(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    study::ReliabilityOptions& options = flags->options;
    Command command =
        commands.add("reliability", "The probability of failure of a study's limit states",
                     "sparcap reliability study.toml --cov 0.02");
    command.option("STUDY", options.path, "The study, in TOML").required();
    command.option("--method NAME", options.method, "The method (default auto)")
        .one_of(study::reliability_methods);
    command
        .option("--cov X", options.cov,
                "The coefficient of variation to reach (default 0.05); 0 uses every call allowed")
        .between(0.0, 1.0);
    command.option("--max-calls N", options.max_calls, "Stop after about so many evaluations")
        .positive();
    command.option("--seed N", options.seed, "The seed of the random numbers (default 1)");
    command.option("--threads N", options.threads, "How many threads (default: one a core)");
    add_execution_flags(command, options.execution);
    command.json_flag(flags->json);
    command.report_option(flags->report);
    command.run([flags] {
        flags->options.with_samples = static_cast<bool>(flags->report);
        const ReliabilityResult result = study::assess_reliability(flags->options);
        if (flags->report) reliability_page(result, flags->options).write(flags->report);
        if (flags->json) {
            to_json(result).print();
        } else {
            print_tables(result);
        }
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
