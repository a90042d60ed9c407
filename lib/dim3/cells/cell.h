/* One Laguerre cell within the convex domain.
 *
 * It is a simple polyhedron, the limit of the cells under a symbolic perturbation: three faces meet
 * at each vertex, and their normals are independent. On degenerate input vertices thus coincide,
 * and faces may have no area. The cell itself has a volume, or no vertices at all. */
#ifndef OTR_DIM3_CELLS_CELL_H
#define OTR_DIM3_CELLS_CELL_H

#include "dim3/predicates/domain.h"

typedef struct otr3_cell_face {
    int32_t across;    /* a site in Hilbert order, or ~k for side k of the domain */
    int32_t vertex;    /* one of its vertices; -1 if clipping has left it none */
    otr3_point normal; /* outward and of length 1, each coordinate within 8 roundoffs */
    double offset;     /* along it, from the viewpoint (system.h): within 16 roundoffs of `size` */
    double size;       /* NaN if that cannot be said */
    double distance;   /* of the two sites; infinite at a side */
} otr3_cell_face;

/* Counterclockwise round face[k], as seen from outside, the vertex after it is next[(k + 1) % 3].
 */
typedef struct otr3_cell_vertex {
    otr3_point at;   /* local coordinates, within the frame's tolerance */
    int32_t face[3]; /* their turn is 1 */
    int32_t next[3]; /* the other end of the edge that leaves face[k] */
} otr3_cell_vertex;

/* The order of faces and vertices depends on the sites and their weights alone. */
typedef struct otr3_cell {
    const otr_sites *sites;
    const otr3_domain *domain;
    int32_t site;     /* in Hilbert order */
    otr3_point pivot; /* of its moments, in local coordinates: as a rule the site */
    otr3_point error; /* of each coordinate of its vertices, at most */
    int32_t n_faces, n_vertices;
    otr3_cell_face *faces;
    otr3_cell_vertex *vertices;
} otr3_cell;

static inline otr3_half_space otr3_cell_half_space(const otr3_cell *cell, int32_t face)
{
    return otr3_half_space_towards(cell->domain, cell->faces[face].across);
}

/* The k for which face[k] is this face. */
static inline int otr3_place_of_face(const otr3_cell_vertex *vertex, int32_t face)
{
    return (vertex->face[1] == face) + 2 * (vertex->face[2] == face);
}

/* The vertex after this one, counterclockwise round the face as seen from outside. */
static inline int32_t otr3_vertex_after(const otr3_cell *cell, int32_t face, int32_t vertex)
{
    const otr3_cell_vertex *at = &cell->vertices[vertex];
    return at->next[(at->face[0] == face) + 2 * (at->face[1] == face)];
}

/* The face that ends the edge that leaves face[k] of a vertex. */
static inline int32_t otr3_face_ahead(const otr3_cell *cell, int32_t vertex, int k)
{
    const otr3_cell_vertex *end = &cell->vertices[cell->vertices[vertex].next[k]];
    return end->face[(end->next[1] == vertex) + 2 * (end->next[2] == vertex)];
}

/* Integrals over a cell, with x and its pivot a in local coordinates. */
typedef struct otr3_moments {
    double mass;      /* of rho */
    otr3_point first; /* of (x - a) rho */
    double second;    /* of |x - a|^2 rho */
} otr3_moments;

/* The same moments about a point from which their own pivot lies at `pivot`. */
static inline otr3_moments otr3_shifted(otr3_moments moments, otr3_point pivot)
{
    otr3_point first = otr3_plus(moments.first, otr3_scaled(pivot, moments.mass));
    return (otr3_moments){moments.mass, first,
                          moments.second + otr3_dot(pivot, otr3_plus(moments.first, first))};
}

static inline void otr3_add_moments(otr3_moments *sum, otr3_moments term)
{
    *sum = (otr3_moments){sum->mass + term.mass, otr3_plus(sum->first, term.first),
                          sum->second + term.second};
}

static inline otr3_bounds otr3_cell_bounds(const otr3_cell *cell)
{
    otr3_bounds box = otr3_no_bounds();
    for (int32_t v = 0; v < cell->n_vertices; v++) {
        otr3_bounds_include(&box, cell->vertices[v].at);
    }
    return box;
}

#endif
