#include "study/fit/fit_file.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "io/parallel.hpp"
#include "io/table.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t least_rows = 3;
constexpr std::size_t most_columns = 100;

struct Series {
    std::string name;
    Vector values;  ///< Missing ones too, so that rows stay paired.
};

std::vector<std::size_t> chosen_columns(const TableFile& file, const FitOptions& options) {
    std::vector<std::size_t> chosen;
    for (const std::string& name : options.columns) {
        const std::size_t index = find_column(file, name);
        if (std::count(chosen.begin(), chosen.end(), index) == 0) chosen.push_back(index);
    }
    for (std::size_t i = 0; options.columns.empty() && i < file.columns().size(); ++i) {
        // A lone column called "time" holds times to failure, not a time axis.
        const bool is_axis = file.time_column() == i && file.columns().size() > 1;
        if (file.columns()[i].fault.empty() && !is_axis) chosen.push_back(i);
    }
    if (chosen.empty()) fail("{}: has no column of numbers", file.name());
    if (chosen.size() > most_columns) {
        fail("{}: {} columns make too many pairs; choose up to {} with --column", file.name(),
             chosen.size(), most_columns);
    }
    return chosen;
}

std::vector<Series> read_series(const FitOptions& options, std::vector<std::string>& warnings) {
    const std::unique_ptr<TableFile> file = open_table(options.path, options.reading);
    const std::vector<std::size_t> chosen = chosen_columns(*file, options);
    std::vector<Series> series;
    series.reserve(chosen.size());
    for (const std::size_t index : chosen) series.push_back({file->columns()[index].name, {}});
    file->select(chosen);
    for (TableBlock block; file->read(block);) {
        for (std::size_t j = 0; j < series.size(); ++j) {
            Vector& values = series[j].values;
            values.insert(values.end(), block.columns[j], block.columns[j] + block.rows);
        }
    }
    warnings = file->warnings();
    return series;
}

/// The values of `series` in the rows where both it and `partner` have one.
Vector present(const Series& series, const Series& partner) {
    Vector values;
    for (std::size_t i = 0; i < series.values.size(); ++i) {
        if (std::isfinite(series.values[i]) && std::isfinite(partner.values[i])) {
            values.push_back(series.values[i]);
        }
    }
    return values;
}

/// Why nothing can be fitted to these values; empty if something can.
std::string obstacle(const Vector& values) {
    if (values.size() < least_rows) {
        return fmt::format("a fit needs at least {} values, not {}", least_rows, values.size());
    }
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    return *least == *most ? fmt::format("it is constant: every value is {}", *least) : "";
}

Vector some_scores(const Vector& values) {
    constexpr std::size_t most = 800;
    const Vector all = normal_scores(values);
    Vector some(std::min(most, all.size()));
    for (std::size_t i = 0; i < some.size(); ++i) some[i] = all[i * all.size() / some.size()];
    return some;
}

}  // namespace

FitResult fit_file(const FitOptions& options) {
    FitResult result;
    std::vector<Series> usable;
    std::string refusal;
    for (Series& series : read_series(options, result.warnings)) {
        const std::string place = fmt::format("{}: column '{}'", options.path, series.name);
        const Vector values = present(series, series);
        if (const std::string cause = obstacle(values); !cause.empty()) {
            refusal = fmt::format("{} cannot be fitted: {}", place, cause);
            if (!options.columns.empty()) fail("{}", refusal);
            result.warnings.push_back(refusal);
            continue;
        }
        if (values.size() < series.values.size()) {
            result.warnings.push_back(
                fmt::format("{}: {} of {} rows have no finite value and are left out; if they are "
                            "failed runs, the tails are understated",
                            place, series.values.size() - values.size(), series.values.size()));
        }
        result.marginals.push_back({{series.name}, values.size(), fit_marginals(values)});
        if (options.with_samples) {
            Vector& sorted = result.marginals.back().plotted.emplace_back(values);
            std::sort(sorted.begin(), sorted.end());
        }
        usable.push_back(std::move(series));
    }
    if (usable.empty()) fail("{}", refusal);

    std::vector<std::pair<const Series*, const Series*>> pairs;
    for (auto a = usable.begin(); a != usable.end(); ++a) {
        for (auto b = a + 1; b != usable.end(); ++b) {
            std::string cause = obstacle(present(*a, *b));
            if (cause.empty()) cause = obstacle(present(*b, *a));
            if (cause.empty()) {
                pairs.emplace_back(&*a, &*b);
            } else {
                result.warnings.push_back(
                    fmt::format("{}: no copula for the rows that '{}' and '{}' share: {}",
                                options.path, a->name, b->name, cause));
            }
        }
    }
    result.copulas.resize(pairs.size());
    run_in_parallel(pairs.size(), options.threads, [&](std::size_t i) {
        const auto [a, b] = pairs[i];
        const Vector x = present(*a, *b);
        const Vector y = present(*b, *a);
        result.copulas[i] = {{a->name, b->name}, x.size(), fit_copulas(x, y)};
        if (options.with_samples) result.copulas[i].plotted = {some_scores(x), some_scores(y)};
    });
    return result;
}

}  // namespace sparcap::tool::study
