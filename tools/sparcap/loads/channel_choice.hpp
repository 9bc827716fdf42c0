#pragma once
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/load_file.hpp"

namespace sparcap::tool::loads {

/// The channels of an analysis: chosen in its first file, and found again in the others.
class ChannelChoice {
public:
    /// Where one file has a channel.
    struct Source {
        std::optional<std::size_t> index;  ///< Empty if the file lacks it.
        double factor = 1.0;               ///< To the unit of the first file.
    };

    /// Takes the named channels, or every usable one. Throws InputError if that leaves none.
    ChannelChoice(const LoadFile& first, const std::vector<std::string>& names,
                  std::vector<std::string>& warnings);

    /// As the first file has them.
    const std::vector<Column>& channels() const { return channels_; }
    /// The name, with the column's number where names repeat.
    const std::string& label(std::size_t channel) const { return labels_[channel]; }

    /// One source for each channel. Throws InputError for a unit that does not convert, and for a
    /// missing channel that was asked for by name.
    std::vector<Source> find_in(const LoadFile& file, std::vector<std::string>& warnings) const;

private:
    std::vector<Source> find_by_names(const LoadFile& file,
                                      std::vector<std::string>& warnings) const;
    double factor_of(const LoadFile& file, const Column& column, const Column& channel,
                     std::vector<std::string>& warnings) const;

    std::string first_file_;
    std::vector<Column> channels_;
    std::vector<std::string> labels_;
    std::vector<std::string> asked_;  // What the user called each channel; empty if all were taken.
    std::vector<std::size_t> namesakes_before_;
};

}  // namespace sparcap::tool::loads
