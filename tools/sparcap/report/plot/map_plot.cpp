#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/plot/frame.hpp"
#include "report/plot/thin.hpp"

namespace sparcap::tool {
namespace {

using namespace plot;
using Field = MapPlot::Field;

constexpr int shades = 48;
constexpr int no_shade = shades;
constexpr std::size_t most_cells_across = 100;

/// Pale yellow through green to dark blue: ever darker, so that it also reads in black and white.
std::string shade_colour(int shade) {
    if (shade == no_shade) return "#d5d9de";
    constexpr std::array<std::array<double, 3>, 5> stops = {
        {{252, 240, 160}, {150, 210, 130}, {45, 165, 160}, {36, 100, 170}, {36, 28, 96}}};
    const double place = (shade + 0.5) / shades * (stops.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    std::string colour = "#";
    for (std::size_t i = 0; i < 3; ++i) {
        const double rise = (stops[below + 1][i] - stops[below][i]) * (place - std::floor(place));
        colour += fmt::format("{:02x}", std::lround(stops[below][i] + rise));
    }
    return colour;
}

int shade_of(double value, const Scale& scale) {
    if (!scale.takes(value)) return no_shade;
    return std::clamp(static_cast<int>(scale.fraction(value) * shades), 0, shades - 1);
}

/// Halfway between the centres, and as far beyond the outer ones.
Numbers edges_of(const Numbers& centres, bool logarithmic) {
    Numbers places = centres;
    if (logarithmic) {
        for (double& place : places) place = std::log(place);
    }
    if (places.empty()) return {};
    const std::size_t last = places.size() - 1;
    Numbers edges{places[0] - (last == 0 ? 0.5 : (places[1] - places[0]) / 2.0)};
    for (std::size_t i = 0; i < last; ++i) edges.push_back(places[i] / 2.0 + places[i + 1] / 2.0);
    edges.push_back(2.0 * places[last] - edges.back());
    if (logarithmic) {
        for (double& edge : edges) edge = std::exp(edge);
    }
    return edges;
}

/// Where cells are too many to draw, a block of them takes the shade of its highest.
int block_shade(const Field& cells, std::size_t column, std::size_t end_column, std::size_t row,
                std::size_t end_row, const Scale& colour) {
    int highest = -1;
    for (std::size_t j = row; j < end_row; ++j) {
        for (std::size_t i = column; i < end_column; ++i) {
            const std::size_t at = j * cells.x.size() + i;
            if (at < cells.values.size() && colour.takes(cells.values[at])) {
                highest = std::max(highest, shade_of(cells.values[at], colour));
            }
        }
    }
    return highest < 0 ? no_shade : highest;
}

std::string cells_svg(const Field& cells, const Scale& colour, const Frame& frame) {
    const auto pixels = [](const Numbers& centres, const Scale& scale, double least, double most) {
        Numbers edges = edges_of(centres, scale.logarithmic());
        for (double& edge : edges) edge = std::clamp(scale.pixel(edge), least, most);
        return edges;
    };
    const Numbers x = pixels(cells.x, frame.x(), frame.area().left, frame.area().right);
    const Numbers y = pixels(cells.y, frame.y(), frame.area().top, frame.area().bottom);
    const std::size_t across = (cells.x.size() + most_cells_across - 1) / most_cells_across;
    const std::size_t up = (cells.y.size() + most_cells_across - 1) / most_cells_across;
    std::array<std::string, shades + 1> paths;
    for (std::size_t j = 0; j < cells.y.size(); j += up) {
        for (std::size_t i = 0; i < cells.x.size(); i += across) {
            const std::size_t end_i = std::min(i + across, cells.x.size());
            const std::size_t end_j = std::min(j + up, cells.y.size());
            const Box box{x[i], y[end_j], x[end_i], y[j]};
            if (std::isnan(box.width() + box.height())) continue;
            paths[block_shade(cells, i, end_i, j, end_j, colour)] += outline(box);
        }
    }
    std::string svg;
    for (int shade = 0; shade <= shades; ++shade) svg += fill(paths[shade], shade_colour(shade));
    return svg.empty() ? "" : "<g shape-rendering=\"crispEdges\">" + svg + "</g>\n";
}

std::string points_svg(const Field& field, const Scale& colour, Frame& frame) {
    // Highest first, so that thinning keeps them; they are drawn last.
    std::vector<std::pair<int, std::size_t>> order;
    for (std::size_t i = 0; i < field.values.size(); ++i) {
        if (!frame.x().covers(field.x[i]) || !frame.y().covers(field.y[i])) continue;
        const int shade = shade_of(field.values[i], colour);
        order.emplace_back(shade == no_shade ? -1 : shade, i);
    }
    std::sort(order.rbegin(), order.rend());
    std::vector<Vertex> points;
    points.reserve(order.size());
    for (const auto& [shade, i] : order) {
        points.push_back({frame.x().pixel(field.x[i]), frame.y().pixel(field.y[i])});
    }
    const std::vector<std::size_t> kept = thinned_points(points, 4000);
    const double size = kept.size() <= 100 ? 11.0 : kept.size() <= 1000 ? 7.0 : 4.5;
    std::array<std::string, shades + 1> paths;
    std::string all;
    for (const std::size_t k : kept) {
        const std::string dot = to('M', points[k].x, points[k].y) + "h0";
        paths[order[k].first + 1] += dot;
        if (kept.size() <= 1000) all += dot;
        frame.occupy(points[k].x - size / 2.0, points[k].y, points[k].x + size / 2.0, points[k].y);
    }
    std::string svg = stroke(all, "#55616e", size + 1.4);
    for (int i = 0; i <= shades; ++i) {
        svg += stroke(paths[i], shade_colour(i == 0 ? no_shade : i - 1), size);
    }
    return svg;
}

std::string colour_bar(Scale colour, const std::vector<Tick>& ticks, const Box& area,
                       double width) {
    const Box bar{area.right + 12.0, area.top, area.right + 24.0, area.bottom};
    colour.place(bar.bottom, bar.top);
    std::string svg = "<g shape-rendering=\"crispEdges\">";
    for (int shade = 0; shade < shades; ++shade) {
        const double bottom = bar.bottom - bar.height() * shade / shades;
        svg += fill(outline({bar.left, bottom - bar.height() / shades, bar.right, bottom}),
                    shade_colour(shade));
    }
    std::string marks = outline(bar);
    for (const Tick& tick : ticks) {
        if (!tick.text.empty()) marks += to('M', bar.right, colour.pixel(tick.value)) + "h3";
    }
    return svg + "</g>\n" + stroke(marks, grey, 1.0) +
           vertical_numbers(colour, ticks, bar.right + 6.0, Anchor::start) +
           upright_label(colour.label(), width - 9.0, (area.top + area.bottom) / 2.0,
                         area.height());
}

}  // namespace

MapPlot::MapPlot(std::string title, Axis x, Axis y, Axis colour)
    : Plot(std::move(title)), x_(std::move(x)), y_(std::move(y)), colour_(std::move(colour)) {}

void MapPlot::cells(Numbers x, Numbers y, Numbers values) {
    cells_ = {std::move(x), std::move(y), std::move(values)};
}

void MapPlot::points(Numbers x, Numbers y, Numbers values) {
    const std::size_t count = std::min({x.size(), y.size(), values.size()});
    for (Numbers* numbers : {&x, &y, &values}) numbers->resize(count);
    points_ = {std::move(x), std::move(y), std::move(values)};
}

void MapPlot::mark(std::string label, double x, double y) {
    markers_.push_back({std::move(label), x, y});
}

std::string MapPlot::html(double width) const {
    Scale x(x_);
    Scale y(y_);
    Scale colour(colour_);
    x.include(edges_of(cells_.x, x.logarithmic()));
    y.include(edges_of(cells_.y, y.logarithmic()));
    std::size_t left_out = 0;
    for (std::size_t i = 0; i < points_.values.size(); ++i) {
        if (!x.takes(points_.x[i]) || !y.takes(points_.y[i])) ++left_out;
    }
    x.include(points_.x);
    y.include(points_.y);
    for (const Marker& marker : markers_) {
        x.include(*marker.x);
        y.include(*marker.y);
    }
    colour.include(cells_.values);
    colour.include(points_.values);
    const double margin = cells_.values.empty() ? 0.06 : 0.0;
    x.settle(margin);
    y.settle(margin);
    colour.settle(0.0);

    const std::vector<Tick> ticks = colour.ticks(7.0);
    Frame frame(x, y, width, widest(ticks) + 52.0);
    std::string data = cells_svg(cells_, colour, frame);
    data += points_svg(points_, colour, frame);
    std::string legend;
    if (data.find(shade_colour(no_shade)) != std::string::npos) {
        legend = legend_entry(fill(outline({4, 0, 18, 12}), shade_colour(no_shade)),
                              colour.logarithmic() ? "zero, or no value" : "no value");
    }
    std::string overlay = frame.markers(markers_, legend);
    if (!data.empty()) overlay += colour_bar(colour, ticks, frame.area(), width);
    return figure(legend, frame.svg(title(), data, overlay), remark_on_left_out(left_out));
}

}  // namespace sparcap::tool
