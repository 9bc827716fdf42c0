#include "study/life/quantities.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "io/error.hpp"
#include "io/names.hpp"

namespace sparcap::tool::study {
namespace {

std::string text_of(Quantities::Range range) {
    if (range.most < infinity) return fmt::format("from {} to {}", range.least, range.most);
    return range.least > 0.0 ? "above 0" : "0 or more";
}

}  // namespace

Quantities::Id Quantities::read(const TomlTable& table, const std::string& key, Range range) {
    Entry entry{0.0, range};
    if (table.is_table(key)) {
        const TomlTable law = table.table(key);
        entry.law = read_distribution(law);
        const std::string name = lower_case(law.text("distribution"));
        if (entry.law->is_plain_normal()) entry.plain = Family::normal;
        if (name == "lognormal" && entry.law->mass() == 1.0) entry.plain = Family::lognormal;
    } else if (table.is_text(key)) {
        const std::string name = table.text(key);
        const std::vector<std::size_t> matches = matches_of(name, variables_->names);
        if (matches.size() != 1) {
            table.refuse(key, fmt::format("must be a number, a distribution or one of the "
                                          "variables, not '{}'{}",
                                          name, suggestion(name, variables_->names)));
        }
        entry.variable = matches.front();
        entry.law = variables_->distributions[matches.front()];
    } else {
        entry.value = table.number(key);
        if (entry.value < range.least || entry.value > range.most) {
            table.refuse(key, fmt::format("must be {}, not {}", text_of(range), entry.value));
        }
    }
    const double inside = entry.law ? entry.law->cdf(range.most) - entry.law->cdf(range.least) : 1;
    if (inside < 0.99) {
        table.refuse(key, fmt::format("must be {}, but {:.3g} % of its distribution is not; cut it "
                                      "with min and max, or choose another",
                                      text_of(range), 100 * (1 - inside)));
    }
    entries_.push_back(entry);
    return size() - 1;
}

Quantities::Id Quantities::read(const TomlTable& table, const std::string& key, Range range,
                                double otherwise) {
    return table.has(key) ? read(table, key, range) : fixed(otherwise);
}

Quantities::Id Quantities::fixed(double value) {
    entries_.push_back({value});
    return size() - 1;
}

void Quantities::tie(Id id, Id leader) {
    if (entries_[id].has_own_score() && varies(leader)) entries_[id].leader = leader;
}

double Quantities::take_out(Id id, Family family) {
    Entry& entry = entries_[id];
    if (entry.plain != family) return 0.0;
    const double centre = median(id), above = value_at(entry, 1.0);
    entry = {centre};
    return family == Family::normal ? above - centre : std::log(above / centre);
}

double Quantities::value_at(const Entry& entry, double score) {
    if (!entry.law) return entry.value;
    return std::clamp(entry.law->from_normal(score), entry.range.least, entry.range.most);
}

Vector Quantities::medians() const {
    Vector values(size());
    for (Id id = 0; id < size(); ++id) values[id] = median(id);
    return values;
}

std::vector<std::size_t> Quantities::shared() const {
    std::set<std::size_t> used;
    for (const Entry& entry : entries_) {
        if (entry.variable) used.insert(*entry.variable);
    }
    return {used.begin(), used.end()};
}

std::size_t Quantities::dimension() const {
    const auto own = std::count_if(entries_.begin(), entries_.end(),
                                   [](const Entry& entry) { return entry.has_own_score(); });
    return shared().size() + static_cast<std::size_t>(own);
}

Matrix Quantities::draw(const Matrix& scores) const {
    const std::vector<std::size_t> used = shared();
    const Matrix lower = cholesky(submatrix(variables_->normal_correlation(), used));
    Matrix values(scores.rows(), size());
    Vector own_scores(size());
    for (std::size_t row = 0; row < scores.rows(); ++row) {
        std::size_t column = used.size();
        for (Id id = 0; id < size(); ++id) {
            const Entry& entry = entries_[id];
            if (entry.variable) {
                const auto place = std::lower_bound(used.begin(), used.end(), *entry.variable);
                own_scores[id] = dot(lower[place - used.begin()], scores[row], used.size());
            } else if (entry.law) {
                own_scores[id] = entry.leader ? own_scores[*entry.leader] : scores[row][column++];
            }
            values[row][id] = value_at(entry, own_scores[id]);
        }
    }
    return values;
}

}  // namespace sparcap::tool::study
