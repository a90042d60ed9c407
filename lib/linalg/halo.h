/* A rank's ghosts: the sites of other ranks whose values it reads. A halo never changes, so that
 * copies of a Laplacian can share it. */
#ifndef OTR_LINALG_HALO_H
#define OTR_LINALG_HALO_H

#include "linalg/communicator.h"

typedef struct otr_halo {
    otr_communicator *communicator;
    int32_t references;
    int32_t n;
    int64_t *number; /* the global one of each ghost, ascending */
    double *values;  /* as last fetched */
    double *scratch; /* room for the own entries of a vector that is not at hand as an array */
    otr_scatter *scatter;
} otr_halo;

/* The couplings of a rank's rows of Theta to its ghosts. Zeroed on a single rank. */
typedef struct otr_ghost_columns {
    otr_halo *halo;
    size_t n, capacity;
    otr_ghost_entry *entries; /* none is 0; in the order of their rows */
} otr_ghost_columns;

/* Collective. Rank r owns the numbers first[r] up to first[r + 1]. */
otreg_status otr_halo_create(otr_communicator *communicator, const int64_t *first, int32_t n,
                             const int64_t *numbers, otr_halo **halo);
/* Makes *holder refer to another halo. Either may be NULL. */
void otr_halo_assign(otr_halo **holder, otr_halo *halo);

/* Collective. Returns the ghosts' entries of a vector, valid until the next fetch. */
const double *otr_halo_fetch(otr_halo *halo, const double *own);

/* The ghost with that global number, or -1. */
int32_t otr_halo_find(const otr_halo *halo, int64_t number);

/* False for want of memory. */
bool otr_ghost_columns_copy(otr_ghost_columns *copy, const otr_ghost_columns *ghost_columns);
void otr_ghost_columns_release(otr_ghost_columns *ghost_columns);

#endif
