/* What every test program shares. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <check.h>
#include <math.h>
#include <otreg/otreg.h>
#include <string.h>

/* Each test program defines this; main() runs what it adds. */
void add_tests(TCase *tests);

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

void assert_status_at(const char *file, int line, otreg_status actual, otreg_status expected,
                      const char *words);
void assert_near_at(const char *file, int line, const char *name, double actual, double expected,
                    double tolerance);

#define ASSERT_OK(call) assert_status_at(__FILE__, __LINE__, call, OTREG_OK, NULL)
/* The call gives `status`, and its message holds `words`. */
#define ASSERT_FAILS(call, status, words) assert_status_at(__FILE__, __LINE__, call, status, words)
#define ASSERT_REFUSED(call, words) ASSERT_FAILS(call, OTREG_ERROR_ARGUMENT, words)
/* |actual - expected| <= tolerance; a NaN fails. */
#define ASSERT_NEAR(actual, expected, tolerance)                                                   \
    assert_near_at(__FILE__, __LINE__, #actual, actual, expected, tolerance)

/* Makes invalid operations, divisions by zero and overflows fatal, where the processor can. */
void enable_traps(void);

/* Zeroed memory, or the test fails. */
void *test_allocate(size_t count, size_t size);

#endif
