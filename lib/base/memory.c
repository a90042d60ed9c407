#include "base/memory.h"

#include <stdint.h>
#include <string.h>

static bool overflows(size_t count, size_t size)
{
    return count > (size_t)PTRDIFF_MAX / size;
}

void *otr_allocate(size_t count, size_t size)
{
    return overflows(count, size) ? NULL : malloc(count ? count * size : 1);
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
