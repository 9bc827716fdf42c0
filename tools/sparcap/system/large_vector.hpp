#pragma once
#include <sys/mman.h>

#include <cstdlib>
#include <new>
#include <vector>

namespace sparcap::tool::system {

/// Asks for huge pages for large blocks. Decision diagrams read their tables at random, and with
/// small pages the faults and address translation take as long as the work.
template <typename T>
struct HugePageAllocator {
    using value_type = T;

    HugePageAllocator() = default;
    template <typename Other>
    explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) {
        constexpr std::size_t page = std::size_t{1} << 21U;
        const std::size_t bytes = count * sizeof(T);
        const std::size_t whole_pages = (bytes + page - 1) / page * page;
        void* block = bytes < page ? std::malloc(bytes) : std::aligned_alloc(page, whole_pages);
        if (block == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
        if (bytes >= page) madvise(block, whole_pages, MADV_HUGEPAGE);
#endif
        return static_cast<T*>(block);
    }
    void deallocate(T* block, std::size_t /*count*/) { std::free(block); }

    bool operator==(const HugePageAllocator& /*other*/) const { return true; }
    bool operator!=(const HugePageAllocator& /*other*/) const { return false; }
};

template <typename T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace sparcap::tool::system
