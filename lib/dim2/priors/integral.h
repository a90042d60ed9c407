/* The integrals of one cell, summed over its pieces.
 *
 * Pieces are first measured by their rounded corners. If that leaves the cell's mass inaccurate, as
 * for a sliver of overlap, they are measured again from their half-planes. So a cell that overlaps
 * the support has a positive mass, with small relative error. */
#ifndef OTR_DIM2_PRIORS_INTEGRAL_H
#define OTR_DIM2_PRIORS_INTEGRAL_H

#include "dim2/shapes/region.h"

/* Rounded corners measure what is this many tolerances wide to about 11 digits. */
#define OTR_SAFE_WIDTH 0x1p27

enum { OTR_MAX_HALVINGS = 60 };

typedef struct otr_planar_prior otr_planar_prior;

/* One worker's memory, zeroed at first. It only grows, so most cells allocate nothing. */
typedef struct otr_workspace {
    otr_cell cell;
    otr_border *borders; /* of the cell's edges */
    double *edge_mass;   /* the integral along each, of the density on this cell's side */
    size_t border_capacity, mass_capacity;
    otr_region whole;                       /* the cell */
    otr_region halves[OTR_MAX_HALVINGS][2]; /* at each depth of halving it */
    otr_region piece, spare;                /* its overlap with one element */
} otr_workspace;

/* Sets the rest to the cell. False if memory ran out. */
bool otr_workspace_prepare(otr_workspace *work);
void otr_workspace_release(otr_workspace *work);

/* Receives a convex part of a cell, which has edges. False if memory ran out. */
typedef bool (*otr_piece_fn)(void *context, const otr_region *piece);

/* Runs on the cell, or on parts of it if it has many edges, so that each element has to meet only
 * the few edges near it. */
bool otr_for_each_part(otr_workspace *work, otr_piece_fn run, void *context);

typedef struct otr_integral {
    const otr_planar_prior *prior;
    otr_workspace *work;
    otr_point pivot; /* the cell's */
    bool accurate;   /* this is the second pass */
    otr_moments moments;
    double error_bound; /* the mass within one tolerance of the pieces' outlines, roughly */
} otr_integral;

/* Adds all pieces of the workspace's cell. False if memory ran out. */
typedef bool (*otr_sum_fn)(otr_integral *integral);

/* Integrates over the workspace's cell, and along its edges. The mass is exactly 0 if the cell
 * misses the support, or only touches it. */
bool otr_integrate_pieces(otr_sum_fn sum, const otr_planar_prior *prior, otr_workspace *work,
                          otr_moments *moments);

static inline void otr_moments_add(otr_moments *sum, otr_moments term)
{
    sum->mass += term.mass;
    sum->first = otr_plus(sum->first, term.first);
    sum->second += term.second;
}

/* Roughly the area by which rounding may shift a segment. */
static inline double otr_area_error(const otr_frame *frame, otr_point segment)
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
