#include "io/load_file.hpp"

#include <cmath>
#include <filesystem>

#include "io/column_label.hpp"
#include "io/error.hpp"
#include "io/formats.hpp"
#include "io/names.hpp"

namespace sparcap::tool {
namespace {

void check(const ReadOptions& options) {
    if (options.rate_hz && !(std::isnormal(*options.rate_hz) && *options.rate_hz > 0)) {
        fail("--rate must be above 0 Hz, not {:g}", *options.rate_hz);
    }
    if (!(options.skip_s >= 0)) fail("--skip must be 0 s or more, not {:g}", options.skip_s);
    if (!options.date_order.empty() && options.date_order != "dmy" && options.date_order != "mdy") {
        fail("--date-order is 'dmy' or 'mdy', not '{}'", options.date_order);
    }
}

}  // namespace

std::optional<std::string> sibling_of(const std::string& path, const std::string& extension) {
    std::filesystem::path sibling(path);
    for (unsigned capitals = 0; capitals < 1U << extension.size(); ++capitals) {
        std::string spelling = extension;
        for (std::size_t i = 0; i < spelling.size(); ++i) {
            if ((capitals >> i & 1U) != 0) spelling[i] = static_cast<char>(spelling[i] - 'a' + 'A');
        }
        std::error_code ignored;
        if (std::filesystem::exists(sibling.replace_extension(spelling), ignored))
            return sibling.string();
    }
    return std::nullopt;
}

std::unique_ptr<LoadFile> open_load_file(const std::string& path, const ReadOptions& options) {
    check(options);
    InputFile file(path);
    const std::string extension = lower_case(std::filesystem::path(path).extension().string());
    if (extension == ".sel") return open_hawc2(std::move(file), options);
    if (const auto sel = extension == ".dat" ? sibling_of(path, "sel") : std::nullopt) {
        return open_hawc2(InputFile(*sel), options);
    }
    if (extension == ".int" || extension == ".res") {
        fail("{}: FLEX output is not supported; export it as CSV", path);
    }
    if (extension == ".outb" || starts_like_outb(file)) return open_outb(std::move(file), options);
    return open_text_loads(std::move(file), options);
}

std::size_t find_column(const LoadFile& file, const std::string& name) {
    return find_among(file.columns(), file.name(), name);
}

}  // namespace sparcap::tool
