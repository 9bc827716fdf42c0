#pragma once
#include <string>
#include <vector>

#include "monitor/risk.hpp"

/// A Risk as a person reads it, on a terminal or in a report.
namespace sparcap::tool {

struct RiskTable {
    std::string caption;
    std::vector<std::string> header;
    std::size_t text_columns = 1;
    std::vector<std::vector<std::string>> rows;

    /// A TextTable or a PageTable.
    template <typename Table>
    Table as() const {
        Table table(header, text_columns);
        for (const std::vector<std::string>& row : rows) table.add(row);
        return table;
    }
};

/// A sentence on the method, the time observed and what governs, or on why there is no rate.
std::string risk_summary(const Risk& risk);
/// Limits, return levels, states, and for Gaidai-Xing p_k and the tail; none is empty.
std::vector<RiskTable> risk_tables(const Risk& risk);

/// How far a rate lies below one event in the time observed.
double decades_extrapolated(const Risk& risk, const sparcap_band& rate_per_hour);

std::string with_unit(double value, const std::string& unit);
std::string percent_text(double share);
/// The ends, as "LOW to HIGH".
std::string band_text(const sparcap_band& band, int digits = 2);
const char* basis_name(sparcap_basis basis);

}  // namespace sparcap::tool
