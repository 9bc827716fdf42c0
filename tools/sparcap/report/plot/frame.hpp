#pragma once
#include <string>
#include <vector>

#include "report/plot/scale.hpp"
#include "report/plot/svg.hpp"

namespace sparcap::tool::plot {

/// The height below a plot that its horizontal axis needs.
constexpr double axis_height = 44.0;

/// Grid lines, numbers and label of a placed scale, under `area` in a drawing `width` wide.
std::string horizontal_axis(const Scale& scale, const Box& area, double width);

/// The numbers of a placed vertical scale, anchored at `x`.
std::string vertical_numbers(const Scale& scale, const std::vector<Tick>& ticks, double x,
                             Anchor anchor);
double widest(const std::vector<Tick>& ticks);

std::string drawing(const std::string& title, double width, double height,
                    const std::string& content);
std::string legend_entry(const std::string& swatch, const std::string& name);
std::string marker_line(const std::string& path);
/// The sentence under a plot on values that it could not draw; nothing for none.
std::string remark_on_left_out(std::size_t count);

/// Two axes round an area for data.
class Frame {
public:
    /// The scales are settled. `reserved` is kept free on the right.
    Frame(Scale x, Scale y, double width, double reserved = 0.0);

    const Scale& x() const { return x_; }
    const Scale& y() const { return y_; }
    const Box& area() const { return area_; }

    /// Notes that data lies along this line, for labels to keep clear of.
    void occupy(double x0, double y0, double x1, double y1);
    /// Draws markers. A label that finds no room goes to `legend`.
    std::string markers(const std::vector<Marker>& markers, std::string& legend);
    /// The whole drawing: `data` is cut off at the axes, and `overlay` is not.
    std::string svg(const std::string& title, const std::string& data,
                    const std::string& overlay) const;

private:
    std::string place_label(const Marker& marker);
    double crowding(const Box& box) const;

    Scale x_, y_;
    double width_, height_;
    std::vector<Tick> y_ticks_;
    Box area_;
    std::vector<bool> occupied_;
    std::vector<Box> labels_;
};

}  // namespace sparcap::tool::plot
