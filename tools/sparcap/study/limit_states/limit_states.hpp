#pragma once
#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>

#include "study/limit_states/expression.hpp"
#include "study/limit_states/failure_modes.hpp"
#include "study/limit_states/responses.hpp"
#include "study/quantile_table.hpp"
#include "study/variables.hpp"

namespace sparcap::tool::study {

/// A study's [limit_states]. Variables on which none of them depends get no coordinate.
class LimitStates final : public FailureModes {
public:
    /// A solver comes last among the `responses`.
    LimitStates(TomlTable table, Variables variables, std::vector<Responses> responses);

    std::size_t count() const override { return names_.size(); }
    std::size_t dimension() const override { return coordinates_.size(); }
    const std::string& name(std::size_t mode) const override { return names_[mode]; }
    const std::vector<std::size_t>& axes(std::size_t mode) const override {
        return plans_[mode].axes;
    }
    double difference_step() const override;
    Vector margins(std::size_t mode, const Matrix& points) const override;
    Matrix all_margins(const Matrix& points) const override;
    [[noreturn]] void refuse_undefined(std::size_t mode, const Vector& point) const override;

    /// At how many points margins have been evaluated.
    std::uint64_t calls() const { return calls_; }
    /// The responses of which some limit state uses an output.
    std::vector<Responses> responses_in_use() const;

    /// For each point, a row with every variable's normal score; 0 for one without a coordinate.
    Matrix scores_at(const Matrix& points) const;
    /// The same in the variables' own units.
    Matrix values_at(const Matrix& points) const;

private:
    /// A variable's normal score, as a sum over columns of the points.
    using Terms = std::vector<std::pair<std::size_t, double>>;

    struct Coordinate {
        std::size_t variable;
        Terms score;
        std::optional<QuantileTable> table;
    };
    struct Output {
        std::size_t source, index;
    };
    struct Request {
        std::size_t source;
        std::vector<std::size_t> input_columns, wanted;
    };
    /// How to evaluate some modes: fill a table with variables, then responses, then read it.
    struct Plan {
        std::vector<std::size_t> modes, axes;
        std::vector<std::pair<std::size_t, Terms>> variables;  // By coordinate.
        std::vector<Request> requests;
        std::vector<std::vector<std::size_t>> columns;  // Of each mode's names.
        std::size_t width = 0;
    };

    std::vector<std::size_t> variables_behind(const std::vector<std::size_t>& modes) const;
    void place_coordinates(const std::vector<std::size_t>& used);
    Plan plan_for(const std::vector<std::size_t>& modes) const;
    Matrix table_at(const Plan& plan, const Matrix& points, std::size_t first,
                    std::size_t rows) const;
    Matrix run(const Plan& plan, const Matrix& points) const;

    TomlTable table_;
    Variables variables_;
    std::vector<Responses> responses_;
    std::vector<Output> outputs_;  // Expressions number these after the variables.
    std::vector<std::string> names_;
    std::vector<std::unique_ptr<Expression>> expressions_;
    std::vector<Coordinate> coordinates_;
    std::vector<Plan> plans_;  // One for each mode, then one for all.
    mutable std::atomic<std::uint64_t> calls_{0};
};

}  // namespace sparcap::tool::study
