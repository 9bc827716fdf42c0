#include "parameters.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <set>
#include <sstream>
#include <stdexcept>

#include "files.hpp"

namespace sparcap::discon {
namespace {

constexpr std::size_t most_bytes = 1 << 20;
constexpr std::uint32_t most_records = 2000;  // ROSCO passes no more.
const std::string channel_prefix = "channel.";

const std::pair<const char*, std::string Parameters::*> path_keys[] = {
    {"controller_parameters", &Parameters::controller_parameters},
    {"bundle", &Parameters::bundle},
    {"state", &Parameters::state},
    {"log", &Parameters::log}};

/// Without a byte-order mark, and from UTF-16 where the mark says so.
std::string as_utf8(const std::string& bytes) {
    if (bytes.rfind("\xEF\xBB\xBF", 0) == 0) return bytes.substr(3);
    const bool little = bytes.rfind("\xFF\xFE", 0) == 0;
    if (!little && bytes.rfind("\xFE\xFF", 0) != 0) return bytes;
    std::u16string wide;
    for (std::size_t i = 2; i + 1 < bytes.size(); i += 2) {
        const auto low = static_cast<std::uint8_t>(bytes[little ? i : i + 1]);
        const auto high = static_cast<std::uint8_t>(bytes[little ? i + 1 : i]);
        wide += static_cast<char16_t>(high << 8 | low);
    }
    return std::filesystem::path(wide).u8string();
}

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\r");
    if (first == std::string::npos) return "";
    return text.substr(first, text.find_last_not_of(" \t\r") - first + 1);
}

/// What follows the equals sign, less its quotes or a comment. A doubled quote stands for one.
std::string value_in(const std::string& rest) {
    if (rest.empty() || (rest[0] != '"' && rest[0] != '\'')) {
        std::size_t comment = rest.find_first_of("#!");
        while (comment != std::string::npos && comment > 0 && rest[comment - 1] != ' ' &&
               rest[comment - 1] != '\t') {
            comment = rest.find_first_of("#!", comment + 1);
        }
        return trimmed(rest.substr(0, comment));
    }
    std::string value;
    for (std::size_t i = 1; i < rest.size(); ++i) {
        if (rest[i] == rest[0] && rest[++i] != rest[0]) return value;
        value += rest[i];
    }
    throw std::runtime_error("the quote is not closed");
}

std::string in_quotes(const std::string& value) {
    std::string text = "\"";
    for (const char c : value) text.append(c == '"' ? 2 : 1, c);
    return text + '"';
}

std::uint32_t whole_number(const std::string& text, std::uint32_t least, std::uint32_t most) {
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || value < least || value > most) {
        throw std::runtime_error("'" + text + "' is not a whole number from " +
                                 std::to_string(least) + " to " + std::to_string(most));
    }
    return value;
}

Source source_in(const std::string& value) {
    const std::size_t space = value.find_first_of(" \t");
    if (space == std::string::npos) {
        throw std::runtime_error("it needs a record and a unit, such as: 53 m/s^2");
    }
    return {static_cast<int>(whole_number(value.substr(0, space), 1, most_records)),
            trimmed(value.substr(space))};
}

void set(Parameters& parameters, const std::string& key, const std::string& value,
         const std::filesystem::path& folder) {
    if (value.empty()) throw std::runtime_error("it has no value");
    for (const auto& [name, member] : path_keys) {
        if (key != name) continue;
        parameters.*member = folder / value;
        return;
    }
    if (key == "controller") {
        if (lower_case(value) != "none") parameters.controller = folder / value;
    } else if (key == "controller_entry") {
        parameters.controller_entry = value;
    } else if (key == "save_every_s") {
        parameters.save_every_s = whole_number(value, 1, UINT32_MAX);
    } else if (key == "skip_calls") {
        parameters.skip_calls = whole_number(value, 0, UINT32_MAX);
    } else if (key.rfind(channel_prefix, 0) == 0) {
        parameters.channels[key.substr(channel_prefix.size())] = source_in(value);
    } else {
        throw std::runtime_error(
            "there is no such key; there are controller, controller_parameters, controller_entry, "
            "bundle, state, log, save_every_s, skip_calls and channel.NAME");
    }
}

}  // namespace

std::string lower_case(std::string text) {
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return text;
}

Parameters parse_parameters(const std::string& bytes, const std::string& path) {
    const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
    Parameters parameters;
    std::set<std::string> seen;
    std::istringstream lines(as_utf8(bytes));
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        line = trimmed(line);
        if (line.empty() || line[0] == '#' || line[0] == '!') continue;
        const std::size_t equals = line.find('=');
        const std::string key = lower_case(trimmed(line.substr(0, equals)));
        try {
            if (equals == std::string::npos) throw std::runtime_error("it is not KEY = VALUE");
            if (!seen.insert(key).second) throw std::runtime_error("it is given twice");
            set(parameters, key, value_in(trimmed(line.substr(equals + 1))), folder);
        } catch (const std::runtime_error& error) {
            const std::string fault = path + ":" + std::to_string(number) + ": " +
                                      key.substr(0, 60) + ": " + error.what();
            if (key.rfind("controller", 0) == 0) throw std::runtime_error(fault);
            parameters.faults.push_back(fault);
        }
    }
    if (seen.count("controller") == 0) {
        throw std::runtime_error(path + ": it needs controller = FILE, or controller = none");
    }
    if (parameters.bundle.empty()) parameters.faults.push_back(path + ": it needs bundle = FILE");
    if (parameters.state.empty()) parameters.faults.push_back(path + ": it needs state = FILE");
    return parameters;
}

Parameters read_parameters(const std::string& path) {
    return parse_parameters(std::string(read_file(path, most_bytes).view()), path);
}

std::string parameters_text(const Parameters& parameters) {
    std::string text;
    const auto add = [&](const std::string& key, const std::string& value) {
        if (!value.empty()) text += key + " = " + in_quotes(value) + "\n";
    };
    add("controller", parameters.controller.empty() ? "none" : parameters.controller);
    add("controller_entry", parameters.controller_entry);
    for (const auto& [name, member] : path_keys) add(name, parameters.*member);
    add("save_every_s", std::to_string(parameters.save_every_s));
    add("skip_calls", std::to_string(parameters.skip_calls));
    for (const auto& [name, source] : parameters.channels) {
        add(channel_prefix + name, std::to_string(source.record) + " " + source.unit);
    }
    return text;
}

}  // namespace sparcap::discon
