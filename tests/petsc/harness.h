/* Runs tests on all ranks at once. Check cannot: it forks, and goes on after a failure on one. */
#ifndef TESTS_PETSC_HARNESS_H
#define TESTS_PETSC_HARNESS_H

#include <otreg/petsc.h>
#include <stdbool.h>

typedef struct test_case {
    const char *name;
    void (*run)(int variant);
    int n_variants;
} test_case;

/* Initialises PETSc, runs the cases whose names start with the environment's OTREG_TEST, or all,
 * and finalises. The first failure on any rank ends all. */
int run_tests(int argc, char **argv, const test_case *cases, int n_cases);

int world_rank(void);
int world_size(void);

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define CASE(name, n_variants)                                                                     \
    {                                                                                              \
#name, name, n_variants                                                                    \
    }

_Noreturn void fail_at(int line, const char *format, ...) __attribute__((format(printf, 2, 3)));
void expect_status_at(int line, otreg_status actual, otreg_status expected, const char *words);
void expect_near_at(int line, const char *name, double actual, double expected, double tolerance);
/* Collective: all ranks have that status, and if it is a failure, one message. */
void expect_agreement_at(int line, otreg_status status);

#define EXPECT(condition) ((condition) ? (void)0 : fail_at(__LINE__, "%s", #condition))
#define EXPECT_OK(call) expect_status_at(__LINE__, call, OTREG_OK, NULL)
/* Collective: all ranks have that status, and one message, which holds `words`. */
#define EXPECT_FAILS(call, status, words)                                                          \
    (expect_status_at(__LINE__, call, status, words), expect_agreement_at(__LINE__, status))
#define EXPECT_REFUSED(call, words) EXPECT_FAILS(call, OTREG_ERROR_ARGUMENT, words)
#define EXPECT_NEAR(actual, expected, tolerance)                                                   \
    expect_near_at(__LINE__, #actual, actual, expected, tolerance)

/* Zeroed, and freed when the variant ends. */
double *test_doubles(int64_t count);

#endif
