/* The examples are programs, not libraries: where they cannot go on, they say why and exit. */
#ifndef EXAMPLES_FEM_MEMORY_H
#define EXAMPLES_FEM_MEMORY_H

#include <stddef.h>

/* Prints "error: " and a printf-style message to stderr, and exits with status 1. */
__attribute__((noreturn, format(printf, 1, 2))) void die(const char *format, ...);

/* Zeroed memory, to be released by free(). */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

/* The bytes allocated now, or 0 where the C library does not tell. */
double heap_in_use(void);
/* The most bytes that this process has had resident. */
double peak_memory(void);

#endif
