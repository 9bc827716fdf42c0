#pragma once
#include <array>
#include <cstddef>
#include <stdexcept>
#include <string_view>

namespace sparcap::example {

struct Channel {
    std::string_view name;
    std::string_view unit;
};

/// The columns of a row, with OpenFAST's names and units. The loads come first.
inline constexpr std::array<Channel, 25> channels{{
    {"RootMxc1", "kN-m"},  {"RootMxc2", "kN-m"}, {"RootMxc3", "kN-m"},   {"RootMyc1", "kN-m"},
    {"RootMyc2", "kN-m"},  {"RootMyc3", "kN-m"}, {"RotTorq", "kN-m"},    {"LSSGagMya", "kN-m"},
    {"LSSGagMza", "kN-m"}, {"YawBrMyp", "kN-m"}, {"YawBrMzp", "kN-m"},   {"TwrBsMxt", "kN-m"},
    {"TwrBsMyt", "kN-m"},  {"Fair1Ten", "kN"},   {"WindVxi", "m/s"},     {"WaveElev", "m"},
    {"RotSpeed", "rpm"},   {"GenSpeed", "rpm"},  {"GenTq", "kN-m"},      {"GenPwr", "kW"},
    {"BldPitch1", "deg"},  {"Azimuth", "deg"},   {"NcIMUTAxs", "m/s^2"}, {"NcIMUTAys", "m/s^2"},
    {"PtfmPitch", "deg"},
}};
inline constexpr std::size_t load_channel_count = 14;

using Row = std::array<float, channels.size()>;

/// The place of a channel in a row. Throws std::invalid_argument for an unknown name.
constexpr std::size_t column_of(std::string_view name) {
    for (std::size_t i = 0; i < channels.size(); ++i) {
        if (channels[i].name == name) return i;
    }
    throw std::invalid_argument("the simulator has no channel of that name");
}

}  // namespace sparcap::example
