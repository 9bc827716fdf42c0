#include "loads/curve_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <vector>

#include "io/names.hpp"
#include "sparcap/fatigue/sn_curve.hpp"

namespace sparcap::tool {

std::string curve_suggestion(const std::string& name) {
    std::string words = "-" + lower_case(name) + "-";
    std::replace_if(
        words.begin(), words.end(), [](unsigned char letter) { return std::isalnum(letter) == 0; },
        '-');
    std::vector<std::string> offers;
    char known[24];
    for (std::size_t nth = 0; dnv_curve_name(nth, known); ++nth) {
        const std::string curve = known;  // dnv-CLASS-ENVIRONMENT
        const std::size_t first = curve.find('-');
        const std::string its_class = curve.substr(first, curve.find('-', first + 1) + 1 - first);
        if (words.find(its_class) != std::string::npos) offers.push_back(curve);
    }
    if (offers.empty()) return "; a name gives the class and the environment, as in 'dnv-d-air'";
    return fmt::format("; did you mean '{}'?", fmt::join(offers, "' or '"));
}

}  // namespace sparcap::tool
