/* The storage of Theta = d masses / d xi: a CSR matrix in the caller's order.
 *
 * An assembly begins, leaves the length of each row i in row_start[i + 1], lays the rows out, and
 * stores each that holds more than its diagonal. Threads may count and store different rows. */
#ifndef OTR_DIAGRAM_THETA_H
#define OTR_DIAGRAM_THETA_H

#include <otreg/status.h>
#include <stddef.h>
#include <stdint.h>

/* Zeroed at first. */
typedef struct otr_theta {
    int32_t n;
    int32_t *row_start, *columns;
    double *values;
    size_t capacity;
} otr_theta;

typedef struct otr_theta_entry {
    int32_t column;
    double value;
} otr_theta_entry;

otreg_status otr_theta_begin(otr_theta *theta, int32_t n);
/* Turns the lengths into offsets, makes room, and fills the rows that hold only their diagonal. */
otreg_status otr_theta_lay_out(otr_theta *theta);
/* Sorts a row into its place. Its columns are distinct, and its diagonal comes last. */
void otr_theta_store_row(const otr_theta *theta, int32_t n_entries, otr_theta_entry *entries);
void otr_theta_release(otr_theta *theta);

#endif
