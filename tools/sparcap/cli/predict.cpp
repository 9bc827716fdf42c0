#include <fmt/format.h>

#include <cmath>
#include <cstdio>

#include "cli/commands.hpp"
#include "report/csv.hpp"
#include "report/terminal.hpp"
#include "train/predict_file.hpp"

namespace sparcap::tool {
namespace {

struct Flags {
    std::string model;
    std::string data;
    bool no_sd = false;
    ReadOptions read;
};

/// The shortest text that gives the same float32 back.
void append_cell(std::string& text, float value) {
    fmt::format_to(std::back_inserter(text), "{},", std::isnan(value) ? NAN : value);
}

void run(const Flags& flags) {
    const ModelFile model = ModelFile::load(flags.model);
    std::vector<bool> shows_sd;
    std::string text;
    for (const ModelContents::Output& output : model.outputs()) {
        shows_sd.push_back(output.sd_scale > 0.0 && !flags.no_sd);
        text += csv_cell(printable(output.name)) + ',';
        if (shows_sd.back()) text += csv_cell(printable(output.name) + "_sd") + ',';
    }
    text += "in_domain\n";
    const auto flush = [&] {
        std::fwrite(text.data(), 1, text.size(), stdout);
        text.clear();
    };
    const auto print_rows = [&](const Predictions& results) {
        for (std::size_t row = 0, i = 0; row < results.flags.size(); ++row) {
            for (const bool sd : shows_sd) {
                append_cell(text, results.means[i]);
                if (sd) append_cell(text, results.sds[i]);
                ++i;
            }
            text += results.flags[row] == 0 ? "1\n" : "0\n";
        }
        flush();
    };
    const auto warnings = predict_file(model, flags.data, flags.read, !flags.no_sd, print_rows);
    flush();
    print_warnings(warnings);
}

}  // namespace

void add_predict(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    Command command = commands.add("predict", "Run a trained model over a table or a load file",
                                   "sparcap predict blade.model new_points.csv > predictions.csv");
    command.option("MODEL", flags->model, "A file that `train` wrote").required();
    command.option("DATA", flags->data, "A file with a column for each input").required();
    command.flag("--no-sd", flags->no_sd, "Leave out the standard deviations, which is faster");
    command.load_file_options(flags->read);
    command.run([flags] { run(*flags); });
}

}  // namespace sparcap::tool
