/* What the integration keeps of each cell's faces, and Theta's assembly from it. */
#ifndef OTR_DIM3_COUPLINGS_H
#define OTR_DIM3_COUPLINGS_H

#include "diagram/diagram.h"
#include "dim3/cells/cell.h"

enum { OTR3_SITES_PER_BLOCK = 512 };

/* The rows of a block of sites, one after the other. Zeroed at first. */
typedef struct otr3_rows {
    int32_t *neighbours;
    double *values;
    size_t n_neighbours, n_values, neighbour_capacity, value_capacity;
} otr3_rows;

/* Where a site's row ends in its block. Its first neighbours have values, and the rest none. */
typedef struct otr3_row_end {
    uint32_t neighbours, values;
} otr3_row_end;

/* Where a density may jump, an entry of Theta is the mean of what the two cells found. A constant
 * one needs half the values: those of the later site stand for both. */
typedef struct otr3_couplings {
    int32_t n_blocks;
    bool two_sided;
    otr3_rows *blocks;
    otr3_row_end *ends;
} otr3_couplings;

/* Whatever returns a bool is false for want of memory. */
bool otr3_couplings_init(otr3_couplings *couplings, int32_t n, bool two_sided);
/* Also for zeroed ones, and after a failed init. */
void otr3_couplings_release(otr3_couplings *couplings);

/* Appends a cell's row to a thread's own draft of its block. The cell may be without faces. */
bool otr3_couplings_add(otr3_couplings *couplings, otr3_rows *draft, const otr3_cell *cell,
                        const double *coupling);
/* Copies the draft to a block of about its size, and empties it. */
bool otr3_couplings_commit(otr3_couplings *couplings, otr3_rows *draft, int32_t block);
void otr3_rows_release(otr3_rows *rows);

otreg_status otr3_assemble_theta(const otr3_couplings *couplings, otr_diagram *diagram);

#endif
