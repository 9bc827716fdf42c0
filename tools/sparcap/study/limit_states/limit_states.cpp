#include "study/limit_states/limit_states.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "io/error.hpp"

namespace sparcap::tool::study {
namespace {

using Indices = std::vector<std::size_t>;

std::size_t place_of(std::size_t value, const Indices& among) {
    return static_cast<std::size_t>(std::find(among.begin(), among.end(), value) - among.begin());
}

double score_from(const std::vector<std::pair<std::size_t, double>>& terms, const double* point) {
    double sum = 0.0;
    for (const auto& [column, factor] : terms) sum += factor * point[column];
    return sum;
}

}  // namespace

LimitStates::LimitStates(TomlTable table, Variables variables, std::vector<Responses> responses)
    : table_(std::move(table)),
      variables_(std::move(variables)),
      responses_(std::move(responses)),
      names_(table_.keys()) {
    constexpr std::size_t most_modes = 500;
    if (names_.empty() || count() > most_modes) {
        table_.refuse(
            "", fmt::format("a study has from 1 to {} limit states, not {}", most_modes, count()));
    }
    std::vector<std::string> known = variables_.names;
    for (std::size_t source = 0; source < responses_.size(); ++source) {
        for (std::size_t index = 0; index < responses_[source].outputs.size(); ++index) {
            const std::string& name = responses_[source].outputs[index];
            // A model of one of the solver's outputs stands in for it.
            if (responses_[source].is_solver() && std::count(known.begin(), known.end(), name) > 0)
                continue;
            known.push_back(name);
            outputs_.push_back({source, index});
        }
    }
    for (const std::string& key : names_) {
        expressions_.push_back(
            std::make_unique<Expression>(table_.text(key), known, table_.place(key)));
    }
    Indices all(count());
    std::iota(all.begin(), all.end(), 0);
    place_coordinates(variables_behind(all));
    for (const std::size_t mode : all) plans_.push_back(plan_for({mode}));
    plans_.push_back(plan_for(all));
}

Indices LimitStates::variables_behind(const Indices& modes) const {
    std::set<std::size_t> found;
    for (const std::size_t mode : modes) {
        // A constant margin still needs a space to be sampled in.
        if (expressions_[mode]->used().empty()) found.insert(0);
        for (const std::size_t used : expressions_[mode]->used()) {
            if (used < variables_.size()) {
                found.insert(used);
            } else {
                const Indices& inputs =
                    responses_[outputs_[used - variables_.size()].source].inputs;
                found.insert(inputs.begin(), inputs.end());
            }
        }
    }
    return {found.begin(), found.end()};
}

void LimitStates::place_coordinates(const Indices& used) {
    const Matrix lower = cholesky(submatrix(variables_.normal_correlation(), used));
    for (std::size_t i = 0; i < used.size(); ++i) {
        Coordinate coordinate{used[i], {}, {}};
        for (std::size_t j = 0; j <= i; ++j) {
            if (lower[i][j] != 0.0) coordinate.score.emplace_back(j, lower[i][j]);
        }
        const Distribution& law = variables_.distributions[used[i]];
        if (!law.is_plain_normal()) {
            coordinate.table.emplace([law](double z) { return law.from_normal(z); });
        }
        coordinates_.push_back(std::move(coordinate));
    }
}

LimitStates::Plan LimitStates::plan_for(const Indices& modes) const {
    Plan plan;
    plan.modes = modes;
    Indices contents = variables_behind(modes);  // Of the table's columns.
    std::set<std::size_t> axes;
    for (std::size_t i = 0; i < dimension(); ++i) {
        if (!std::binary_search(contents.begin(), contents.end(), coordinates_[i].variable))
            continue;
        plan.variables.emplace_back(i, coordinates_[i].score);
        for (const auto& term : coordinates_[i].score) axes.insert(term.first);
    }
    plan.axes.assign(axes.begin(), axes.end());
    for (auto& variable : plan.variables) {
        for (auto& term : variable.second) term.first = place_of(term.first, plan.axes);
    }

    std::set<std::size_t> used;
    for (const std::size_t mode : modes) {
        used.insert(expressions_[mode]->used().begin(), expressions_[mode]->used().end());
    }
    for (const std::size_t id : used) {
        if (id < variables_.size()) continue;
        const Output output = outputs_[id - variables_.size()];
        if (plan.requests.empty() || plan.requests.back().source != output.source) {
            plan.requests.push_back({output.source, {}, {}});
            for (const std::size_t input : responses_[output.source].inputs) {
                plan.requests.back().input_columns.push_back(place_of(input, contents));
            }
        }
        plan.requests.back().wanted.push_back(output.index);
        contents.push_back(id);
    }
    plan.width = contents.size();
    for (const std::size_t mode : modes) {
        Indices& columns = plan.columns.emplace_back();
        for (const std::size_t id : expressions_[mode]->used()) {
            columns.push_back(place_of(id, contents));
        }
    }
    return plan;
}

Matrix LimitStates::table_at(const Plan& plan, const Matrix& points, std::size_t first,
                             std::size_t rows) const {
    Matrix table(rows, plan.width);
    std::size_t column = 0;
    for (const auto& [index, terms] : plan.variables) {
        const Coordinate& coordinate = coordinates_[index];
        const Distribution& law = variables_.distributions[coordinate.variable];
        for (std::size_t row = 0; row < rows; ++row) {
            const double z = score_from(terms, points[first + row]);
            table[row][column] = coordinate.table ? (*coordinate.table)(z) : law.from_normal(z);
        }
        ++column;
    }
    for (const Request& request : plan.requests) {
        const Matrix outputs = responses_[request.source].evaluate(
            table.with_columns(request.input_columns), request.wanted);
        for (std::size_t row = 0; row < rows; ++row) {
            std::copy_n(outputs[row], outputs.columns(), table[row] + column);
        }
        column += outputs.columns();
    }
    return table;
}

Matrix LimitStates::run(const Plan& plan, const Matrix& points) const {
    constexpr std::size_t rows_in_cache = 128;
    calls_ += points.rows();
    Matrix values(plan.modes.size(), points.rows());
    for (std::size_t first = 0; first < points.rows(); first += rows_in_cache) {
        const Matrix table =
            table_at(plan, points, first, std::min(rows_in_cache, points.rows() - first));
        for (std::size_t i = 0; i < plan.modes.size(); ++i) {
            expressions_[plan.modes[i]]->evaluate(table, plan.columns[i], values[i] + first);
        }
    }
    return values;
}

Vector LimitStates::margins(std::size_t mode, const Matrix& points) const {
    return run(plans_[mode], points).row(0);
}

Matrix LimitStates::all_margins(const Matrix& points) const { return run(plans_.back(), points); }

double LimitStates::difference_step() const {
    // Trained models compute in single precision.
    return plans_.back().requests.empty() ? 1e-6 : 0.05;
}

std::vector<Responses> LimitStates::responses_in_use() const {
    std::vector<Responses> used;
    for (const Request& request : plans_.back().requests) {
        used.push_back(responses_[request.source]);
    }
    return used;
}

Matrix LimitStates::scores_at(const Matrix& points) const {
    Matrix scores(points.rows(), variables_.size());
    for (std::size_t row = 0; row < points.rows(); ++row) {
        for (const Coordinate& coordinate : coordinates_) {
            scores[row][coordinate.variable] = score_from(coordinate.score, points[row]);
        }
    }
    return scores;
}

Matrix LimitStates::values_at(const Matrix& points) const {
    Matrix values = scores_at(points);
    for (std::size_t row = 0; row < values.rows(); ++row) {
        for (std::size_t j = 0; j < values.columns(); ++j) {
            values[row][j] = variables_.distributions[j].from_normal(values[row][j]);
        }
    }
    return values;
}

void LimitStates::refuse_undefined(std::size_t mode, const Vector& point) const {
    const Vector values = values_at(single_row(point)).row(0);
    std::string inputs;
    for (const std::size_t j : variables_behind({mode})) {
        inputs +=
            fmt::format("{}{} = {}", inputs.empty() ? "" : ", ", variables_.names[j], values[j]);
    }
    table_.refuse(names_[mode], fmt::format("is NaN (not a number) at {}; 'min' and 'max' keep a "
                                            "variable where the expression is defined",
                                            inputs));
}

}  // namespace sparcap::tool::study
