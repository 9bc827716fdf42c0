#include "report/request.hpp"

#include <filesystem>

#include "io/error.hpp"
#include "io/names.hpp"
#include "io/output_file.hpp"

namespace sparcap::tool {

void check_report_path(const ReportRequest& request, const std::vector<std::string>& other_values) {
    namespace fs = std::filesystem;
    const std::string& path = request.path;
    if (path.empty() || path.front() == '-') {
        fail("--report: needs the name of a file, such as report.html, not '{}'", path);
    }
    for (const std::string& input : request.inputs) refuse_to_overwrite(input, path);
    std::error_code ignored;
    const auto place = [&](const std::string& name) {
        return fs::weakly_canonical(fs::absolute(name, ignored), ignored);
    };
    for (const std::string& value : other_values) {
        if (fs::equivalent(value, path, ignored) ||
            (!place(path).empty() && place(value) == place(path))) {
            fail("{}: is named by --report and by another flag; choose another name", path);
        }
    }
    // In `--report *.csv`, the shell hands the first input to the flag.
    const std::string extension = lower_case(fs::path(path).extension().string());
    const bool holds_data = fs::is_regular_file(path, ignored) && fs::file_size(path, ignored) > 0;
    if (holds_data && extension != ".html" && extension != ".htm") {
        fail("{}: --report would overwrite this file; give a name that ends in .html", path);
    }
    // Better to learn of a missing folder now than after an hour's work. A pipe opens only once.
    if (!fs::is_other(fs::status(path, ignored))) const OutputFile trial(path);
}

}  // namespace sparcap::tool
