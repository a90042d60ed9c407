/* The integrals of one cell, summed over its pieces.
 *
 * Pieces are first measured by their rounded corners. If that leaves the cell's mass inaccurate, as
 * for a sliver of overlap, they are measured again from their half-planes. So a cell that overlaps
 * the support has a positive mass, with small relative error. */
#ifndef OTR_DIM2_PRIORS_INTEGRAL_H
#define OTR_DIM2_PRIORS_INTEGRAL_H

#include "dim2/priors/moments.h"
#include "dim2/shapes/clipper.h"

/* Rounded corners measure what is this many tolerances wide to about 11 digits. */
#define OTR_SAFE_WIDTH 0x1p27

enum { OTR_MAX_HALVINGS = 60 };

typedef struct otr_planar_prior otr_planar_prior;

/* What one cell of a mesh leaves for the next, which is near as a rule. Zeroed, it says nothing. */
typedef struct otr_mesh_hint {
    int32_t triangle;
    otr_point point;
    int coverage; /* of the point: 1 within the mesh, -1 outside, 0 unknown */
} otr_mesh_hint;

/* One worker's memory, zeroed at first. It only grows, so most cells allocate nothing. */
typedef struct otr_workspace {
    otr_cell cell;
    otr_mesh_hint hint;
    bool wide;           /* kernels may use the processor's wide vectors */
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
    bool unfiltered; /* only the exact clipper is used */
    bool accurate;   /* this is the second pass */
    otr_moments moments;
    double error_bound; /* the mass within one tolerance of the pieces' outlines, roughly */
} otr_integral;

/* Adds all pieces of the workspace's cell. False if memory ran out. */
typedef bool (*otr_sum_fn)(otr_integral *integral);

/* Forgets what has been added. */
void otr_integral_clear(otr_integral *integral);

/* Integrates over the workspace's cell, and along its edges. The mass is exactly 0 if the cell
 * misses the support, or only touches it. */
bool otr_integrate_pieces(otr_sum_fn sum, const otr_planar_prior *prior, otr_workspace *work,
                          otr_moments *moments);

/* Roughly the area by which rounding may shift a segment. */
static inline double otr_area_error(const otr_frame *frame, otr_point segment)
{
    return fabs(segment.x) * frame->tolerance.y + fabs(segment.y) * frame->tolerance.x;
}

/* Whether rounded corners will not do for a length on the bisector with a neighbour: Theta divides
 * it by the distance of the sites, which magnifies its error. */
static inline bool otr_is_short_and_magnified(const otr_cell *cell, double length,
                                              int32_t neighbour)
{
    otr_point tolerance = cell->domain->frame.tolerance;
    double coarse = otr_max(tolerance.x, tolerance.y), fine = otr_min(tolerance.x, tolerance.y);
    double safe = 16 * OTR_SAFE_WIDTH * coarse;
    const otr_site *sites = cell->sites->site;
    return length < safe &&
           otr_length(otr_minus(sites[neighbour].at, sites[cell->site].at)) * (fine / coarse) <
               safe;
}

/* The distance of a piece's corner k from a line, however small. Slow. */
double otr_piece_corner_distance(const otr_cell *cell, const otr_region *piece, int32_t k,
                                 const otr_half_plane *line);

/* The length of a piece's edge k, likewise. */
double otr_accurate_length(const otr_cell *cell, const otr_region *piece, int32_t k);

/* The area between a piece's corner 0 and its edge k, where the density is at most `bound`. */
double otr_fan_area(otr_integral *integral, const otr_region *piece, int32_t k, double bound);

/* Adds a piece's edge k, which lies on a bisector, and along which the density has this mean. */
void otr_add_edge(otr_integral *integral, const otr_region *piece, int32_t k, double mean);

/* Adds a piece of constant density, with its edges. */
void otr_add_constant(otr_integral *integral, const otr_region *piece, double density);

#endif
