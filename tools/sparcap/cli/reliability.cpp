#include "study/reliability/reliability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cli/commands.hpp"
#include "cli/study_flags.hpp"
#include "report/json.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using study::LimitStateResult;
using study::Probability;
using study::ReliabilityResult;

struct Flags {
    study::ReliabilityOptions options;
    bool json = false;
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

std::string percent(double share) {
    return std::isnan(share) ? "" : fmt::format("{:.1f} %", 100.0 * share);
}

void print_probabilities(const ReliabilityResult& result) {
    TextTable table({"limit state", "method", "pf", "95 % interval", "CoV", "beta", "share"}, 2);
    const auto add = [&](const std::string& name, const std::string& method, const Probability& p,
                         double share) {
        const double beta = study::beta_of(p.pf);
        table.add({name, method, rounded(p.pf),
                   std::isnan(p.low) ? "" : rounded(p.low) + " to " + rounded(p.high),
                   percent(p.cov), std::isfinite(beta) ? fmt::format("{:.3f}", beta) : "-",
                   percent(share)});
    };
    const bool several = result.limit_states.size() > 1;
    for (const LimitStateResult& state : result.limit_states) {
        add(state.name, state.method, state.probability, several ? state.share : std::nan(""));
    }
    if (several) add("system", "", result.system, std::nan(""));
    table.print();
}

void print_dependence(const study::Dependence& dependence) {
    TextTable table({"dependence among limit states", "system pf"});
    table.add({"as they are, jointly", rounded(dependence.joint)});
    table.add({"fitted Gaussian copula", rounded(dependence.gaussian_copula)});
    table.add({"independent", rounded(dependence.independent)});
    table.add({"fully dependent", rounded(dependence.fully_dependent)});
    print_line();
    table.print();
}

void print_inputs(const ReliabilityResult& result) {
    constexpr std::size_t most_shown = 10;
    const auto& inputs = result.inputs;
    std::vector<std::size_t> order;
    for (std::size_t j = 0; j < inputs.size(); ++j) {
        if (inputs[j].importance >= 0.0005) order.push_back(j);
    }
    if (order.empty()) return;
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return inputs[a].importance > inputs[b].importance;
    });
    order.resize(std::min(order.size(), most_shown));
    const LimitStateResult& leading =
        *std::max_element(result.limit_states.begin(), result.limit_states.end(),
                          [](const auto& a, const auto& b) { return a.share < b.share; });
    TextTable table({"input", "importance", "design point of " + leading.name});
    for (const std::size_t j : order) {
        table.add({inputs[j].name, percent(inputs[j].importance),
                   leading.design_point.empty() ? "" : rounded(leading.design_point[j])});
    }
    print_line();
    table.print();
}

void print_tables(const ReliabilityResult& result) {
    print_probabilities(result);
    if (result.limit_states.size() > 1) print_dependence(result.dependence);
    print_inputs(result);
    print_line();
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
    command.run([flags] {
        const ReliabilityResult result = study::assess_reliability(flags->options);
        if (flags->json) {
            to_json(result).print();
        } else {
            print_tables(result);
        }
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
