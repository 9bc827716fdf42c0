#pragma once
#include <cstdio>
#include <memory>
#include <string>

namespace sparcap::tool::extremes {

/// Lets an input be read more than once: a pipe is copied to a temporary file that has no name.
class Spool {
public:
    /// Throws InputError.
    explicit Spool(std::string path);
    /// What to open in its place.
    const std::string& path() const { return path_; }

private:
    struct Close {
        void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
    };

    std::string path_;
    std::unique_ptr<std::FILE, Close> copy_;
};

}  // namespace sparcap::tool::extremes
