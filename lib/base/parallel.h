/* The library's only use of threads.
 *
 * Work is cut into blocks whose size does not depend on the number of threads. A sum that keeps one
 * term per block, and adds the terms in order, thus has the same bits on any number. */
#ifndef OTR_BASE_PARALLEL_H
#define OTR_BASE_PARALLEL_H

#include <stdint.h>

typedef struct otr_block {
    int32_t index;
    int32_t begin, end; /* its items */
    int32_t worker;     /* below the number of threads; no two running blocks share it */
} otr_block;

/* Runs on any thread: it must neither call back into the host nor set the message. */
typedef void (*otr_block_fn)(void *context, otr_block block);

/* What "all threads" means here; 1 without OpenMP. */
int32_t otr_available_threads(void);

static inline int32_t otr_block_count(int32_t n, int32_t block_size)
{
    return n / block_size + (n % block_size != 0);
}

/* Runs every block of the items 0 to n - 1. With one thread or one block it starts no threads. */
void otr_for_blocks(int32_t threads, int32_t n, int32_t block_size, otr_block_fn run,
                    void *context);

#endif
