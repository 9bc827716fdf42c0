#pragma once
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace sparcap::discon {

/// A record of the swap array, counted from 1, and the unit of its value.
struct Source {
    int record = 0;
    std::string unit;
};

/// The plug-in's parameter file, as docs/discon.md describes it. Paths are absolute.
struct Parameters {
    std::string controller;  ///< Empty for none.
    std::string controller_entry = "DISCON";
    std::string controller_parameters;
    std::string bundle;
    std::string state;
    std::string log;
    std::uint32_t save_every_s = 600;
    std::uint32_t skip_calls = 0;            ///< Before the first sample.
    std::map<std::string, Source> channels;  ///< By name in lower case.
    /// The lines that could not be understood. They stop monitoring, but not the controller.
    std::vector<std::string> faults;
};

/// Throws std::runtime_error only where the controller cannot be told from the file.
Parameters read_parameters(const std::string& path);
/// The same for the file's bytes.
Parameters parse_parameters(const std::string& bytes, const std::string& path);
std::string parameters_text(const Parameters& parameters);

std::string lower_case(std::string text);

}  // namespace sparcap::discon
