#include "train/validation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/error.hpp"
#include "sparcap/fatigue/fatigue_counter.hpp"

namespace sparcap::tool {
namespace {

std::vector<std::size_t> counting(std::size_t count) {
    std::vector<std::size_t> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

Folds shuffled_folds(const Matrix& x, std::size_t wanted, std::uint64_t seed) {
    const auto before = [&](std::size_t a, std::size_t b) {
        return std::lexicographical_compare(x.column(a), x.column(a + 1), x.column(b),
                                            x.column(b + 1));
    };
    std::vector<std::size_t> order = counting(x.columns);
    std::sort(order.begin(), order.end(), before);
    std::vector<std::size_t> group_of(x.columns);
    std::size_t groups = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
        if (i == 0 || before(order[i - 1], order[i])) ++groups;
        group_of[order[i]] = groups - 1;
    }
    if (groups < 2 * wanted) {
        // So few distinct inputs are levels, and it is those that the model will be asked about.
        groups = x.columns;
        group_of = counting(groups);
    }
    std::vector<std::size_t> places = counting(groups);
    Draws draws(seed);
    for (std::size_t i = groups; i > 1; --i) std::swap(places[i - 1], places[draws.below(i)]);

    Folds folds;
    folds.count = std::min(wanted, groups);
    for (const std::size_t group : group_of) folds.of_row.push_back(places[group] % folds.count);
    folds.text = fmt::format("{} shuffled folds", folds.count);
    return folds;
}

Folds series_folds(const Dataset& data, const std::vector<std::size_t>& rows, std::size_t wanted) {
    // Files and records are numbered as they come, so that those without a complete row drop out.
    std::vector<std::size_t> file_of(rows.size());
    std::vector<std::size_t> record_of(rows.size());
    for (std::size_t i = 0, record = 0; i < rows.size(); ++i) {
        const std::size_t previous_file = data.records[record].file;
        while (record + 1 < data.records.size() && data.records[record + 1].first_row <= rows[i]) {
            ++record;
        }
        record_of[i] = record;
        if (i > 0) file_of[i] = file_of[i - 1] + (data.records[record].file != previous_file);
    }
    const std::size_t files = file_of.back() + 1;
    Folds folds;
    folds.count = std::min(wanted, files > 1 ? files : rows.size());
    folds.text =
        fmt::format(files > 1 ? "{} folds of whole files" : "{} blocks of time", folds.count);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        folds.of_row.push_back(files > 1 ? file_of[i] % folds.count
                                         : i * folds.count / rows.size());
        if (i == 0 || folds.of_row[i] != folds.of_row[i - 1] || record_of[i] != record_of[i - 1]) {
            folds.run_starts.push_back(i);
        }
    }
    folds.run_starts.push_back(rows.size());
    return folds;
}

std::vector<std::size_t> rows_where(const Folds& folds, std::size_t fold, bool inside) {
    std::vector<std::size_t> rows;
    for (std::size_t i = 0; i < folds.of_row.size(); ++i) {
        if ((folds.of_row[i] == fold) == inside) rows.push_back(i);
    }
    return rows;
}

/// The RMSE over the rows with the largest `keys`.
double rmse_of_top(const std::vector<double>& keys, std::size_t count,
                   const std::vector<double>& truth, const std::vector<double>& predicted) {
    std::vector<std::size_t> order = counting(keys.size());
    std::nth_element(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(count - 1),
                     order.end(), [&](std::size_t a, std::size_t b) { return keys[a] > keys[b]; });
    double squares = 0.0;
    for (std::size_t i = 0; i < count; ++i) {
        squares += std::pow(truth[order[i]] - predicted[order[i]], 2);
    }
    return std::sqrt(squares / static_cast<double>(count));
}

double del_of(const std::vector<double>& signal, std::size_t first, std::size_t end) {
    FatigueSettings settings;
    settings.slopes[0] = 4.0F;
    Fatigue<512> counter;
    if (counter.init(settings) != Status::ok) return Errors::none;
    for (std::size_t i = first; i < end; ++i) counter.push(to_float(signal[i]));
    return counter.del(0, 1.0);
}

}  // namespace

std::vector<std::size_t> Folds::rows_in(std::size_t fold) const {
    return rows_where(*this, fold, true);
}

std::vector<std::size_t> Folds::rows_outside(std::size_t fold) const {
    return rows_where(*this, fold, false);
}

Folds make_folds(const Dataset& data, const Features& features, std::optional<std::uint64_t> count,
                 std::uint64_t seed) {
    if (!data.records.empty()) return series_folds(data, features.rows, count.value_or(5));
    // Few rows are quick to fit, and would miss a fifth of their number.
    return shuffled_folds(features.sample.x, count.value_or(features.rows.size() < 300 ? 10 : 5),
                          seed);
}

Errors errors_of(const std::vector<double>& truth, const std::vector<double>& predicted,
                 const Folds& folds) {
    Errors errors;
    const auto is_nan = [](double value) { return std::isnan(value); };
    if (std::any_of(predicted.begin(), predicted.end(), is_nan)) return errors;
    const auto count = static_cast<double>(truth.size());
    const double mean = std::accumulate(truth.begin(), truth.end(), 0.0) / count;
    double variance = 0.0;
    for (const double value : truth) variance += (value - mean) * (value - mean) / count;
    errors.rmse = rmse_of_top(truth, truth.size(), truth, predicted);
    if (variance > 0.0) errors.r2 = 1.0 - errors.rmse * errors.rmse / variance;
    const std::size_t tenth = (truth.size() + 9) / 10;
    errors.rmse_top = rmse_of_top(truth, tenth, truth, predicted);
    errors.rmse_top_predicted = rmse_of_top(predicted, tenth, truth, predicted);

    double squares = 0.0;
    double rows = 0.0;
    for (std::size_t run = 0; run + 1 < folds.run_starts.size(); ++run) {
        const std::size_t first = folds.run_starts[run];
        const std::size_t end = folds.run_starts[run + 1];
        const double error = del_of(predicted, first, end) / del_of(truth, first, end) - 1.0;
        if (!std::isfinite(error)) continue;
        rows += static_cast<double>(end - first);
        squares += static_cast<double>(end - first) * error * error;
        errors.del_error = std::sqrt(squares / rows);
        if (!(std::abs(error) <= std::abs(errors.worst_del_error))) errors.worst_del_error = error;
    }
    return errors;
}

double sd_factor(const std::vector<double>& truth, const std::vector<double>& predicted,
                 const std::vector<double>& sds) {
    std::vector<double> ratios;
    for (std::size_t i = 0; i < truth.size(); ++i) {
        const double ratio = std::abs(truth[i] - predicted[i]) / sds[i];
        if (std::isfinite(ratio)) ratios.push_back(ratio);
    }
    // Fewer errors than this say nothing about one in twenty.
    if (ratios.size() < 19) return 1.0;
    std::sort(ratios.begin(), ratios.end());
    const std::size_t rank = (95 * (ratios.size() + 1) + 99) / 100;
    return std::max(ratios[rank - 1] / 1.96, 1e-3);
}

}  // namespace sparcap::tool
