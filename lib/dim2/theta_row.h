/* Rows of Theta: any single one, or several of a uniform prior at once. */
#ifndef OTR_DIM2_THETA_ROW_H
#define OTR_DIM2_THETA_ROW_H

#include "dim2/integrals.h"
#include "dim2/triangulation/stars.h"

/* One thread's memory: zeroed at first, then reused. */
typedef struct otr_theta_row {
    otr_cell cell;
    otr_theta_entry *entries; /* round the cell, and last the diagonal */
    size_t capacity;
    int32_t n_entries;
} otr_theta_row;

/* For a site with mass. False for want of memory. */
bool otr_theta_row_find(otr_theta_row *row, const otr_integrals *integrals, int32_t site);
void otr_theta_row_release(otr_theta_row *row);

/* Finds and stores the rows of the rings that were taken, but for those that prove unusual. */
void otr_theta_store_rings(const otr_theta *theta, const otr_integrals *integrals,
                           otr_rings *rings);

#endif
