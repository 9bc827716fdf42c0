#include <fmt/core.h>

#include "cli/commands.hpp"
#include "loads/starter_config.hpp"
#include "report/json.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using loads::ChannelSummary;
using loads::FileSummary;

struct Flags {
    std::string file;
    std::vector<std::string> channels;
    std::string config;
    ReadOptions reading;
    bool json = false;
};

void print_json(const FileSummary& summary) {
    const auto channel_json = [&](const ChannelSummary& channel) {
        Json json;
        json.set("name", channel.column.name)
            .set("unit", channel.column.unit)
            .set("column", channel.column.number)
            .set("samples", summary.samples)
            .set("invalid_samples", channel.invalid_samples)
            .set("min", channel.min)
            .set("max", channel.max)
            .set("mean", channel.mean)
            .set("sd", channel.sd);
        if (!channel.column.description.empty())
            json.set("description", channel.column.description);
        if (!channel.column.fault.empty()) json.set("fault", channel.column.fault);
        return json;
    };
    Json()
        .set("duration_s", summary.duration_s)
        .set("sample_rate", summary.rate_hz)
        .set("channels", summary.channels, channel_json)
        .set("warnings", summary.warnings)
        .print();
}

void print_table(const FileSummary& summary) {
    print_line(fmt::format("{} samples at {} Hz, {}", summary.samples, rounded(summary.rate_hz, 6),
                           duration_text(summary.duration_s)));
    TextTable table({"#", "channel", "unit", "note", "min", "max", "mean", "sd", "invalid"}, 4);
    for (const ChannelSummary& channel : summary.channels) {
        const Column& column = channel.column;
        table.add({std::to_string(column.number), column.name, column.unit,
                   column.fault.empty() ? column.description : "unusable: " + column.fault,
                   rounded(channel.min), rounded(channel.max), rounded(channel.mean),
                   rounded(channel.sd),
                   channel.invalid_samples > 0 ? std::to_string(channel.invalid_samples) : ""});
    }
    table.print();
}

}  // namespace

void add_channels(CommandLine& commands) {
    const auto flags = std::make_shared<Flags>();
    Command command =
        commands.add("channels", "What a load file holds, and a starter monitor configuration",
                     "sparcap channels run.outb --channel TwrBsMyt --config monitor.toml");
    command.option("FILE", flags->file, "A load file, or - for standard input").required();
    command.option("--channel NAME", flags->channels, "A channel to show (default: all)");
    command.option("--config FILE.toml", flags->config, "Write a monitor configuration for them");
    command.load_file_options(flags->reading);
    command.json_flag(flags->json);
    command.run([flags] {
        const FileSummary summary = loads::summarise(flags->file, flags->channels, flags->reading);
        if (!flags->config.empty()) loads::write_starter_config(summary, flags->config);
        (flags->json ? print_json : print_table)(summary);
        print_warnings(summary.warnings);
    });
}

}  // namespace sparcap::tool
