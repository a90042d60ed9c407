/* The command line of the examples that solve a PDE. */
#ifndef EXAMPLES_COMMON_OPTIONS_H
#define EXAMPLES_COMMON_OPTIONS_H

#include <otreg/otreg.h>

enum { HESSIAN_PRODUCTS, HESSIAN_NONE };
enum { PRIOR_UNIFORM, PRIOR_GAUSSIAN };
enum { WRITE_PICTURE = 1, WRITE_CELLS = 2, WRITE_FIELDS = 4, WRITE_HISTORY = 8 };

typedef struct options {
    int level, threads, max_steps;
    double alpha, tolerance, step_size;
    int method;  /* an otreg_method */
    int hessian; /* HESSIAN_... */
    int prior;   /* PRIOR_... */
    int write;   /* a sum of WRITE_... */
    const char *output;
} options;

/* The flags that only some examples have. */
enum { FLAGS_METHOD = 1, FLAGS_HESSIAN = 2, FLAGS_PRIOR = 4, FLAGS_FILES = 8 };
enum { FLAGS_USUAL = FLAGS_METHOD | FLAGS_HESSIAN | FLAGS_FILES };

typedef struct program {
    const char *name, *purpose;
    int flags; /* a sum of FLAGS_... */
} program;

/* The paper's alpha and tolerance, and its mesh of 8,321 nodes. */
options default_options(void);

/* Overwrites the defaults in `chosen`. Exits with status 0 after --help, and 2 on a bad flag. */
void parse_options(const program *example, int argc, char **argv, options *chosen);

#endif
