#pragma once
#include <string>
#include <vector>

namespace sparcap::tool {

/// What --report asks for. Command::report_option() fills it in.
struct ReportRequest {
    std::string path;                    ///< Empty without --report.
    std::vector<std::string> arguments;  ///< The command line, less the program's name.
    std::vector<std::string> inputs;     ///< Its positional arguments.

    explicit operator bool() const { return !path.empty(); }
};

/// Throws InputError if the page could not be written, or would replace an input, a file that one
/// of `other_values` names, or any other file that is not a page.
void check_report_path(const ReportRequest& request, const std::vector<std::string>& other_values);

}  // namespace sparcap::tool
