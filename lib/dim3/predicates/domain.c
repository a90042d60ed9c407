#include "dim3/predicates/domain.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "dim3/predicates/exact_system.h"
#include "dim3/predicates/hull.h"
#include "dim3/predicates/orientation.h"

/* Error bounds take a side's normal together with differences of sites, so they are the tightest
 * if it is about as long: this many binary places below the domain's extent. */
enum { NORMAL_PLACES = 5 };

typedef struct builder {
    otr3_domain *domain;
    otr3_hull hull;
    int32_t *side_of; /* of each triangle */
    int32_t *list;    /* room for all triangles */
    bool *done;       /* of each point */
} builder;

static bool is_live(const otr3_hull *hull, int32_t t)
{
    return hull->triangles[t].point[0] >= 0;
}

/* The triangles, the box, and the volume as a sum of positive terms. */
static void measure(otr3_domain *domain, const otr3_hull *hull)
{
    otr3_point apex = otr3_hull_point(hull, hull->n_triangles - 1, 0);
    domain->box = otr3_no_bounds();
    double lost = 0; /* Kahan's compensation */
    for (int32_t t = 0; t < hull->n_triangles; t++) {
        if (is_live(hull, t)) {
            otr3_point at[3];
            for (int k = 0; k < 3; k++) {
                at[k] = otr3_hull_point(hull, t, k);
                otr3_bounds_include(&domain->box, at[k]);
                otr3_put_point(domain->triangles, 3 * (size_t)domain->n_triangles + (size_t)k,
                               at[k]);
            }
            domain->n_triangles++;
            double term = otr3_signed_volume(apex, at[0], at[1], at[2]) - lost;
            double sum = domain->volume + term;
            lost = sum - domain->volume - term;
            domain->volume = sum;
        }
    }
    domain->frame = otr3_frame_of(domain->box);
}

static otr3_side side_through(const otr3_frame *frame, otr3_point a, otr3_point b, otr3_point c)
{
    double scale = ldexp(1, ilogb(otr3_largest(frame->extent)) - NORMAL_PLACES);
    otr3_point normal = otr3_exact_normal((otr3_point[]){a, b, c});
    for (int axis = 0; axis < 3; axis++) {
        double at = otr3_coordinate(a, axis);
        if (at == otr3_coordinate(b, axis) && at == otr3_coordinate(c, axis)) {
            int sign = otr3_coordinate(normal, axis) > 0 ? 1 : -1;
            return (otr3_side){otr3_with_coordinate((otr3_point){0}, axis, sign * scale), a,
                               otr3_grid_plane(axis, sign, at, at, 0, 1)};
        }
    }
    return (otr3_side){otr3_scaled(normal, scale), a, otr3_behind(a, b, c)};
}

/* Gives a new side to a triangle and to all in its plane. */
static void add_side(builder *task, int32_t first)
{
    const otr3_hull *hull = &task->hull;
    otr3_domain *domain = task->domain;
    int32_t side = domain->n_sides++, n_listed = 1;
    task->list[0] = first;
    task->side_of[first] = side;
    for (int32_t i = 0; i < n_listed; i++) {
        const otr3_hull_triangle *triangle = &hull->triangles[task->list[i]];
        for (int k = 0; k < 3; k++) {
            int32_t t = triangle->beyond[k];
            int far = (otr3_hull_place(&hull->triangles[t], triangle->point[k]) + 1) % 3;
            if (task->side_of[t] < 0 &&
                otr3_hull_side(hull, first, hull->triangles[t].point[far]) == 0) {
                task->side_of[t] = side;
                task->list[n_listed++] = t;
            }
        }
    }
    domain->sides[side] =
        side_through(&domain->frame, otr3_hull_point(hull, first, 0),
                     otr3_hull_point(hull, first, 1), otr3_hull_point(hull, first, 2));
}

/* At a point of a triangle. The fan is what the perturbation of the sides makes of that point. */
static void add_corners(builder *task, int32_t first, int32_t point)
{
    const otr3_hull_triangle *triangles = task->hull.triangles;
    int32_t *sides = task->list, n = 0, least = 0, t = first;
    do {
        int32_t next = triangles[t].beyond[(otr3_hull_place(&triangles[t], point) + 2) % 3];
        if (task->side_of[next] != task->side_of[t]) {
            sides[n] = task->side_of[next];
            least = sides[n] < sides[least] ? n : least;
            n++;
        }
        t = next;
    } while (t != first);
    for (int32_t k = 1; k + 1 < n; k++) {
        task->domain->corners[task->domain->n_corners++] = (otr3_corner){
            .side = {sides[least], sides[(least + k) % n], sides[(least + k + 1) % n]}};
    }
}

/* Between two sides, and leaving a corner. */
typedef struct edge {
    int64_t sides;
    int32_t corner, place;
} edge;

static int compare_edges(const void *first, const void *second)
{
    const edge *a = first, *b = second;
    return (a->sides > b->sides) - (a->sides < b->sides);
}

static bool link_corners(otr3_domain *domain)
{
    int32_t n = 3 * domain->n_corners;
    edge *edges = OTR_ALLOCATE(edge, n);
    if (!edges) {
        return false;
    }
    for (int32_t i = 0; i < n; i++) {
        const int32_t *side = domain->corners[i / 3].side;
        int64_t a = side[(i + 1) % 3], b = side[(i + 2) % 3];
        edges[i] = (edge){a < b ? a << 32 | b : b << 32 | a, i / 3, i % 3};
    }
    qsort(edges, (size_t)n, sizeof *edges, compare_edges);
    for (int32_t i = 0; i < n; i++) {
        domain->corners[edges[i].corner].next[edges[i].place] = edges[i ^ 1].corner;
    }
    free(edges);
    return true;
}

static bool describe(builder *task, int32_t n_points, int32_t n_live)
{
    const otr3_hull *hull = &task->hull;
    otr3_domain *domain = task->domain;
    task->side_of = OTR_ALLOCATE(int32_t, hull->n_triangles);
    task->list = OTR_ALLOCATE(int32_t, n_live);
    task->done = OTR_ALLOCATE_ZEROED(bool, n_points);
    domain->sides = OTR_ALLOCATE(otr3_side, n_live);
    domain->corners = OTR_ALLOCATE(otr3_corner, 2 * (size_t)n_live);
    if (!task->side_of || !task->list || !task->done || !domain->sides || !domain->corners) {
        return false;
    }
    for (int32_t t = 0; t < hull->n_triangles; t++) {
        task->side_of[t] = -1;
    }
    for (int32_t t = 0; t < hull->n_triangles; t++) {
        if (is_live(hull, t) && task->side_of[t] < 0) {
            add_side(task, t);
        }
    }
    for (int32_t t = 0; t < hull->n_triangles; t++) {
        for (int k = 0; k < 3 && is_live(hull, t); k++) {
            int32_t point = hull->triangles[t].point[k];
            if (!task->done[point]) {
                task->done[point] = true;
                add_corners(task, t, point);
            }
        }
    }
    return link_corners(domain);
}

static otreg_status adopt_hull(builder *task, const char *name, int32_t n_points)
{
    int32_t n_live = 0;
    for (int32_t t = 0; t < task->hull.n_triangles; t++) {
        n_live += is_live(&task->hull, t);
    }
    if (n_live > OTR_MAX_SIDES) {
        return OTR_REFUSE("the convex hull of %s has %d triangles, beyond the limit of %d", name,
                          n_live, OTR_MAX_SIDES);
    }
    task->domain->triangles = OTR_ALLOCATE(double, 9 * (size_t)n_live);
    if (!task->domain->triangles) {
        return OTR_NO_MEMORY("the domain");
    }
    measure(task->domain, &task->hull);
    otr3_bounds box = task->domain->box;
    double reach = otr3_largest(otr3_upper(otr3_abs(box.low), otr3_abs(box.high)));
    if (reach > OTR3_MAX_COORDINATE) {
        return OTR_REFUSE("%s have a coordinate of %g, beyond the limit of %g in space", name,
                          reach, OTR3_MAX_COORDINATE);
    }
    otr3_point extent = task->domain->frame.extent;
    double width =
        task->domain->volume /
        otr3_largest((otr3_point){extent.y * extent.z, extent.z * extent.x, extent.x * extent.y});
    if (!(width >= OTR3_MIN_EXTENT)) {
        return OTR_REFUSE("%s enclose a volume only %g wide, below the limit of %g", name, width,
                          OTR3_MIN_EXTENT);
    }
    return describe(task, n_points, n_live) ? OTREG_OK : OTR_NO_MEMORY("the domain");
}

otreg_status otr3_domain_init(otr3_domain *domain, const char *name, int32_t n,
                              const double *points)
{
    *domain = (otr3_domain){0};
    builder task = {.domain = domain};
    otreg_status status = otr3_hull_init(&task.hull, name, n, points);
    if (status == OTREG_OK) {
        status = adopt_hull(&task, name, n);
    }
    free(task.hull.triangles);
    free(task.side_of);
    free(task.list);
    free(task.done);
    return status;
}

void otr3_domain_release(otr3_domain *domain)
{
    free(domain->sides);
    free(domain->corners);
    free(domain->triangles);
    *domain = (otr3_domain){0};
}
