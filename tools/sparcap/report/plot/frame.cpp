#include "report/plot/frame.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/markup.hpp"

namespace sparcap::tool::plot {
namespace {

constexpr double cell = 4.0;  // Of the grid that knows where data lies.
constexpr int cells_across = 256;

int cell_index(double pixel) {
    return std::clamp(static_cast<int>(pixel / cell), 0, cells_across - 1);
}

std::string number(const Tick& tick, double x, double y, Anchor anchor) {
    if (tick.exponent.empty()) return label(tick.text, x, y, anchor, tick.width() + 1.0);
    return fmt::format(
        "<text x=\"{:.1f}\" y=\"{:.1f}\" textLength=\"{:.1f}\" lengthAdjust=\"spacingAndGlyphs\">"
        "{}<tspan dy=\"-5\" font-size=\"{}\">{}</tspan></text>\n",
        x - tick.width() * static_cast<int>(anchor) / 2.0, y + 0.35 * font_size, tick.width(),
        tick.text, exponent_size, tick.exponent);
}

std::string grid(const Scale& scale, const std::vector<Tick>& ticks, const Box& area,
                 bool horizontal_scale) {
    std::string major;
    std::string minor;
    for (const Tick& tick : ticks) {
        const double at = scale.pixel(tick.value);
        (tick.text.empty() ? minor : major) +=
            horizontal_scale ? to('M', at, area.top) + to('L', at, area.bottom)
                             : to('M', area.left, at) + to('L', area.right, at);
    }
    return stroke(minor, "#f0f3f6", 1.0) + stroke(major, "#dde3e9", 1.0);
}

}  // namespace

double widest(const std::vector<Tick>& ticks) {
    double width = 0.0;
    for (const Tick& tick : ticks) width = std::max(width, tick.width());
    return width;
}

std::string horizontal_axis(const Scale& scale, const Box& area, double width) {
    const double spacing = std::max(45.0, widest(scale.ticks(area.width() / 60.0 + 2.0)) + 14.0);
    const std::vector<Tick> ticks = scale.ticks(std::clamp(area.width() / spacing, 2.5, 10.0));
    std::string svg = grid(scale, ticks, area, true);
    double free_from = 0.0;
    for (const Tick& tick : ticks) {
        const double half = tick.width() / 2.0;
        const double x = std::min(scale.pixel(tick.value), width - half - 1.0);
        if (tick.text.empty() || x - half < free_from) continue;
        svg += number(tick, x, area.bottom + 16.0, Anchor::middle);
        free_from = x + half + 5.0;
    }
    const double room = width - 4.0;
    const double half = std::min(text_width(scale.label(), font_size), room) / 2.0;
    const double centre = std::min((area.left + area.right) / 2.0, width - half - 2.0);
    return svg + label(scale.label(), std::max(centre, half + 2.0), area.bottom + 34.0,
                       Anchor::middle, room);
}

std::string vertical_numbers(const Scale& scale, const std::vector<Tick>& ticks, double x,
                             Anchor anchor) {
    std::string svg;
    double last = std::numeric_limits<double>::infinity();
    for (const Tick& tick : ticks) {
        const double y = scale.pixel(tick.value);
        if (tick.text.empty() || last - y < line_height + (tick.exponent.empty() ? 0.0 : 3.0)) {
            continue;
        }
        svg += number(tick, x, y, anchor);
        last = y;
    }
    return svg;
}

std::string drawing(const std::string& title, double width, double height,
                    const std::string& content) {
    return fmt::format(
        "<svg viewBox=\"0 0 {:.0f} {:.0f}\" role=\"img\" aria-label=\"{}\">\n{}</svg>\n", width,
        height, escaped(title), content);
}

std::string legend_entry(const std::string& swatch, const std::string& name) {
    return fmt::format("<li><svg width=\"22\" height=\"12\" aria-hidden=\"true\">{}</svg>{}</li>\n",
                       swatch, escaped(shortened(name, font_size, 480.0)));
}

std::string marker_line(const std::string& path) {
    return stroke(path, ink, 1.0, "stroke-dasharray=\"5 4\"");
}

std::string remark_on_left_out(std::size_t count) {
    if (count == 0) return "";
    return fmt::format("Not drawn: {} {} missing, infinite, or not above zero on a log axis.",
                       count, count == 1 ? "value that is" : "values that are");
}

Frame::Frame(Scale x, Scale y, double width, double reserved)
    : x_(std::move(x)),
      y_(std::move(y)),
      width_(width),
      height_(width > 500.0 ? 330.0 : 290.0),
      y_ticks_(y_.ticks(7.0)),
      area_{widest(y_ticks_) + 30.0, 12.0, width - std::max(reserved, 14.0), height_ - axis_height},
      occupied_(std::size_t{cells_across} * cells_across) {
    x_.place(area_.left, area_.right);
    y_.place(area_.bottom, area_.top);
}

void Frame::occupy(double x0, double y0, double x1, double y1) {
    const int steps = 1 + static_cast<int>(std::min(std::hypot(x1 - x0, y1 - y0) / cell, 400.0));
    for (int i = 0; i <= steps; ++i) {
        occupied_[cell_index(y0 + (y1 - y0) * i / steps) * cells_across +
                  cell_index(x0 + (x1 - x0) * i / steps)] = true;
    }
}

double Frame::crowding(const Box& box) const {
    const bool inside = box.left >= area_.left && box.right <= area_.right &&
                        box.top >= area_.top && box.bottom <= area_.bottom;
    const auto meets = [&](const Box& other) { return box.meets(other); };
    if (!inside || std::any_of(labels_.begin(), labels_.end(), meets)) {
        return std::numeric_limits<double>::infinity();
    }
    double count = 0.0;
    for (int row = cell_index(box.top + 2.0); row <= cell_index(box.bottom - 2.0); ++row) {
        for (int column = cell_index(box.left); column <= cell_index(box.right); ++column) {
            if (occupied_[row * cells_across + column]) ++count;
        }
    }
    return count;
}

std::string Frame::place_label(const Marker& marker) {
    const double room = 0.6 * area_.width();
    const double width = text_width(shortened(marker.label, font_size, room), font_size);
    const double gap = marker.x && marker.y ? 10.0 : 5.0;
    // The corners that the label could have: beside the marker, and anywhere along a line.
    Numbers lefts;
    Numbers tops;
    if (marker.x) lefts = {x_.pixel(*marker.x) + gap, x_.pixel(*marker.x) - gap - width};
    if (marker.y) tops = {y_.pixel(*marker.y) - line_height - 2.0, y_.pixel(*marker.y) + 2.0};
    for (int i = 0; i <= 12; ++i) {
        if (!marker.x)
            lefts.push_back(area_.right - 5.0 - width - (area_.width() - width - 10.0) * i / 12);
        if (!marker.y)
            tops.push_back(area_.top + 3.0 + (area_.height() - line_height - 6.0) * i / 12);
    }
    Box best{};
    double least = std::numeric_limits<double>::infinity();
    for (const double top : tops) {
        for (const double left : lefts) {
            const Box box{left, top, left + width, top + line_height};
            const double crowd = crowding(box);
            if (crowd >= least) continue;
            least = crowd;
            best = box;
        }
    }
    if (std::isinf(least)) return "";
    labels_.push_back({best.left - 4.0, best.top, best.right + 4.0, best.bottom});
    return label(marker.label, best.left, best.top + line_height / 2.0, Anchor::start, room,
                 "class=\"halo\"");
}

std::string Frame::markers(const std::vector<Marker>& markers, std::string& legend) {
    const auto ring = [](double x, double y) {
        const std::string path = to('M', x - 5.5, y) + "a5.5 5.5 0 0 0 11 0a5.5 5.5 0 0 0-11 0";
        return stroke(path, "#fff", 3.5) + stroke(path, ink, 1.5);
    };
    std::string svg;
    std::vector<const Marker*> drawn;
    for (const Marker& marker : markers) {
        if ((marker.x && !x_.covers(*marker.x)) || (marker.y && !y_.covers(*marker.y))) continue;
        const double x0 = marker.x ? x_.pixel(*marker.x) : area_.left;
        const double y0 = marker.y ? y_.pixel(*marker.y) : area_.top;
        const double x1 = marker.x ? x0 : area_.right;
        const double y1 = marker.y ? y0 : area_.bottom;
        svg += marker.x && marker.y ? ring(x0, y0) : marker_line(to('M', x0, y0) + to('L', x1, y1));
        occupy(x0, y0, x1, y1);
        if (!marker.label.empty()) drawn.push_back(&marker);
    }
    for (const Marker* marker : drawn) {
        const std::string text = place_label(*marker);
        svg += text;
        if (!text.empty()) continue;
        std::string place = marker->x ? fmt::format("{:.4g}", *marker->x) : "";
        if (marker->y) place += fmt::format("{}{:.4g}", marker->x ? ", " : "", *marker->y);
        legend += legend_entry(marker->x && marker->y ? ring(11.0, 6.0) : marker_line("M1 6H21"),
                               fmt::format("{} (at {})", marker->label, place));
    }
    return svg;
}

std::string Frame::svg(const std::string& title, const std::string& data,
                       const std::string& overlay) const {
    std::string content = grid(y_, y_ticks_, area_, false) + horizontal_axis(x_, area_, width_);
    content += vertical_numbers(y_, y_ticks_, area_.left - 7.0, Anchor::end);
    const double room = area_.bottom + 6.0;
    const double half = std::min(text_width(y_.label(), font_size), room) / 2.0;
    content += upright_label(y_.label(), 9.0,
                             std::max((area_.top + area_.bottom) / 2.0, half + 2.0), room);
    content += stroke(outline(area_), grey, 1.0);
    // An inner <svg> clips with no need of an id. A point on an axis stays whole.
    constexpr double spill = 3.0;
    content += fmt::format(
        "<svg class=\"data\" x=\"{0:.1f}\" y=\"{1:.1f}\" width=\"{2:.1f}\" height=\"{3:.1f}\" "
        "viewBox=\"{0:.1f} {1:.1f} {2:.1f} {3:.1f}\">\n{4}</svg>\n",
        area_.left - spill, area_.top - spill, area_.width() + 2.0 * spill,
        area_.height() + 2.0 * spill, data);
    if (data.empty() && overlay.empty()) {
        content += label("Nothing to draw", (area_.left + area_.right) / 2.0,
                         (area_.top + area_.bottom) / 2.0, Anchor::middle, area_.width(),
                         "class=\"halo\"");
    }
    return drawing(title, width_, height_, content + overlay);
}

}  // namespace sparcap::tool::plot
