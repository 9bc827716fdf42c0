#pragma once
#include "sparcap/monitor/checkpoint.hpp"
#include "transfer.hpp"

namespace sparcap::detail {

/// Writes the bytes from `begin` up to `end` of a checkpoint of `size` bytes, with 0 for its CRC.
void write_checkpoint(Monitor& monitor, std::uint64_t sequence, std::uint32_t size,
                      std::uint8_t* bytes, std::uint32_t begin, std::uint32_t end) noexcept;
/// Continues a checkpoint's CRC over its bytes from `begin` on.
std::uint32_t continue_crc(std::uint32_t crc, const std::uint8_t* bytes, std::uint32_t begin,
                           std::uint32_t count) noexcept;
void store_crc(std::uint32_t crc, std::uint8_t* header) noexcept;

/// The first fields, which every version keeps in these places.
struct CheckpointHead {
    std::uint32_t magic = 0;
    std::uint32_t version = 0;
    std::uint32_t size = 0;
    std::uint32_t crc = 0;
    std::uint32_t section = 0;
    std::uint32_t section_size = 0;
    std::uint64_t sequence = 0;

    void transfer(Transfer& io) noexcept {
        io(magic, version, size, crc, section, section_size, sequence);
    }
    Status read(const Source& source) noexcept;
};

/// Checks the magic, the size and the CRC, and narrows `source` to that size.
Status verify_checkpoint(Source& source) noexcept;
/// Of a source that has been verified. A failure leaves the Monitor empty.
Status restore(Monitor& monitor, const Source& source,
               const sparcap_restore_options* options) noexcept;

/// Fills an empty Monitor from one with another bundle, which is used up.
Status carry_over(Monitor& old, Monitor& monitor, const sparcap_restore_options& options) noexcept;

}  // namespace sparcap::detail
