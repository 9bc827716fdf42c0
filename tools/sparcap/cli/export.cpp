#include "monitor/export.hpp"

#include "cli/commands.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {

void add_export(CommandLine& commands) {
    struct Flags {
        ExportOptions options;
        bool json = false;
    };
    const auto flags = std::make_shared<Flags>();
    ExportOptions& options = flags->options;
    Command command =
        commands.add("export", "A monitor or a model as bytes and C source for firmware",
                     "sparcap export turbine.toml --target cortex-m4f --out firmware");
    command.option("SOURCE", options.source, "A monitor's configuration, or a model").required();
    command.option("--target T", options.target,
                   "The processor whose budget models are held against (default: cortex-m4f)");
    command.option("--out DIR", options.folder, "The folder to write to").required();
    command.option("--name NAME", options.name,
                   "Of the files and C symbols (default: bundle or model)");
    command.option("--samples FILE", options.samples.files,
                   "Also write this load file as samples.bin, to replay on a target");
    command.load_file_options(options.samples.reading);
    command.json_flag(flags->json);
    command.run([flags] {
        const Exported exported = export_files(flags->options);
        if (flags->json) {
            footprint_json(exported.footprint)
                .set("target", flags->options.target)
                .set("files", exported.files)
                .set("warnings", exported.warnings)
                .print();
        } else {
            for (const std::string& file : exported.files) print_line("wrote " + file);
            print_line();
            print_footprint(exported.footprint);
        }
        print_warnings(exported.warnings);
    });
}

}  // namespace sparcap::tool
