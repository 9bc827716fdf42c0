#pragma once
#include <cmath>
#include <cstring>
#include <string>

namespace sparcap::discon {

/// The records of the swap array that describe the call itself.
namespace record {
constexpr int status = 1;
constexpr int time_s = 2;
constexpr int interval_s = 3;
constexpr int message_bytes = 49;
constexpr int file_name_bytes = 50;
constexpr int count = 129;
}  // namespace record

/// The values of record::status. Only OpenFAST sends the last two.
namespace status {
constexpr int first = 0;
constexpr int step = 1;
constexpr int last = -1;
constexpr int save = -8;
constexpr int restore = -9;
}  // namespace status

/// The arguments of one call of DISCON.
struct Call {
    float* swap;
    int* failure;
    const char* file_name;
    char* output_name;
    char* message;

    float& operator[](int record) const { return swap[record - 1]; }

    /// Integers travel as floats. One that is absurd reads as -1000.
    int whole(int record) const {
        const float value = (*this)[record];
        return std::isless(std::fabs(value), 1e9F) ? static_cast<int>(std::lround(value)) : -1000;
    }

    /// Hosts differ in whether they count the final NUL, and Fortran pads with spaces.
    std::string file() const {
        const int bytes = whole(record::file_name_bytes);
        if (file_name == nullptr || bytes <= 0) return "";
        const std::string name(file_name, strnlen(file_name, bytes));
        return name.substr(0, name.find_last_not_of(' ') + 1);
    }
};

}  // namespace sparcap::discon
