/* The files that the examples write. A path is the options' prefix, a suffix and an ending. */
#ifndef EXAMPLES_COMMON_FILES_H
#define EXAMPLES_COMMON_FILES_H

#include "common/experiment.h"

#include <stdio.h>

typedef struct output_file {
    char *path;
    FILE *stream;
} output_file;

output_file open_output(const experiment *run, const char *suffix, const char *ending);
void close_output(output_file *file);

/* The picture, the cells and the fields, as far as the options ask for them. */
void write_results(const experiment *run, const char *suffix);

#endif
