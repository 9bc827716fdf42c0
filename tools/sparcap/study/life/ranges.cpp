#include "study/life/ranges.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/table.hpp"
#include "study/design/design.hpp"
#include "study/limit_states/expression.hpp"
#include "study/limit_states/models.hpp"
#include "study/special.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

constexpr std::size_t simulated_cycles = 16384;
constexpr std::size_t most_rows = 10'000'000;
constexpr std::size_t least_to_fit = 8;
constexpr Quantities::Range any_number{-infinity, infinity};

/// The first are in the order of Family.
const std::vector<std::string> law_names = {"normal", "lognormal", "gumbel",   "weibull",
                                            "gamma",  "uniform",   "rayleigh", "exponential"};

/// As read_distribution(), but any parameter may be uncertain.
void read_law(const TomlTable& table, Quantities& quantities, Ranges& ranges) {
    const std::string name = lower_case(table.text("distribution"));
    if (std::count(law_names.begin(), law_names.end(), name) == 0) {
        table.refuse("distribution",
                     fmt::format("unknown distribution '{}'{}", name, suggestion(name, law_names)));
    }
    ranges.form = Ranges::Form::law;
    ranges.source = name;
    ranges.family = family_of(name);
    std::vector<std::string> keys = {"distribution", "min", "max"};
    const auto parameter = [&](const char* key, Quantities::Range range = Quantities::positive) {
        keys.emplace_back(key);
        return table.has(key) ? quantities.read(table, key, range) : 0;
    };
    if (name == "weibull" || name == "gamma") {
        ranges.first = parameter("shape", {0.1, 1e6});
        ranges.second = parameter("scale");
    } else if (name == "rayleigh" || name == "exponential") {
        ranges.first = quantities.fixed(name == "rayleigh" ? 2.0 : 1.0);
        ranges.second = parameter(name == "rayleigh" ? "scale" : "mean");
        ranges.stretch = name == "rayleigh" ? std::sqrt(2.0) : 1.0;
    } else if (name == "lognormal" && (table.has("mu_log") || table.has("sigma_log"))) {
        ranges.first = parameter("mu_log", any_number);
        ranges.second = parameter("sigma_log");
    } else if (name == "gumbel" && table.has("location")) {
        ranges.first = parameter("location");
        ranges.second = parameter("scale");
    } else if (name != "uniform") {
        ranges.by_mean_and_sd = true;
        ranges.first = parameter("mean");
        ranges.second = parameter("sd");
    }
    table.allow_only(keys);
    if (name == "uniform") keys.insert(keys.end(), {"min", "max"});
    for (auto key = keys.begin() + 3; key != keys.end(); ++key) {
        if (!table.has(*key)) table.refuse("", fmt::format("a {} law needs '{}'", name, *key));
    }
    ranges.min = quantities.read(table, "min", Quantities::not_negative, 0.0);
    ranges.max = quantities.read(table, "max", Quantities::positive, infinity);
    const bool cut = table.has("min") || table.has("max");
    if (!cut && (ranges.family == Family::weibull || ranges.family == Family::gamma)) {
        std::swap(ranges.scale, ranges.second);
    }
    if (!(ranges.moment(quantities.medians().data(), 0.0, 0.0, infinity) > 0.5)) {
        table.refuse("", "the distribution has no probability from its min to its max");
    }
}

void fit_law(const TomlTable& table, const std::string& wanted, const Vector& all,
             Quantities& quantities, Ranges& ranges) {
    Vector values;
    std::copy_if(all.begin(), all.end(), std::back_inserter(values),
                 [](double range) { return range > 0.0; });
    if (values.size() < least_to_fit || sd_of(values) <= 1e-12 * mean_of(values)) {
        table.refuse("", fmt::format("a fit needs at least {} ranges above 0, not all equal; "
                                     "fit = \"none\" takes them as they are",
                                     least_to_fit));
    }
    for (Fit& fit : fit_marginals(values).fits) {
        if (fit.family == "normal" || fit.family == "gumbel") continue;
        const auto place = fit.family == wanted ? ranges.fits.begin() : ranges.fits.end();
        ranges.fits.insert(place, std::move(fit));
    }
    if (ranges.fits.empty() || (wanted != "best" && ranges.fits.front().family != wanted)) {
        table.refuse("", "no such law can be fitted to these ranges");
    }
    const Fit& fit = ranges.fits.front();
    ranges.form = Ranges::Form::law;
    ranges.source = fmt::format("{} fitted to {}", fit.family, ranges.source);
    ranges.family = family_of(fit.family);
    ranges.first = quantities.fixed(fit.parameters[0].second);
    ranges.second = quantities.fixed(fit.parameters[1].second);
    ranges.min = quantities.fixed(0.0);
    ranges.max = quantities.fixed(infinity);
    ranges.share = static_cast<double>(values.size()) / static_cast<double>(all.size());
}

}  // namespace

Family family_of(const std::string& name) {
    const auto place = std::find(law_names.begin(), law_names.end(), name) - law_names.begin();
    return place > static_cast<int>(Family::uniform) ? Family::weibull : static_cast<Family>(place);
}

double Ranges::moment(const double* values, double m, double low, double high) const {
    if (form == Form::constant) return low <= 1.0 && 1.0 < high ? 1.0 : 0.0;
    if (form == Form::sample) return sample->moment(m, low, high);
    RangeLaw law{family, values[first], stretch * values[second], values[min], values[max]};
    if (by_mean_and_sd && family == Family::lognormal) {
        const double variance = std::log1p(std::pow(law.second / law.first, 2));
        law.first = std::log(law.first) - 0.5 * variance;
        law.second = std::sqrt(variance);
    } else if (by_mean_and_sd && family == Family::gumbel) {
        law.second *= std::sqrt(6.0) / pi;
        law.first += digamma(1.0) * law.second;
    }
    return share * law.moment(m, low, high);
}

RangeReader::RangeReader(TomlTable study, const Variables& variables, std::uint64_t seed,
                         std::vector<std::string>& warnings, std::vector<std::string>& files)
    : study_(std::move(study)),
      variables_(&variables),
      seed_(seed),
      warnings_(&warnings),
      files_(&files) {}

Ranges RangeReader::read(const TomlTable& mode, Quantities& quantities) {
    const std::string key = "stress_range";
    Ranges ranges;
    if (!mode.is_table(key)) {
        if (mode.is_text(key)) {
            mode.refuse(key, "write a formula as { formula = \"...\" }");
        }
        ranges.scale = quantities.read(mode, key, Quantities::not_negative);
        ranges.source = "constant";
        return ranges;
    }
    const TomlTable table = mode.table(key);
    ranges.scale = quantities.fixed(1.0);
    if (table.has("distribution")) {
        read_law(table, quantities, ranges);
        return ranges;
    }
    Vector values, counts;
    if (table.has("formula")) {
        table.allow_only({"formula", "fit"});
        values = from_formula(table);
        ranges.source = table.text("formula");
    } else {
        table.allow_only({"distribution", "formula", "data", "column", "counts", "fit"});
        if (!table.has("data")) table.refuse("", "needs 'distribution', 'data' or 'formula'");
        read_file(table, values, counts);
        ranges.source = table.text("data");
    }
    const bool counted = !counts.empty();
    counts.resize(values.size(), 1.0);
    ranges.form = Ranges::Form::sample;
    ranges.sample = std::make_shared<RangeSample>(values, counts);

    const std::vector<std::string> choices = {"best", "lognormal", "weibull", "gamma", "none"};
    const std::string fit =
        table.has("fit") ? lower_case(table.text("fit")) : (counted ? "none" : "best");
    if (std::count(choices.begin(), choices.end(), fit) == 0) {
        table.refuse("fit", fmt::format("must be one of {}, not '{}'", listed(choices), fit));
    }
    if (counted && fit != "none") table.refuse("fit", "ranges with counts are used as they are");
    if (fit != "none") fit_law(table, fit, values, quantities, ranges);
    return ranges;
}

void RangeReader::read_file(const TomlTable& table, Vector& ranges, Vector& counts) {
    const std::unique_ptr<TableFile> file = open_table(table.path("data"));
    files_->push_back(table.path("data"));
    if (!table.has("column") && file->columns().size() != 1) {
        table.refuse("", fmt::format("needs 'column', since {} has {} columns", file->name(),
                                     file->columns().size()));
    }
    std::vector<std::size_t> chosen{table.has("column") ? find_column(*file, table.text("column"))
                                                        : 0};
    if (table.has("counts")) chosen.push_back(find_column(*file, table.text("counts")));
    file->select(chosen);
    std::size_t missing = 0;
    for (TableBlock block; file->read(block);) {
        for (std::size_t row = 0; row < block.rows; ++row) {
            const double range = block.columns[0][row];
            const double count = chosen.size() == 2 ? block.columns[1][row] : 1.0;
            if (range < 0.0 || count < 0.0 || std::isinf(range) || std::isinf(count)) {
                fail("{}:{}: a stress range and its count must be finite and not negative",
                     file->name(), block.lines[row]);
            }
            if (std::isnan(range + count)) {
                ++missing;
                continue;
            }
            ranges.push_back(range);
            if (chosen.size() == 2) counts.push_back(count);
        }
        if (ranges.size() > most_rows) fail("{}: has over {} ranges", file->name(), most_rows);
    }
    if (ranges.empty() || (!counts.empty() && sum_of(counts) == 0.0)) {
        fail("{}: has no cycles", file->name());
    }
    for (std::string& warning : file->warnings()) warnings_->push_back(std::move(warning));
    if (missing > 0) {
        warnings_->push_back(
            fmt::format("{}: {} rows have no value and are left out", file->name(), missing));
    }
}

void RangeReader::draw_cycles() {
    const Matrix points = make_design(*variables_, {simulated_cycles, "sobol", seed_});
    const std::vector<Responses> models = read_models(study_, *variables_);
    names_ = variables_->names;
    std::vector<Matrix> parts{points};
    for (const Responses& model : models) {
        const Matrix inputs = points.with_columns(model.inputs);
        std::vector<std::size_t> wanted;
        for (const std::string& output : model.outputs) {
            wanted.push_back(wanted.size());
            names_.push_back(output);
        }
        parts.push_back(model.evaluate(inputs, wanted));
        const std::vector<bool> inside = model.in_domain(inputs);
        const double outside =
            static_cast<double>(std::count(inside.begin(), inside.end(), false)) / simulated_cycles;
        if (outside > 0.01) {
            warnings_->push_back(fmt::format(
                "{:.1f} % of the cycles lie outside the data that {} was trained on, and the "
                "rarest cycles can do much of the damage",
                100 * outside, model.source));
        }
    }
    if (!models.empty()) {
        const TomlTable table = study_.table("models");
        for (const std::string& key : table.keys()) files_->push_back(table.path(key));
    }
    cycles_ = Matrix(simulated_cycles, names_.size());
    for (std::size_t row = 0; row < simulated_cycles; ++row) {
        double* next = cycles_[row];
        for (const Matrix& part : parts) next = std::copy_n(part[row], part.columns(), next);
    }
}

Vector RangeReader::from_formula(const TomlTable& table) {
    if (variables_->size() == 0) table.refuse("formula", "needs the study to have [variables]");
    if (cycles_.empty()) draw_cycles();
    const Expression formula(table.text("formula"), names_, table.place("formula"));
    Vector ranges(simulated_cycles);
    formula.evaluate(cycles_, formula.used(), ranges.data());
    double negative = 0;
    for (double& range : ranges) {
        if (!std::isfinite(range)) table.refuse("formula", "is not finite for some of the cycles");
        negative += range < 0.0 ? 1 : 0;
        range = std::fabs(range);
    }
    if (negative > 0.01 * simulated_cycles) {
        warnings_->push_back(
            fmt::format("{}: is negative for {:.1f} % of the cycles, whose range "
                        "is taken as its magnitude",
                        table.place("formula"), 100 * negative / simulated_cycles));
    }
    return ranges;
}

}  // namespace sparcap::tool::study
