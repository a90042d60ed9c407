#include "base/memory.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

static bool overflows(size_t count, size_t size)
{
    return count > (size_t)PTRDIFF_MAX / size;
}

/* Large arrays are reached in the caller's order, which may be random: with small pages nearly
 * every access would miss the TLB. The advice covers our own bytes only, and may be ignored. */
static void *prefer_huge_pages(char *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t huge_page = (size_t)2 << 20;
    size_t skipped = -(uintptr_t)memory % huge_page;
    if (memory && bytes >= skipped + huge_page) {
        madvise(memory + skipped, (bytes - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
    }
#else
    (void)bytes;
#endif
    return memory;
}

void *otr_allocate(size_t count, size_t size)
{
    if (overflows(count, size)) {
        return NULL;
    }
    return prefer_huge_pages(malloc(count ? count * size : 1), count * size);
}

void *otr_allocate_zeroed(size_t count, size_t size)
{
    return overflows(count, size) ? NULL : calloc(count ? count : 1, size);
}

bool otr_reserve(void *array_address, size_t *capacity, size_t count, size_t size)
{
    if (count <= *capacity) {
        return true;
    }
    size_t wanted = count > 2 * *capacity ? count : 2 * *capacity;
    void *array;
    memcpy(&array, array_address, sizeof array);
    void *grown = overflows(wanted, size) ? NULL : realloc(array, wanted * size);
    if (!grown) {
        return false;
    }
    memcpy(array_address, &grown, sizeof grown);
    *capacity = wanted;
    return true;
}
