#include "study/sensitivity/points.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/table.hpp"
#include "study/statistics.hpp"
#include "study/variables.hpp"

namespace sparcap::tool::study {
namespace {

using Indices = std::vector<std::size_t>;

constexpr std::size_t most_inputs = 200;
constexpr std::size_t most_points = 100'000;
constexpr std::size_t most_rows = 2'000'000;

bool holds(const Indices& indices, std::size_t index) {
    return std::find(indices.begin(), indices.end(), index) != indices.end();
}

Indices input_columns(const TableFile& file, const DamageTable& table, const Indices& results) {
    Indices chosen;
    for (const std::string& name : table.inputs) {
        const std::size_t index = find_column(file, name);
        if (holds(results, index)) fail("--input: '{}' is a result, and cannot be an input", name);
        if (!holds(chosen, index)) chosen.push_back(index);
    }
    const std::vector<Column>& columns = file.columns();
    const bool from_simulate = columns.back().name == "status";
    for (std::size_t i = 0; table.inputs.empty() && i < columns.size(); ++i) {
        const std::string name = lower_case(columns[i].name);
        if (name == "seed" && from_simulate && i < results.front()) break;  // Outputs follow it.
        const bool is_label = name == "seed" || name == "run" || name == "row";
        if (columns[i].fault.empty() && !is_label && !holds(results, i)) chosen.push_back(i);
    }
    if (chosen.size() > most_inputs) {
        fail("{}: has {} inputs; choose up to {} with --input", file.name(), chosen.size(),
             most_inputs);
    }
    return chosen;
}

bool all_finite(const Vector& values) {
    return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

void estimate_law(DamagePoint& point) {
    const Vector& logs = point.log_damages;
    if (logs.empty()) return;
    const auto seeds = static_cast<double>(logs.size());
    point.law.mu = mean_of(logs);
    point.status = seeds < 2 ? "too_few_seeds" : "ok";
    if (seeds < 2) return;
    const auto [least, most] = std::minmax_element(logs.begin(), logs.end());
    point.law.sigma = *least == *most ? 0.0 : sd_of(logs) * std::sqrt(seeds / (seeds - 1));
}

}  // namespace

DamagePoints read_damage_points(const DamageTable& table) {
    const bool seeded = !table.damage.empty();
    if (seeded ? !(table.mu + table.sigma).empty() : table.mu.empty() || table.sigma.empty()) {
        fail("give either --mu and --sigma, or --damage (see --help)");
    }
    const std::unique_ptr<TableFile> file = open_table(table.path, table.reading);
    Indices columns{find_column(*file, seeded ? table.damage : table.mu)};
    if (!seeded) columns.push_back(find_column(*file, table.sigma));
    if (!seeded && columns[0] == columns[1]) fail("--mu and --sigma name the same column");
    const std::size_t results = columns.size();
    DamagePoints design;
    for (const std::size_t index : input_columns(*file, table, columns)) {
        columns.push_back(index);
        design.inputs.push_back(file->columns()[index].name);
        design.units.push_back(file->columns()[index].unit);
    }
    file->select(columns);

    std::map<Vector, std::size_t> known;
    std::size_t lost_seeds = 0;
    for (TableBlock block; file->read(block);) {
        for (std::size_t row = 0; row < block.rows; ++row) {
            Vector inputs;
            for (std::size_t j = results; j < columns.size(); ++j) {
                inputs.push_back(block.columns[j][row]);
            }
            const double last = block.columns[results - 1][row];
            if (last < 0.0) {
                fail("{}:{}: {}, not {}", file->name(), block.lines[row],
                     seeded ? "damage must be 0 or more (give the damage, not its logarithm)"
                            : "sigma must be 0 or more",
                     last);
            }
            const bool complete = all_finite(inputs);
            std::size_t index = design.points.size();
            if (seeded && complete) index = known.try_emplace(inputs, index).first->second;
            design.point_of_row.push_back(index);
            if (index == design.points.size()) {
                design.points.push_back({design.point_of_row.size(), std::move(inputs), {}});
                design.points.back().status = "missing";
            }
            DamagePoint& point = design.points[index];
            if (!seeded) {
                point.law = {block.columns[0][row], last};
                if (complete && std::isfinite(point.law.mu + last)) point.status = "ok";
            } else if (complete && last > 0.0 && last < infinity) {
                point.log_damages.push_back(std::log(last));
            } else {
                ++lost_seeds;
                if (last == 0.0) point.status = "no_damage";
            }
        }
        if (design.points.size() > most_points || design.point_of_row.size() > most_rows) {
            fail("{}: has more than {} points or {} rows", file->name(), most_points, most_rows);
        }
    }

    design.warnings = file->warnings();
    if (lost_seeds > 0) {
        design.warnings.push_back(fmt::format(
            "{} of {} rows have no damage or lack a value, and are left out of their points",
            lost_seeds, design.point_of_row.size()));
    }
    if (seeded && design.points.size() == design.point_of_row.size()) {
        fail(
            "{}: no two rows have equal inputs, so no point has the seeds that sigma needs; the "
            "inputs were taken to be {}, and --input chooses others",
            file->name(), design.inputs.empty() ? "none" : listed(design.inputs));
    }
    for (DamagePoint& point : design.points) {
        estimate_law(point);
        if (point.ok() && point.law.sigma == 0.0) point.status = "no_scatter";
    }
    return design;
}

}  // namespace sparcap::tool::study
