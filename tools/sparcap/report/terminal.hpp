#pragma once
#include <string>
#include <string_view>
#include <vector>

/// What a person reads: tables on standard output, warnings and progress on standard error.
namespace sparcap::tool {

/// The text with its control characters spelt out, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// A number to so many significant digits, without an exponent where that is short; "-" for NaN.
std::string rounded(double value, int digits = 4);

/// A time in the largest unit that suits it, such as "600 s" or "20 h".
std::string duration_text(double seconds);

void print_line(std::string_view text = "");
void print_warnings(const std::vector<std::string>& warnings);

/// Aligned columns. The first `text_columns` align left, the rest right.
/// A column that is empty in every row is left out.
class TextTable {
public:
    explicit TextTable(std::vector<std::string> header, std::size_t text_columns = 1);
    void add(std::vector<std::string> row);
    void print() const;

private:
    std::vector<std::vector<std::string>> rows_;
    std::size_t text_columns_;
};

/// Rewrites one line of standard error if that is a terminal. Empty text clears it.
void show_progress(std::string_view text);

}  // namespace sparcap::tool
