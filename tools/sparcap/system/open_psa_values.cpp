#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "study/special.hpp"
#include "system/open_psa_document.hpp"

namespace sparcap::tool::system {
namespace {

constexpr std::size_t deepest_expression = 500;

using Numbers = const std::vector<double>&;

struct Operation {
    std::size_t least, most;
    double (*apply)(Numbers);
};

template <typename Combine>
double folded(Numbers x) {
    return std::accumulate(x.begin() + 1, x.end(), x.front(), Combine());
}

double exponential(double rate, double time) {
    return rate < 0.0 ? not_a_number : -std::expm1(-rate * time);
}

/// Scale, shape, shift and time.
double weibull(Numbers x) {
    if (x[0] <= 0.0 || x[1] <= 0.0) return not_a_number;
    return exponential(1.0, std::pow(std::max(x[3] - x[2], 0.0) / x[0], x[1]));
}

/// Probability at the start, rate of failure, rate of repair and time.
double repairable(Numbers x) {
    const double rate = x[1] + x[2];
    return rate == 0.0 ? x[0] : x[0] + (x[1] / rate - x[0]) * exponential(rate, x[3]);
}

/// Rate, time between tests, time of the first test and time. A test repairs at once.
double tested(Numbers x) {
    if (x[3] <= x[2]) return exponential(x[0], x[3]);
    const double since_test = std::fmod(x[3] - x[2], x[1]);
    return exponential(x[0], since_test == 0.0 ? x[1] : since_test);
}

/// A mean, an error factor and its level; or the mean and sd of the logarithm.
double lognormal_mean(Numbers x) {
    return x.size() == 3 ? x[0] : std::exp(x[0] + 0.5 * x[1] * x[1]);
}

const std::map<std::string_view, Operation>& operations() {
    static const std::map<std::string_view, Operation> table = {
        {"pi", {0, 0, [](Numbers) { return study::pi; }}},
        {"neg", {1, 1, [](Numbers x) { return -x[0]; }}},
        {"add", {1, SIZE_MAX, folded<std::plus<>>}},
        {"sub", {1, SIZE_MAX, folded<std::minus<>>}},
        {"mul", {1, SIZE_MAX, folded<std::multiplies<>>}},
        {"div", {1, SIZE_MAX, folded<std::divides<>>}},
        {"abs", {1, 1, [](Numbers x) { return std::fabs(x[0]); }}},
        {"exp", {1, 1, [](Numbers x) { return std::exp(x[0]); }}},
        {"log", {1, 1, [](Numbers x) { return std::log(x[0]); }}},
        {"log10", {1, 1, [](Numbers x) { return std::log10(x[0]); }}},
        {"sqrt", {1, 1, [](Numbers x) { return std::sqrt(x[0]); }}},
        {"pow", {2, 2, [](Numbers x) { return std::pow(x[0], x[1]); }}},
        {"min", {1, SIZE_MAX, [](Numbers x) { return *std::min_element(x.begin(), x.end()); }}},
        {"max", {1, SIZE_MAX, [](Numbers x) { return *std::max_element(x.begin(), x.end()); }}},
        {"exponential", {2, 2, [](Numbers x) { return exponential(x[0], x[1]); }}},
        {"Weibull", {4, 4, weibull}},
        {"GLM", {4, 4, repairable}},
        {"periodic-test", {4, 4, tested}},
        {"uniform-deviate", {2, 2, [](Numbers x) { return 0.5 * (x[0] + x[1]); }}},
        {"normal-deviate", {2, 2, [](Numbers x) { return x[0]; }}},
        {"lognormal-deviate", {2, 3, lognormal_mean}},
        {"gamma-deviate", {2, 2, folded<std::multiplies<>>}},
        {"beta-deviate", {2, 2, [](Numbers x) { return x[0] / (x[0] + x[1]); }}},
    };
    return table;
}

bool is(Element element, std::string_view tag) { return element.name() == tag; }

}  // namespace

Element OpenPsaValues::parameter_of(Element reference) const {
    const Element definition = document_.resolve(reference);
    if (definition.empty()) document_.refuse(reference, "is not defined");
    return document_.arguments(definition, 1, 1).front();
}

/// Only for an expression that has been evaluated, and so has no cycle.
Element OpenPsaValues::behind_parameters(Element expression) const {
    while (is(expression, "parameter")) expression = parameter_of(expression);
    return expression;
}

OpenPsaValues::Value OpenPsaValues::value_of_parameter(Element reference, std::size_t depth) {
    const Element expression = parameter_of(reference);
    const auto [entry, is_new] = parameters_.try_emplace(expression);
    std::optional<Value>& value = entry->second;
    if (is_new) value = value_of(expression, depth + 1);
    if (!value) document_.refuse(reference, "is defined through itself, in a cycle");
    return *value;
}

OpenPsaValues::Value OpenPsaValues::value_of(Element expression, std::size_t depth) {
    if (depth > deepest_expression) {
        document_.refuse(expression, fmt::format("is nested more than {} deep", depth - 1));
    }
    const std::string_view tag = expression.name();
    if (tag == "float" || tag == "int") return {document_.number(expression, "value")};
    if (tag == "bool") return {document_.truth(expression) ? 1.0 : 0.0};
    if (tag == "parameter") return value_of_parameter(expression, depth);
    if (tag == "system-mission-time") return {tree_.time.value_or(0.0), true};
    const auto operation = operations().find(tag);
    if (operation == operations().end()) document_.refuse(expression, "is not supported");
    if (tag.find("-deviate") != std::string_view::npos && !std::exchange(uses_means_, true)) {
        tree_.warnings.push_back(document_.place(expression) +
                                 ": uncertain values such as this one are replaced by their means");
    }
    const auto [least, most, apply] = operation->second;
    std::vector<double> numbers;
    bool timed = false;
    for (const Element argument : document_.arguments(expression, least, most)) {
        const Value value = value_of(argument, depth + 1);
        numbers.push_back(value.number);
        timed = timed || value.timed;
    }
    return {apply(numbers), timed};
}

std::optional<Lifetime> OpenPsaValues::law_of(Element expression) {
    if (!is(expression, "exponential") && !is(expression, "Weibull")) return std::nullopt;
    std::vector<Element> arguments = document_.arguments(expression, 2, 4);
    if (!is(behind_parameters(arguments.back()), "system-mission-time")) return std::nullopt;
    arguments.pop_back();
    std::vector<double> x;
    for (const Element argument : arguments) {
        const Value value = value_of(argument, 0);
        if (value.timed) return std::nullopt;
        x.push_back(value.number);
    }
    if (x.size() == 1) return Lifetime::exponential(x[0]);
    if (x[2] < 0.0) document_.refuse(expression, "has a negative time shift");
    return Lifetime::of(study::Distribution(study::Family::weibull, x[1], x[0]), x[2]);
}

Lifetime OpenPsaValues::lifetime_of(Element basic_event) {
    const std::vector<Element> given = document_.arguments(basic_event, 0, 1);
    if (given.empty()) document_.refuse(basic_event, "has no probability");
    const Value value = value_of(given.front(), 0);
    if (!(value.number >= 0.0 && value.number <= 1.0)) {
        document_.refuse(basic_event,
                         std::isnan(value.number)
                             ? "has parameters that give no probability"
                             : fmt::format("has the probability {}, outside 0 to 1", value.number));
    }
    if (!value.timed) return Lifetime(value.number);
    if (const auto law = law_of(behind_parameters(given.front()))) return *law;
    if (!tree_.time) document_.refuse(basic_event, "depends on the mission time; give --time");
    tree_.snapshot = true;
    return Lifetime(value.number);
}

}  // namespace sparcap::tool::system
