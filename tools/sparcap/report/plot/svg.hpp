#pragma once
#include <cstdint>
#include <string>
#include <string_view>

/// SVG elements. Lengths are in pixels, and y runs downwards.
namespace sparcap::tool::plot {

constexpr double font_size = 12.0;
constexpr double exponent_size = 9.0;
constexpr double line_height = 15.0;

constexpr const char* ink = "#1c2530";
constexpr const char* grey = "#8d98a5";
constexpr const char* blue = "#1f6fb2";
constexpr const char* orange = "#d9631e";

struct Box {
    double left, top, right, bottom;

    double width() const { return right - left; }
    double height() const { return bottom - top; }
    bool meets(const Box& other) const {
        return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }
};

/// A command of a path, such as "M1.5 20".
std::string to(char command, double x, double y);
std::string outline(const Box& box);

/// Nothing for an empty path. Ends are round, so "h0" draws a dot.
std::string stroke(const std::string& path, std::string_view colour, double width,
                   std::string_view attributes = "");
std::string fill(const std::string& path, std::string_view colour, double opacity = 1.0);

enum class Anchor : std::uint8_t { start, middle, end };

/// One line of text, centred on `y` and shortened to `room`. It takes the width that it has in
/// Arial, whatever the reader's font, so that the layout holds.
std::string label(std::string_view text, double x, double y, Anchor anchor, double room,
                  std::string_view attributes = "");
/// The same, read upwards and centred on the point.
std::string upright_label(std::string_view text, double x, double y, double room);

}  // namespace sparcap::tool::plot
