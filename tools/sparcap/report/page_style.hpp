#pragma once

namespace sparcap::tool {

inline constexpr const char* page_style = R"(
@page { margin: 16mm 14mm;
  @bottom-right { content: counter(page) " / " counter(pages); font: 11px Arial, sans-serif; } }
* { box-sizing: border-box; }
html { color-scheme: light; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 808px; margin: 0 auto; padding: 36px 24px; color: #1c2530; background: #fff;
  font: 14px/1.5 Arial, Helvetica, "Liberation Sans", sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 26px; line-height: 1.25; margin: 0; }
h2 { font-size: 18px; margin: 32px 0 10px; padding-bottom: 4px; border-bottom: 1px solid #c9d1da; }
h3 { font-size: 15px; margin: 22px 0 6px; }
h1, h2, h3 { color: #12395b; break-after: avoid; }
p { margin: 8px 0; }
header { border-top: 5px solid #12395b; padding-top: 14px; }
header p { margin: 4px 0 0; font-size: 15px; }
header p, .note, dt { color: #55616e; }
.note { font-size: 12px; }
figure .note { margin: 4px 0 0; }
.headlines { display: flex; flex-wrap: wrap; gap: 10px; margin: 20px 0; }
.headlines div { flex: 1 1 140px; padding: 12px 14px; background: #eef3f8; border-radius: 4px;
  break-inside: avoid; }
dt { font-size: 13px; }
dd { margin: 0; }
.value { font-size: 23px; line-height: 1.35; font-weight: bold; color: #12395b; }
.value.long { font-size: 16px; margin: 4px 0; }
.warnings { margin: 16px 0; padding: 10px 14px; background: #fff6e3;
  border-left: 4px solid #d98a00; }
.warnings ul { margin: 2px 0 0; padding-left: 18px; }
.table { margin: 12px 0 16px; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; overflow-wrap: normal; }
th, td { padding: 4px 8px; text-align: left; vertical-align: top; }
th { vertical-align: bottom; border-bottom: 1.5px solid #55616e; }
td { border-bottom: 1px solid #e3e8ed; }
tr, figure { break-inside: avoid; }
.whole { white-space: nowrap; }
th.long, td.long { overflow-wrap: anywhere; min-width: 136px; max-width: 320px; }
.right { text-align: right; font-variant-numeric: tabular-nums; }
figure { margin: 18px 0; }
figure h4 { margin: 0 0 2px; font-size: 14px; }
figure > div > svg { display: block; width: 100%; height: auto; font-size: 12px; fill: #1c2530; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 20px; margin: 18px 0;
  break-inside: avoid; }
.pair figure { display: grid; grid-row: span 3; grid-template-rows: subgrid; min-width: 0;
  margin: 0; align-content: start; }
.legend { display: flex; flex-wrap: wrap; align-content: start; gap: 0 16px; margin: 0; padding: 0;
  list-style: none; font-size: 12px; }
.legend svg { margin-right: 3px; vertical-align: -2px; }
.halo { paint-order: stroke; stroke: #fff; stroke-width: 3px; stroke-linejoin: round; }
pre { margin: 8px 0; padding: 10px 12px; background: #f4f6f8; white-space: pre-wrap;
  font: 12px/1.45 Consolas, Menlo, "Liberation Mono", monospace; }
pre span { display: inline-block; max-width: 100%; vertical-align: top; }
@media screen and (max-width: 600px) { .pair { grid-template-columns: 1fr; gap: 6px; } }
@media print { body { max-width: none; padding: 0; } .value { font-size: 19px; } }
)";

}  // namespace sparcap::tool
