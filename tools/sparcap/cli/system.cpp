#include <fmt/core.h>

#include <cmath>

#include "cli/commands.hpp"
#include "report/json.hpp"
#include "report/pages/system_page.hpp"
#include "report/terminal.hpp"
#include "system/analysis.hpp"
#include "system/readers.hpp"
#include "system/wording.hpp"

namespace sparcap::tool {
namespace {

using system::Diagnosis;
using system::SystemResult;

constexpr std::size_t most_rows = 20;

struct Flags {
    std::string path;
    system::Question question;
    system::AnalysisOptions options;
    ReportRequest report;
    bool json = false;
};

void set_method(Json& json, const std::string& key, system::Method method) {
    if (method == system::Method::none) {
        json.set(key, nullptr);
    } else {
        json.set(key, system::name_of(method));
    }
}

void set_estimate(Json& json, const std::string& key, const std::string& prefix,
                  const system::Estimate& estimate) {
    json.set(key, estimate.value)
        .set(prefix + "low", estimate.low)
        .set(prefix + "high", estimate.high);
    set_method(json, prefix + "method", estimate.method);
}

Json diagnosis_json(const Diagnosis& subject) {
    return Json()
        .set("name", subject.name)
        .set("probability", subject.probability)
        .set("posterior", subject.posterior())
        .set("birnbaum", subject.birnbaum)
        .set("criticality", subject.criticality())
        .set("raw", subject.achievement_worth())
        .set("rrw", subject.reduction_worth());
}

void print_json(const SystemResult& result) {
    Json json;
    json.set("top", result.top).set("time", result.time.value_or(system::not_a_number));
    set_estimate(json, "probability", "", result.probability);
    set_estimate(json, "failure_rate", "failure_rate_", result.failure_rate);
    set_estimate(json, "mttf", "mttf_", result.mttf);
    set_method(json, "posterior_method", result.diagnosis);
    json.set("events", result.events, diagnosis_json)
        .set("gates", result.gates, diagnosis_json)
        .set("warnings", result.warnings)
        .print();
}

void print_diagnosis(const std::string& subject, const std::vector<Diagnosis>& subjects) {
    if (subjects.empty()) return;
    std::vector<Diagnosis> rows = system::ranked(subjects);
    rows.resize(std::min(rows.size(), most_rows));
    TextTable table(system::diagnosis_header(subject));
    for (const Diagnosis& row : rows) table.add(system::diagnosis_row(row));
    print_line();
    table.print();
    if (subjects.size() > most_rows) {
        print_line(fmt::format("and {} more, in --json and --report", subjects.size() - most_rows));
    }
}

void print_tables(const SystemResult& result) {
    TextTable table(
        {result.top, result.evidence.empty() ? "value" : "given the evidence", "method"}, 3);
    for (const system::Answer& answer : system::answers_of(result)) {
        table.add({answer.label, answer.value, answer.basis});
    }
    table.print();
    print_line(system::methods_of(result));
    if (result.diagnosis == system::Method::none) return;
    print_diagnosis("event", result.events);
    print_diagnosis("gate", result.gates);
}

}  // namespace

void add_system(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    Command command = commands.add("system", "Reliability and diagnosis of a fault tree",
                                   "sparcap system pumps.dft --time 8760");
    command.option("TREE", flags->path, "Open-PSA (.xml), Galileo (.dft) or a study (.toml)")
        .required();
    command
        .option("--time T", flags->question.time,
                "The mission time, in the unit of the tree's rates; years for a study")
        .not_negative();
    command.option("--top NAME", flags->question.top,
                   "The gate to analyse (default: the tree's top)");
    command.option("--seed N", flags->options.seed, "The seed of any simulation (default 1)");
    command.json_flag(flags->json);
    command.report_option(flags->report);
    command.run([flags] {
        flags->options.course = static_cast<bool>(flags->report);
        const SystemResult result =
            system::analyse(system::read_tree(flags->path, flags->question), flags->options);
        if (flags->report) {
            Page page = system_page(result);
            if (result.samples > 0) page.setting("Seed", std::to_string(flags->options.seed));
            page.write(flags->report);
        }
        if (flags->json) {
            print_json(result);
        } else {
            print_tables(result);
        }
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
