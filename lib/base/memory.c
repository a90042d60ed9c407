#include "base/memory.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static bool overflows(size_t count, size_t size)
{
    return count > (size_t)PTRDIFF_MAX / size;
}

#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
/* Advises on the pages of the given size that lie wholly within the bytes. */
static void advise(char *memory, size_t bytes, size_t page, int advice)
{
    size_t skipped = -(uintptr_t)memory % page;
    if (bytes >= skipped + page) {
        madvise(memory + skipped, (bytes - skipped) / page * page, advice);
    }
}

/* In a virtual machine a page fault can cost more than all the work on that page, and an array in
 * the caller's order may miss the TLB at every access. So the middle of a large array gets huge
 * pages, as it is touched, and its ends are mapped in one go. The kernel may ignore both. */
static void *prepare_pages(char *memory, size_t bytes)
{
    const size_t huge = (size_t)2 << 20, worthwhile = (size_t)64 << 10;
    if (memory && bytes >= worthwhile) {
        size_t page = (size_t)sysconf(_SC_PAGESIZE), to_huge = -(uintptr_t)memory % huge;
        size_t head = to_huge < bytes ? to_huge : bytes, tail = (bytes - head) % huge;
        advise(memory, bytes, huge, MADV_HUGEPAGE);
        advise(memory, head, page, MADV_POPULATE_WRITE);
        advise(memory + bytes - tail, tail, page, MADV_POPULATE_WRITE);
    }
    return memory;
}
#else
static void *prepare_pages(char *memory, size_t bytes)
{
    (void)bytes;
    return memory;
}
#endif

void *otr_allocate(size_t count, size_t size)
{
    if (overflows(count, size)) {
        return NULL;
    }
    return prepare_pages(malloc(count ? count * size : 1), count * size);
}

void *otr_allocate_zeroed(size_t count, size_t size)
{
    if (overflows(count, size)) {
        return NULL;
    }
    return prepare_pages(calloc(count ? count : 1, size), count * size);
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
