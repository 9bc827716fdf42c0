#include <initializer_list>
#include <iterator>

#include "sparcap/fatigue/sn_curve.hpp"

namespace sparcap {
namespace {

enum Environment { air, seawater_cp, free_corrosion, environments };
constexpr char environment_names[environments][16] = {"-air", "-seawater-cp", "-free-corrosion"};

/// In air and with cathodic protection the second slope is 5. Free corrosion has the one slope 3.
struct DetailClass {
    char name[3];
    double m;
    double log_a[environments];
    double log_a2;
    double thickness_exponent;
    double corroding_thickness_exponent;
};

constexpr DetailClass classes[] = {
    {"b1", 4, {15.117, 14.917, 12.436}, 17.146, 0, 0},
    {"b2", 4, {14.885, 14.685, 12.262}, 16.856, 0, 0},
    {"c", 3, {12.592, 12.192, 12.115}, 16.320, 0.05, 0.15},
    {"c1", 3, {12.449, 12.049, 11.972}, 16.081, 0.1, 0.15},
    {"c2", 3, {12.301, 11.901, 11.824}, 15.835, 0.15, 0.15},
    {"d", 3, {12.164, 11.764, 11.687}, 15.606, 0.2, 0.2},
    {"e", 3, {12.010, 11.610, 11.533}, 15.350, 0.2, 0.2},
    {"f", 3, {11.855, 11.455, 11.378}, 15.091, 0.25, 0.25},
    {"f1", 3, {11.699, 11.299, 11.222}, 14.832, 0.25, 0.25},
    {"f3", 3, {11.546, 11.146, 11.068}, 14.576, 0.25, 0.25},
    {"g", 3, {11.398, 10.998, 10.921}, 14.330, 0.25, 0.25},
    {"w1", 3, {11.261, 10.861, 10.784}, 14.101, 0.25, 0.25},
    {"w2", 3, {11.107, 10.707, 10.630}, 13.845, 0.25, 0.25},
    {"w3", 3, {10.970, 10.570, 10.493}, 13.617, 0.25, 0.25},
};

SnCurve curve_at(std::size_t nth) noexcept {
    const DetailClass& detail = classes[nth % std::size(classes)];
    const std::size_t environment = nth / std::size(classes);
    SnCurve curve;
    curve.log_a = detail.log_a[environment];
    if (environment == free_corrosion) {
        curve.m = 3;
        curve.thickness_exponent = detail.corroding_thickness_exponent;
    } else {
        curve.m = detail.m;
        curve.knee_cycles = environment == air ? 1e7 : 1e6;
        curve.m2 = 5;
        curve.log_a2 = detail.log_a2;
        curve.thickness_exponent = detail.thickness_exponent;
    }
    return curve;
}

bool spells(const char* given, const char* name) noexcept {
    for (;; ++given, ++name) {
        const int letter = *given >= 'A' && *given <= 'Z' ? *given - 'A' + 'a' : *given;
        if ((letter == '_' ? '-' : letter) != *name) return false;
        if (*name == '\0') return true;
    }
}

}  // namespace

bool dnv_curve_name(std::size_t nth, char (&name)[24]) noexcept {
    if (nth >= environments * std::size(classes)) return false;
    char* end = name;
    for (const char* part : {"dnv-", classes[nth % std::size(classes)].name,
                             environment_names[nth / std::size(classes)]}) {
        while (*part != '\0') *end++ = *part++;
    }
    *end = '\0';
    return true;
}

Status dnv_curve(const char* name, SnCurve& curve) noexcept {
    char known[24];
    for (std::size_t nth = 0; name != nullptr && dnv_curve_name(nth, known); ++nth) {
        if (!spells(name, known)) continue;
        curve = curve_at(nth);
        return Status::ok;
    }
    return Status::bad_argument;
}

}  // namespace sparcap
