/* The regular triangulation of the sites together with the domain's sides.
 *
 * A vertex is a site, or ~k for side k, which acts as a point at infinity along its outward normal.
 * Each triangle is thus a corner of the cells within the domain, and no cell needs clipping. A site
 * is a vertex exactly if its cell has an area there; the others are hidden. Ties are broken by
 * symbolic perturbation, so the triangulation depends on the weights alone.
 *
 * Edge 4 t + k leaves vertex k of triangle t, counterclockwise. */
#ifndef OTR_DIM2_TRIANGULATION_TRIANGULATION_H
#define OTR_DIM2_TRIANGULATION_TRIANGULATION_H

#include "base/memory.h"
#include "dim2/predicates/domain.h"
#include "spatial/sites.h"

enum {
    OTR_NO_EDGE = -1,             /* beyond an edge between two sides */
    OTR_NEVER_VISIBLE = INT32_MIN /* site i still holds the triangles 2 i and 2 i + 1 */
};

typedef struct otr_triangle {
    int32_t vertex[3];
    int32_t twin[3]; /* of each edge: the same edge in the triangle beyond it */
} otr_triangle;

typedef enum otr_triangle_state { OTR_SPARE, OTR_LIVE, OTR_IN_CAVITY } otr_triangle_state;

/* A site adds two triangles, so each hidden site holds two spare ones: nothing is allocated after
 * the start, and triangles that are close in the plane stay close in memory. */
typedef struct otr_triangulation {
    const otr_sites *sites;
    const otr_domain *domain;
    int32_t n_triangles; /* live and spare */
    otr_triangle *triangle;
    uint8_t *state;
    /* An edge that leaves the site; if hidden, ~t for a spare t whose twin[0] is the other. */
    int32_t *incident;
    uint8_t *pending; /* of each site: it is still to be looked at */
    bool wide;        /* kernels may use the processor's wide vectors */
    bool valid;       /* a triangulation, though perhaps for earlier weights */
} otr_triangulation;

/* Keeps both pointers. */
otreg_status otr_triangulation_init(otr_triangulation *tri, const otr_sites *sites,
                                    const otr_domain *domain);
/* Also for a zeroed one, and after a failed init. */
void otr_triangulation_release(otr_triangulation *tri);

/* Starts anew, from the first pending site alone. */
void otr_triangulation_restart(otr_triangulation *tri);

/* Passes along the curve reach memory almost in order, but too roughly for the processor to see. */
static inline int32_t otr_site_ahead(const otr_triangulation *tri, int32_t site)
{
    enum { AHEAD = 256 };
    return site + AHEAD < tri->sites->n ? site + AHEAD : 0;
}

OTR_PREFETCHER void otr_prefetch_near(const otr_triangulation *tri, int32_t site)
{
    int32_t ahead = otr_site_ahead(tri, site);
    __builtin_prefetch(tri->sites->site + ahead);
    __builtin_prefetch(tri->triangle + 2 * ahead);
}

static inline int32_t otr_edge(int32_t t, int32_t k)
{
    return 4 * t + k;
}

static inline int32_t otr_triangle_of(int32_t edge)
{
    return edge >> 2;
}

static inline int32_t otr_k_of(int32_t edge)
{
    return edge & 3;
}

/* k + 1 and k + 2 modulo 3, from tables of two bits an entry: a branch would be mispredicted. */
static inline unsigned otr_next_k(int32_t edge)
{
    return 0x09U >> 2 * otr_k_of(edge) & 3;
}

static inline unsigned otr_previous_k(int32_t edge)
{
    return 0x12U >> 2 * otr_k_of(edge) & 3;
}

static inline int32_t otr_next_edge(int32_t edge)
{
    return otr_edge(otr_triangle_of(edge), (int32_t)otr_next_k(edge));
}

static inline int32_t otr_previous_edge(int32_t edge)
{
    return otr_edge(otr_triangle_of(edge), (int32_t)otr_previous_k(edge));
}

static inline int32_t otr_tail(const otr_triangle *triangle, int32_t edge)
{
    return triangle[otr_triangle_of(edge)].vertex[otr_k_of(edge)];
}

static inline int32_t otr_head(const otr_triangle *triangle, int32_t edge)
{
    return triangle[otr_triangle_of(edge)].vertex[otr_next_k(edge)];
}

static inline int32_t otr_apex(const otr_triangle *triangle, int32_t edge)
{
    return triangle[otr_triangle_of(edge)].vertex[otr_previous_k(edge)];
}

static inline int32_t otr_twin(const otr_triangle *triangle, int32_t edge)
{
    return triangle[otr_triangle_of(edge)].twin[otr_k_of(edge)];
}

/* The next edge that leaves the same site, counterclockwise. */
static inline int32_t otr_turn_left(const otr_triangle *triangle, int32_t edge)
{
    return triangle[otr_triangle_of(edge)].twin[otr_previous_k(edge)];
}

#endif
