#include "loads/starter_config.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <set>

#include "io/error.hpp"
#include "io/output_file.hpp"

namespace sparcap::tool::loads {
namespace {

std::string toml_string(const std::string& text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\') quoted += '\\';
        const auto byte = static_cast<unsigned char>(letter);
        quoted +=
            byte < 0x20 || byte == 0x7F ? fmt::format("\\u{:04X}", byte) : std::string(1, letter);
    }
    return quoted + '"';
}

std::string toml_key(const std::string& name) {
    const bool bare = std::all_of(name.begin(), name.end(), [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
    });
    return bare ? name : toml_string(name);
}

std::string example_limit(const ChannelSummary& channel) {
    const double margin = channel.max > channel.min ? (channel.max - channel.min) / 2 : 1.0;
    return fmt::format("[{:.6g}, {:.6g}]", channel.min - margin, channel.max + margin);
}

std::string section_of(const ChannelSummary& channel, const std::string& name) {
    const Column& column = channel.column;
    std::string text = fmt::format("\n[channels.{}]\n", toml_key(name));
    if (channel.needs_number) text += fmt::format("column = \"#{}\"\n", column.number);
    if (!column.unit.empty()) text += fmt::format("unit = {}\n", toml_string(column.unit));
    return text + fmt::format(
                      "m = [4]\n# curve = \"dnv-d-air\"\n"
                      "# scale = 1.0  # Replace it by the MPa that one unit causes\n# limit = {}\n",
                      example_limit(channel));
}

}  // namespace

void write_starter_config(const FileSummary& summary, const std::string& path) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored) && !std::filesystem::is_empty(path)) {
        fail("{}: exists already; remove it or choose another name", path);
    }
    if (std::isnan(summary.rate_hz)) {
        fail("{}: is too short to show its sample rate; give --rate HZ", summary.file);
    }
    std::set<std::string> taken;
    for (const ChannelSummary& channel : summary.channels) taken.insert(channel.column.name);
    std::string sections;
    for (const ChannelSummary& channel : summary.channels) {
        if (std::isnan(channel.mean)) continue;
        std::string name = channel.column.name;
        while (channel.needs_number && !taken.insert(name).second) {
            name += fmt::format("_{}", channel.column.number);
        }
        sections += section_of(channel, name);
    }
    if (sections.empty()) fail("{}: has no usable channel to monitor", summary.file);
    write_file(path, fmt::format(R"(# Keep the channels that you need. For each:
#   m      slopes of its damage-equivalent loads: about 4 for steel, 10 for composites
#   curve  an S-N curve for Miner damage, with scale in MPa for one unit of the channel
#   limit  a level, or [low, high], whose risk of being passed is estimated; the examples are
#          the file's extremes, moved out by half its range

sample_rate = {:.6g}  # Hz
{})",
                                 summary.rate_hz, sections));
}

}  // namespace sparcap::tool::loads
