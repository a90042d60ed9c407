/* Longest-edge bisection (Rivara, 1984). A tetrahedron halves an edge only if that is also the
 * longest of each face that has it, so neighbours cut their common face alike. */
#include "dim3/priors/refinement.h"

#include "base/error.h"
#include "base/memory.h"

enum {
    MOST_SIMPLICES = 5000000, /* 1.7 GB */
    DEFAULT_PARTS = 32
};

/* So that rounding does not double the tetrahedra where the spacing divides an edge. */
#define SPACING_SLACK 1.001
/* Relative to the coordinates. With less, halving an edge may fail to shorten it. */
#define LEAST_SPACING 0x1p-46

typedef struct refinement {
    otr3_simplices *result; /* NULL while they are only counted */
    double longest_square;
    int64_t count, most;
} refinement;

typedef struct edge {
    int from, to;
    double square;
    otr3_point middle;
} edge;

/* Ties go by the midpoint, which all tetrahedra of an edge see alike. */
static edge longest_edge(const otr3_simplex *simplex)
{
    edge longest = {.square = -1};
    for (int from = 0; from < 3; from++) {
        for (int to = from + 1; to < 4; to++) {
            otr3_point a = otr3_lane(simplex->corners, from), b = otr3_lane(simplex->corners, to);
            otr3_point way = otr3_minus(b, a);
            edge own = {from, to, otr3_dot(way, way), otr3_scaled(otr3_plus(a, b), 0.5)};
            if (own.square > longest.square ||
                (own.square == longest.square && otr3_precedes(own.middle, longest.middle))) {
                longest = own;
            }
        }
    }
    return longest;
}

static void refine(refinement *task, const otr3_simplex *simplex)
{
    edge longest = longest_edge(simplex);
    if (longest.square <= task->longest_square) {
        task->count++;
        if (task->result) {
            task->result->items[task->result->n] = *simplex;
            otr3_simplices_accept(task->result);
        }
        return;
    }
    for (int half = 0; half < 2 && task->count <= task->most; half++) {
        otr3_simplex part = *simplex;
        otr3_set_lane(&part.corners, half ? longest.from : longest.to, longest.middle);
        part.boundary &= ~(1U << (half ? longest.to : longest.from));
        refine(task, &part);
    }
}

/* A convex domain is the cone from one of its corners. No face of that cuts a cell. */
static void refine_all(refinement *task, const otr3_prior *domain)
{
    for (int32_t k = 0; domain->simplices && k < domain->simplices->n; k++) {
        refine(task, &domain->simplices->items[k]);
    }
    const double *points = domain->domain.triangles;
    for (size_t t = 0; !domain->simplices && t < (size_t)domain->domain.n_triangles; t++) {
        otr3_simplex cone = {0};
        otr3_simplices one = {.items = &cone};
        for (int k = 0; k < 4; k++) {
            otr3_set_lane(&cone.corners, k, otr3_point_at(points, k < 3 ? 3 * t + (size_t)k : 0));
        }
        otr3_simplices_accept(&one);
        if (one.n > 0) {
            refine(task, &cone);
        }
    }
}

otreg_status otr3_refine_domain(otr3_simplices *result, const otr3_prior *domain, double spacing)
{
    const otr3_bounds box = domain->domain.box;
    double least = LEAST_SPACING * otr3_largest(otr3_upper(otr3_abs(box.low), otr3_abs(box.high)));
    double usual = otr_max(otr3_length(domain->domain.frame.extent) / DEFAULT_PARTS, least);
    double longest = SPACING_SLACK * (spacing > 0 ? spacing : usual);
    refinement task = {.longest_square = longest * longest,
                       .most = MOST_SIMPLICES + (domain->simplices ? domain->simplices->n : 0)};
    if (longest < least) {
        return OTR_REFUSE("spacing is %g, which the domain's coordinates cannot resolve", spacing);
    }
    refine_all(&task, domain);
    if (task.count > task.most) {
        return OTR_REFUSE("spacing is %g, which leads to more than %d tetrahedra", spacing,
                          MOST_SIMPLICES);
    }
    result->items = OTR_ALLOCATE(otr3_simplex, task.count);
    if (!result->items) {
        return OTR_NO_MEMORY("the tetrahedra");
    }
    task.result = result;
    task.count = 0;
    refine_all(&task, domain);
    return result->n > 0 ? OTREG_OK
                         : OTR_REFUSE("the domain is too thin to be cut into tetrahedra");
}
