/* The integrals of one cell, summed over its pieces.
 *
 * Pieces are first measured by their rounded corners. If that leaves the cell's mass in doubt, as
 * for a sliver of overlap, they are measured again from their half-planes. So a cell that overlaps
 * the support has a positive mass, with small relative error. */
#ifndef OTR_DIM2_PRIORS_INTEGRAL_H
#define OTR_DIM2_PRIORS_INTEGRAL_H

#include "dim2/priors/workspace.h"

/* Rounded corners measure what is this many tolerances wide to about 11 digits. */
#define OTR_SAFE_WIDTH 0x1p27

typedef struct otr_integral {
    const otr_planar_prior *prior;
    otr_workspace *work;
    otr_point pivot; /* the cell's */
    bool careful;    /* this is the second pass */
    otr_moments moments;
    double doubt; /* the mass within one tolerance of the pieces' outlines, roughly */
    double *edge_mass;
} otr_integral;

/* Adds all pieces of the workspace's cell. False if memory ran out. */
typedef bool (*otr_sum_fn)(otr_integral *integral);

/* A prior's `integrate`, given how to sum. */
otreg_status otr_integrate_pieces(otr_sum_fn sum, const otr_planar_prior *prior,
                                  const otr_cell *cell, void **scratch, otr_moments *moments,
                                  double *edge_mass);

static inline void otr_moments_add(otr_moments *sum, otr_moments term)
{
    sum->mass += term.mass;
    sum->first = otr_plus(sum->first, term.first);
    sum->second += term.second;
}

/* Roughly the area by which rounding may shift a segment. */
static inline double otr_doubtful_area(const otr_frame *frame, otr_point segment)
{
    return fabs(segment.x) * frame->tolerance.y + fabs(segment.y) * frame->tolerance.x;
}

/* The distance of a piece's corner k from a line, however small. Slow. */
double otr_piece_corner_distance(const otr_cell *cell, const otr_region *piece, int32_t k,
                                 const otr_half_plane *line);

/* The area between a piece's corner 0 and its edge k, where the density is at most `bound`. */
double otr_fan_area(otr_integral *integral, const otr_region *piece, int32_t k, double bound);

/* Adds a piece's edge k, which parts two cells, and along which the density has this mean. */
void otr_add_edge(otr_integral *integral, const otr_region *piece, int32_t k, double mean);

/* Adds a piece of constant density, with its edges. */
void otr_add_constant(otr_integral *integral, const otr_region *piece, double density);

#endif
