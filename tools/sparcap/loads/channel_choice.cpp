#include "loads/channel_choice.hpp"

#include <algorithm>
#include <unordered_map>

#include "io/error.hpp"
#include "io/names.hpp"
#include "loads/summary.hpp"
#include "sparcap/signal/units.hpp"

namespace sparcap::tool::loads {
namespace {

using Places = std::unordered_map<std::string, std::vector<std::size_t>>;

Places places_by_name(const LoadFile& file) {
    Places places;
    for (std::size_t i = 0; i < file.columns().size(); ++i) {
        places[lower_case(file.columns()[i].name)].push_back(i);
    }
    return places;
}

}  // namespace

ChannelChoice::ChannelChoice(const LoadFile& first, const std::vector<std::string>& names,
                             std::vector<std::string>& warnings)
    : first_file_(first.name()) {
    const std::vector<Column>& columns = first.columns();
    std::vector<std::size_t> indices;
    for (const auto& [index, name] : find_columns(first, names)) {
        indices.push_back(index);
        asked_.push_back(name);
    }
    for (std::size_t i = 0; names.empty() && i < columns.size(); ++i) {
        if (columns[i].fault.empty()) {
            indices.push_back(i);
        } else {
            warnings.push_back(fmt::format("{}: column '{}' is left out: {}", first.name(),
                                           columns[i].name, columns[i].fault));
        }
    }
    if (indices.empty()) fail("{}: has no usable channel", first.name());

    const std::vector<bool> needs_number = columns_needing_numbers(columns);
    Places places = places_by_name(first);
    for (const std::size_t index : indices) {
        const Column& column = channels_.emplace_back(columns[index]);
        labels_.push_back(needs_number[index] ? fmt::format("{} #{}", column.name, column.number)
                                              : column.name);
        const std::vector<std::size_t>& namesakes = places[lower_case(column.name)];
        namesakes_before_.push_back(std::lower_bound(namesakes.begin(), namesakes.end(), index) -
                                    namesakes.begin());
    }
}

std::vector<ChannelChoice::Source> ChannelChoice::find_in(
    const LoadFile& file, std::vector<std::string>& warnings) const {
    std::vector<Source> sources;
    if (asked_.empty()) sources = find_by_names(file, warnings);
    for (const std::string& name : asked_) sources.push_back({find_column(file, name)});

    for (std::size_t i = 0; i < sources.size(); ++i) {
        const std::optional<std::size_t> index = sources[i].index;
        if (!index) continue;
        const Column& column = file.columns()[*index];
        if (lower_case(column.name) != lower_case(channels_[i].name)) {
            warnings.push_back(fmt::format("{}: column '#{}' is '{}', but '{}' in {}", file.name(),
                                           column.number, column.name, channels_[i].name,
                                           first_file_));
        }
        sources[i].factor = factor_of(file, column, channels_[i], warnings);
    }
    return sources;
}

std::vector<ChannelChoice::Source> ChannelChoice::find_by_names(
    const LoadFile& file, std::vector<std::string>& warnings) const {
    Places places = places_by_name(file);
    std::vector<Source> sources(channels_.size());
    std::vector<std::string> lacking;
    for (std::size_t i = 0; i < channels_.size(); ++i) {
        const std::vector<std::size_t>& namesakes = places[lower_case(channels_[i].name)];
        const std::size_t nth = namesakes_before_[i];
        if (nth < namesakes.size() && file.columns()[namesakes[nth]].fault.empty()) {
            sources[i].index = namesakes[nth];
        } else {
            lacking.push_back(labels_[i]);
        }
    }
    if (lacking.size() == channels_.size()) {
        fail("{}: has none of the channels of {}", file.name(), first_file_);
    }
    if (!lacking.empty()) {
        warnings.push_back(fmt::format(
            "{}: has no usable '{}'{}; a channel counts only the files that have it", file.name(),
            lacking.front(),
            lacking.size() > 1 ? fmt::format(", nor {} more", lacking.size() - 1) : ""));
    }
    return sources;
}

double ChannelChoice::factor_of(const LoadFile& file, const Column& column, const Column& channel,
                                std::vector<std::string>& warnings) const {
    if (column.unit == channel.unit) return 1.0;
    if (column.unit.empty() || channel.unit.empty()) {
        warnings.push_back(fmt::format("{}: '{}' has no unit, and is taken to be in {}",
                                       column.unit.empty() ? file.name() : first_file_, column.name,
                                       column.unit + channel.unit));
        return 1.0;
    }
    const double factor = unit_factor(column.unit.c_str(), channel.unit.c_str());
    if (factor > 0.0) return factor;
    fail("{}: '{}' is in {}, which does not convert to the {} of {}", file.name(), column.name,
         column.unit, channel.unit, first_file_);
}

}  // namespace sparcap::tool::loads
