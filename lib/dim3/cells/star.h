/* Reads a cell from the star of its site: each tetrahedron is a vertex, and each edge a face. */
#ifndef OTR_DIM3_CELLS_STAR_H
#define OTR_DIM3_CELLS_STAR_H

#include "dim3/cells/cell.h"
#include "dim3/triangulation/triangulation.h"

/* Numbers keys in the order in which they come, by open addressing. Numbers run on from one star to
 * the next, so those below `base` mark free entries, and the table needs no clearing. */
typedef struct otr3_numbering {
    struct otr3_numbered *table;
    uint32_t base, n;
} otr3_numbering;

/* One thread's memory for cells. Zeroed at first. */
typedef struct otr3_star {
    otr3_cell cell;
    int32_t *entry; /* of each vertex: the face of its tetrahedron that lies opposite face[0] */
    otr3_numbering tetrahedra, neighbours;
    int capacity_bits;
} otr3_star;

void otr3_star_release(otr3_star *star);

/* Gives the cell its faces and the edges between its vertices, and no geometry. It has no vertices
 * if the site is hidden. False for want of memory. */
bool otr3_star_gather(otr3_star *star, const otr3_triangulation *triangulation, int32_t site);

/* The same with all of its geometry, and with the site as its pivot. */
bool otr3_star_get_cell(otr3_star *star, const otr3_triangulation *triangulation, int32_t site);

#endif
