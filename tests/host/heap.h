/* Counts the allocations of the library and of CHOLMOD, and fails them on demand. The linker sends
 * the library's calls here (--wrap), which works under the sanitizers too. For one thread. */
#ifndef TESTS_HOST_HEAP_H
#define TESTS_HOST_HEAP_H

typedef struct heap_state {
    long n_requests;
    long n_blocks; /* allocated and not yet freed */
    long n_failures;
    long fail_from, fail_to; /* the requests that fail, counted from 1; both included */
} heap_state;

/* The state, begun afresh. */
heap_state *heap_watch(long fail_from, long fail_to);

#endif
