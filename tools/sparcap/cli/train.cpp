#include "train/train.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/commands.hpp"
#include "io/output_file.hpp"
#include "report/pages/training_page.hpp"
#include "report/terminal.hpp"
#include "train/recipe.hpp"
#include "train/training_report.hpp"

namespace sparcap::tool {
namespace {

struct Flags {
    DataRequest data;
    TrainOptions options;
    std::string out;
    ReportRequest report;
    bool json = false;
};

/// Every step of an optimiser frees its matrices and asks for them again. By default glibc would
/// hand them back to the kernel each time, which costs a fifth of the training.
void keep_freed_memory() {
#ifdef __GLIBC__
    // NOLINTBEGIN(concurrency-mt-unsafe): no other thread has started.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    // NOLINTEND(concurrency-mt-unsafe)
#endif
}

void run(Flags flags) {
    keep_freed_memory();
    for (const std::string& path : flags.data.paths) refuse_to_overwrite(path, flags.out);
    flags.data.at_one_rate = flags.options.memory_s > 0.0;
    flags.options.progress = show_progress;
    const Dataset data = read_dataset(flags.data);
    // Opened first, so that a bad path does not cost a training run.
    OutputFile out(flags.out);
    const TrainResult result = train(data, flags.options);
    show_progress("");
    out.write(result.model.bytes());
    out.commit();
    print_warnings(result.warnings);
    flags.json ? training_json(result).print() : print_training(result);
    if (flags.report) training_page(result, flags.options).write(flags.report);
}

void add_model_options(Command& command, TrainOptions& options) {
    std::vector<std::string> models = family_names();
    models.insert(models.begin(), "auto");
    command.option("--model KIND", options.model, "The kind of model; auto compares them all")
        .one_of(models);
    command.option("--kernel NAME", options.kernel, "sgpr, gp: the kernel").one_of(kernel_names());
    command.option("--inducing M", options.inducing, "sgpr: inducing points (64)").between(1, 1024);
    command.flag("--joint", options.joint, "sgpr: share kernel and points among the outputs");
    command.flag("--no-sd", options.no_sd, "sgpr, gp: store the mean only, which is much smaller");
    command.option("--hidden N", options.hidden, "mlp: neurons in a layer (32)").between(1, 512);
    command.option("--layers N", options.layers, "mlp: hidden layers (2)").between(1, 8);
    command.option("--degree N", options.degree, "poly: the degree").between(1, 8);
    command.option("--trees N", options.trees, "trees: how many").between(1, 10000);
    command.option("--depth N", options.depth, "trees: levels of each").between(1, 10);
    command.option("--alpha A", options.alpha, "Extra weight of extreme rows (5 for sgpr, else 0)")
        .between(0, 1e4);
    command.option("--beta B", options.beta, "The power that confines it to them (2)").positive();
    command.option("--weights FORM", options.weights, "What counts as extreme (centred)")
        .one_of({"centred", "upper", "raw"});
    command.option("--memory SECONDS", options.memory_s, "Let the model see its inputs' past")
        .not_negative();
}

void add_search_options(Command& command, TrainOptions& options) {
    command.option("--target T", options.target, "Whose budget the model must fit (host)")
        .one_of(target_names());
    command.option("--max-flash BYTES", options.max_flash, "Replaces the target's budget");
    command.option("--max-ram BYTES", options.max_ram, "Likewise, for state and workspace");
    command.option("--max-instructions N", options.max_instructions, "Likewise, for a row's means");
    command.option("--folds K", options.folds, "Folds of cross-validation (5; 10 for few rows)")
        .between(2, 1000);
    command.option("--effort FACTOR", options.effort, "Search for less or more time (1)")
        .positive();
    command.option("--seed N", options.seed, "Of the folds and the random starts (1)");
    command.option("--threads N", options.threads, "0, the default, is one for each core")
        .between(0, 1024);
}

}  // namespace

void add_train(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    Command command = commands.add(
        "train", "Train a surrogate model or a virtual sensor",
        "sparcap train results.csv --output stress --target cortex-m4f --out blade.model");
    command.option("DATA", flags->data.paths, "Tables or load files").required();
    command.option("--output NAME", flags->data.outputs, "A column to predict").required();
    command.option("--input NAME", flags->data.inputs, "A column to predict from (all others)");
    command.option("--out MODEL", flags->out, "The model file to write").required();
    add_model_options(command, flags->options);
    add_search_options(command, flags->options);
    command.load_file_options(flags->data.read);
    command.json_flag(flags->json);
    command.report_option(flags->report);
    command.run([flags] { run(*flags); });
}

}  // namespace sparcap::tool
