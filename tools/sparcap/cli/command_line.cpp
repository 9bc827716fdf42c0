#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <system_error>
#include <utility>

#include "io/error.hpp"
#include "io/load_file.hpp"
#include "io/names.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

constexpr int bad_usage = 2;

void store(const std::string& /*flag*/, const std::string& text, std::string& value) {
    value = text;
}

void store(const std::string& flag, const std::string& text, double& value) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
        fail("{}: '{}' is not a finite number", flag, text);
    }
}

void store(const std::string& flag, const std::string& text, std::uint64_t& value) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size()) return;
    double number = 0.0;  // Counts are often written as 1e6.
    store(flag, text, number);
    if (number < 0.0 || number > 1e18 || number != std::floor(number)) {
        fail("{}: '{}' is not a whole number, 0 or more", flag, text);
    }
    value = static_cast<std::uint64_t>(number);
}

template <typename T>
void store(const std::string& flag, const std::string& text, std::optional<T>& value) {
    store(flag, text, value.emplace());
}

template <typename T>
void store(const std::string& flag, const std::string& text, std::vector<T>& values) {
    store(flag, text, values.emplace_back());
}

template <typename T>
constexpr bool is_list = false;
template <typename T>
constexpr bool is_list<std::vector<T>> = true;

void require(CLI::Option* option, const std::string& rule,
             const std::function<bool(double)>& holds) {
    option->check([=](const std::string& text) {
        double value = 0.0;
        store(option->get_name(), text, value);
        return holds(value) ? std::string() : fmt::format("must be {}, not {}", rule, text);
    });
}

/// Names the first word that nothing took, with the nearest command or flag.
void refuse_leftovers(const CLI::App& app) {
    if (app.remaining().empty()) return;
    const std::string word = app.remaining().front();
    std::vector<std::string> known;
    if (word.size() > 1 && word.front() == '-') {
        for (const CLI::Option* option : app.get_options()) known.push_back(option->get_name());
        fail("unknown flag '{}'{}", word, suggestion(word, known));
    }
    for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
    if (known.empty()) fail("unexpected argument '{}'", word);
    fail("unknown command '{}'{}", word, suggestion(word, known));
}

/// A message may quote a name a megabyte long. Its place is at its start, and its advice at its
/// end.
std::string abridged(const std::string& text) {
    constexpr std::size_t kept = 1000;
    if (text.size() <= 3 * kept) return text;
    const auto letter_at = [&](std::size_t at) {
        while ((text[at] & 0xC0) == 0x80) --at;
        return at;
    };
    return text.substr(0, letter_at(kept)) + " [...] " + text.substr(letter_at(text.size() - kept));
}

int report_error(const std::string& text) {
    fmt::print(stderr, "sparcap: error: {}\n", abridged(printable(text)));
    return bad_usage;
}

}  // namespace

Option Option::required() { return Option(option_->required()); }

Option Option::one_of(const std::vector<std::string>& choices) {
    return Option(option_->transform(CLI::IsMember(choices, CLI::ignore_case)));
}

Option Option::positive() {
    require(option_, "above 0", [](double value) { return value > 0.0; });
    return *this;
}

Option Option::not_negative() {
    require(option_, "0 or more", [](double value) { return value >= 0.0; });
    return *this;
}

Option Option::between(double low, double high) {
    require(option_, fmt::format("from {} to {}", low, high),
            [=](double value) { return value >= low && value <= high; });
    return *this;
}

template <typename T>
Option Command::option(const std::string& spelling, T& value, const std::string& help) {
    const std::size_t space = spelling.find(' ');
    const std::string name = spelling.substr(0, space);
    const auto store_all = [name, &value](const CLI::results_t& texts) {
        if constexpr (is_list<T>) value.clear();
        for (const std::string& text : texts) store(name, text, value);
        return true;
    };
    CLI::Option* option = app_->add_option(name, CLI::callback_t(store_all), help);
    option->type_name(space == std::string::npos ? "" : spelling.substr(space + 1));
    if constexpr (is_list<T>) {
        option->take_all();
        if (option->get_positional()) option->expected(1, -1)->allow_extra_args();
    }
    return Option(option);
}

#define SPARCAP_OPTIONS_OF(T)                                                                   \
    template Option Command::option<T>(const std::string&, std::add_lvalue_reference_t<T>,      \
                                       const std::string&);                                     \
    template Option Command::option(const std::string&, std::optional<T>&, const std::string&); \
    template Option Command::option(const std::string&, std::vector<T>&, const std::string&)
SPARCAP_OPTIONS_OF(std::string);
SPARCAP_OPTIONS_OF(double);
SPARCAP_OPTIONS_OF(std::uint64_t);

void Command::flag(const std::string& name, bool& value, const std::string& help) {
    app_->add_flag(name, value, help);
}

void Command::json_flag(bool& json) { flag("--json", json, "Print one JSON object"); }

void Command::report_option(ReportRequest& report) {
    const auto store_request = [app = app_, arguments = arguments_,
                                &report](const CLI::results_t& texts) {
        report = {texts.front(), *arguments, {}};
        std::vector<std::string> other_files;
        for (const CLI::Option* option : app->get_options()) {
            if (option->get_name() == "--report") continue;
            auto& files = option->get_positional() ? report.inputs : other_files;
            files.insert(files.end(), option->results().begin(), option->results().end());
        }
        check_report_path(report, other_files);
        return true;
    };
    app_->add_option("--report", CLI::callback_t(store_request), "Write a page with plots")
        ->type_name("FILE.html");
}

void Command::text_options(ReadOptions& options) {
    option("--decimal MARK", options.decimal, "The decimal mark, where a text file leaves doubt")
        .one_of({"point", "comma"});
    option("--date-order ORDER", options.date_order, "How to read a date such as 01/02/2024")
        .one_of({"dmy", "mdy"});
}

void Command::load_file_options(ReadOptions& options) {
    option("--skip SECONDS", options.skip_s, "Leave out the start of each file").not_negative();
    option("--rate HZ", options.rate_hz, "The sample rate of a file with no time column")
        .positive();
    text_options(options);
}

void Command::run(std::function<void()> action) {
    app_->callback([app = app_, action = std::move(action)] {
        refuse_leftovers(*app->get_parent());
        refuse_leftovers(*app);
        action();
    });
}

CommandLine::CommandLine()
    : app_(std::make_unique<CLI::App>(
          "Fatigue, extreme loads and reliability of wind turbines, from load files to firmware",
          "sparcap")) {
    app_->set_version_flag("--version", "sparcap " SPARCAP_VERSION);
    app_->require_subcommand(0, 1)->allow_extras();
    app_->footer("Example:\n  sparcap fatigue run.outb --channel TwrBsMyt --m 4");
}

CommandLine::~CommandLine() = default;

Command CommandLine::add(const std::string& name, const std::string& summary,
                         const std::string& example) {
    return Command(app_->add_subcommand(name, summary)->footer("Example:\n  " + example),
                   &arguments_);
}

std::vector<CommandOutline> CommandLine::outline() const {
    std::vector<CommandOutline> commands;
    for (const CLI::App* app : std::as_const(*app_).get_subcommands({})) {
        CommandOutline command{app->get_name(), app->get_description(), {}, {}};
        for (const CLI::Option* option : app->get_options()) {
            const std::string type = option->get_type_name();  // Such as "MARK:{point,comma}".
            const std::size_t open = type.find('{');
            std::vector<std::string> choices;
            if (open != std::string::npos) {
                choices = CLI::detail::split(type.substr(open + 1, type.find('}') - open - 1), ',');
            }
            if (option->get_positional()) {
                command.choices = choices;
            } else {
                const std::string value =
                    option->get_expected_max() == 0 ? "" : type.substr(0, type.rfind(':', open));
                command.flags.push_back(
                    {option->get_name(), value, option->get_description(), choices});
            }
        }
        commands.push_back(command);
    }
    return commands;
}

int CommandLine::run(int argc, const char* const* argv) {
    if (argc > 0) arguments_.assign(argv + 1, argv + argc);
    try {
        app_->parse(argc, argv);
        refuse_leftovers(*app_);
        if (app_->get_subcommands().empty()) {
            fmt::print(stderr, "{}", app_->help());
            return bad_usage;
        }
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            fail("cannot write to standard output");
        }
        return 0;
    } catch (const CLI::Success& request) {
        return app_->exit(request);
    } catch (const CLI::ParseError& error) {
        return report_error(fmt::format("{} (see --help)", error.what()));
    } catch (const InputError& error) {
        return report_error(error.what());
    } catch (const std::system_error& error) {
        return report_error(error.what());
    } catch (const std::bad_alloc&) {
        return report_error("out of memory");
    }
}

}  // namespace sparcap::tool
