/* Whether and where a side is cut depends on that side alone, so the fine triangles fit together as
 * well as the coarse ones did. */
#include "dim2/priors/refinement.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/priors/mesh.h"

#include <float.h>

enum {
    MAX_TRIANGLES = 20000000,
    DEFAULT_DIVISIONS = 64 /* of the domain's diagonal */
};

/* A triangle with a side shorter than this share of the spacing is a needle. */
#define NEEDLE_WIDTH 0.125

/* Counts the fine triangles, and stores them if there is room for them. */
typedef struct triangle_refiner {
    double spacing;
    otr_elements *fine;
} triangle_refiner;

static void emit(otr_elements *fine, otr_point a, otr_point b, otr_point c)
{
    if (fine->items) {
        fine->items[fine->n] = (otr_element){.corners = {a, b, c}};
    }
    fine->n++;
}

static double distance(otr_point a, otr_point b)
{
    return otr_length(otr_minus(a, b));
}

static otr_point midpoint(otr_point a, otr_point b)
{
    return otr_scaled(otr_plus(a, b), 0.5);
}

/* The strip between two close sides, from a to b and from c to d. Bisection would cut a needle
 * along its length too, into 3^k triangles where 2^(k + 1) do. */
static void refine_strip(const triangle_refiner *refiner, otr_point a, otr_point b, otr_point c,
                         otr_point d)
{
    bool cut_first = distance(a, b) > refiner->spacing,
         cut_second = distance(c, d) > refiner->spacing;
    if (!cut_first && !cut_second) {
        emit(refiner->fine, a, b, d);
        emit(refiner->fine, a, d, c);
    } else if (refiner->fine->n <= MAX_TRIANGLES) {
        otr_point first = cut_first ? midpoint(a, b) : a, second = cut_second ? midpoint(c, d) : c;
        refine_strip(refiner, a, first, c, second);
        refine_strip(refiner, first, b, second, d);
    }
}

/* Longest-edge bisection (Rivara, Int. J. Numer. Methods Eng. 20, 1984). */
static void refine(const triangle_refiner *refiner, otr_point a, otr_point b, otr_point c)
{
    double ab = distance(a, b), bc = distance(b, c), ca = distance(c, a);
    if (ab < bc || ab < ca) {
        refine(refiner, b, c, a);
    } else if (ab <= refiner->spacing) {
        emit(refiner->fine, a, b, c);
    } else if (otr_min(bc, ca) <= NEEDLE_WIDTH * refiner->spacing) {
        otr_point tip = bc < ca ? a : b;
        refine_strip(refiner, tip, bc < ca ? b : a, tip, c);
    } else if (refiner->fine->n <= MAX_TRIANGLES) {
        refine(refiner, a, midpoint(a, b), c);
        refine(refiner, midpoint(a, b), b, c);
    }
}

/* Halving the run of corners, unlike a fan, makes few long triangles. */
static void refine_convex(const triangle_refiner *refiner, const otr_point *corners, int32_t first,
                          int32_t last)
{
    if (last - first >= 2) {
        int32_t middle = first + (last - first) / 2;
        refine(refiner, corners[first], corners[middle], corners[last]);
        refine_convex(refiner, corners, first, middle);
        refine_convex(refiner, corners, middle, last);
    }
}

static void refine_domain(const triangle_refiner *refiner, const otr_planar_prior *domain)
{
    const otr_mesh *mesh = otr_as_mesh(domain);
    if (!mesh) {
        refine_convex(refiner, domain->domain.corners, 0, domain->domain.n_sides - 1);
        return;
    }
    for (int32_t t = 0; t < mesh->elements.triangles.n; t++) {
        const otr_point *corners = mesh->elements.triangles.items[t].corners;
        refine(refiner, corners[0], corners[1], corners[2]);
    }
}

static double area_of(const otr_planar_prior *domain)
{
    const otr_mesh *mesh = otr_as_mesh(domain);
    double area = mesh ? 0 : domain->domain.area;
    for (int32_t t = 0; mesh && t < mesh->elements.triangles.n; t++) {
        area += mesh->elements.triangles.items[t].area;
    }
    return area;
}

otreg_status otr_refine_domain(otr_elements *fine, const otr_planar_prior *domain, double spacing)
{
    const otr_frame *frame = &domain->domain.frame;
    double diagonal = otr_length(frame->extent);
    /* A shorter side might have no double between its ends. */
    double finest = 16 * DBL_EPSILON * (otr_length(frame->origin) + diagonal);
    triangle_refiner refiner = {
        otr_max(spacing > 0 ? spacing : diagonal / DEFAULT_DIVISIONS, finest), fine};
    double largest_area = sqrt(3) / 4 * refiner.spacing * refiner.spacing;
    bool may_fit = area_of(domain) <= MAX_TRIANGLES * largest_area;
    if (may_fit) {
        refine_domain(&refiner, domain);
    }
    if (!may_fit || fine->n > MAX_TRIANGLES) {
        return OTR_REFUSE("spacing is %g, which takes more than the limit of %d triangles", spacing,
                          MAX_TRIANGLES);
    }
    *fine = (otr_elements){0, OTR_ALLOCATE(otr_element, fine->n)};
    if (!fine->items) {
        return OTR_NO_MEMORY("the triangles");
    }
    refine_domain(&refiner, domain);
    return OTREG_OK;
}
