#include "cli/commands.hpp"
#include "report/json.hpp"
#include "report/pages/fit_page.hpp"
#include "report/pages/study_tables.hpp"
#include "report/terminal.hpp"
#include "study/fit/fit_file.hpp"

namespace sparcap::tool {
namespace {

using study::ColumnFits;

struct Flags {
    study::FitOptions options;
    bool json = false;
    ReportRequest report;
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

void print_tables(const study::FitResult& result) {
    for (const auto* entries : {&result.marginals, &result.copulas}) {
        for (const ColumnFits& entry : *entries) {
            if (&entry != &result.marginals.front()) print_line();
            print_line(title_of(entry));
            fit_table<TextTable>(entry).print();
            for (const std::string& line : notes_on(entry)) print_line(line);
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
    command.report_option(flags->report);
    command.run([flags] {
        flags->options.with_samples = static_cast<bool>(flags->report);
        const study::FitResult result = study::fit_file(flags->options);
        if (flags->report) fit_page(result).write(flags->report);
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
