// A stand-in for the rest of the firmware: its sensors are a file, and its flash is another.
#include <algorithm>

#include "../../ports/replay/sample_file.hpp"
#include "board.h"

namespace {

constexpr uint32_t sector_bytes = 4096;
uint8_t flash[64 * sector_bytes];

bool read(void* /*context*/, uint32_t address, void* bytes, uint32_t size) {
    std::memcpy(bytes, flash + address, size);
    return true;
}

/// As in NOR flash, a write can only clear bits.
bool write(void* /*context*/, uint32_t address, const void* bytes, uint32_t size) {
    for (uint32_t i = 0; i < size; ++i) flash[address + i] &= static_cast<const uint8_t*>(bytes)[i];
    return true;
}

bool erase(void* /*context*/, uint32_t address) {
    std::fill_n(flash + address, sector_bytes, 0xFF);
    return true;
}

}  // namespace

sparcap_storage board_flash(uint32_t checkpoint_bytes) {
    const uint32_t slot_bytes = (checkpoint_bytes / sector_bytes + 2) * sector_bytes;
    return {nullptr, read, write, erase, sector_bytes, slot_bytes, sizeof flash / slot_bytes};
}

void board_publish(double tower_damage, double exceedances_per_hour, uint64_t digest) {
    const auto whole = [](double x) { return x < 1e18 ? static_cast<uint64_t>(x) : UINT64_MAX; };
    harness_print("tower damage, in billionths:", whole(1e9 * tower_damage));
    harness_print("exceedances in a million hours, at most:", whole(1e6 * exceedances_per_hour));
    harness_print_hex("digest:", digest);
}

void board_alarm(const char* message) { harness_fail("alarm", message); }

int main() {
    using sparcap::replay::SampleFile;
    std::fill_n(flash, sizeof flash, 0xFF);
    if (const int file = harness_open("flash.bin", false); file != -1) {
        harness_read(file, flash, sizeof flash);
    }
    if (const sparcap_status status = monitoring_start(); status != SPARCAP_OK) {
        board_alarm(sparcap_message(status));
    }

    SampleFile sensors("samples.bin");
    while (!sensors.at_end()) {
        if (sensors.u32() != SampleFile::rows) sensors.fail("has a gap or a mode");
        for (uint32_t rows = sensors.u32(); rows > 0; --rows) {
            float inputs[SPARCAP_INPUTS];
            sensors.read_row(inputs, SPARCAP_INPUTS);
            monitoring_step(inputs);
            monitoring_work();
        }
    }
    for (int idle = 0; idle < 10000; ++idle) monitoring_work();
    harness_save("flash.bin", flash, sizeof flash);
    harness_print("the library's code, bytes:", harness_library_bytes());
    return 0;
}
