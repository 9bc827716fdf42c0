#include "report/page.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <filesystem>
#include <set>

#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "report/markup.hpp"
#include "report/page_style.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

constexpr double full_width = 760.0;
constexpr double half_width = 370.0;
constexpr std::size_t warnings_on_top = 8;

/// One word for a POSIX shell, which gives back exactly these bytes.
std::string shell_word(const std::string& word) {
    const char* const plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%";
    if (!word.empty() && word.find_first_not_of(plain) == std::string::npos) return word;
    const bool visible = printable(word) == word;
    std::string quoted = visible ? "'" : "$'";
    for (const char letter : word) {
        if (visible) {
            quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
        } else if (std::string_view(plain).find(letter) != std::string_view::npos) {
            quoted += letter;
        } else {
            quoted += fmt::format("\\{:03o}", static_cast<unsigned char>(letter));
        }
    }
    return quoted + "'";
}

std::string utc_text(std::time_t time) {
    std::tm parts{};
    std::array<char, 40> text{};
    if (gmtime_r(&time, &parts) == nullptr) return "";
    return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M:%S", &parts)};
}

std::string listing(const std::string& path) {
    const std::string text = read_text_file(path);
    std::string html = element("h3", path) + "<pre>";
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of("\t\r\n", start), text.size());
        html += escaped(text.substr(start, end - start)) + text.substr(end, 1);
        start = end + 1;
    }
    return html + "</pre>\n";
}

std::string inputs_html(const std::vector<std::string>& paths) {
    constexpr off_t longest_listing = 8192;
    PageTable files({"Input", "Bytes", "Modified (UTC)"});
    std::string listings;
    for (const std::string& path : paths) {
        struct stat status {};
        if (path == "-" || stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
            files.add({path == "-" ? "standard input" : path});
            continue;
        }
        files.add({path, std::to_string(status.st_size), utc_text(status.st_mtime)});
        if (std::filesystem::path(path).extension() == ".toml" &&
            status.st_size <= longest_listing) {
            listings += listing(path);
        }
    }
    return files.html() + listings;
}

std::string warnings_html(const std::string& title, const std::vector<std::string>& texts) {
    if (texts.empty()) return "";
    std::string html = "<div class=\"warnings\">" + element("strong", title) + "<ul>\n";
    for (const std::string& text : texts) html += element("li", text);
    return html + "</ul></div>\n";
}

}  // namespace

Page::Page(std::string title, std::string subtitle)
    : title_(std::move(title)), subtitle_(std::move(subtitle)) {}

void Page::headline(const std::string& label, const std::string& value, const std::string& note) {
    const bool is_long = text_width(value, 1.0) > 8.5;
    headlines_ += "<div>" + element("dt", label) +
                  element(is_long ? "dd class=\"value long\"" : "dd class=\"value\"", value) +
                  element("dd class=\"note\"", note) + "</div>\n";
}

void Page::warnings(const std::vector<std::string>& texts) {
    warnings_.insert(warnings_.end(), texts.begin(), texts.end());
}

void Page::section(const std::string& title) { body_ += element("h2", title); }
void Page::subsection(const std::string& title) { body_ += element("h3", title); }
void Page::paragraph(const std::string& text) { body_ += element("p", text); }
void Page::table(const PageTable& table) { body_ += table.html(); }
void Page::plot(const Plot& plot) { body_ += plot.html(full_width); }

void Page::plots(const Plot& left, const Plot& right) {
    body_ += "<div class=\"pair\">\n" + left.html(half_width) + right.html(half_width) + "</div>\n";
}

void Page::input(const std::string& path) { inputs_.push_back(path); }

void Page::setting(const std::string& name, const std::string& value) {
    settings_.add({name, value});
}

std::vector<std::string> Page::all_inputs(const ReportRequest& request) const {
    std::vector<std::string> paths;
    std::set<std::string> seen;
    for (const auto* list : {&request.inputs, &inputs_}) {
        for (const std::string& path : *list) {
            if (!path.empty() && seen.insert(path).second) paths.push_back(path);
        }
    }
    return paths;
}

std::string Page::html(const ReportRequest& request) const {
    std::string html = fmt::format(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<meta http-equiv=\"Content-Security-Policy\" "
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
        "{}<style>{}</style>\n</head>\n<body>\n<header>\n{}{}</header>\n",
        element("title", title_), page_style, element("h1", title_), element("p", subtitle_));
    if (!headlines_.empty()) html += "<dl class=\"headlines\">\n" + headlines_ + "</dl>\n";

    // Hundreds of warnings would push the results off the first pages.
    const auto split = warnings_.begin() +
                       static_cast<std::ptrdiff_t>(std::min(warnings_.size(), warnings_on_top));
    std::vector<std::string> first(warnings_.begin(), split);
    const std::vector<std::string> rest(split, warnings_.end());
    if (!rest.empty()) first.push_back(fmt::format("{} more, after the results.", rest.size()));
    html += warnings_html(first.size() == 1 ? "Warning" : "Warnings", first);
    html += "<main>\n" + body_ + "</main>\n" + warnings_html("More warnings", rest);

    std::string command = "sparcap";
    for (const std::string& word : request.arguments) {
        command += " <span>" + escaped(shell_word(word)) + "</span>";  // No break after a dash.
    }
    html += "<footer>\n<h2>To repeat this analysis</h2>\n" +
            element("p", "Made by sparcap " SPARCAP_VERSION " with this command:") + "<pre>" +
            command + "</pre>\n" + settings_.html() + inputs_html(all_inputs(request));
    return html + "</footer>\n</body>\n</html>\n";
}

void Page::write(const ReportRequest& request) const {
    for (const std::string& path : all_inputs(request)) refuse_to_overwrite(path, request.path);
    write_file(request.path, html(request));
}

}  // namespace sparcap::tool
