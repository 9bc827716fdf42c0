#pragma once
#include <string>
#include <string_view>

namespace sparcap::tool {

/// Any bytes as the text of an HTML or SVG element or attribute.
std::string escaped(std::string_view text);

/// <tag>text</tag>, escaped; nothing for no text. `tag` may carry attributes.
std::string element(std::string_view tag, std::string_view text);

/// The width of a line of text in Arial or Helvetica, in pixels, at a font size of `size` pixels.
double text_width(std::string_view text, double size);

/// The text, with an ellipsis in place of its middle if it is wider than `width`.
std::string shortened(std::string_view text, double size, double width);

}  // namespace sparcap::tool
