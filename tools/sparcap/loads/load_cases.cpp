#include "loads/load_cases.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <tuple>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/table.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool::loads {
namespace {

constexpr double rounding = 0.005;  // Shares that were typed in need not add up exactly.

/// A case as the table gives it.
struct Entry {
    LoadCase load_case;
    double share = unknown;
    std::size_t line = 0;
};

bool given(double value) { return !std::isnan(value); }
bool same(double a, double b) { return a == b || (!given(a) && !given(b)); }
bool weighted_by_wind(const LoadCase& entry) { return given(entry.wind) && !given(entry.per_year); }

class CaseTable {
public:
    CaseTable(const std::string& path, const ReadOptions& options)
        : table_(read_table(path, options)) {
        for (std::string& name : table_.header) {
            std::replace_if(
                name.begin(), name.end(), [](char mark) { return mark == ' ' || mark == '-'; },
                '_');
        }
        if (!table_.find("file")) fail("{}: has no column 'file'", path);
        if (table_.rows.empty()) fail("{}: has no load cases", path);
    }

    void add_warnings(std::vector<std::string>& warnings) const {
        const std::vector<std::string> known = {"file",      "case",  "wind",    "wind_low",
                                                "wind_high", "share", "per_year"};
        warnings.insert(warnings.end(), table_.warnings.begin(), table_.warnings.end());
        for (const std::string& name : table_.header) {
            if (!matches_of(name, known).empty()) continue;
            warnings.push_back(fmt::format("{}: column '{}' is not used{}", table_.name, name,
                                           suggestion(name, known)));
        }
    }

    /// Joins the rows that are seeds of one case.
    std::vector<Entry> entries() const {
        std::vector<Entry> entries;
        std::map<std::tuple<std::string, double, bool>, std::size_t> places;
        for (std::size_t row = 0; row < table_.rows.size(); ++row) {
            Entry entry = entry_of(row);
            const LoadCase& next = entry.load_case;
            std::size_t place = entries.size();
            if (!next.name.empty() || given(next.wind)) {
                const double wind = given(next.wind) ? next.wind : -1.0;
                place = places.try_emplace({next.name, wind, given(next.per_year)}, place)
                            .first->second;
            }
            if (place == entries.size()) {
                entries.push_back(std::move(entry));
            } else {
                add_seed(entry, entries[place]);
            }
        }
        return entries;
    }

private:
    std::string text(std::size_t row, const std::string& name) const {
        const std::optional<std::size_t> column = table_.find(name);
        return column ? table_.rows[row][*column] : "";
    }

    double number(std::size_t row, const std::string& name, const char* unit = nullptr) const {
        const std::optional<std::size_t> column = table_.find(name);
        if (!column) return unknown;
        const std::string& cell = table_.rows[row][*column];
        double value = 0.0;
        if (name == "share" && cell.size() > 1 && cell.back() == '%' &&
            parse_number(trim(cell.substr(0, cell.size() - 1)), table_.style, value)) {
            value /= 100;
        } else {
            value = table_.number(row, *column) * factor_to(unit, *column);
        }
        if (value < 0.0 || std::isinf(value)) {
            fail("{}: line {}: {} must be finite and 0 or more, not {}", table_.name,
                 table_.lines[row], name, cell);
        }
        return value;
    }

    double factor_to(const char* unit, std::size_t column) const {
        const std::string& own = table_.units[column];
        const double factor = unit == nullptr || own.empty() ? 1.0 : unit_factor(own.c_str(), unit);
        if (factor > 0.0) return factor;
        fail("{}: column '{}' is in {}, which does not convert to [{}]", table_.name,
             table_.header[column], own, unit);
    }

    Entry entry_of(std::size_t row) const {
        Entry entry{{}, number(row, "share", "-"), table_.lines[row]};
        const auto require = [&](bool holds, const char* otherwise) {
            if (!holds) fail("{}: line {}: {}", table_.name, entry.line, otherwise);
        };
        LoadCase& next = entry.load_case;
        const std::string file = text(row, "file");
        require(!file.empty(), "names no file");
        next.files = {(std::filesystem::path(table_.name).parent_path() / file).string()};
        next.name = text(row, "case");
        next.wind = number(row, "wind", "m/s");
        next.wind_low = number(row, "wind_low", "m/s");
        next.wind_high = number(row, "wind_high", "m/s");
        next.per_year = number(row, "per_year");
        // A spreadsheet often has 0 for what does not apply.
        if (next.per_year == 0.0 && entry.share > 0.0) next.per_year = unknown;
        if (entry.share == 0.0 && given(next.per_year)) entry.share = unknown;
        require(given(next.wind) || given(entry.share) || given(next.per_year),
                "needs a wind, a share or a per_year");
        require(!given(entry.share) || !given(next.per_year), "has both a share and a per_year");
        require(!(entry.share > 1.0), "share is a fraction of the time, so at most 1");
        require((!given(next.wind_low) && !given(next.wind_high)) ||
                    (next.wind_low <= next.wind && next.wind <= next.wind_high),
                "needs a wind between its wind_low and its wind_high");
        return entry;
    }

    void add_seed(const Entry& seed, Entry& entry) const {
        const LoadCase& next = seed.load_case;
        LoadCase& first = entry.load_case;
        if (!same(seed.share, entry.share) || !same(next.per_year, first.per_year) ||
            !same(next.wind_low, first.wind_low) || !same(next.wind_high, first.wind_high)) {
            fail(
                "{}: lines {} and {} are seeds of one case, but are weighted differently; give "
                "each the weight of the whole case, or another name in the column 'case'",
                table_.name, entry.line, seed.line);
        }
        first.files.push_back(next.files.front());
    }

    Table table_;
};

/// A bin reaches half way to each neighbouring wind speed; the outer bins are symmetric.
void set_bin_edges(const std::string& path, std::vector<Entry>& entries) {
    const auto needs_edges = [](const LoadCase& entry) {
        return weighted_by_wind(entry) && !given(entry.wind_low);
    };
    std::set<double> winds;
    for (const Entry& entry : entries) {
        if (needs_edges(entry.load_case)) winds.insert(entry.load_case.wind);
    }
    if (winds.size() == 1) {
        fail("{}: one wind speed does not show the width of its bin; give wind_low and wind_high",
             path);
    }
    for (Entry& entry : entries) {
        LoadCase& bin = entry.load_case;
        if (!needs_edges(bin)) continue;
        const auto at = winds.find(bin.wind);
        const double below = at == winds.begin() ? unknown : bin.wind - *std::prev(at);
        const double above = std::next(at) == winds.end() ? unknown : *std::next(at) - bin.wind;
        bin.wind_low = std::max(bin.wind - (given(below) ? below : above) / 2, 0.0);
        bin.wind_high = bin.wind + (given(above) ? above : below) / 2;
    }
}

void weight_by_wind(const std::string& path, const Weibull& weibull, std::vector<Entry>& entries,
                    std::vector<std::string>& warnings) {
    struct Bin {
        double shares = 0.0;
        int without_share = 0;
    };
    std::map<double, Bin> bins;
    for (const Entry& entry : entries) {
        if (!weighted_by_wind(entry.load_case)) continue;
        Bin& bin = bins[entry.load_case.wind];
        bin.shares += given(entry.share) ? entry.share : 0.0;
        bin.without_share += given(entry.share) ? 0 : 1;
    }
    if (bins.empty()) fail("{}: has no wind speeds for --weibull to weight", path);
    double least_filled = 1.0;
    for (const auto& [wind, bin] : bins) {
        if (bin.shares > 1.0 + rounding) {
            fail("{}: the shares at {:g} m/s add up to {:g}, which is more than 1", path, wind,
                 bin.shares);
        }
        if (bin.without_share == 0) least_filled = std::min(least_filled, bin.shares);
    }
    if (least_filled < 0.5) {
        warnings.push_back(fmt::format(
            "{}: the cases of one wind bin fill only {:g} of it; with --weibull, a share is a "
            "share of the time at that wind",
            path, least_filled));
    }
    set_bin_edges(path, entries);
    const auto above = [&](double wind) {
        return std::exp(-std::pow(wind / weibull.scale, weibull.shape));
    };
    for (Entry& entry : entries) {
        const LoadCase& at = entry.load_case;
        if (!weighted_by_wind(at)) continue;
        const Bin& bin = bins[at.wind];
        if (!given(entry.share)) entry.share = std::max(1.0 - bin.shares, 0.0) / bin.without_share;
        entry.share *= above(at.wind_low) - above(at.wind_high);
    }
}

std::string label_of(const LoadCase& entry) {
    if (given(entry.wind)) {
        return fmt::format("{}{}{:g} m/s", entry.name, entry.name.empty() ? "" : ", ", entry.wind);
    }
    if (!entry.name.empty()) return entry.name;
    return std::filesystem::path(entry.files.front()).filename().string();
}

}  // namespace

Weibull parse_weibull(const std::string& text) {
    const std::size_t colon = text.find(':');
    Weibull weibull;
    const auto read = [](const std::string& part, double& value) {
        return parse_number(part, {}, value) && std::isnormal(value) && value > 0.0;
    };
    if (colon == std::string::npos || !read(text.substr(0, colon), weibull.shape) ||
        !read(text.substr(colon + 1), weibull.scale)) {
        fail("--weibull takes SHAPE:SCALE, both above 0, such as 2:9.6; not '{}'", text);
    }
    return weibull;
}

std::vector<LoadCase> read_load_cases(const std::string& path, const std::optional<Weibull>& wind,
                                      const ReadOptions& options,
                                      std::vector<std::string>& warnings) {
    const CaseTable table(path, options);
    table.add_warnings(warnings);
    std::vector<Entry> entries = table.entries();
    if (wind) weight_by_wind(path, *wind, entries, warnings);

    std::vector<LoadCase> cases;
    for (Entry& entry : entries) {
        LoadCase& next = cases.emplace_back(std::move(entry.load_case));
        if (!given(entry.share) && !given(next.per_year)) {
            fail("{}: line {} has a wind but no share, so it needs --weibull SHAPE:SCALE", path,
                 entry.line);
        }
        if (!wind || given(next.per_year)) next.wind_low = next.wind_high = unknown;
        next.time_share = entry.share;
        next.name = label_of(next);
    }
    if (const double covered = covered_share(cases); covered > 1.0 + rounding) {
        warnings.push_back(fmt::format("{}: the cases take {:.1f} % of the time between them", path,
                                       100 * covered));
    }
    return cases;
}

double covered_share(const std::vector<LoadCase>& cases) {
    double share = 0.0;
    for (const LoadCase& entry : cases) share += given(entry.time_share) ? entry.time_share : 0.0;
    return share;
}

}  // namespace sparcap::tool::loads
