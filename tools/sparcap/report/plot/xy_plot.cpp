#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "report/plot/series.hpp"

namespace sparcap::tool {
namespace {

using Kind = Series::Kind;

constexpr std::array<const char*, 10> palette = {plot::blue, plot::orange, "#23925b", "#8e4fb0",
                                                 "#c42f4b",  "#1aa3b8",    "#b58b00", "#7a5238",
                                                 "#e07bb5",  "#2c3a75"};

std::vector<const char*> colours_of(const std::deque<Series>& all) {
    std::map<std::string, const char*> by_name;
    std::vector<const char*> colours;
    const char* last = palette.front();
    for (const Series& series : all) {
        if (!series.is_grey && !series.name.empty()) {
            const char* next =
                by_name.size() < palette.size() ? palette[by_name.size()] : plot::grey;
            last = by_name.emplace(series.name, next).first->second;
        }
        colours.push_back(series.is_grey ? plot::grey : last);
    }
    return colours;
}

std::string legend_of(const std::deque<Series>& all, const std::vector<const char*>& colours) {
    constexpr std::size_t most_in_grey = 3;
    std::vector<std::size_t> firsts;
    std::map<std::string, std::string> swatches;
    std::size_t in_grey = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (all[i].name.empty()) continue;
        std::string& swatch = swatches[all[i].name];
        if (swatch.empty()) {
            firsts.push_back(i);
            if (colours[i] == std::string_view(plot::grey)) ++in_grey;
        }
        const std::string sample = plot::swatch(all[i], colours[i]);
        if (swatch.find(sample) == std::string::npos) swatch += sample;
    }
    std::string legend;
    std::string others;
    for (const std::size_t i : firsts) {
        const std::string& swatch = swatches[all[i].name];
        if (in_grey > most_in_grey && colours[i] == std::string_view(plot::grey)) {
            others = plot::legend_entry(swatch, fmt::format("{} others", in_grey));
        } else {
            legend += plot::legend_entry(swatch, all[i].name);
        }
    }
    return legend + others;
}

}  // namespace

Series& Series::dashed() {
    is_dashed = true;
    return *this;
}

Series& Series::grey() {
    is_grey = true;
    return *this;
}

Series& Series::guide() {
    is_guide = true;
    return *this;
}

XyPlot::XyPlot(std::string title, Axis x, Axis y)
    : Plot(std::move(title)), x_(std::move(x)), y_(std::move(y)) {}

Series& XyPlot::line(std::string name, Numbers x, Numbers y) {
    return series_.emplace_back(
        Series{Kind::line, std::move(name), std::move(x), std::move(y), {}, {}});
}

Series& XyPlot::steps(std::string name, Numbers x, Numbers y) {
    return series_.emplace_back(
        Series{Kind::steps, std::move(name), std::move(x), std::move(y), {}, {}});
}

Series& XyPlot::points(std::string name, Numbers x, Numbers y) {
    return series_.emplace_back(
        Series{Kind::points, std::move(name), std::move(x), std::move(y), {}, {}});
}

Series& XyPlot::error_bars(std::string name, Numbers x, Numbers y, Numbers low, Numbers high) {
    return series_.emplace_back(Series{Kind::error_bars, std::move(name), std::move(x),
                                       std::move(y), std::move(low), std::move(high)});
}

Series& XyPlot::band(std::string name, Numbers x, Numbers low, Numbers high) {
    return series_.emplace_back(
        Series{Kind::band, std::move(name), std::move(x), {}, std::move(low), std::move(high)});
}

Series& XyPlot::columns(std::string name, Numbers edges, Numbers heights) {
    return series_.emplace_back(
        Series{Kind::columns, std::move(name), std::move(edges), std::move(heights), {}, {}});
}

void XyPlot::horizontal(std::string label, double y) {
    markers_.push_back({std::move(label), {}, y});
}
void XyPlot::vertical(std::string label, double x) {
    markers_.push_back({std::move(label), x, {}});
}

void XyPlot::mark(std::string label, double x, double y) {
    markers_.push_back({std::move(label), x, y});
}

std::string XyPlot::html(double width) const {
    plot::Scale x(x_);
    plot::Scale y(y_);
    std::size_t left_out = 0;
    bool flush = true;  // Lines may run from edge to edge; points and markers need a margin.
    for (const Series& series : series_) {
        if (!series.is_guide) left_out += plot::include(series, x, y);
        if (series.kind == Kind::points || series.kind == Kind::error_bars) flush = false;
    }
    for (const Marker& marker : markers_) {
        if (marker.x) x.include(*marker.x);
        if (marker.y) y.include(*marker.y);
        if (marker.x) flush = false;
    }
    x.settle(flush ? 0.0 : 0.04);
    y.settle(0.06);
    plot::Frame frame(x, y, width);

    const std::vector<const char*> colours = colours_of(series_);
    const std::size_t most = std::clamp<std::size_t>(40000 / (series_.size() + 1), 60, 5000);
    std::array<std::string, 3> layers;  // Areas, then grey series, then the rest.
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const bool area = series_[i].kind == Kind::band || series_[i].kind == Kind::columns;
        const bool behind = colours[i] == std::string_view(plot::grey);
        layers[area ? 0 : behind ? 1 : 2] += plot::series_svg(series_[i], colours[i], most, frame);
    }
    std::string legend = legend_of(series_, colours);
    const std::string overlay = frame.markers(markers_, legend);
    return figure(legend, frame.svg(title(), layers[0] + layers[1] + layers[2], overlay),
                  plot::remark_on_left_out(left_out));
}

}  // namespace sparcap::tool
