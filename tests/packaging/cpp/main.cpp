// A user's C++ program: counts the rainflow example of ASTM E1049, which has 4 cycles.
#include <cstdio>
#include <initializer_list>
#include <sparcap/fatigue/fatigue_counter.hpp>

static_assert(__cplusplus >= 201703L);

int main() {
    sparcap::Fatigue<16> fatigue;
    if (fatigue.init({}) != sparcap::Status::ok) return 1;
    for (const int load : {-2, 1, -3, 5, -1, 3, -4, 4, -2}) fatigue.push(static_cast<float>(load));
    std::printf("%g\n", fatigue.cycles());
}
