#include <fmt/format.h>

#include "cli/commands.hpp"

namespace sparcap::tool {
namespace {

using Commands = std::vector<CommandOutline>;
using Flag = CommandOutline::Flag;

bool takes_folder(const Flag& flag) { return flag.value == "DIR"; }

bool takes_file(const Flag& flag) {
    const auto names = [&](const char* word) { return flag.value.find(word) != std::string::npos; };
    return names("FILE") || names("MODEL") || names("STATE") || names("TABLE") || names(".");
}

std::string with_backslashes(const std::string& text, std::string_view special) {
    std::string escaped;
    for (const char letter : text) {
        if (special.find(letter) != std::string_view::npos) escaped += '\\';
        escaped += letter;
    }
    return escaped;
}

/// One word, given what is special between a shell's double quotes.
std::string word(const std::string& text, std::string_view special = "\\\"$`") {
    return '"' + with_backslashes(text, special) + '"';
}

std::string bash_script(const Commands& commands) {
    std::string names;
    std::string flags;
    std::string values;
    for (const CommandOutline& command : commands) {
        names += command.name + " ";
        flags += fmt::format("    {}) flags='", command.name);
        for (const Flag& flag : command.flags) {
            flags += flag.name + " ";
            if (flag.value.empty()) continue;
            values += fmt::format("    '{} {}') ", command.name, flag.name);
            if (flag.choices.empty() && (takes_file(flag) || takes_folder(flag))) {
                values += takes_folder(flag) ? "paths=dirnames ;;\n" : "paths=default ;;\n";
            } else {
                values += fmt::format("words='{}' ;;\n", fmt::join(flag.choices, " "));
            }
        }
        flags += fmt::format("' choices='{}' ;;\n", fmt::join(command.choices, " "));
    }
    return fmt::format(R"sh(_sparcap() {{
    local flags='--help --version' choices='{}' words='' paths=''
    local command=${{COMP_WORDS[1]}} current=$2 previous=$3
    ((COMP_CWORD > 1)) || command=''
    # Bash splits --flag=value at the sign.
    [[ $previous != = ]] || previous=${{COMP_WORDS[COMP_CWORD - 2]}}
    case $command in
{}    esac
    case "$command $previous" in
{}    *)
        if [[ $current == -* ]]; then words=$flags; else words=$choices; fi
        [[ -n $words ]] || paths=default
        ;;
    esac
    COMPREPLY=($(compgen -W "$words" -- "$current"))
    [[ -z $paths ]] || compopt -o "$paths"
}}
complete -F _sparcap sparcap
)sh",
                       names, flags, values);
}

std::string zsh_action(const std::vector<std::string>& choices, const char* otherwise) {
    return choices.empty() ? otherwise : fmt::format("({})", fmt::join(choices, " "));
}

std::string zsh_script(const Commands& commands) {
    std::string names;
    std::string cases;
    for (const CommandOutline& command : commands) {
        names += "        " + word(command.name + ":" + command.summary) + "\n";
        cases += fmt::format("    {}) _arguments \\\n", command.name);
        for (const Flag& flag : command.flags) {
            const char* paths = takes_folder(flag) ? "_files -/"
                                : takes_file(flag) ? "_files"
                                                   : " ";
            std::string spec = fmt::format("*{}{}[{}]", flag.name, flag.value.empty() ? "" : "=",
                                           with_backslashes(flag.help, "\\[]:"));
            if (!flag.value.empty()) {
                spec += fmt::format(":{}:{}", with_backslashes(flag.value, ":"),
                                    zsh_action(flag.choices, paths));
            }
            cases += "        " + word(spec) + " \\\n";
        }
        cases += fmt::format("        '*:argument:{}' ;;\n", zsh_action(command.choices, "_files"));
    }
    return fmt::format(R"sh(#compdef sparcap
_sparcap() {{
    local -a names=(
{}    )
    if ((CURRENT == 2)); then
        _describe command names || compadd -- --help --version
        return
    fi
    shift words
    ((CURRENT--))
    case $words[1] in
{}    esac
}}
# This file may be sourced, or loaded from $fpath.
if [[ $funcstack[1] == _sparcap ]]; then _sparcap "$@"; else compdef _sparcap sparcap; fi
)sh",
                       names, cases);
}

std::string fish_script(const Commands& commands) {
    const auto fish_word = [](const std::string& text) { return word(text, "\\\"$"); };
    const std::string first = "complete -c sparcap -n __fish_use_subcommand -f";
    std::string script = first + " -l help -l version\n";
    for (const CommandOutline& command : commands) {
        script += fmt::format("{} -a {} -d {}\n", first, command.name, fish_word(command.summary));
        const std::string start =
            fmt::format("complete -c sparcap -n '__fish_seen_subcommand_from {}'", command.name);
        if (!command.choices.empty()) {
            script += fmt::format("{} -f -a '{}'\n", start, fmt::join(command.choices, " "));
        }
        for (const Flag& flag : command.flags) {
            std::string value;
            if (!flag.choices.empty()) {
                value = fmt::format(" -x -a '{}'", fmt::join(flag.choices, " "));
            } else if (!flag.value.empty()) {
                value = takes_file(flag) || takes_folder(flag) ? " -r" : " -x";
            }
            const bool is_long = flag.name.rfind("--", 0) == 0;
            script += fmt::format("{} -{} {}{} -d {}\n", start, is_long ? 'l' : 's',
                                  flag.name.substr(is_long ? 2 : 1), value, fish_word(flag.help));
        }
    }
    return script;
}

}  // namespace

void add_completion(CommandLine& commands) {
    const auto shell = std::make_shared<std::string>();
    Command command = commands.add("completion", "Print a script that completes commands and flags",
                                   "source <(sparcap completion bash)");
    command.option("SHELL", *shell, "The shell to write it for")
        .required()
        .one_of({"bash", "zsh", "fish"});
    command.run([shell, &commands] {
        const auto script = *shell == "bash"  ? bash_script
                            : *shell == "zsh" ? zsh_script
                                              : fish_script;
        fmt::print("{}", script(commands.outline()));
    });
}

}  // namespace sparcap::tool
