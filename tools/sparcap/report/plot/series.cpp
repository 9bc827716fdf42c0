#include "report/plot/series.hpp"

#include <algorithm>
#include <cmath>

#include "report/plot/thin.hpp"

namespace sparcap::tool::plot {
namespace {

using Kind = Series::Kind;

constexpr double band_opacity = 0.22;
constexpr double column_opacity = 0.75;

std::size_t length_of(const Series& series) {
    const std::size_t x = series.x.size();
    const std::size_t ends = std::min({x, series.low.size(), series.high.size()});
    if (series.kind == Kind::band) return ends;
    if (series.kind == Kind::error_bars) return std::min(ends, series.y.size());
    if (series.kind == Kind::columns) return std::min(x == 0 ? 0 : x - 1, series.y.size());
    return std::min(x, series.y.size());
}

const char* dashes(const Series& series) {
    return series.is_dashed ? "stroke-dasharray=\"6 5\"" : "";
}

double within(double y, const Box& area) { return std::clamp(y, area.top, area.bottom); }

std::vector<Vertex> vertices_of(const Series& series, const Frame& frame) {
    const bool steps = series.kind == Kind::steps;
    const Box& area = frame.area();
    std::vector<Vertex> line;
    bool gap = true;
    for (std::size_t i = 0; i < length_of(series); ++i) {
        const bool has_x = frame.x().takes(series.x[i]);
        const bool has_y = frame.y().takes(series.y[i]);
        Vertex vertex{frame.x().pixel(series.x[i]), frame.y().pixel(series.y[i]), gap};
        if (!has_x) vertex.x = std::clamp(vertex.x, area.left, area.right);
        if (!has_y) vertex.y = within(vertex.y, area);
        if (steps && !gap && !std::isnan(vertex.x)) line.push_back({vertex.x, line.back().y});
        gap = steps ? std::isnan(vertex.x + vertex.y) : !has_x || !has_y;
        if (!gap) line.push_back(vertex);
    }
    if (steps && !gap && series.x.size() > series.y.size()) {
        const double end = series.x[series.y.size()];
        if (frame.x().takes(end)) line.push_back({frame.x().pixel(end), line.back().y});
    }
    return line;
}

std::string line_svg(const Series& series, const char* colour, std::size_t most, Frame& frame) {
    const std::vector<Vertex> line = thinned_line(vertices_of(series, frame), most);
    std::string path;
    std::string lone_points;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const Vertex& from = line[line[i].after_gap ? i : i - 1];
        frame.occupy(from.x, from.y, line[i].x, line[i].y);
        const bool alone = line[i].after_gap && (i + 1 == line.size() || line[i + 1].after_gap);
        if (alone) {
            lone_points += to('M', line[i].x, line[i].y) + "h0";
        } else {
            path += to(line[i].after_gap ? 'M' : 'L', line[i].x, line[i].y);
        }
    }
    const bool fine = line.size() > 1000 || colour == std::string_view(grey);
    return stroke(path, colour, fine ? 1.0 : 1.8, dashes(series)) +
           stroke(lone_points, colour, 4.0);
}

std::string points_svg(const Series& series, const char* colour, std::size_t most, Frame& frame) {
    const Box& area = frame.area();
    const bool has_bars = series.kind == Kind::error_bars;
    std::vector<Vertex> points;
    std::vector<std::size_t> rows;
    for (std::size_t i = 0; i < length_of(series); ++i) {
        if (!frame.x().covers(series.x[i])) continue;
        if (has_bars ? std::isnan(series.y[i]) : !frame.y().covers(series.y[i])) continue;
        points.push_back({frame.x().pixel(series.x[i]), frame.y().pixel(series.y[i])});
        rows.push_back(i);
    }
    const std::vector<std::size_t> kept = thinned_points(points, has_bars ? most / 4 : most);
    const bool few = kept.size() <= 60;
    std::string dots;
    std::string bars;
    for (const std::size_t k : kept) {
        const double x = points[k].x;
        if (frame.y().covers(series.y[rows[k]])) dots += to('M', x, points[k].y) + "h0";
        frame.occupy(x - 2.0, points[k].y, x + 2.0, points[k].y);
        if (!has_bars) continue;
        const double low = within(frame.y().pixel(series.low[rows[k]]), area);
        const double high = within(frame.y().pixel(series.high[rows[k]]), area);
        if (std::isnan(low + high)) continue;
        bars += to('M', x, low) + to('L', x, high);
        frame.occupy(x, low, x, high);
        for (const double end : {low, high}) {
            if (few && end > area.top && end < area.bottom) bars += to('M', x - 3.0, end) + "h6";
        }
    }
    const double size = few ? 6.5 : kept.size() <= 600 ? 4.5 : 3.0;
    return stroke(bars, colour, 1.0, few ? "" : "opacity=\"0.35\"") +
           stroke(dots, colour, size, few ? "" : "opacity=\"0.8\"");
}

/// The outline of a band, or of columns too narrow to tell apart, one pixel at a time.
class Ribbon {
public:
    void add(double x, double bottom, double top) {
        if (top > bottom) std::swap(top, bottom);
        if (slices_.empty() || std::floor(slices_.back().left) != std::floor(x)) {
            slices_.push_back({x, top, x, bottom});
        }
        Box& slice = slices_.back();
        slice = {slice.left, std::min(slice.top, top), x, std::max(slice.bottom, bottom)};
    }

    /// A gap narrower than a pixel is not shown.
    void break_at(double x) {
        if (!slices_.empty() && !(std::fabs(x - slices_.back().right) < 1.0)) close();
    }

    const std::string& close() {
        if (slices_.empty()) return path_;
        if (slices_.size() == 1) slices_.back().right += 1.0;
        path_ += to('M', slices_.front().left, slices_.front().bottom);
        for (const Box& slice : slices_) path_ += to('L', slice.left, slice.top);
        const Box& last = slices_.back();
        path_ += to('L', last.right, last.top) + to('L', last.right, last.bottom);
        for (auto slice = slices_.rbegin(); slice != slices_.rend(); ++slice) {
            path_ += to('L', slice->left, slice->bottom);
        }
        slices_.clear();
        return path_ += 'Z';
    }

private:
    std::vector<Box> slices_;
    std::string path_;
};

std::string band_svg(const Series& series, const char* colour, const Frame& frame) {
    Ribbon ribbon;
    for (std::size_t i = 0; i < length_of(series); ++i) {
        const double x = frame.x().pixel(series.x[i]);
        const double low = frame.y().pixel(series.low[i]);
        const double high = frame.y().pixel(series.high[i]);
        if (frame.x().takes(series.x[i]) && !std::isnan(low + high)) {
            ribbon.add(x, within(low, frame.area()), within(high, frame.area()));
        } else {
            ribbon.break_at(x);
        }
    }
    return fill(ribbon.close(), colour, band_opacity);
}

std::string columns_svg(const Series& series, const char* colour, Frame& frame) {
    const Box& area = frame.area();
    const double base = within(frame.y().pixel(0.0), area);
    const bool narrow = static_cast<double>(length_of(series)) > area.width();
    Ribbon ribbon;
    std::string path;
    for (std::size_t i = 0; i < length_of(series); ++i) {
        const double left = std::clamp(frame.x().pixel(series.x[i]), area.left, area.right);
        const double right = std::clamp(frame.x().pixel(series.x[i + 1]), area.left, area.right);
        if (std::isnan(left + right)) continue;
        const double top =
            frame.y().takes(series.y[i]) ? within(frame.y().pixel(series.y[i]), area) : base;
        frame.occupy(left, top, right, base);
        const double gap = right - left > 4.0 ? 0.5 : 0.0;
        if (narrow) {
            ribbon.add(left, base, top);
        } else if (top != base) {
            path += outline({left + gap, top, right - gap, base});
        }
    }
    return fill(path + ribbon.close(), colour, column_opacity);
}

}  // namespace

std::size_t include(const Series& series, Scale& x, Scale& y) {
    const bool band = series.kind == Kind::band;
    const bool columns = series.kind == Kind::columns;
    // Where a band, a step or a column falls to zero, that is plain to see.
    const bool shows_zero = columns || series.kind == Kind::steps;
    std::size_t left_out = 0;
    if (columns) y.include(0.0);
    for (std::size_t i = 0; i < length_of(series); ++i) {
        if (!band && !(x.takes(series.x[i]) && y.takes(series.y[i]))) {
            if (!shows_zero || !std::isfinite(series.x[i] + series.y[i])) ++left_out;
            if (series.kind != Kind::error_bars) continue;
        }
        if (!x.takes(series.x[i])) continue;
        x.include(series.x[i]);
        if (shows_zero && i + 1 < series.x.size()) x.include(series.x[i + 1]);
        for (const Numbers* values : {&series.y, &series.low, &series.high}) {
            if (i < values->size()) y.include((*values)[i]);
        }
    }
    return left_out;
}

std::string series_svg(const Series& series, const char* colour, std::size_t most, Frame& frame) {
    if (series.kind == Kind::band) return band_svg(series, colour, frame);
    if (series.kind == Kind::columns) return columns_svg(series, colour, frame);
    const bool joined = series.kind == Kind::line || series.kind == Kind::steps;
    return joined ? line_svg(series, colour, most, frame) : points_svg(series, colour, most, frame);
}

std::string swatch(const Series& series, const char* colour) {
    if (series.kind == Kind::band) return fill(outline({0, 0, 22, 12}), colour, band_opacity);
    if (series.kind == Kind::columns) return fill(outline({4, 0, 18, 12}), colour, column_opacity);
    if (series.kind == Kind::points) return stroke("M11 6h0", colour, 6.0);
    if (series.kind == Kind::error_bars) {
        return stroke("M11 6h0", colour, 6.0) + stroke("M11 0v12", colour, 1.0);
    }
    return stroke("M2 6H20", colour, 1.8, dashes(series));
}

}  // namespace sparcap::tool::plot
