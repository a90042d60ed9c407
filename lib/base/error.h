/* This thread's message, and the checks of arguments that all handles share. */
#ifndef OTR_BASE_ERROR_H
#define OTR_BASE_ERROR_H

#include <otreg/status.h>
#include <stddef.h>
#include <stdint.h>

/* Sets the message, with a decimal point in any locale. It may quote otreg_last_error(). */
void otr_set_message(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Sets the message and gives the status. A macro, so that analysers see which status. */
#define OTR_FAIL(status, ...) (otr_set_message(__VA_ARGS__), (otreg_status)(status))
#define OTR_REFUSE(...) OTR_FAIL(OTREG_ERROR_ARGUMENT, __VA_ARGS__)
#define OTR_NO_MEMORY(purpose) OTR_FAIL(OTREG_ERROR_MEMORY, "out of memory for %s", purpose)

/* Returns from the calling function unless the call gives OTREG_OK. */
#define OTR_TRY(call)                                                                              \
    do {                                                                                           \
        otreg_status tried_ = (call);                                                              \
        if (tried_ != OTREG_OK) {                                                                  \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* Returns from the calling function, naming the argument, if it is NULL. */
#define OTR_REQUIRE(pointer)                                                                       \
    do {                                                                                           \
        if (!(pointer)) {                                                                          \
            return OTR_REFUSE("%s is NULL", #pointer);                                             \
        }                                                                                          \
    } while (0)

/* Refuses a count outside [low, high]. */
otreg_status otr_check_count(const char *name, int64_t count, int64_t low, int64_t high);

/* Refuses NULL, and names the first value that is NaN or above `limit` in magnitude. */
otreg_status otr_check_values(const char *name, size_t n, const double *values, double limit);

/* The same for n points, within OTR_MAX_COORDINATE. */
otreg_status otr_check_points(const char *name, int dimension, size_t n, const double *points);

/* "(x, y)" or "(x, y, z)", for a message. */
typedef struct otr_point_text {
    char text[64];
} otr_point_text;
otr_point_text otr_format_point(int dimension, const double *point);

#endif
