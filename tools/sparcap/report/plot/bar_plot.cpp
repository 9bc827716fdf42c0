#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/markup.hpp"
#include "report/plot/frame.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool {
namespace {

using namespace plot;

constexpr std::size_t most_bars = 40;
constexpr double row_height = 22.0;

std::string bar_svg(const BarPlot::Bar& bar, const Scale& scale, const Box& area, double y) {
    const auto pixel = [&](double value) {
        return std::clamp(scale.pixel(value), area.left, area.right);
    };
    std::string svg;
    if (!std::isnan(bar.value)) {
        // An infinite bar runs to the edge, and is pale.
        svg = fill(outline({pixel(0.0), y - 7.0, pixel(bar.value), y + 7.0}),
                   bar.is_highlighted ? orange : blue, std::isinf(bar.value) ? 0.3 : 0.85);
    }
    if (bar.range && !std::isnan(bar.range->first) && !std::isnan(bar.range->second)) {
        const double low = pixel(bar.range->first);
        const double high = pixel(bar.range->second);
        svg += stroke(to('M', low, y - 4.0) + "v8m0-4" + to('L', high, y) + "m0-4v8", ink, 1.2);
    }
    return svg;
}

}  // namespace

BarPlot::Bar& BarPlot::Bar::interval(double low, double high) {
    range = {low, high};
    return *this;
}

BarPlot::Bar& BarPlot::Bar::highlight(bool on) {
    is_highlighted = on;
    return *this;
}

BarPlot::BarPlot(std::string title, Axis values)
    : Plot(std::move(title)), axis_(std::move(values)) {}

BarPlot::Bar& BarPlot::bar(std::string name, double value, std::string text) {
    return bars_.emplace_back(
        Bar{std::move(name), value, text.empty() ? rounded(value, 3) : std::move(text), {}});
}

void BarPlot::vertical(std::string label, double value) {
    markers_.push_back({std::move(label), value, {}});
}

std::string BarPlot::html(double width) const {
    const std::size_t count = std::min(bars_.size(), most_bars);
    Scale scale(axis_.including(0.0));
    double names = 0.0;
    double texts = 0.0;
    for (std::size_t i = 0; i < count; ++i) {
        const Bar& bar = bars_[i];
        scale.include(bar.value);
        if (scale.logarithmic()) scale.include(bar.value / 3.0);  // So that the least has a length.
        if (bar.range) scale.include({bar.range->first, bar.range->second});
        names = std::max(names, std::min(text_width(bar.name, font_size), 0.36 * width));
        texts = std::max(texts, std::min(text_width(bar.text, font_size), 0.26 * width));
    }
    for (const Marker& marker : markers_) scale.include(*marker.x);
    scale.settle(0.03);
    const double rows = static_cast<double>(std::max<std::size_t>(count, 1));
    const Box area{names + 10.0, 6.0, width - texts - 10.0, 12.0 + rows * row_height};
    scale.place(area.left, area.right);

    std::string content = horizontal_axis(scale, area, width) + stroke(outline(area), grey, 1.0);
    std::string data;
    for (std::size_t i = 0; i < count; ++i) {
        const double y = area.top + 3.0 + (static_cast<double>(i) + 0.5) * row_height;
        data += bar_svg(bars_[i], scale, area, y);
        content += label(bars_[i].name, area.left - 8.0, y, Anchor::end, names + 0.5);
        content += label(bars_[i].text, width - 2.0, y, Anchor::end, texts + 0.5);
    }
    content += "<g class=\"data\">" + data + "</g>\n";
    if (count == 0) {
        content += label("Nothing to draw", width / 2.0, (area.top + area.bottom) / 2.0,
                         Anchor::middle, width, "class=\"halo\"");
    }
    std::string legend;
    for (const Marker& marker : markers_) {
        if (!scale.covers(*marker.x)) continue;
        const double x = scale.pixel(*marker.x);
        content += marker_line(to('M', x, area.top) + to('L', x, area.bottom));
        if (marker.label.empty()) continue;
        const std::string place = markers_.size() > 1 ? fmt::format(" (at {:.4g})", *marker.x) : "";
        legend += legend_entry(marker_line("M1 6H21"), marker.label + place);
    }
    return figure(
        legend, drawing(title(), width, area.bottom + axis_height, content),
        count < bars_.size() ? fmt::format("The first {} of {}.", count, bars_.size()) : "");
}

}  // namespace sparcap::tool
