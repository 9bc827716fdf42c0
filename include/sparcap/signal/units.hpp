#pragma once

namespace sparcap {

/// The factor that takes a value in the unit `from` to the unit `to`, or 0 where there is none.
///
/// A unit is UTF-8 text such as "kN-m", "kN·m", "kNm", "N/mm^2", "deg/s" or "rpm": the usual
/// symbols with SI prefixes, multiplied, divided and raised to whole powers. Angles and strains do
/// not convert to plain numbers. The wrong letter case is forgiven, except where it could
/// mix up milli and mega. Text that is no known unit converts only to itself.
/// Meant for set-up: it searches a table.
double unit_factor(const char* from, const char* to) noexcept;

}  // namespace sparcap
