#include "extremes/records.hpp"

#include <algorithm>
#include <limits>

#include "io/error.hpp"
#include "report/terminal.hpp"

namespace sparcap::tool::extremes {
namespace {

// A slower file's rows are repeated up to the fastest rate, so this bounds the work.
constexpr double most_rate_ratio = 1000.0;

void stream_file(LoadFile& file, const std::vector<loads::ChannelChoice::Source>& sources,
                 RowSink& sink) {
    std::vector<std::size_t> present;
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < sources.size(); ++i) {
        if (const std::optional<std::size_t> index = sources[i].index) {
            present.push_back(i);
            indices.push_back(*index);
        }
    }
    file.select(indices);
    std::vector<float> rows;
    for (Block block; file.read(block);) {
        rows.resize(block.rows * sources.size(), std::numeric_limits<float>::quiet_NaN());
        for (std::size_t place = 0; place < present.size(); ++place) {
            const std::size_t i = present[place];
            for (std::size_t row = 0; row < block.rows; ++row) {
                rows[row * sources.size() + i] =
                    static_cast<float>(block.columns[place][row] * sources[i].factor);
            }
        }
        if (block.missing_before > 0) sink.gap(block.missing_before);
        sink.rows(rows.data(), block.rows);
    }
}

}  // namespace

Records::Records(const std::vector<std::string>& paths, ReadOptions options, bool two_passes)
    : options_(std::move(options)), paths_(paths) {
    if (std::count(paths.begin(), paths.end(), "-") > 1) fail("-: can be read only once");
    for (std::string& path : paths_) {
        if (two_passes || paths.size() > 1) path = spools_.emplace_back(path).path();
    }
    first_ = open_load_file(paths_.front(), options_);
    std::vector<std::pair<double, std::string>> steps;
    for (std::size_t i = 0; i < paths.size(); ++i) {
        const double step =
            i == 0 ? first_->step_s() : open_load_file(paths_[i], options_)->step_s();
        if (step > 0.0) steps.emplace_back(step, paths[i]);
    }
    if (steps.empty()) steps.emplace_back(1.0, "");
    const auto [fastest, slowest] = std::minmax_element(steps.begin(), steps.end());
    if (slowest->first > most_rate_ratio * fastest->first) {
        fail("{}: its step of {:g} s is over {:g} times the {:g} s of {}; analyse them apart",
             slowest->second, slowest->first, most_rate_ratio, fastest->first, fastest->second);
    }
    step_s_ = fastest->first;
}

std::vector<std::string> Records::stream(const loads::ChannelChoice& choice, RowSink& sink) {
    std::vector<std::string> warnings;
    for (std::size_t i = 0; i < paths_.size(); ++i) {
        const std::unique_ptr<LoadFile> file =
            first_ ? std::move(first_) : open_load_file(paths_[i], options_);
        show_progress(file->name());
        sink.start_file(i, file->step_s());
        stream_file(*file, choice.find_in(*file, warnings), sink);
        sink.end_file();
        for (const std::string& warning : file->warnings()) warnings.push_back(warning);
    }
    show_progress("");
    return warnings;
}

}  // namespace sparcap::tool::extremes
