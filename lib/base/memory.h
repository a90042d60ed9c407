/* Allocation that checks its size for overflow. Release with free(). */
#ifndef OTR_BASE_MEMORY_H
#define OTR_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* NULL only on failure, also for a count of 0. */
void *otr_allocate(size_t count, size_t size);
void *otr_allocate_zeroed(size_t count, size_t size);

/* Grows the array whose pointer stands at `array_address` to hold at least `count` items, and
 * keeps its contents. On failure the array and its capacity stay as they were. */
bool otr_reserve(void *array_address, size_t *capacity, size_t count, size_t size);

/* For a function that only prefetches, which GCC would otherwise drop for having no effect. */
#define OTR_PREFETCHER __attribute__((always_inline)) static inline

#define OTR_ALLOCATE(type, count) ((type *)otr_allocate((size_t)(count), sizeof(type)))
#define OTR_ALLOCATE_ZEROED(type, count)                                                           \
    ((type *)otr_allocate_zeroed((size_t)(count), sizeof(type)))
#define OTR_RESERVE(array, capacity, count)                                                        \
    ((size_t)(count) < (capacity) ||                                                               \
     otr_reserve(&(array), &(capacity), (size_t)(count), sizeof *(array)))

#endif
