// The ring of slots. A slot holds one checkpoint, whose first page is written last: until then the
// slot does not claim to be anything.
#include <algorithm>
#include <cstring>

#include "../snapshot.hpp"
#include "checkpoint.hpp"

namespace sparcap::detail {
namespace {

constexpr std::uint32_t page_bytes = SPARCAP_PAGE_BYTES;
constexpr std::uint32_t no_slot = UINT32_MAX;

bool is_valid(const sparcap_storage& storage) noexcept {
    return storage.read != nullptr && storage.write != nullptr && storage.slots >= 2 &&
           storage.sector_bytes > 0 && storage.sector_bytes % page_bytes == 0 &&
           storage.slot_bytes > 0 && storage.slot_bytes % storage.sector_bytes == 0 &&
           storage.slots <= UINT32_MAX / storage.slot_bytes;
}

Source slot_of(const sparcap_ring& ring, std::uint32_t slot) noexcept {
    return {&ring.storage, nullptr, slot * ring.storage.slot_bytes, ring.storage.slot_bytes};
}

/// Status::no_checkpoint if so many pages are blank, and Status::corrupt if they are not.
Status check_blank(sparcap_ring& ring, std::uint32_t slot, std::uint32_t pages) noexcept {
    std::uint8_t* const page = ring.detail.page;
    for (std::uint32_t i = 0; i < pages; ++i) {
        const std::uint32_t address = slot * ring.storage.slot_bytes + i * page_bytes;
        if (!ring.storage.read(ring.storage.context, address, page, page_bytes))
            return Status::storage_failed;
        if ((page[0] != 0 && page[0] != 0xFF) || std::memcmp(page, page + 1, page_bytes - 1) != 0) {
            return Status::corrupt;
        }
    }
    return Status::no_checkpoint;
}

/// For a ring with no good slot. The first save fills two slots, so while all but the first are
/// blank no save has ever ended, and what the first holds is a save that was cut short.
Status check_unused(sparcap_ring& ring) noexcept {
    const Status status =
        check_blank(ring, 1, (ring.storage.slots - 1) * (ring.storage.slot_bytes / page_bytes));
    if (status != Status::no_checkpoint) return status;
    CheckpointHead head;
    if (head.read(slot_of(ring, 0)) != Status::ok) return Status::storage_failed;
    for (std::uint32_t byte = 0xFF; byte != 0; byte <<= 8) {
        // Programming clears bits, so a byte on its way to the magic still has all of the magic's.
        if ((head.magic & byte) != 0 && (checkpoint::magic & ~head.magic & byte) != 0)
            return Status::wrong_kind;
    }
    return status;
}

/// Sets good_slot and sequence, trying the slots from the newest down.
Status find_newest(sparcap_ring& ring, Source& source) noexcept {
    std::uint64_t tried = UINT64_MAX;
    for (std::uint32_t tried_slot = no_slot;;) {
        std::uint64_t newest = 0;
        std::uint32_t newest_slot = no_slot;
        for (std::uint32_t slot = 0; slot < ring.storage.slots; ++slot) {
            CheckpointHead head;
            if (head.read(slot_of(ring, slot)) != Status::ok) return Status::storage_failed;
            const bool untried =
                head.sequence < tried || (head.sequence == tried && slot < tried_slot);
            if (head.magic != checkpoint::magic || !untried || head.sequence < newest) continue;
            newest = head.sequence;
            newest_slot = slot;
        }
        if (newest_slot == no_slot) return check_unused(ring);
        source = slot_of(ring, newest_slot);
        const Status status = verify_checkpoint(source);
        if (status == Status::ok) {
            ring.sequence = newest;
            ring.detail.good_slot = newest_slot;
        }
        if (status == Status::ok || status == Status::storage_failed) return status;
        tried = newest;
        tried_slot = newest_slot;
    }
}

void move_to_next_slot(sparcap_ring& ring) noexcept {
    auto& save = ring.detail;
    do {
        save.slot = (save.slot + 1) % ring.storage.slots;
    } while (save.slot == save.good_slot);
    save.operation = 0;
}

bool write_page(sparcap_ring& ring, std::uint32_t offset) noexcept {
    const Source slot = slot_of(ring, ring.detail.slot);
    if (!ring.storage.write(ring.storage.context, slot.address + offset, ring.detail.page,
                            page_bytes))
        return false;
    std::uint8_t piece[32];
    for (std::uint32_t at = 0; at < page_bytes; at += sizeof piece) {
        if (slot.read(offset + at, piece, sizeof piece) != Status::ok ||
            std::memcmp(piece, ring.detail.page + at, sizeof piece) != 0) {
            return false;
        }
    }
    return true;
}

/// Erases the sectors, checksums the first page, writes the others, and then writes the first.
Status save_a_piece(sparcap_ring& ring, Monitor& monitor, std::uint32_t size) noexcept {
    auto& save = ring.detail;
    const sparcap_storage& storage = ring.storage;
    const std::uint32_t operation = save.operation++;
    const std::uint32_t erasures =
        storage.erase == nullptr ? 1 : (size - 1) / storage.sector_bytes + 1;
    if (operation < erasures) {
        std::memset(save.page, 0xFF, page_bytes);
        const bool erased =
            storage.erase == nullptr
                ? write_page(ring, 0)
                : storage.erase(storage.context,
                                save.slot * storage.slot_bytes + operation * storage.sector_bytes);
        return erased ? Status::in_progress : Status::storage_failed;
    }

    const std::uint32_t offset = (operation - erasures) * page_bytes;
    const bool last = offset >= size;
    const std::uint32_t begin = last ? 0 : offset;
    write_checkpoint(monitor, ring.sequence + 1, size, save.page, begin, begin + page_bytes);
    if (last) {
        store_crc(save.crc, save.page);
    } else {
        save.crc = continue_crc(save.crc, save.page, begin, std::min(page_bytes, size - begin));
    }
    if (offset > 0 && !write_page(ring, begin)) return Status::storage_failed;
    return last ? Status::ok : Status::in_progress;
}

}  // namespace
}  // namespace sparcap::detail

using namespace sparcap;
using namespace sparcap::detail;

sparcap_status sparcap_resume(sparcap_monitor* monitor, sparcap_ring* ring,
                              const sparcap_restore_options* options) {
    if (monitor == nullptr || ring == nullptr) return SPARCAP_BAD_ARGUMENT;
    auto& save = ring->detail;
    ring->sequence = 0;
    ring->fell_back = false;
    save.copies = 0;  // Closed.
    save.good_slot = no_slot;
    if (!is_valid(ring->storage)) return SPARCAP_BAD_ARGUMENT;
    clear(*monitor);

    Source source;
    Status status = find_newest(*ring, source);
    if (status == Status::storage_failed) return to_c(status);
    save.slot = save.good_slot;
    move_to_next_slot(*ring);
    if (options != nullptr && options->start_anew) {
        status = Status::no_checkpoint;
    } else if (status == Status::ok) {
        // The next slot holds the oldest checkpoint or none, unless a later save went wrong there.
        Source next = slot_of(*ring, save.slot);
        ring->fell_back = verify_checkpoint(next) != Status::ok &&
                          check_blank(*ring, save.slot, 1) == Status::corrupt;
        status = restore(*monitor, source, options);
    }
    if (status == Status::ok) save.copies = 1;
    if (status == Status::no_checkpoint) save.copies = 2;
    return to_c(status);
}

sparcap_status sparcap_save(sparcap_ring* ring, const sparcap_snapshot* snapshot) {
    if (ring == nullptr || snapshot == nullptr || ring->detail.copies == 0)
        return SPARCAP_BAD_ARGUMENT;
    auto& save = ring->detail;
    Monitor& monitor = *snapshot->monitor;
    // The pages of two snapshots must not meet in one slot.
    const std::uint64_t moment = monitor.samples + monitor.gaps + monitor.other_calls;
    if (save.operation == 0 || moment != save.moment) {
        save.moment = moment;
        save.operation = 0;
        save.size = static_cast<std::uint32_t>(sparcap_checkpoint_bytes(snapshot));
    }
    if (save.size > ring->storage.slot_bytes) return SPARCAP_TOO_SMALL;

    const Status status = save_a_piece(*ring, monitor, save.size);
    if (status == Status::in_progress) return SPARCAP_IN_PROGRESS;
    if (status == Status::ok) {
        ++ring->sequence;
        save.good_slot = save.slot;
    }
    move_to_next_slot(*ring);
    if (status != Status::ok || save.copies == 1) return to_c(status);
    save.copies = 1;
    return SPARCAP_IN_PROGRESS;
}
