#include "system/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/terminal.hpp"

namespace sparcap::tool::system {
namespace {

std::string number_text(double value, int digits = 4) {
    return std::isinf(value) ? "infinite" : rounded(value, digits);
}

Answer answer_of(const std::string& label, const Estimate& estimate, const std::string& unit) {
    const int digits = estimate.method == Method::simulation ? 4 : 6;
    const std::string range =
        rounded(estimate.low, digits) + " to " + rounded(estimate.high, digits);
    std::string basis = name_of(estimate.method);
    if (estimate.method == Method::bounds) {
        basis = std::isnan(estimate.low) ? "that of the lower bound" : "bounds " + range;
    } else if (estimate.method == Method::simulation && std::isfinite(estimate.value)) {
        basis += ", 95 % interval " + range;
    }
    if (std::isinf(estimate.value)) return {label, "infinite", basis + "; it may never fail"};
    return {label, rounded(estimate.value, digits) + unit, basis};
}

}  // namespace

std::string name_of(Method method) {
    if (method == Method::none) return "";
    return method == Method::exact ? "exact" : method == Method::bounds ? "bounds" : "simulation";
}

std::vector<Answer> answers_of(const SystemResult& result) {
    const std::string unit = result.in_years ? " years" : "";
    const std::string when = result.time ? " " + rounded(*result.time, 6) + unit : "";
    std::vector<Answer> answers;
    const auto add = [&](const std::string& label, const Estimate& estimate,
                         const std::string& in) {
        if (estimate.method != Method::none) answers.push_back(answer_of(label, estimate, in));
    };
    add("Probability of failure" + (result.time ? " by" + when : ""), result.probability, "");
    add("Failure rate at" + when, result.failure_rate, result.in_years ? " a year" : "");
    add("Mean time to failure", result.mttf, unit);
    return answers;
}

std::string methods_of(const SystemResult& result) {
    std::string text;
    const auto add = [&](std::size_t count, const char* what) {
        if (count > 0)
            text += fmt::format("{}{} {}", text.empty() ? "Solved with " : ", ", count, what);
    };
    add(result.decisions, "nodes of decision diagrams");
    add(result.states, "Markov states");
    add(result.samples, "simulated histories");
    if (!text.empty()) text += ".";
    if (result.diagnosis == Method::bounds) text += " Posteriors are those of the lower bound.";
    if (result.diagnosis == Method::simulation) text += " Posteriors are simulated.";
    return text;
}

std::vector<Diagnosis> ranked(std::vector<Diagnosis> subjects) {
    const auto rank = [](const Diagnosis& subject) {
        return std::isnan(subject.posterior()) ? -1.0 : subject.posterior();
    };
    std::stable_sort(subjects.begin(), subjects.end(),
                     [&](const Diagnosis& a, const Diagnosis& b) { return rank(a) > rank(b); });
    return subjects;
}

std::vector<std::string> diagnosis_header(const std::string& subject) {
    return {subject, "probability", "posterior", "Birnbaum", "criticality", "RAW", "RRW"};
}

std::vector<std::string> diagnosis_row(const Diagnosis& diagnosis) {
    std::vector<std::string> row = {diagnosis.name};
    for (const double value :
         {diagnosis.probability, diagnosis.posterior(), diagnosis.birnbaum, diagnosis.criticality(),
          diagnosis.achievement_worth(), diagnosis.reduction_worth()}) {
        row.push_back(number_text(value));
    }
    return row;
}

}  // namespace sparcap::tool::system
