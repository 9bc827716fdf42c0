#include <fmt/core.h>

#include "cli/commands.hpp"
#include "report/json.hpp"
#include "report/terminal.hpp"
#include "study/fit/fit_file.hpp"

namespace sparcap::tool {
namespace {

using study::ColumnFits;

struct Flags {
    study::FitOptions options;
    bool json = false;
};

Json fit_json(const study::Fit& fit) {
    Json parameters;
    for (const auto& [name, value] : fit.parameters) parameters.set(name, value);
    return Json()
        .set("family", fit.family)
        .set("parameters", parameters)
        .set("log_likelihood", fit.log_likelihood)
        .set("aic", fit.aic)
        .set("bic", fit.bic)
        .set("at_bound", fit.at_bound);
}

Json column_json(const ColumnFits& entry) {
    Json json;
    if (entry.columns.size() == 1) {
        json.set("column", entry.columns.front());
    } else {
        json.set("columns", entry.columns);
    }
    return json.set("rows", entry.rows)
        .set("fits", entry.ranking.fits, fit_json)
        .set("left_out", entry.ranking.left_out, [](const study::Omission& omission) {
            return Json().set("family", omission.family).set("reason", omission.reason);
        });
}

void print_table(const ColumnFits& entry) {
    const bool pair = entry.columns.size() == 2;
    print_line(fmt::format("{}{}, {} rows", entry.columns.front(),
                           pair ? " with " + entry.columns.back() : "", entry.rows));
    TextTable table(
        {pair ? "copula" : "distribution", "parameters", "log-likelihood", "AIC", "BIC"}, 2);
    for (const study::Fit& fit : entry.ranking.fits) {
        std::string parameters;
        for (const auto& [name, value] : fit.parameters) {
            parameters +=
                fmt::format("{}{} = {}", parameters.empty() ? "" : ", ", name, rounded(value, 6));
        }
        table.add({fit.family, parameters + (fit.at_bound ? " (at its bound)" : ""),
                   fmt::format("{:.2f}", fit.log_likelihood), fmt::format("{:.2f}", fit.aic),
                   fmt::format("{:.2f}", fit.bic)});
    }
    table.print();
    for (const study::Omission& omission : entry.ranking.left_out) {
        print_line(fmt::format("{} is left out: {}", omission.family, omission.reason));
    }
}

void print_tables(const study::FitResult& result) {
    for (const auto* entries : {&result.marginals, &result.copulas}) {
        for (const ColumnFits& entry : *entries) {
            if (&entry != &result.marginals.front()) print_line();
            print_table(entry);
        }
    }
}

}  // namespace

void add_fit(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    study::FitOptions& options = flags->options;
    Command command = commands.add("fit", "Distributions and copulas for a table, best first",
                                   "sparcap fit buoy.csv --column hs --column tz");
    command.option("DATA", options.path, "A table of numbers").required();
    command.option("--column NAME", options.columns, "A column to fit (default: all but time)");
    command.option("--threads N", options.threads, "How many threads (default: one a core)");
    command.text_options(options.reading);
    command.json_flag(flags->json);
    command.run([flags] {
        const study::FitResult result = study::fit_file(flags->options);
        if (flags->json) {
            Json()
                .set("marginals", result.marginals, column_json)
                .set("copulas", result.copulas, column_json)
                .set("warnings", result.warnings)
                .print();
        } else {
            print_tables(result);
        }
        print_warnings(result.warnings);
    });
}

}  // namespace sparcap::tool
