#include "report/pages/system_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/terminal.hpp"
#include "system/wording.hpp"

namespace sparcap::tool {
namespace {

using system::Diagnosis;
using system::SystemResult;

constexpr std::size_t most_bars = 15;

bool has_positive(const Numbers& values) {
    return std::any_of(values.begin(), values.end(), [](double value) { return value > 0.0; });
}

void add_course(Page& page, const SystemResult& result) {
    const system::Course& course = result.course;
    if (!has_positive(course.probabilities)) return;
    page.section("Over time");
    const Axis time = linear_axis(result.in_years ? "Time (years)" : "Time").including(0.0);
    const bool simulated = result.samples > 0 && !course.lows.empty() &&
                           result.probability.method != system::Method::bounds;
    const std::string label = "Probability of failure";
    XyPlot failed("The system's F(t)", time,
                  course.probabilities.back() < 0.05 ? log_axis(label).decades(8)
                                                     : linear_axis(label).including(0.0));
    if (!course.lows.empty()) {
        failed.band(simulated ? "95 % interval" : "Bounds", course.times, course.lows,
                    course.highs);
    }
    failed.line("", course.times, course.probabilities);
    if (!has_positive(course.failure_rates)) return page.plot(failed);

    XyPlot rate("Failure rate", time,
                linear_axis(result.in_years ? "Rate (1/year)" : "Rate").including(0.0));
    rate.line("", course.times, course.failure_rates);
    rate.caption(simulated ? "From the simulated failures between one time and the next."
                           : "Of a system that has lasted until that time.");
    page.plots(failed, rate);
}

void add_evidence(Page& page, const SystemResult& result) {
    if (result.evidence.empty()) return;
    page.section("Evidence");
    page.paragraph("Every figure on this page is given these findings.");
    PageTable table({"part", "sound at (years)", "failed by (years)"});
    const auto cell = [](double time) { return std::isfinite(time) ? rounded(time) : ""; };
    for (const system::Finding& found : result.evidence) {
        table.add({found.name, cell(found.sound_at), cell(found.failed_by)});
    }
    page.table(table);
}

BarPlot bars_of(std::vector<Diagnosis> events, double (Diagnosis::*measure)() const,
                const std::string& title, const std::string& label) {
    const auto value = [&](const Diagnosis& event) { return (event.*measure)(); };
    events.erase(std::remove_if(events.begin(), events.end(),
                                [&](const Diagnosis& event) { return std::isnan(value(event)); }),
                 events.end());
    std::stable_sort(events.begin(), events.end(),
                     [&](const Diagnosis& a, const Diagnosis& b) { return value(a) > value(b); });
    BarPlot plot(
        events.size() > most_bars ? fmt::format("{}: the highest {}", title, most_bars) : title,
        linear_axis(label).including(0.0));
    events.resize(std::min(events.size(), most_bars));
    for (const Diagnosis& event : events) plot.bar(event.name, value(event));
    return plot;
}

PageTable table_of(const std::string& subject, const std::vector<Diagnosis>& subjects) {
    PageTable table(system::diagnosis_header(subject));
    for (const Diagnosis& row : system::ranked(subjects)) table.add(system::diagnosis_row(row));
    return table;
}

void add_diagnosis(Page& page, const SystemResult& result) {
    if (result.diagnosis == system::Method::none || result.events.empty()) return;
    page.section("Diagnosis");
    if (result.probability.value > 0.0) {
        BarPlot posteriors =
            bars_of(result.events, &Diagnosis::posterior, "Posteriors", "Probability");
        posteriors.caption("If the system has failed, the probability that this part has.");
        BarPlot importance =
            bars_of(result.events, &Diagnosis::criticality, "Criticality", "Share of the risk");
        importance.caption("The share of the system's risk that goes if this part is known sound.");
        page.plots(posteriors, importance);
    }
    page.paragraph(
        "Birnbaum's importance is the system's probability of failure with the part failed, less "
        "that with it sound. RAW is the factor by which the risk rises if the part has failed, and "
        "RRW the factor by which it falls if the part is sound.");
    page.table(table_of("event", result.events));
    page.table(table_of("gate", result.gates));
}

}  // namespace

Page system_page(const SystemResult& result) {
    Page page("System reliability",
              fmt::format("Top event {}, {} basic events", result.top, result.events.size()));
    for (const system::Answer& answer : system::answers_of(result)) {
        page.headline(answer.label, answer.value, answer.basis);
    }
    page.warnings(result.warnings);
    add_course(page, result);
    add_evidence(page, result);
    add_diagnosis(page, result);
    for (const std::string& file : result.files) page.input(file);
    page.setting("Method", system::methods_of(result));
    if (!result.in_years && !result.course.times.empty()) {
        page.setting("Unit of time", "That of the file's rates");
    }
    return page;
}

}  // namespace sparcap::tool
