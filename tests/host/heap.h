/* Counts the allocations of the library and of CHOLMOD, and fails them on demand. The linker sends
 * the library's calls here (--wrap), which works under the sanitizers too. */
#ifndef TESTS_HOST_HEAP_H
#define TESTS_HOST_HEAP_H

#include <stdatomic.h>
#include <stdbool.h>

typedef struct heap_state {
    atomic_long n_requests;
    atomic_long n_blocks; /* allocated and not yet freed */
    atomic_long n_failures;
    long fail_from, fail_to; /* the requests that fail, counted from 1; both included */
    bool fails_new_sizes;    /* so does the first of each size; for one thread only */
} heap_state;

/* The state, begun afresh. */
heap_state *heap_watch(long fail_from, long fail_to);

#endif
