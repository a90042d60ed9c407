#include "harness.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ARRAYS = 1024 };

static const char *running = "";
static int running_variant, n_arrays;
static double *arrays[MAX_ARRAYS];

int world_rank(void)
{
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

int world_size(void)
{
    int size;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size;
}

void fail_at(int line, const char *format, ...)
{
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    printf("%s %d, line %d: %s\n0 passed, 1 failed\n", running, running_variant, line, text);
    fflush(stdout);
    _Exit(EXIT_FAILURE); /* upon which mpiexec ends the others */
}

void expect_status_at(int line, otreg_status actual, otreg_status expected, const char *words)
{
    if (actual != expected || (words && !strstr(otreg_last_error(), words))) {
        fail_at(line, "expected %s \"%s\", got %s \"%s\"", otreg_status_name(expected),
                words ? words : "", otreg_status_name(actual), otreg_last_error());
    }
}

void expect_near_at(int line, const char *name, double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        fail_at(line, "%s is %.17g, not within %g of %.17g", name, actual, tolerance, expected);
    }
}

void expect_agreement_at(int line, otreg_status status)
{
    char own[1100] = "", first[sizeof own];
    snprintf(own, sizeof own, "%d %s", status, status == OTREG_OK ? "" : otreg_last_error());
    memcpy(first, own, sizeof own);
    MPI_Bcast(first, sizeof first, MPI_CHAR, 0, MPI_COMM_WORLD);
    if (strcmp(own, first) != 0) {
        fail_at(line, "rank 0 has \"%s\", but rank %d \"%s\"", first, world_rank(), own);
    }
}

double *test_doubles(int64_t count)
{
    EXPECT(n_arrays < MAX_ARRAYS);
    double *array = arrays[n_arrays++] = calloc((size_t)count + 1, sizeof *array);
    EXPECT(array);
    return array;
}

int run_tests(int argc, char **argv, const test_case *cases, int n_cases)
{
    EXPECT(PetscInitialize(&argc, &argv, NULL, NULL) == 0);
    const char *chosen = getenv("OTREG_TEST");
    int n_passed = 0;
    for (int k = 0; k < n_cases; k++) {
        running = cases[k].name;
        /* Many ranks are slow on few cores, and each count of them takes another third. */
        int stride = world_size() > 4 && cases[k].n_variants > 8 ? 3 : 1;
        for (running_variant = (world_size() / 7) % stride; running_variant < cases[k].n_variants;
             running_variant += stride) {
            char name[256];
            snprintf(name, sizeof name, "%s %d.", running, running_variant);
            if (!chosen || strncmp(name, chosen, strlen(chosen)) == 0) {
                if (chosen && world_rank() == 0) {
                    puts(name);
                    fflush(stdout);
                }
                cases[k].run(running_variant);
                n_passed++;
            }
            while (n_arrays > 0) {
                free(arrays[--n_arrays]);
            }
        }
    }
    MPI_Barrier(MPI_COMM_WORLD);
    if (world_rank() == 0) {
        printf("%d passed, 0 failed\n", n_passed);
    }
    return PetscFinalize() == 0 && n_passed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
