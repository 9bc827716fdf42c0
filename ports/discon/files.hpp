#pragma once
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// These throw std::runtime_error, naming the file and the cause.
namespace sparcap::discon {

/// Bytes aligned to 8, as the library needs them.
class Buffer {
public:
    explicit Buffer(std::size_t size = 0) : words_(size / 8 + 1), size_(size) {}

    char* data() { return reinterpret_cast<char*>(words_.data()); }
    std::size_t size() const { return size_; }
    std::string_view view() const { return {reinterpret_cast<const char*>(words_.data()), size_}; }

private:
    std::vector<std::uint64_t> words_;
    std::size_t size_;
};

class Descriptor {
public:
    Descriptor(const std::string& path, int flags);
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    int get() const { return number_; }

private:
    int number_;
};

/// Keeps `sparcap monitor --state` and other plug-ins away from a state file while it lives.
class StateLock {
public:
    explicit StateLock(const std::string& state);
    ~StateLock();

private:
    std::string path_;
    std::optional<Descriptor> file_;
};

Buffer read_file(const std::string& path, std::size_t most_bytes);
/// After a crash or a power cut the file is the old one or the new one, whole.
void replace_file(const std::string& path, std::string_view bytes);

}  // namespace sparcap::discon
