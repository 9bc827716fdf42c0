#include "study/life/life.hpp"

#include <algorithm>
#include <cmath>

#include "io/error.hpp"
#include "io/parallel.hpp"
#include "study/statistics.hpp"

namespace sparcap::tool::study {
namespace {

Variables variables_of(const TomlTable& study) {
    return study.has("variables") ? read_variables(study) : Variables{};
}

/// A component's draws depend on its name, so that adding another leaves them as they were.
LifeSimulation simulate(const FatigueComponent& component, const LifeSampling& sampling) {
    Random random(sampling.seed);
    for (const unsigned char letter : component.name) random = random.stream(letter);
    return {component, sampling.samples, random};
}

FatigueComponents read_within_limits(const TomlTable& study, const Variables& variables,
                                     const LifeSampling& sampling) {
    constexpr std::uint64_t most_draws = 100'000'000;
    FatigueComponents components = read_components(study, variables, sampling.seed);
    std::uint64_t modes = 0;
    for (const FatigueComponent& component : components.list) modes += component.modes.size();
    if (sampling.samples > most_draws / modes) {
        fail("{}: {} modes allow at most {} samples, not {}", study.place("components"), modes,
             most_draws / modes, sampling.samples);
    }
    return components;
}

ComponentLife life_of(const FatigueComponent& component, double years,
                      const LifeSampling& sampling) {
    const LifeSimulation simulation = simulate(component, sampling);
    ComponentLife life;
    life.name = component.name;
    life.is_exact = simulation.is_exact();
    life.failure = simulation.failure_by(years);
    const double before = years > 1.0 ? simulation.failure_by(years - 1.0).value : 0.0;
    life.last_year_pf = (life.failure.value - before) / (1.0 - before);
    life.lifetime = simulation.lifetime();
    const Vector medians = component.quantities.medians();
    for (std::size_t j = 0; j < component.modes.size(); ++j) {
        const FatigueMode& mode = component.modes[j];
        life.modes.push_back({mode.name, mode.ranges.source, mode.curve_name, mode.ranges.fits,
                              simulation.failure_by(years, j), simulation.shares()[j],
                              years * mode.damage_per_year(medians.data())});
    }
    life.lives = simulation.lives();
    life.counted_failure = simulation.counted_failure_by(years);
    const auto [least, most] = std::minmax_element(life.lives.begin(), life.lives.end());
    if (*least < *most && *most < 1e100) life.fits = fit_marginals(life.lives).fits;
    return life;
}

void warn_about(const ComponentLife& life, std::vector<std::string>& warnings) {
    if (life.is_exact && life.fits.empty()) {
        warnings.push_back(fmt::format(
            "'{}' {}", life.name,
            life.lives.front() == infinity
                ? "takes no damage, and never fails"
                : "has no uncertainty to speak of, so its probability of failure is 0 or 1"));
    }
    if (life.failure.high > 1.5 * life.failure.value) {
        warnings.push_back(fmt::format(
            "few samples of '{}' come near failure, so its pf is rough and probably too low; "
            "raise --samples",
            life.name));
    }
}

}  // namespace

std::vector<NamedLifetime> component_lifetimes(const TomlTable& study,
                                               std::vector<std::string>& warnings,
                                               const LifeSampling& sampling) {
    const Variables variables = variables_of(study);
    const FatigueComponents components = read_within_limits(study, variables, sampling);
    warnings.insert(warnings.end(), components.warnings.begin(), components.warnings.end());
    std::vector<std::vector<std::string>> users(variables.size());
    for (const FatigueComponent& component : components.list) {
        for (const std::size_t i : component.quantities.shared())
            users[i].push_back(component.name);
    }
    for (std::size_t i = 0; i < users.size(); ++i) {
        if (users[i].size() < 2) continue;
        warnings.push_back(
            fmt::format("{} share the variable '{}', but their lives are taken as independent",
                        listed(users[i]), variables.names[i]));
    }
    std::vector<NamedLifetime> lifetimes(components.list.size());
    run_in_parallel(lifetimes.size(), sampling.threads, [&](std::size_t i) {
        lifetimes[i] = {components.list[i].name, simulate(components.list[i], sampling).lifetime()};
    });
    return lifetimes;
}

LifeResult assess_lives(const std::string& study_path, double years, const LifeSampling& sampling) {
    const TomlTable study = open_study(study_path);
    const Variables variables = variables_of(study);
    const FatigueComponents components = read_within_limits(study, variables, sampling);
    LifeResult result{years, {}, {}, components.warnings, components.files};
    const int steps =
        years == std::floor(years) && years >= 10 && years <= 100 ? static_cast<int>(years) : 20;
    for (int step = 1; step <= steps; ++step) result.times.push_back(years * step / steps);
    result.components.resize(components.list.size());
    run_in_parallel(components.list.size(), sampling.threads, [&](std::size_t i) {
        result.components[i] = life_of(components.list[i], years, sampling);
    });
    for (const ComponentLife& life : result.components) warn_about(life, result.warnings);
    return result;
}

}  // namespace sparcap::tool::study
