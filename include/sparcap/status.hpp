#pragma once
#include <cstdint>

namespace sparcap {

/// Why a call failed. The values are those of `sparcap_status` in the C API.
enum class Status : std::uint8_t {
    ok = 0,
    bad_argument = 1,       ///< A null pointer, an index out of range or an impossible setting.
    misaligned = 2,         ///< A buffer does not start on a multiple of 8 bytes.
    too_small = 3,          ///< A buffer is smaller than its reported size.
    wrong_kind = 4,         ///< The bytes are not the kind of file that was asked for.
    truncated = 5,          ///< The bytes end before the size in their header.
    corrupt = 6,            ///< The CRC does not match.
    too_new = 7,            ///< A later release wrote the bytes.
    malformed = 8,          ///< The CRC matches, but the content breaks the format's rules.
    bad_arithmetic = 9,     ///< The build or the processor's mode would change the results' bits.
    self_test_failed = 10,  ///< A model does not reproduce its probe points.
    omitted = 11,           ///< A bundle needs a part that this build leaves out.
    no_checkpoint = 12,     ///< The storage is blank.
    other_turbine = 13,     ///< A checkpoint has another name.
    other_rate = 14,        ///< A checkpoint has another sample rate or decimation.
    would_discard = 15,     ///< A bundle has no place for some of a checkpoint's history.
    storage_failed = 16,    ///< A read, write or erase failed, or a write did not hold.
    in_progress = 17,       ///< Call again.
    other_bundle = 18,      ///< A checkpoint is of another bundle, and no scratch was given.
};

/// A short English sentence in static storage.
const char* message(Status status) noexcept;

}  // namespace sparcap
