#include "common/options.h"

#include "fem/mesh.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum value_type { INTEGER, REAL, WORD, WORDS, TEXT } value_type;

typedef struct flag {
    const char *name, *placeholder, *help;
    int group; /* the FLAGS_... that an example needs to have it, or 0 */
    value_type type;
    size_t offset;        /* of its value within the options */
    double low, high;     /* the range of a number */
    const char *words[5]; /* a WORD is its index here; WORDS set the bits of theirs */
} flag;

#define FIELD(member) .offset = offsetof(options, member)

static const flag flags[] = {
    {"--level", "N", "refinements of the mesh; each has four times the nodes", 0, INTEGER,
     FIELD(level), .low = 0, .high = MESH_MAX_LEVEL},
    {"--alpha", "X", "the price of transport", 0, REAL, FIELD(alpha), .low = 1e-150, .high = 1e150},
    {"--prior", "NAME", "the density of the source", FLAGS_PRIOR, WORD, FIELD(prior),
     .words = {"uniform", "gaussian"}},
    {"--method", "NAME", "the library's own, or one of the paper's two", FLAGS_METHOD, WORD,
     FIELD(method), .words = {"auto", "newton", "fixed-point"}},
    {"--step-size", "X", "a constant step for the paper's methods; 0 for a line search",
     FLAGS_METHOD, REAL, FIELD(step_size), .low = 0, .high = 1e6},
    {"--hessian", "NAME", "what the solver gets besides gradients", FLAGS_HESSIAN, WORD,
     FIELD(hessian), .words = {"products", "none"}},
    {"--tolerance", "X", "stop once max |r| is below this", 0, REAL, FIELD(tolerance),
     .low = 1e-300, .high = 1e300},
    {"--max-steps", "N", "give up after this many steps", 0, INTEGER, FIELD(max_steps), .low = 0,
     .high = 1e9},
    {"--threads", "N", "threads for the library; 0 for all", 0, INTEGER, FIELD(threads), .low = 0,
     .high = 1024},
    {"--write", "LIST", "the files to write: the cells as SVG and as VTK, nodal VTK, CSV",
     FLAGS_FILES, WORDS, FIELD(write), .words = {"picture", "cells", "fields", "history"}},
    {"--output", "PREFIX", "how their paths begin", FLAGS_FILES, TEXT, FIELD(output)},
    {0},
};

options default_options(void)
{
    return (options){.level = 6,
                     .threads = 1,
                     .max_steps = 10000,
                     .alpha = 1e-3,
                     .tolerance = 1e-6,
                     .write = WRITE_PICTURE};
}

static bool has_flag(const program *example, const flag *entry)
{
    return (example->flags & entry->group) == entry->group;
}

static void print_words(FILE *stream, const flag *entry, int bits, const char *separator)
{
    for (int k = 0; entry->words[k]; k++) {
        if (bits & (1 << k)) {
            fprintf(stream, "%s%s", bits & ((1 << k) - 1) ? separator : "", entry->words[k]);
        }
    }
}

static void print_allowed(FILE *stream, const flag *entry)
{
    if (entry->type == INTEGER) {
        fprintf(stream, "a whole number from %.0f to %.0f", entry->low, entry->high);
    } else if (entry->type == REAL) {
        fprintf(stream, "a number from %g to %g", entry->low, entry->high);
    } else if (entry->type == TEXT) {
        fputs("a path without an extension", stream);
    } else {
        fputs(entry->type == WORD ? "one of " : "none, or some of ", stream);
        print_words(stream, entry, ~0, entry->type == WORD ? ", " : ",");
    }
}

static void print_value(const flag *entry, const void *value)
{
    if (entry->type == INTEGER) {
        printf("%d", *(const int *)value);
    } else if (entry->type == REAL) {
        printf("%g", *(const double *)value);
    } else if (entry->type == TEXT) {
        fputs(*(const char *const *)value, stdout);
    } else if (entry->type == WORD) {
        fputs(entry->words[*(const int *)value], stdout);
    } else {
        print_words(stdout, entry, *(const int *)value, ",");
    }
}

static void print_help(const program *example, const options *defaults)
{
    printf("usage: %s [--flag value]...\n\n%s\n\n", example->name, example->purpose);
    for (const flag *entry = flags; entry->name; entry++) {
        if (has_flag(example, entry)) {
            printf("  %s %-*s%s\n%20s(", entry->name, 17 - (int)strlen(entry->name),
                   entry->placeholder, entry->help, "");
            print_allowed(stdout, entry);
            fputs("; default ", stdout);
            print_value(entry, (const char *)defaults + entry->offset);
            puts(")");
        }
    }
    puts("  --help            show this text\n\n"
         "The exit status is 0 if it converged, 2 for a bad flag, and 1 otherwise.");
}

/* With an entry, it adds what that flag allows. */
__attribute__((noreturn, format(printf, 3, 4))) static void
refuse(const program *example, const flag *entry, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", example->name);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    if (entry) {
        fputs("; it takes ", stderr);
        print_allowed(stderr, entry);
    }
    fprintf(stderr, "\nSee %s --help.\n", example->name);
    exit(2);
}

static bool is_word(const char *word, const char *text, size_t length)
{
    return strlen(word) == length && strncmp(word, text, length) == 0;
}

static int find_word(const flag *entry, const char *text, size_t length)
{
    for (int k = 0; entry->words[k]; k++) {
        if (is_word(entry->words[k], text, length)) {
            return k;
        }
    }
    return -1;
}

static bool parse_words(const flag *entry, const char *text, int *bits)
{
    *bits = 0;
    if (strcmp(text, "none") == 0) {
        return true;
    }
    do {
        const size_t length = strcspn(text, ",");
        const int index = find_word(entry, text, length);
        if (index < 0) {
            return false;
        }
        *bits |= 1 << index;
        text += length;
    } while (*text++);
    return true;
}

static bool parse_number(const flag *entry, const char *text, void *value)
{
    char *end = NULL;
    const double number = entry->type == REAL ? strtod(text, &end) : (double)strtol(text, &end, 10);
    if (end == text || *end || !(entry->low <= number && number <= entry->high)) {
        return false;
    }
    if (entry->type == REAL) {
        *(double *)value = number;
    } else {
        *(int *)value = (int)number;
    }
    return true;
}

static bool parse_value(const flag *entry, const char *text, void *value)
{
    switch (entry->type) {
    case WORD:
        *(int *)value = find_word(entry, text, strlen(text));
        return *(int *)value >= 0;
    case WORDS:
        return parse_words(entry, text, value);
    case TEXT:
        *(const char **)value = text;
        return *text != '\0';
    default:
        return parse_number(entry, text, value);
    }
}

/* Names must be spelt out: an abbreviation would stop working when a flag is added. */
static const flag *find_flag(const program *example, const char *text, size_t length)
{
    for (const flag *entry = flags; entry->name; entry++) {
        if (has_flag(example, entry) && is_word(entry->name, text, length)) {
            return entry;
        }
    }
    refuse(example, NULL, "unknown flag '%s'", text);
}

static void check_combination(const program *example, const options *chosen)
{
    if (chosen->method == OTREG_METHOD_NEWTON && chosen->hessian == HESSIAN_NONE) {
        refuse(example, NULL, "--method newton cannot work with --hessian none");
    }
    if (chosen->method == OTREG_METHOD_AUTO && chosen->step_size > 0) {
        refuse(example, NULL, "--step-size needs --method fixed-point or --method newton");
    }
}

void parse_options(const program *example, int argc, char **argv, options *chosen)
{
    chosen->output = example->name;
    const options defaults = *chosen;
    for (int k = 1; k < argc; k++) {
        if (strcmp(argv[k], "--help") == 0 || strcmp(argv[k], "-h") == 0) {
            print_help(example, &defaults);
            exit(EXIT_SUCCESS);
        }
        const size_t length = strcspn(argv[k], "=");
        const flag *entry = find_flag(example, argv[k], length);
        const char *text = argv[k][length] ? &argv[k][length + 1] : argv[++k];
        if (!text || strncmp(text, "--", 2) == 0) {
            refuse(example, entry, "%s has no value", entry->name);
        }
        if (!parse_value(entry, text, (char *)chosen + entry->offset)) {
            refuse(example, entry, "%s cannot be '%s'", entry->name, text);
        }
    }
    check_combination(example, chosen);
}
