#include "extremes/states.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "io/error.hpp"
#include "io/number_text.hpp"

namespace sparcap::tool::extremes {
namespace {

constexpr double rounding = 0.005;  // Shares that were typed in need not add up exactly.

std::vector<float> numbers_in(std::string_view text, const char* flag) {
    std::vector<float> numbers;
    for (std::size_t from = 0; !text.empty() && from <= text.size();) {
        const std::size_t to = std::min(text.find(',', from), text.size());
        double number = 0.0;
        if (!parse_number(trim(text.substr(from, to - from)), {}, number) ||
            !(std::fabs(number) < 1e30)) {
            fail("{} takes numbers with commas between them, not '{}'", flag, text);
        }
        numbers.push_back(static_cast<float>(number));
        from = to + 1;
    }
    return numbers;
}

void require(bool holds, const char* otherwise) {
    if (!holds) fail("{}", otherwise);
}

void check_combination(const Options& options) {
    const bool binned = !options.state_channel.empty();
    const bool cases = !options.cases.empty();
    require(options.files.empty() == cases, "give either load files or --cases TABLE");
    require(binned != options.edges.empty(), "--state-channel and --edges need each other");
    require(binned || !options.window_s, "--window needs --state-channel");
    require(binned || cases || options.weibull.empty(),
            "--weibull needs --state-channel or --cases");
    require(options.weibull.empty() || options.weights.empty(),
            "give --weibull or --weights, not both");
    require(
        !cases || (!binned && options.weights.empty()),
        "--cases gives the states and their weights, so it takes no --state-channel or --weights");
}

void check_weights(const std::vector<float>& weights, std::size_t wanted, const char* of_what) {
    if (weights.size() != wanted) {
        fail("--weights needs one weight for each {}, so {}, but has {}", of_what, wanted,
             weights.size());
    }
    const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
    require(*least >= 0.0F && *most > 0.0F, "--weights: none may be negative, nor all 0");
}

}  // namespace

States::States(const Options& options, std::vector<std::string>& warnings)
    : files_(options.files),
      modes_(files_.size()),
      edges_(numbers_in(options.edges, "--edges")),
      weights_(numbers_in(options.weights, "--weights")) {
    check_combination(options);
    require(
        std::adjacent_find(edges_.begin(), edges_.end(), std::greater_equal<>()) == edges_.end(),
        "--edges must rise");
    if (!options.weibull.empty()) weibull_ = loads::parse_weibull(options.weibull);
    if (!weights_.empty() && edges_.empty()) {
        check_weights(weights_, files_.size(), "file");
        std::iota(modes_.begin(), modes_.end(), 0U);
    } else if (!weights_.empty()) {
        check_weights(weights_, edges_.size() + 1, "bin, the two outer ones included");
    }
    if (!options.cases.empty()) {
        cases_ = loads::read_load_cases(options.cases, weibull_, options.reading, warnings);
    }
    for (std::uint32_t mode = 0; mode < cases_.size(); ++mode) {
        files_.insert(files_.end(), cases_[mode].files.begin(), cases_[mode].files.end());
        modes_.resize(files_.size(), mode);
    }
    if (std::max({edges_.size() + 1, weights_.size(), cases_.size() + 1}) > bundle::most_states) {
        fail("there may be at most {} bins, weighted files or load cases", bundle::most_states - 1);
    }
}

bool States::need_survey() const {
    return std::any_of(cases_.begin(), cases_.end(),
                       [](const loads::LoadCase& entry) { return !std::isnan(entry.per_year); });
}

std::vector<float> States::case_weights(const std::vector<double>& durations_s) const {
    std::vector<float> weights;
    std::size_t first_file = 0;
    for (const loads::LoadCase& entry : cases_) {
        double share = entry.time_share;
        if (!std::isnan(entry.per_year)) {
            const double* const own = durations_s.data() + first_file;
            const double mean_s = std::accumulate(own, own + entry.files.size(), 0.0) /
                                  static_cast<double>(entry.files.size());
            share = entry.per_year * mean_s / loads::seconds_per_year;
        }
        weights.push_back(static_cast<float>(std::min(share, 1e30)));
        first_file += entry.files.size();
    }
    return weights;
}

std::vector<std::string> States::add_to(MonitorPlan& plan,
                                        const std::vector<double>& durations_s) const {
    plan.edges = edges_;
    plan.weights = cases_.empty() ? weights_ : case_weights(durations_s);
    if (!edges_.empty() && weibull_) plan.weigh_by_weibull(weibull_->shape, weibull_->scale);

    std::vector<std::string> names;
    if (edges_.empty() && !weights_.empty()) names = files_;
    for (const loads::LoadCase& entry : cases_) names.push_back(entry.name);
    // Time that no case covers is a state without data, so that it is shown and not taken as safe.
    const double rest = 1.0 - std::accumulate(plan.weights.begin(), plan.weights.end(), 0.0);
    if (!cases_.empty() && rest > rounding) {
        names.emplace_back("time outside the cases");
        plan.weights.push_back(static_cast<float>(rest));
    }
    plan.extremes.modes = std::max(static_cast<std::uint32_t>(names.size()), 1U);
    return names;
}

}  // namespace sparcap::tool::extremes
