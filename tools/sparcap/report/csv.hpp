#pragma once
#include <string>
#include <string_view>

namespace sparcap::tool {

/// Text as one CSV cell: quoted where needed, and with an apostrophe in front where a
/// spreadsheet would take it for a formula. Control characters are spelt out, as on a terminal.
std::string csv_cell(std::string_view text);

}  // namespace sparcap::tool
