#pragma once
#include <dlfcn.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

namespace sparcap::test {

/// Loads a library and calls its DISCON with buffers of exactly the sizes that a host gives.
class Host {
public:
    enum class Kind { openfast, rosco, python_driver };

    struct Reply {
        int failure = 0;
        std::string message;
    };

    explicit Host(const std::string& library, Kind kind = Kind::openfast)
        : kind_(kind),
          swap_(kind == Kind::openfast ? 3300
                : kind == Kind::rosco  ? 2000
                                       : 500),
          library_(dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL)) {
        if (library_ == nullptr) throw std::runtime_error(dlerror());
        entry_ = reinterpret_cast<decltype(entry_)>(dlsym(library_, "DISCON"));
        (*this)[3] = 0.05F;
        (*this)[49] = kind == Kind::rosco ? 2 : 1024;
        (*this)[129] = kind == Kind::python_driver ? 0 : 3300;
    }
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    ~Host() { dlclose(library_); }

    float& operator[](int record) { return swap_[record - 1]; }
    /// Without the length of the file's name, which differs between two libraries' files.
    std::vector<float> records() const {
        std::vector<float> copy = swap_;
        copy[49] = 0;
        return copy;
    }

    Reply call(int status, const std::string& file) {
        std::vector<char> name(file.begin(), file.end());
        if (kind_ != Kind::python_driver) name.push_back('\0');
        const auto length = static_cast<float>(name.size());
        (*this)[1] = static_cast<float>(status);
        (*this)[50] = length;
        std::string output_name = "external_control";
        std::vector<char> message(kind_ == Kind::rosco ? 1 : static_cast<std::size_t>((*this)[49]),
                                  '?');
        Reply reply;
        entry_(swap_.data(), &reply.failure, name.data(), output_name.data(), message.data());
        if ((*this)[50] != length || output_name != "external_control") {
            throw std::runtime_error("the library changed what is the host's");
        }
        if (message[0] != '?') {
            reply.message.assign(message.begin(), std::find(message.begin(), message.end(), '\0'));
        }
        return reply;
    }

private:
    Kind kind_;
    std::vector<float> swap_;
    void* library_;
    void (*entry_)(float*, int*, const char*, char*, char*) = nullptr;
};

}  // namespace sparcap::test
