#include <fmt/core.h>

#include <algorithm>

#include "report/markup.hpp"
#include "report/page.hpp"

namespace sparcap::tool {
namespace {

constexpr std::size_t most_rows = 2000;
// In pixels. The font is 13 px, but may be a little wider than Arial, and is bold in a header.
constexpr double cell_font = 13.5;
constexpr double header_font = 14.5;
constexpr double narrowest_broken = 120.0;
constexpr double page_width = 680.0;
constexpr double padding = 16.0;
constexpr double widest_unbroken = 170.0;

double widest_word(std::string_view text, double font_size) {
    double widest = 0.0;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find(' ', start), text.size());
        widest = std::max(widest, text_width(text.substr(start, end - start), font_size));
        start = end + 1;
    }
    return widest;
}

/// How a cell may break: its style class, and the width that it then needs.
struct Breaking {
    const char* style;
    double width;
};

Breaking breaking_of(const std::string& text, bool is_header) {
    const double font_size = is_header ? header_font : cell_font;
    const double whole = text_width(text, font_size);
    if (whole <= (is_header ? 0.4 : 1.0) * widest_unbroken) return {"whole", whole};
    const double word = widest_word(text, font_size);
    if (word > widest_unbroken || whole > 3.0 * widest_unbroken) return {"long", narrowest_broken};
    return {"words", word};
}

}  // namespace

PageTable::PageTable(std::vector<std::string> header, std::size_t text_columns)
    : rows_{std::move(header)}, text_columns_(text_columns) {}

void PageTable::add(std::vector<std::string> row) {
    if (rows_.size() > most_rows) {
        ++left_out_;
        return;
    }
    row.resize(rows_.front().size());
    rows_.push_back(std::move(row));
}

std::string PageTable::part_html(const std::vector<std::size_t>& columns) const {
    std::string html = "<div class=\"table\"><table>\n";
    for (const std::vector<std::string>& row : rows_) {
        const bool is_header = &row == &rows_.front();
        html += is_header ? "<thead><tr>" : "<tr>";
        for (const std::size_t column : columns) {
            html += fmt::format("<{0} class=\"{1}{2}\">{3}</{0}>", is_header ? "th" : "td",
                                breaking_of(row[column], is_header).style,
                                column < text_columns_ ? "" : " right", escaped(row[column]));
        }
        html += is_header ? "</tr></thead>\n" : "</tr>\n";
    }
    return html + "</table></div>\n";
}

std::string PageTable::html() const {
    std::string html;
    std::vector<std::size_t> part;
    double first_width = 0.0;
    double part_width = 0.0;
    for (std::size_t column = 0; column < rows_.front().size(); ++column) {
        double width = 0.0;
        for (std::size_t row = 1; row < rows_.size(); ++row) {
            width = std::max(width, breaking_of(rows_[row][column], false).width);
        }
        if (width == 0.0) continue;
        width = std::max(width, breaking_of(rows_.front()[column], true).width) + padding;
        if (part.empty()) first_width = width;
        if (part_width + width > page_width) {
            html += part_html(part);
            part.resize(1);
            part_width = first_width;
        }
        part.push_back(column);
        part_width += width;
    }
    if (!part.empty()) html += part_html(part);
    if (left_out_ > 0) {
        html += element("p class=\"note\"",
                        fmt::format("The first {} of {} rows.", most_rows, most_rows + left_out_));
    }
    return html;
}

}  // namespace sparcap::tool
