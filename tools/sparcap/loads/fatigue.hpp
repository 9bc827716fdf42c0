#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "loads/damage_options.hpp"
#include "loads/envelope.hpp"
#include "loads/load_cases.hpp"
#include "loads/totals.hpp"

namespace sparcap::tool::loads {

struct FatigueOptions {
    std::vector<std::string> files;
    std::vector<std::string> channels;
    std::vector<double> slopes = {4.0, 10.0};
    std::optional<double> neq;
    double hysteresis = 0.0;
    DamageOptions damage;
    ReadOptions reading;
    std::uint64_t threads = 0;

    std::string cases;  ///< A table of load cases, in place of `files`.
    std::string weibull;
    std::optional<double> years;

    // Where to write; empty for nowhere.
    std::string cycles_csv;
    std::string spectrum_csv;
    std::string per_file_csv;
    bool for_report = false;  ///< Keeps spectra and envelopes.
};

/// The record of a channel that has the highest DEL, for a report.
struct WorstRecord {
    std::string file;
    double del = -1.0;
    double step_s = 0.0;
    Envelope envelope;
};

struct ChannelFatigue {
    Column column;
    std::string label;
    std::optional<DamageModel> model;
    Totals totals;  ///< Of the records, or with load cases of the whole life.
    double neq = 0.0;
    double life_years = unknown;  ///< Until the damage is 1.
    /// What each load case gives of the damage, or without a curve of the first slope's sum.
    std::vector<double> case_shares;
    WorstRecord worst;

    double del(std::size_t nth) const { return totals.sums[nth].del(neq); }
};

struct FatigueResult {
    std::vector<std::string> files;
    double duration_s = 0.0;
    std::vector<double> slopes;
    std::string curve;  ///< Empty without one.
    std::vector<ChannelFatigue> channels;
    std::vector<LoadCase> cases;
    double years = unknown;  ///< With load cases.
    std::vector<std::string> warnings;
};

/// Counts the files as independent records, and writes the CSV files that were asked for.
/// The result does not depend on the number of threads. Throws InputError.
FatigueResult analyse_fatigue(const FatigueOptions& options);

}  // namespace sparcap::tool::loads
