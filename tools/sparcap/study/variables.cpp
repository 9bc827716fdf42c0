#include "study/variables.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "io/error.hpp"
#include "io/names.hpp"
#include "study/special.hpp"

namespace sparcap::tool::study {
namespace {

void read_correlations(const TomlTable& study, Variables& variables) {
    std::set<std::set<std::size_t>> seen;
    for (const TomlTable& entry : study.tables("correlations")) {
        entry.allow_only({"between", "spearman"});
        std::set<std::size_t> pair;
        const std::vector<std::string> names = entry.texts("between");
        for (const std::string& name : names) {
            const std::vector<std::size_t> matches = matches_of(name, variables.names);
            if (matches.size() != 1) {
                entry.refuse("between", fmt::format("unknown variable '{}'{}", name,
                                                    suggestion(name, variables.names)));
            }
            pair.insert(matches.front());
        }
        if (names.size() != 2 || pair.size() != 2) {
            entry.refuse("between", "must name two different variables");
        }
        if (!seen.insert(pair).second) {
            entry.refuse("between", listed(names) + " already have a correlation");
        }
        const double rho = entry.number("spearman");
        if (std::fabs(rho) >= 1.0) {
            entry.refuse("spearman", fmt::format("must be above -1 and below 1, not {}, between {}",
                                                 rho, listed(names)));
        }
        variables.spearman[*pair.begin()][*pair.rbegin()] = rho;
        variables.spearman[*pair.rbegin()][*pair.begin()] = rho;
    }
}

/// Variables whose correlations conflict, and would not without any one of them.
std::vector<std::string> conflict_among(const Variables& variables) {
    const Matrix correlation = variables.normal_correlation();
    std::vector<std::size_t> kept(variables.size());
    std::iota(kept.begin(), kept.end(), 0);
    // Dropping long runs first keeps this quick among thousands of variables.
    for (std::size_t run = kept.size() / 2; run > 0; run /= 2) {
        for (std::size_t first = 0; first + run <= kept.size();) {
            std::vector<std::size_t> fewer = kept;
            const auto start = fewer.begin() + static_cast<std::ptrdiff_t>(first);
            fewer.erase(start, start + static_cast<std::ptrdiff_t>(run));
            if (is_positive_definite(submatrix(correlation, fewer))) {
                first += run;
            } else {
                kept = fewer;
            }
        }
    }
    std::vector<std::string> names;
    names.reserve(kept.size());
    for (const std::size_t index : kept) names.push_back(variables.names[index]);
    return names;
}

}  // namespace

TomlTable open_study(const std::string& path) {
    TomlTable study = TomlTable::read(path);
    for (const std::string key : {"gates", "events", "evidence"}) {
        if (study.has(key)) study.refuse(key, "belongs in [system." + key + "]");
    }
    study.allow_only(
        {"variables", "correlations", "limit_states", "models", "solver", "components", "system"});
    return study;
}

bool Variables::correlated() const {
    for (std::size_t i = 0; i < size(); ++i) {
        if (dot(spearman[i], spearman[i], i) > 0.0) return true;
    }
    return false;
}

Matrix Variables::normal_correlation() const {
    Matrix correlation = identity(size());
    for (std::size_t i = 0; i < size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            correlation[i][j] = correlation[j][i] = 2.0 * std::sin(pi * spearman[i][j] / 6.0);
        }
    }
    return correlation;
}

Variables read_variables(const TomlTable& study) {
    const TomlTable table = study.table("variables");
    Variables variables;
    variables.names = table.keys();
    if (variables.names.empty() || variables.size() > most_variables) {
        table.refuse("", fmt::format("a study has from 1 to {} variables, not {}", most_variables,
                                     variables.size()));
    }
    for (const std::string& name : variables.names) {
        if (name.empty()) table.refuse(name, "a variable needs a name");
        variables.distributions.push_back(read_distribution(table.table(name)));
    }
    variables.spearman = identity(variables.size());
    if (!study.has("correlations")) return variables;
    read_correlations(study, variables);
    if (!is_positive_definite(variables.normal_correlation())) {
        study.refuse("correlations",
                     fmt::format("those among {} cannot hold together: their matrix is not "
                                 "positive definite (a pair that is not listed counts as 0)",
                                 listed(conflict_among(variables))));
    }
    return variables;
}

std::string listed(const std::vector<std::string>& names) {
    std::string text;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (i > 0) text += i + 1 == names.size() ? " and " : ", ";
        text += "'" + names[i] + "'";
    }
    return text;
}

}  // namespace sparcap::tool::study
