#include "measurements.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

#include "sparcap/signal/units.hpp"

namespace sparcap::discon {
namespace {

constexpr int pitch_records[] = {4, 33, 34};
constexpr int first_out_of_plane = 30;
constexpr int first_in_plane = 69;
constexpr double full_turn = 2 * 3.14159265358979323846;
constexpr int usual_records = 112;
constexpr int records_if_unsaid = 500;  // As ROSCO's Python driver passes.

struct Known {
    const char* name;
    int record;
    const char* unit;
};

constexpr Known known[] = {
    {"windvxi", 27, "m/s"},       {"wind1velx", 27, "m/s"},     {"horwindv", 27, "m/s"},
    {"bldpitch1", 4, "rad"},      {"bldpitch2", 33, "rad"},     {"bldpitch3", 34, "rad"},
    {"rotpwr", 14, "W"},          {"genpwr", 15, "W"},          {"genspeed", 20, "rad/s"},
    {"rotspeed", 21, "rad/s"},    {"gentq", 23, "N-m"},         {"nacyawerr", 24, "rad"},
    {"rootmyc1", 30, "N-m"},      {"rootmyc2", 31, "N-m"},      {"rootmyc3", 32, "N-m"},
    {"rootmxc1", 69, "N-m"},      {"rootmxc2", 70, "N-m"},      {"rootmxc3", 71, "N-m"},
    {"yawbrtaxp", 53, "m/s^2"},   {"yawbrtayp", 54, "m/s^2"},   {"azimuth", 60, "rad"},
    {"lsstipmya", 73, "N-m"},     {"lsstipmza", 74, "N-m"},     {"lsstipmys", 75, "N-m"},
    {"lsstipmzs", 76, "N-m"},     {"yawbrmyn", 77, "N-m"},      {"yawbrmzn", 78, "N-m"},
    {"yawbrmzp", 78, "N-m"},      {"ncimuraxs", 82, "rad/s^2"}, {"ncimurays", 83, "rad/s^2"},
    {"ncimurazs", 84, "rad/s^2"}, {"rottorq", 109, "N-m"},      {"lsshftmxa", 109, "N-m"},
    {"rotthrust", 110, "N"},      {"lsshftfxa", 110, "N"},      {"lsshftfys", 111, "N"},
    {"lsshftfzs", 112, "N"}};

}  // namespace

Measurement::Measurement(const std::string& name, const std::string& unit,
                         const Parameters& parameters, const Call& call) {
    const std::string key = lower_case(name);
    Source source;
    for (const Known& entry : known) {
        if (key == entry.name) source = {entry.record, entry.unit};
    }
    for (int blade = 0; blade < 3; ++blade) {
        const bool edgewise = key == "rootmxb" + std::to_string(blade + 1);
        if (!edgewise && key != "rootmyb" + std::to_string(blade + 1)) continue;
        source = {first_out_of_plane + blade, "N-m"};
        reading_ = edgewise ? Reading::edgewise : Reading::flapwise;
        blade_ = blade;
    }
    if (key == "azimuth") reading_ = Reading::within_a_turn;
    if (const auto given = parameters.channels.find(key); given != parameters.channels.end()) {
        source = given->second;
        reading_ = Reading::as_given;
    }

    if (source.record == 0) throw std::runtime_error("no record has it");
    if (source.record > usual_records) {
        const int said = call.whole(record::count);
        if (source.record > (said > 0 ? said : records_if_unsaid)) {
            throw std::runtime_error("this host has no record " + std::to_string(source.record));
        }
    }
    // To guess between N-m and kN-m would risk a factor of 1e12 in damage.
    if (unit.empty()) throw std::runtime_error("its configuration gives no unit");
    record_ = source.record;
    factor_ = unit_factor(source.unit.c_str(), unit.c_str());
    if (factor_ == 0) throw std::runtime_error(source.unit + " does not convert to " + unit);
}

float Measurement::read(const Call& call) const {
    if (record_ == 0) return std::numeric_limits<float>::quiet_NaN();
    double value = call[record_];
    if (reading_ == Reading::within_a_turn) {
        // OpenFAST 5.0.0 extrapolates the azimuth across its wrap, and is then whole turns off.
        value -= full_turn * std::floor(value / full_turn);
    } else if (reading_ != Reading::as_given) {
        const double pitch = call[pitch_records[blade_]];
        const double in_plane = call[first_in_plane + blade_];
        value = reading_ == Reading::edgewise
                    ? in_plane * std::cos(pitch) - value * std::sin(pitch)
                    : in_plane * std::sin(pitch) + value * std::cos(pitch);
    }
    return static_cast<float>(value * factor_);
}

}  // namespace sparcap::discon
