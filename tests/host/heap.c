#include "heap.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#if OTR_HAVE_CHOLMOD && __has_include(<SuiteSparse_config.h>)
#include <SuiteSparse_config.h>
#elif OTR_HAVE_CHOLMOD
#include <suitesparse/SuiteSparse_config.h>
#endif

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");

void *watched_malloc(size_t size) __asm__("__wrap_malloc");
void *watched_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *watched_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void watched_free(void *block) __asm__("__wrap_free");

static heap_state heap;

static bool size_seen[65521];

static bool is_new_size(size_t size)
{
    bool *seen = &size_seen[size % sizeof size_seen], is_new = !*seen;
    *seen = true;
    return is_new;
}

static bool grants(bool new_block, size_t size)
{
    long request = ++heap.n_requests;
    if ((heap.fail_from <= request && request <= heap.fail_to) ||
        (heap.fails_new_sizes && is_new_size(size))) {
        heap.n_failures++;
        errno = ENOMEM;
        return false;
    }
    heap.n_blocks += new_block;
    return true;
}

void *watched_malloc(size_t size)
{
    return grants(true, size) ? real_malloc(size) : NULL;
}

void *watched_calloc(size_t count, size_t size)
{
    return grants(true, count * size) ? real_calloc(count, size) : NULL;
}

void *watched_realloc(void *block, size_t size)
{
    return grants(!block, size) ? real_realloc(block, size) : NULL;
}

void watched_free(void *block)
{
    heap.n_blocks -= block != NULL;
    real_free(block);
}

heap_state *heap_watch(long fail_from, long fail_to)
{
#if OTR_HAVE_CHOLMOD && SUITESPARSE_MAIN_VERSION >= 7
    SuiteSparse_config_malloc_func_set(watched_malloc);
    SuiteSparse_config_calloc_func_set(watched_calloc);
    SuiteSparse_config_realloc_func_set(watched_realloc);
    SuiteSparse_config_free_func_set(watched_free);
#elif OTR_HAVE_CHOLMOD
    SuiteSparse_config.malloc_func = watched_malloc;
    SuiteSparse_config.calloc_func = watched_calloc;
    SuiteSparse_config.realloc_func = watched_realloc;
    SuiteSparse_config.free_func = watched_free;
#endif
    memset(size_seen, 0, heap.fails_new_sizes ? sizeof size_seen : 0);
    heap = (heap_state){.fail_from = fail_from, .fail_to = fail_to};
    return &heap;
}
