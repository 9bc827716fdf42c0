#pragma once
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

/// The plots of a Page. They take any numbers and any text: what an axis cannot show (NaN,
/// infinity, zero on a log axis) is left out and counted under the plot, long series are thinned
/// with their extremes kept, and long labels are shortened. Of vectors that belong together, the
/// shortest sets the length.
namespace sparcap::tool {

using Numbers = std::vector<double>;

/// Spans the data unless told otherwise: log_axis("Rate (1/h)").decades(9).
struct Axis {
    std::string label;  ///< With its unit.
    bool logarithmic = false;
    std::optional<double> min;
    std::optional<double> max;
    std::optional<double> most_decades;
    Numbers included;
    std::vector<std::pair<double, std::string>> named_ticks;

    /// Fixed ends; data beyond them is cut off.
    Axis from(double value) const;
    Axis to(double value) const;
    /// Reaches at least this far, as for an axis that should show zero.
    Axis including(double value) const;
    /// A log axis goes at most this far below its top.
    Axis decades(double count) const;
    /// These ticks in place of round numbers, as on probability paper.
    Axis ticks(std::vector<std::pair<double, std::string>> named) const;
};

Axis linear_axis(std::string label);
Axis log_axis(std::string label);

class Plot {
public:
    virtual ~Plot() = default;
    /// A sentence or two under the plot, on how to read it.
    void caption(std::string text) { caption_ = std::move(text); }
    /// A <figure> whose drawing is `width` pixels wide.
    virtual std::string html(double width) const = 0;

protected:
    explicit Plot(std::string title) : title_(std::move(title)) {}
    std::string figure(const std::string& legend, const std::string& drawing,
                       const std::string& remark) const;
    const std::string& title() const { return title_; }

private:
    std::string title_;
    std::string caption_;
};

/// A line across a plot or a ring round a point, with a label.
struct Marker {
    std::string label;
    std::optional<double> x;
    std::optional<double> y;
};

struct Series {
    enum class Kind : std::uint8_t { line, steps, points, error_bars, band, columns };
    Kind kind;
    std::string name;
    Numbers x, y, low, high;
    bool is_dashed = false;
    bool is_grey = false;
    bool is_guide = false;

    Series& dashed();
    /// For context, such as a diagonal or the points that a fit did not use.
    Series& grey();
    /// Drawn as far as the other series reach, without widening the axes.
    Series& guide();
};

/// Series of one name share a colour and an entry in the legend. A series with no name has no
/// entry, and the colour of the one before it. Names after the tenth are drawn in grey.
class XyPlot : public Plot {
public:
    XyPlot(std::string title, Axis x, Axis y);

    Series& line(std::string name, Numbers x, Numbers y);
    /// y[i] holds from x[i] to x[i + 1]. On a log axis, zero falls to the edge of the plot.
    Series& steps(std::string name, Numbers x, Numbers y);
    Series& points(std::string name, Numbers x, Numbers y);
    /// Points with vertical bars. Here and in a band, an end off the axis runs to the edge.
    Series& error_bars(std::string name, Numbers x, Numbers y, Numbers low, Numbers high);
    Series& band(std::string name, Numbers x, Numbers low, Numbers high);
    /// A histogram, with one more edge than heights.
    Series& columns(std::string name, Numbers edges, Numbers heights);

    void horizontal(std::string label, double y);
    void vertical(std::string label, double x);
    void mark(std::string label, double x, double y);

    std::string html(double width) const override;

private:
    Axis x_, y_;
    std::deque<Series> series_;
    std::vector<Marker> markers_;
};

/// Horizontal bars, from the top in the order given. The first 40 are drawn.
class BarPlot : public Plot {
public:
    struct Bar {
        std::string name;
        double value;
        std::string text;
        std::optional<std::pair<double, double>> range;
        bool is_highlighted = false;

        Bar& interval(double low, double high);
        Bar& highlight(bool on = true);
    };

    BarPlot(std::string title, Axis values);
    /// `text` stands beside the bar; by default it is the value, rounded.
    Bar& bar(std::string name, double value, std::string text = "");
    void vertical(std::string label, double value);

    std::string html(double width) const override;

private:
    Axis axis_;
    std::deque<Bar> bars_;
    std::vector<Marker> markers_;
};

/// A value over two inputs, as colour, with a colour bar. A value with no colour is grey.
class MapPlot : public Plot {
public:
    MapPlot(std::string title, Axis x, Axis y, Axis colour);

    /// A grid, given by its cells' rising centres: values[j * x.size() + i] is at x[i], y[j].
    void cells(Numbers x, Numbers y, Numbers values);
    /// Scattered points, drawn over any cells.
    void points(Numbers x, Numbers y, Numbers values);
    void mark(std::string label, double x, double y);

    std::string html(double width) const override;

    struct Field {
        Numbers x, y, values;
    };

private:
    Axis x_, y_, colour_;
    Field cells_, points_;
    std::vector<Marker> markers_;
};

}  // namespace sparcap::tool
