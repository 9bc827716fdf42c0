#include "report/plot.hpp"

#include "report/markup.hpp"

namespace sparcap::tool {

Axis Axis::from(double value) const {
    Axis axis = *this;
    axis.min = value;
    return axis;
}

Axis Axis::to(double value) const {
    Axis axis = *this;
    axis.max = value;
    return axis;
}

Axis Axis::including(double value) const {
    Axis axis = *this;
    axis.included.push_back(value);
    return axis;
}

Axis Axis::decades(double count) const {
    Axis axis = *this;
    axis.most_decades = count;
    return axis;
}

Axis Axis::ticks(std::vector<std::pair<double, std::string>> named) const {
    Axis axis = *this;
    axis.named_ticks = std::move(named);
    return axis;
}

Axis linear_axis(std::string label) {
    Axis axis;
    axis.label = std::move(label);
    return axis;
}

Axis log_axis(std::string label) {
    Axis axis = linear_axis(std::move(label));
    axis.logarithmic = true;
    return axis;
}

std::string Plot::figure(const std::string& legend, const std::string& drawing,
                         const std::string& remark) const {
    // Always three parts, so that those of two plots side by side line up.
    const char* const space = caption_.empty() || remark.empty() ? "" : " ";
    return "<figure>\n<h4>" + escaped(title_) + "</h4>\n<ul class=\"legend\">" + legend +
           "</ul>\n<div>" + drawing + element("p class=\"note\"", caption_ + space + remark) +
           "</div>\n</figure>\n";
}

}  // namespace sparcap::tool
