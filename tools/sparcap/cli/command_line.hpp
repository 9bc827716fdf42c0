#pragma once
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "report/request.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

/// A narrow front for CLI11, whose header would otherwise be compiled once for every command.
namespace sparcap::tool {

struct ReadOptions;

class Option {
public:
    explicit Option(CLI::Option* option) : option_(option) {}
    Option required();
    Option one_of(const std::vector<std::string>& choices);
    Option positive();
    Option not_negative();
    Option between(double low, double high);

private:
    CLI::Option* option_;
};

class Command {
public:
    Command(CLI::App* app, const std::vector<std::string>* arguments)
        : app_(app), arguments_(arguments) {}

    /// `spelling` is "--flag VALUE", or one word in capitals for a positional argument.
    /// T is std::string, double or std::uint64_t, or an optional or a vector of one of them.
    /// A vector's flag is given once for each value. Numbers must be finite.
    template <typename T>
    Option option(const std::string& spelling, T& value, const std::string& help);
    void flag(const std::string& name, bool& value, const std::string& help);

    void json_flag(bool& json);
    /// --report FILE.html. A file that cannot or must not be written is refused before the run.
    void report_option(ReportRequest& report);
    /// --decimal and --date-order.
    void text_options(ReadOptions& options);
    /// Those, --rate and --skip.
    void load_file_options(ReadOptions& options);

    /// What to do once the command line has been parsed.
    void run(std::function<void()> action);

private:
    CLI::App* app_;
    const std::vector<std::string>* arguments_;
};

/// What shell completion needs to know of a command.
struct CommandOutline {
    struct Flag {
        std::string name;
        std::string value;  ///< As in --help, such as "FILE"; empty if the flag takes none.
        std::string help;
        std::vector<std::string> choices;
    };
    std::string name;
    std::string summary;
    std::vector<Flag> flags;
    std::vector<std::string> choices;  ///< Of its positional argument, if that is not a file.
};

class CommandLine {
public:
    CommandLine();
    ~CommandLine();

    /// `example` ends the command's --help.
    Command add(const std::string& name, const std::string& summary, const std::string& example);
    std::vector<CommandOutline> outline() const;
    /// Runs the chosen command, and returns the exit code.
    int run(int argc, const char* const* argv);

private:
    std::unique_ptr<CLI::App> app_;
    std::vector<std::string> arguments_;
};

}  // namespace sparcap::tool
