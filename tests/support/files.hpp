#pragma once
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>

/// Skips the running test where the public reference data is not installed.
#define REQUIRE_REFERENCE_DATA()                          \
    if (!std::filesystem::exists(SPARCAP_REFERENCE_DATA)) \
    GTEST_SKIP() << "no reference data; set SPARCAP_REFERENCE_DATA in CMake to run this test"

namespace sparcap::test {

inline std::string reference_file(const std::string& name) {
    return std::string(SPARCAP_REFERENCE_DATA) + "/" + name;
}

inline std::string contents_of(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + path);
    return {std::istreambuf_iterator<char>(file), {}};
}

/// A folder that is removed with the object.
class Scratch {
public:
    Scratch() : folder_((std::filesystem::temp_directory_path() / "sparcap-XXXXXX").string()) {
        if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    std::string path(const std::string& name) const { return folder_ + "/" + name; }

    /// Returns the file's path.
    std::string write(const std::string& name, const std::string& bytes) const {
        std::ofstream(path(name), std::ios::binary) << bytes;
        return path(name);
    }

private:
    std::string folder_;
};

}  // namespace sparcap::test
