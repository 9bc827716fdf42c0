// Writes pages of made-up numbers into a folder: one of ordinary plots, and one of awkward ones.
#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <random>

#include "report/page.hpp"

using namespace sparcap::tool;

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

template <typename Function>
Numbers mapped(Numbers values, Function function) {
    for (double& value : values) value = function(value);
    return values;
}

Numbers spaced(double first, double last, int count) {
    Numbers values(count);
    for (int i = 0; i < count; ++i) values[i] = first + (last - first) * i / (count - 1);
    return values;
}

Numbers noise(int count, unsigned seed) {
    std::mt19937 generator(seed);
    std::normal_distribution<double> normal;
    return mapped(Numbers(count), [&](double) { return normal(generator); });
}

MapPlot hill(int across) {
    MapPlot map("Damage", linear_axis("Wind speed (m/s)"), linear_axis("Wave height (m)"),
                log_axis("Damage a year"));
    const Numbers x = spaced(4, 24, across);
    const Numbers y = spaced(0.5, 8, across);
    Numbers values;
    for (const double height : y) {
        for (const double speed : x)
            values.push_back(std::exp(height - 12 - std::fabs(speed - 12) / 3));
    }
    values.front() = not_a_number;
    map.cells(x, y, values);
    map.mark("Reference", 12, 3);
    return map;
}

Page ordinary() {
    Page page("Ordinary plots", "Made-up numbers, to show each kind of plot");
    page.headline("Probability within 1 hour", "3.120e-05", "95 % interval 1.1e-05 to 8.4e-05");
    page.headline("Damage-equivalent load", "21480 kN-m", "m = 4");
    page.headline("Governing channel", "TwrBsMyt");
    page.warnings({"The record is short for this limit."});
    page.section("Lines");
    page.paragraph("A fit with its band, its data and a limit.");
    const auto rate = [](double factor) {
        return [=](double level) { return 900 * std::exp(-(14 + factor) * level * level); };
    };
    const Numbers levels = spaced(0.1, 1.05, 60);
    const Numbers seen = spaced(0.1, 0.6, 14);
    XyPlot tail("Exceedance rate", linear_axis("Level over limit"), log_axis("Rate (1/h)"));
    tail.error_bars("Data", seen, mapped(seen, rate(0.2)), mapped(seen, rate(4)),
                    mapped(seen, rate(-2)));
    tail.band("Fit", levels, mapped(levels, rate(2)), mapped(levels, rate(-2)));
    tail.line("Fit", levels, mapped(levels, rate(0)));
    tail.vertical("Limit", 1.0);
    tail.horizontal("Once a year", 1.0 / 8766);
    tail.caption("The band is a 95 % interval.");
    page.plot(tail);

    XyPlot spectrum("Range spectrum", log_axis("Cycles"), log_axis("Stress range (MPa)"));
    spectrum.steps("Counted", {1, 4, 30, 300, 2000, 9000, 3e4}, {90, 70, 50, 30, 15, 6});
    spectrum.line("S-N curve", {1e5, 1e7, 1e9}, {244, 52.6, 21}).dashed();
    XyPlot histogram("Damage by range", linear_axis("Range (N-m)"), linear_axis("Damage"));
    histogram.columns("", spaced(0, 4e7, 21), mapped(spaced(0, 4, 20), [](double x) {
                          return 1e-6 * x * x * std::exp(-x * x / 2);
                      }));
    page.plots(spectrum, histogram);

    page.section("Bars and maps");
    BarPlot shares("Share of the risk", linear_axis("Share (%)"));
    shares.bar("TwrBsMyt", 61).interval(50, 70).highlight();
    shares.bar("RootMyc1", 27).interval(20, 36);
    shares.bar("Fair1Ten", 12);
    shares.vertical("Equal shares", 33.3);
    MapPlot scatter("Points", linear_axis("x"), linear_axis("y"), linear_axis("Divergence"));
    scatter.points(noise(30, 1), noise(30, 2), noise(30, 3));
    page.plots(shares, scatter);
    page.plot(hill(12));
    PageTable table({"Channel", "Unit", "Cycles", "DEL", "Damage"}, 2);
    table.add({"TwrBsMyt", "kN-m", "1204", "21480", "3.100e-06"});
    table.add({"RootMyc1", "kN-m", "988", "4210", "-"});
    page.table(table);
    page.setting("Hysteresis", "none");
    return page;
}

void add_awkward_numbers(Page& page) {
    const double most = std::numeric_limits<double>::max();
    const double least = std::numeric_limits<double>::denorm_min();
    for (const Numbers& values : std::vector<Numbers>{{},
                                                      {0, 0},
                                                      {5, 5, 5},
                                                      {not_a_number, infinity},
                                                      {0, 1, not_a_number, 2, -infinity, 3, 4},
                                                      {1e-150, 1, 1e150},
                                                      {-most, least, most},
                                                      {least, 2 * least},
                                                      {most, most},
                                                      {1e9, 1e9 + 0.1},
                                                      {-3e-9, -1e-9}}) {
        XyPlot linear("Linear", linear_axis("x"), linear_axis("y"));
        XyPlot logarithmic("Log", log_axis("x"), log_axis("y"));
        for (XyPlot* plot : {&linear, &logarithmic}) {
            plot->line("line", values, values);
            plot->steps("steps", values, values);
            plot->error_bars("bars", values, values, Numbers(values.size()), values);
            plot->band("band", values, Numbers(values.size()), values);
            plot->columns("columns", values, values);
        }
        page.plots(linear, logarithmic);
        BarPlot bars("Bars", log_axis("x"));
        for (const double value : values) bars.bar("bar", value).interval(0, value);
        MapPlot map("Map", linear_axis("x"), log_axis("y"), linear_axis("z"));
        map.cells(values, values, values);
        map.points(values, values, values);
        page.plots(bars, map);
    }
}

Page awkward() {
    const std::string hostile = "</title></svg><script>alert(1)</script><b x=\"'&amp;\x1b[2J\xff";
    const std::string wide = hostile + std::string(200, 'W') + "塔底弯矩";
    Page page(wide, wide);
    for (int i = 0; i < 5; ++i) page.headline(wide, wide, wide);
    page.warnings(std::vector<std::string>(12, wide));
    page.section(wide);
    page.paragraph(wide);
    XyPlot many(wide, linear_axis(wide),
                linear_axis(wide).ticks({{0, wide}, {0.1, wide}, {200, "b"}}));
    BarPlot bars(wide, linear_axis(wide));
    std::vector<std::string> header(30, "Damage-equivalent load");
    header[0] = header[1] = wide;
    PageTable table(header);
    for (int i = 0; i < 300; ++i) {
        many.line(fmt::format("{} {}", i < 2 ? wide : "Series", i), spaced(0, 1, 500),
                  mapped(noise(500, i), [&](double y) { return y + i; }));
        bars.bar(fmt::format("{} {}", wide, i), i - 10, wide);
        std::vector<std::string> row(30, "-1.234e-100");
        row[0] = i == 0 ? wide : "row";
        if (i < 3) table.add(row);
    }
    for (int i = 0; i < 8; ++i) {
        many.horizontal(i == 0 ? wide : "Same level", 150);
        many.vertical("Same place", 0.5);
        many.mark("Same point", 1.0, 300);
    }
    many.caption(wide);
    page.plot(many);
    page.plots(many, bars);
    page.table(table);

    constexpr int count = 100000;
    XyPlot signal("Long", linear_axis("Time (s)"), linear_axis("Load"));
    signal.line("Signal", spaced(0, 600, count), noise(count, 1));
    signal.band("Band", spaced(0, 600, count), noise(count, 2), Numbers(count, 6.0));
    XyPlot cloud("Cloud", linear_axis("x"), linear_axis("y"));
    cloud.line("Scribble", noise(count, 3), noise(count, 4)).grey();
    cloud.points("Points", noise(count, 1), noise(count, 2));
    page.plots(signal, cloud);
    MapPlot map(wide, linear_axis(wide), linear_axis(wide), linear_axis(wide));
    map.points(noise(count, 1), noise(count, 2), noise(count, 1));
    page.plots(map, hill(400));
    add_awkward_numbers(page);
    page.setting(wide, wide);
    page.input(wide);
    return page;
}

}  // namespace

int main(int argc, char** argv) try {
    const std::string folder = argc > 1 ? argv[1] : ".";
    ordinary().write({folder + "/ordinary.html", {"gallery", "a file.csv"}, {}});
    awkward().write({folder + "/awkward.html", {"gallery", "it's", "a\nb"}, {"-"}});
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
