#include "loads/fatigue.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <mutex>
#include <set>

#include "io/error.hpp"
#include "io/parallel.hpp"
#include "loads/fatigue_csv.hpp"
#include "loads/record.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool::loads {
namespace {

constexpr double default_years = 25.0;

std::vector<double> distinct_slopes(const std::vector<double>& given) {
    std::vector<double> slopes;
    for (const double m : given) {
        if (std::count(slopes.begin(), slopes.end(), m) == 0) slopes.push_back(m);
    }
    if (slopes.size() > FatigueSettings::most_slopes) {
        fail("--m: at most {} slopes at a time", FatigueSettings::most_slopes);
    }
    return slopes;
}

void warn_of_thin_cases(const std::string& path, const Weibull& wind, FatigueResult& result) {
    // A table from cut-in to cut-out leaves about a tenth of the time.
    constexpr double least_usual = 0.85;
    const double covered = covered_share(result.cases);
    if (covered >= least_usual) return;
    result.warnings.push_back(
        fmt::format("{}: the cases cover only {:.1f} % of the time in winds of Weibull shape {:g} "
                    "and scale {:g} m/s, and the rest adds nothing",
                    path, 100 * covered, wind.shape, wind.scale));
}

void list_files(const FatigueOptions& options, FatigueResult& result) {
    if (options.files.empty() == options.cases.empty()) {
        fail("give either load files or --cases TABLE (see --help)");
    }
    if (options.cases.empty()) {
        if (!options.weibull.empty() || options.years) fail("--weibull and --years need --cases");
        result.files = options.files;
        std::set<std::string> seen;
        for (const std::string& file : result.files) {
            if (seen.insert(file).second) continue;
            result.warnings.push_back(file + ": is given again, and counts again");
        }
    } else {
        std::optional<Weibull> wind;
        if (!options.weibull.empty()) wind = parse_weibull(options.weibull);
        result.cases = read_load_cases(options.cases, wind, options.reading, result.warnings);
        if (wind) warn_of_thin_cases(options.cases, *wind, result);
        result.years = options.years.value_or(default_years);
        for (const LoadCase& entry : result.cases) {
            result.files.insert(result.files.end(), entry.files.begin(), entry.files.end());
        }
    }
    if (std::count(result.files.begin(), result.files.end(), "-") > 1) {
        fail("standard input can be read only once");
    }
}

/// In `--per-file *.outb`, the shell hands the first input to the flag.
bool holds_loads(const std::string& path, const ReadOptions& options) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) return false;
    try {
        const auto file = open_load_file(path, options);
        const std::vector<Column>& columns = file->columns();
        const auto is_signal = [](const Column& column) { return column.fault.empty(); };
        // The tables that this command writes name a channel in each row.
        const auto is_ours = [](const Column& column) { return column.name == "channel"; };
        return std::any_of(columns.begin(), columns.end(), is_signal) &&
               std::none_of(columns.begin(), columns.end(), is_ours);
    } catch (const InputError&) {
        return false;
    }
}

void check_outputs(const FatigueOptions& options, const std::vector<std::string>& inputs) {
    std::set<std::filesystem::path> seen;
    for (const std::string& output :
         {options.cycles_csv, options.spectrum_csv, options.per_file_csv}) {
        if (output.empty()) continue;
        if (!seen.insert(std::filesystem::absolute(output).lexically_normal()).second) {
            fail("{}: is named for two outputs", output);
        }
        refuse_to_overwrite(options.cases, output);
        for (const std::string& input : inputs) refuse_to_overwrite(input, output);
        if (holds_loads(output, options.reading)) {
            fail("{}: is a load file, and would be overwritten; choose another name", output);
        }
    }
}

void describe_channels(const FatigueOptions& options, const ChannelChoice& choice,
                       FatigueResult& result) {
    std::set<std::string> units;
    for (const Column& column : choice.channels()) {
        ChannelFatigue channel;
        channel.column = column;
        channel.label = choice.label(result.channels.size());
        channel.model = damage_model(options.damage, column);
        if (channel.model) result.curve = curve_text(options.damage, channel.model->curve);
        units.insert(column.unit);
        result.channels.push_back(std::move(channel));
    }
    if (units.size() > 1 && (options.damage.scale || options.hysteresis > 0.0)) {
        result.warnings.push_back(
            fmt::format("one {} applies to channels of different units; choose some with --channel",
                        options.damage.scale ? "--scale" : "--hysteresis"));
    }
}

Counting counting_of(const FatigueOptions& options, const FatigueResult& result) {
    Counting counting;
    counting.slopes = result.slopes;
    counting.hysteresis = static_cast<float>(options.hysteresis);
    counting.neq = options.neq.value_or(unknown);
    for (const ChannelFatigue& channel : result.channels) counting.models.push_back(channel.model);
    counting.envelopes = options.for_report;
    counting.spectra = counting.envelopes || !options.spectrum_csv.empty();
    return counting;
}

/// Adds up records, which come in the order of the result's files.
class Summation {
public:
    explicit Summation(FatigueResult& result)
        : result_(result), seeds_(result.channels.size()), parts_(result.channels.size()) {}

    void add(Record& record) {
        result_.duration_s += record.duration_s;
        result_.warnings.insert(result_.warnings.end(), record.warnings.begin(),
                                record.warnings.end());
        for (std::size_t i = 0; i < seeds_.size(); ++i) {
            ChannelFatigue& channel = result_.channels[i];
            const Totals& totals = record.channels[i];
            (result_.cases.empty() ? channel.totals : seeds_[i].totals).add(totals);
            seeds_[i].records += totals.valid_s > 0.0 ? 1 : 0;
            const double del = totals.sums.front().del(totals.valid_s);
            if (!record.envelopes.empty() && del > channel.worst.del) {
                channel.worst = {record.file, del, record.step_s, std::move(record.envelopes[i])};
            }
        }
        if (!result_.cases.empty() && ++seeds_read_ == result_.cases[case_].files.size()) {
            close_case();
        }
    }

    void finish(const std::optional<double>& neq) {
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            ChannelFatigue& channel = result_.channels[i];
            const Totals& totals = channel.totals;
            const double seconds =
                result_.cases.empty() ? totals.valid_s : result_.years * seconds_per_year;
            channel.neq = neq.value_or(seconds);
            channel.life_years = seconds / seconds_per_year / totals.damage;
            for (const Part& part : parts_[i]) {
                const double of_damage = totals.damage == 0.0 ? 0.0 : part.damage / totals.damage;
                channel.case_shares.push_back(
                    channel.model ? of_damage : part.sum.share_of(totals.sums.front()));
            }
        }
    }

private:
    struct Seeds {
        Totals totals;
        std::size_t records = 0;  // Those with valid time.
    };

    /// What a case adds over the life.
    struct Part {
        double damage = 0.0;
        EquivalentCycles sum;
    };

    double repeats_of(const LoadCase& entry, const Seeds& seeds) const {
        if (entry.time_share == 0.0 || entry.per_year == 0.0) return 0.0;
        if (seeds.records == 0) return unknown;
        return result_.years * (std::isnan(entry.per_year)
                                    ? entry.time_share * seconds_per_year / seeds.totals.valid_s
                                    : entry.per_year / static_cast<double>(seeds.records));
    }

    void close_case() {
        const LoadCase& entry = result_.cases[case_++];
        seeds_read_ = 0;
        for (std::size_t i = 0; i < seeds_.size(); ++i) {
            const Seeds seeds = std::exchange(seeds_[i], {});
            const double repeats = repeats_of(entry, seeds);
            if (std::isnan(repeats)) {
                result_.warnings.push_back(
                    fmt::format("'{}' has no valid time in the case '{}', so its life is unknown",
                                result_.channels[i].label, entry.name));
            }
            result_.channels[i].totals.add(seeds.totals, repeats);
            Part& part = parts_[i].emplace_back();
            part.damage = repeats * seeds.totals.damage;
            part.sum.add(seeds.totals.sums.front(), repeats);
        }
    }

    FatigueResult& result_;
    std::vector<Seeds> seeds_;  // Of the current case, for each channel.
    std::vector<std::vector<Part>> parts_;
    std::size_t case_ = 0;
    std::size_t seeds_read_ = 0;
};

/// Counts in parallel but takes in order, so that no sum depends on the threads.
void count_in_order(std::size_t count, std::size_t threads,
                    const std::function<Record(std::size_t)>& count_one,
                    const std::function<void(Record&)>& take) {
    std::mutex mutex;
    std::map<std::size_t, Record> waiting;
    std::size_t taken = 0;
    run_in_parallel(count, threads, [&](std::size_t index) {
        Record record = count_one(index);
        const std::lock_guard<std::mutex> lock(mutex);
        waiting.emplace(index, std::move(record));
        while (auto next = waiting.extract(taken)) {
            take(next.mapped());
            ++taken;
            show_progress(taken < count ? fmt::format("{} of {} files", taken, count) : "");
        }
    });
}

void warn_of_channels(FatigueResult& result) {
    for (const ChannelFatigue& channel : result.channels) {
        const auto warn = [&](std::uint64_t count, const char* what) {
            if (count == 0) return;
            result.warnings.push_back(fmt::format("'{}': {}: {}", channel.label, what, count));
        };
        warn(channel.totals.invalid_samples, "invalid samples, left out");
        warn(channel.totals.overloads,
             "cycles with a mean at or past --ultimate, counted without Goodman's correction");
        warn(channel.totals.forced_closures, "small cycles that a full residue closed early");
        if (result.cases.empty() && channel.model && channel.totals.damage >= 1) {
            result.warnings.push_back(fmt::format(
                "'{}': the damage has reached 1 within the records; check the scale and the unit",
                channel.label));
        }
    }
}

}  // namespace

FatigueResult analyse_fatigue(const FatigueOptions& options) {
    FatigueResult result;
    result.slopes = distinct_slopes(options.slopes);
    list_files(options, result);
    check_outputs(options, result.files);
    std::unique_ptr<LoadFile> first = open_load_file(result.files.front(), options.reading);
    const ChannelChoice choice(*first, options.channels, result.warnings);
    describe_channels(options, choice, result);

    std::optional<OutputFile> cycles;
    std::optional<OutputFile> per_file;
    std::optional<OutputFile> spectrum;
    Counting counting = counting_of(options, result);
    if (!options.cycles_csv.empty()) {
        counting.cycles = &cycles.emplace(options.cycles_csv);
        counting.cycles->write(cycles_header);
    }
    if (!options.per_file_csv.empty()) {
        per_file.emplace(options.per_file_csv).write(per_file_header(result.slopes));
    }
    if (!options.spectrum_csv.empty()) spectrum.emplace(options.spectrum_csv);

    // With load cases --neq is that of a whole life, which means nothing for one file.
    const std::optional<double> neq_of_a_file = result.cases.empty() ? options.neq : std::nullopt;
    Summation summation(result);
    // Cycles are written as they close, so only one file can be under way.
    count_in_order(
        result.files.size(), cycles ? 1 : options.threads,
        [&](std::size_t i) {
            const std::unique_ptr<LoadFile> file =
                i == 0 ? std::move(first) : open_load_file(result.files[i], options.reading);
            return count_record(*file, choice, counting);
        },
        [&](Record& record) {
            if (per_file) per_file->write(per_file_rows(record, result.channels, neq_of_a_file));
            summation.add(record);
        });
    summation.finish(options.neq);
    warn_of_channels(result);

    if (spectrum) spectrum->write(spectrum_table(result.channels));
    for (std::optional<OutputFile>* output : {&cycles, &per_file, &spectrum}) {
        if (*output) (*output)->commit();
    }
    return result;
}

}  // namespace sparcap::tool::loads
