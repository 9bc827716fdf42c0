#include "study/campaign/template_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/error.hpp"
#include "io/names.hpp"

namespace sparcap::tool::study {
namespace {

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(' ');
    return first == std::string::npos ? ""
                                      : text.substr(first, text.find_last_not_of(' ') + 1 - first);
}

}  // namespace

TemplateText::TemplateText(const std::string& text, const std::vector<std::string>& variables,
                           const std::string& study_folder, const std::string& place,
                           bool is_file) {
    constexpr std::size_t longest_format = 7;  // As in +20.12e.
    std::vector<std::string> names = variables;
    names.insert(names.end(), {"seed", "run", "study_dir"});
    std::size_t done = 0;
    for (std::size_t close = text.find("}}"); close != std::string::npos;
         close = text.find("}}", close + 1)) {
        // The innermost pair, so that the braces of a format such as JSON stay as they are.
        const std::size_t inner = text.find_last_of("{}\n\"", close - 1);
        if (close == 0 || inner == std::string::npos || inner <= done ||
            text.compare(inner - 1, 2, "{{") != 0)
            continue;
        const std::string field = text.substr(inner + 1, close - inner - 1);
        const std::string name = trimmed(field.substr(0, field.find(':')));
        const std::string format =
            field.find(':') == std::string::npos ? "" : trimmed(field.substr(field.find(':') + 1));
        const auto refuse = [&](const std::string& cause) {
            const auto line = 1 + std::count(text.data(), text.data() + inner, '\n');
            fail("{}{}: {{{{{}}}}}: {}", place, is_file ? fmt::format(":{}", line) : "", field,
                 cause);
        };
        const std::vector<std::size_t> matches = matches_of(name, names);
        if (matches.empty()) refuse("unknown variable" + suggestion(name, names));
        tail_ += text.substr(done, inner - 1 - done);
        done = close + 2;
        const std::size_t index = matches.front();
        if (index == names.size() - 1) {
            tail_ += study_folder;
            continue;
        }
        const Kind kind = index < variables.size()    ? Kind::variable
                          : index == variables.size() ? Kind::seed
                                                      : Kind::run;
        fields_.push_back({std::exchange(tail_, ""), kind, index, "{:" + format + "}"});
        try {
            if (format.size() > longest_format) throw fmt::format_error("too long");
            fields_.back().filled({1, 1, Vector(variables.size())});
        } catch (const fmt::format_error&) {
            refuse("not a format for this number; examples are .6e and 12.4f, or 8d for the seed");
        }
    }
    tail_ += text.substr(done);
}

std::string TemplateText::Field::filled(const Run& run) const {
    if (kind == Kind::variable) return fmt::format(fmt::runtime(format), run.values[variable]);
    return fmt::format(fmt::runtime(format), kind == Kind::seed ? run.seed : run.number);
}

std::string TemplateText::filled(const Run& run) const {
    std::string text;
    for (const Field& field : fields_) text += field.before + field.filled(run);
    return text + tail_;
}

bool TemplateText::uses_seed() const {
    return std::any_of(fields_.begin(), fields_.end(),
                       [](const Field& field) { return field.kind == Kind::seed; });
}

}  // namespace sparcap::tool::study
