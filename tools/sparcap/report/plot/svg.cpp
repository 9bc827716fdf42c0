#include "report/plot/svg.hpp"

#include <fmt/core.h>

#include "report/markup.hpp"

namespace sparcap::tool::plot {

std::string to(char command, double x, double y) {
    return fmt::format("{}{:.1f} {:.1f}", command, x, y);
}

std::string outline(const Box& box) {
    return fmt::format("M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}Z", box.left, box.top, box.right,
                       box.bottom, box.left);
}

std::string stroke(const std::string& path, std::string_view colour, double width,
                   std::string_view attributes) {
    if (path.empty()) return "";
    return fmt::format(
        "<path fill=\"none\" stroke=\"{}\" stroke-width=\"{:.1f}\" stroke-linecap=\"round\" "
        "stroke-linejoin=\"round\" {} d=\"{}\"/>\n",
        colour, width, attributes, path);
}

std::string fill(const std::string& path, std::string_view colour, double opacity) {
    if (path.empty()) return "";
    return fmt::format("<path fill=\"{}\" fill-opacity=\"{}\" d=\"{}\"/>\n", colour, opacity, path);
}

std::string label(std::string_view text, double x, double y, Anchor anchor, double room,
                  std::string_view attributes) {
    if (text.empty()) return "";
    const std::string shown = shortened(text, font_size, room);
    const double width = text_width(shown, font_size);
    const double start = x - width * static_cast<int>(anchor) / 2.0;
    return fmt::format(
        "<text x=\"{:.1f}\" y=\"{:.1f}\" textLength=\"{:.1f}\" lengthAdjust=\"spacingAndGlyphs\" "
        "{}>{}{}</text>\n",
        start, y + 0.35 * font_size, width, attributes, escaped(shown),
        shown == text ? "" : "<title>" + escaped(text) + "</title>");
}

std::string upright_label(std::string_view text, double x, double y, double room) {
    return label(text, x, y, Anchor::middle, room,
                 fmt::format("transform=\"rotate(-90 {:.1f} {:.1f})\"", x, y));
}

}  // namespace sparcap::tool::plot
