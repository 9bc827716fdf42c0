#pragma once
#include <string>
#include <utility>
#include <vector>

#include "report/plot.hpp"
#include "report/request.hpp"

/// One self-contained, printable HTML page. Every string is plain text, and is escaped.
///
///     Page page("Fatigue", "3 files, 30 minutes in all");
///     page.headline("Damage", rounded(damage), "TwrBsMyt, curve D in air");
///     page.warnings(result.warnings);
///     page.section("Spectra");
///     XyPlot spectrum("Range spectrum", log_axis("Cycles"), log_axis("Range (MPa)"));
///     spectrum.steps("Counted", cycles, ranges);
///     spectrum.line("S-N curve", lives, stresses).dashed();
///     page.plot(spectrum);
///     page.setting("Hysteresis", "none");
///     page.write(flags->report);
namespace sparcap::tool {

/// The first `text_columns` align left, the rest right. A column that is empty in every row is
/// left out, and a table too wide for the page is split, repeating its first column.
class PageTable {
public:
    explicit PageTable(std::vector<std::string> header, std::size_t text_columns = 1);
    void add(std::vector<std::string> row);
    /// Holds the first 2,000 rows, and says so if there are more. Empty without rows.
    std::string html() const;

private:
    std::string part_html(const std::vector<std::size_t>& columns) const;

    std::vector<std::vector<std::string>> rows_;
    std::size_t text_columns_;
    std::size_t left_out_ = 0;
};

class Page {
public:
    explicit Page(std::string title, std::string subtitle = "");

    // The top of the page, whenever they are called.
    /// One of the two to four figures that answer the question. `value` includes its unit.
    void headline(const std::string& label, const std::string& value, const std::string& note = "");
    void warnings(const std::vector<std::string>& texts);

    // The body, in the order called.
    void section(const std::string& title);
    void subsection(const std::string& title);
    void paragraph(const std::string& text);
    void table(const PageTable& table);
    void plot(const Plot& plot);
    void plots(const Plot& left, const Plot& right);

    // The end of the page, which also has the command line and the version.
    /// A file that was read, beside the command's positional arguments, which are listed anyway.
    /// A short TOML file is shown in full.
    void input(const std::string& path);
    /// A setting in force, whether given or a default.
    void setting(const std::string& name, const std::string& value);

    std::string html(const ReportRequest& request) const;
    /// Writes atomically. Throws InputError if it cannot, or if the file is one of the inputs.
    void write(const ReportRequest& request) const;

private:
    std::vector<std::string> all_inputs(const ReportRequest& request) const;

    std::string title_;
    std::string subtitle_;
    std::string headlines_;
    std::vector<std::string> warnings_;
    std::string body_;
    std::vector<std::string> inputs_;
    PageTable settings_{{"Setting", "Value"}, 2};
};

}  // namespace sparcap::tool
