// Writing a checkpoint, and restoring one.
#include "checkpoint.hpp"

#include <algorithm>
#include <cstring>

#include "../snapshot.hpp"

namespace sparcap::detail {
namespace {

constexpr std::uint32_t section_header_bytes = 8;
constexpr std::uint32_t head_bytes = 8 + SPARCAP_NAME_BYTES;
constexpr std::uint32_t bundle_offset = header_bytes + 2 * section_header_bytes + head_bytes;

std::uint32_t state_offset(std::uint32_t bundle_size) noexcept {
    return bundle_offset + aligned(bundle_size) + section_header_bytes;
}

std::uint32_t state_size(Monitor& monitor) noexcept {
    Transfer io = Transfer::writing(nullptr, 0, 0);
    transfer_state(monitor, io);
    return aligned(io.position());
}

/// Into an empty Monitor that has the checkpoint's bundle.
Status read_state(Monitor& monitor, const Source& source, std::uint32_t bundle_size) noexcept {
    Transfer io = Transfer::reading(source, state_offset(bundle_size) - section_header_bytes);
    std::uint32_t section = 0;
    std::uint32_t size = 0;
    io(section, size);
    io.require(section == checkpoint::state_section && size == state_size(monitor));
    transfer_state(monitor, io);
    return io.status();
}

/// Makes the checkpoint's own Monitor in the scratch memory, and carries its history over.
Status read_other_state(Monitor& monitor, const Source& source, std::uint32_t bundle_size,
                        const sparcap_restore_options& options) noexcept {
    if (options.scratch == nullptr) return Status::other_bundle;
    const std::size_t arena_offset = aligned(std::size_t{bundle_size});
    Status status = check_buffer(options.scratch, options.scratch_bytes, arena_offset);
    if (status == Status::ok) status = source.read(bundle_offset, options.scratch, bundle_size);
    Monitor* old = nullptr;
    if (status == Status::ok) {
        status = static_cast<Status>(
            sparcap_init(options.scratch, bundle_size,
                         static_cast<std::uint8_t*>(options.scratch) + arena_offset,
                         options.scratch_bytes - arena_offset, &old));
    }
    if (old != nullptr) status = read_state(*old, source, bundle_size);
    return old != nullptr && status == Status::ok ? carry_over(*old, monitor, options) : status;
}

Status read_checkpoint(Monitor& monitor, const Source& source,
                       const sparcap_restore_options& options) noexcept {
    Transfer io = Transfer::reading(source, 0);
    CheckpointHead head;
    char name[SPARCAP_NAME_BYTES] = {};
    std::uint32_t section = 0;
    std::uint32_t bundle_size = 0;
    std::uint8_t bundle_header[header_bytes] = {};
    head.transfer(io);
    if (head.version > checkpoint::version) return Status::too_new;
    io(name, section);
    io.at_most(bundle_size, std::min(source.size, std::uint32_t{1} << 30));
    io(bundle_header);
    io.require(head.version > 0 && head.section == checkpoint::head_section &&
               head.section_size == head_bytes && section == checkpoint::bundle_section &&
               name[sizeof name - 1] == '\0');
    if (io.status() != Status::ok) return io.status();
    if (name[0] != '\0' && monitor.name[0] != '\0' &&
        std::memcmp(name, monitor.name, sizeof name) != 0) {
        return Status::other_turbine;
    }

    // A bundle's header has its size and its CRC.
    const Status status = std::memcmp(bundle_header, monitor.bundle.bytes().data, header_bytes) == 0
                              ? read_state(monitor, source, bundle_size)
                              : read_other_state(monitor, source, bundle_size, options);
    if (status == Status::ok && name[0] != '\0') std::memcpy(monitor.name, name, sizeof name);
    return status;
}

}  // namespace

void write_checkpoint(Monitor& monitor, std::uint64_t sequence, std::uint32_t size,
                      std::uint8_t* bytes, std::uint32_t begin, std::uint32_t end) noexcept {
    Bytes bundle = monitor.bundle.bytes();
    std::uint32_t sections[] = {checkpoint::bundle_section, checkpoint::state_section};
    std::uint32_t state_bytes = size - state_offset(bundle.size);
    Transfer io = Transfer::writing(bytes, begin, end);
    CheckpointHead{checkpoint::magic,        checkpoint::version, size,    0,
                   checkpoint::head_section, head_bytes,          sequence}
        .transfer(io);
    io(monitor.name, sections[0], bundle.size);
    io.numbers(const_cast<std::uint8_t*>(bundle.data), bundle.size, 1,
               false);  // Writing only reads it.
    io(sections[1], state_bytes);
    transfer_state(monitor, io);
}

std::uint32_t continue_crc(std::uint32_t crc, const std::uint8_t* bytes, std::uint32_t begin,
                           std::uint32_t count) noexcept {
    return begin == 0 ? container_crc(bytes, count) : crc32(bytes, count, crc);
}

void store_crc(std::uint32_t crc, std::uint8_t* header) noexcept {
    Transfer::writing(header + crc_offset, 0, 4)(crc);
}

Status CheckpointHead::read(const Source& source) noexcept {
    Transfer io = Transfer::reading(source, 0);
    transfer(io);
    return io.status();
}

Status verify_checkpoint(Source& source) noexcept {
    CheckpointHead head;
    if (const Status status = head.read(source); status != Status::ok) return status;
    if (head.magic != checkpoint::magic) return Status::wrong_kind;
    if (head.size > source.size) return Status::truncated;
    if (head.size < bundle_offset) return Status::corrupt;
    source.size = head.size;
    std::uint32_t crc = 0;
    std::uint8_t piece[64];
    for (std::uint32_t at = 0; at < head.size;) {
        const std::uint32_t count = std::min<std::uint32_t>(sizeof piece, head.size - at);
        if (const Status status = source.read(at, piece, count); status != Status::ok)
            return status;
        crc = continue_crc(crc, piece, at, count);
        at += count;
    }
    return crc == head.crc ? Status::ok : Status::corrupt;
}

Status restore(Monitor& monitor, const Source& source,
               const sparcap_restore_options* options) noexcept {
    const Status status =
        read_checkpoint(monitor, source, options != nullptr ? *options : sparcap_restore_options{});
    if (status != Status::ok) clear(monitor);
    return status == Status::truncated ? Status::malformed : status;
}

}  // namespace sparcap::detail

using namespace sparcap;
using namespace sparcap::detail;

size_t sparcap_checkpoint_bytes(const sparcap_snapshot* snapshot) {
    if (snapshot == nullptr) return 0;
    return state_offset(snapshot->monitor->bundle.bytes().size) + state_size(*snapshot->monitor);
}

sparcap_status sparcap_write_checkpoint(const sparcap_snapshot* snapshot, void* buffer,
                                        size_t buffer_bytes) {
    if (snapshot == nullptr || buffer == nullptr) return SPARCAP_BAD_ARGUMENT;
    const auto size = static_cast<std::uint32_t>(sparcap_checkpoint_bytes(snapshot));
    if (buffer_bytes < size) return SPARCAP_TOO_SMALL;
    auto* const bytes = static_cast<std::uint8_t*>(buffer);
    write_checkpoint(*snapshot->monitor, 0, size, bytes, 0, size);
    store_crc(container_crc(bytes, size), bytes);
    return SPARCAP_OK;
}

sparcap_status sparcap_restore(sparcap_monitor* monitor, const void* checkpoint,
                               size_t checkpoint_bytes, const sparcap_restore_options* options) {
    if (monitor == nullptr || checkpoint == nullptr) return SPARCAP_BAD_ARGUMENT;
    clear(*monitor);
    Source source{nullptr, static_cast<const std::uint8_t*>(checkpoint), 0,
                  static_cast<std::uint32_t>(std::min<std::size_t>(checkpoint_bytes, UINT32_MAX))};
    const Status status = verify_checkpoint(source);
    return to_c(status == Status::ok ? restore(*monitor, source, options) : status);
}
