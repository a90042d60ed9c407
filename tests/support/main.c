#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for feenableexcept() */
#include "test.h"

#include <fenv.h>
#include <stdlib.h>

void assert_status_at(const char *file, int line, otreg_status actual, otreg_status expected,
                      const char *words)
{
    if (actual != expected || (words && !strstr(otreg_last_error(), words))) {
        ck_abort_msg("%s:%d: expected %s \"%s\", got %s \"%s\"", file, line,
                     otreg_status_name(expected), words ? words : "", otreg_status_name(actual),
                     otreg_last_error());
    }
}

void assert_near_at(const char *file, int line, const char *name, double actual, double expected,
                    double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        ck_abort_msg("%s:%d: %s is %.17g, not within %g of %.17g", file, line, name, actual,
                     tolerance, expected);
    }
}

void *test_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    ck_assert_ptr_nonnull(memory);
    return memory;
}

void enable_traps(void)
{
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
}

static void disable_traps(void)
{
    fedisableexcept(FE_ALL_EXCEPT);
}

int main(int argc, char **argv)
{
    (void)argc;
    const char *slash = strrchr(argv[0], '/');
    Suite *suite = suite_create(slash ? slash + 1 : argv[0]);
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 0); /* no test is timed */
    if (getenv("OTREG_TEST_TRAPS")) {
        tcase_add_checked_fixture(tests, enable_traps, disable_traps);
    }
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner) > 0 || srunner_ntests_run(runner) == 0;
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
