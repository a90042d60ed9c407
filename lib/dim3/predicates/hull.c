#include "dim3/predicates/hull.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim3/predicates/exact_system.h"
#include "dim3/predicates/orientation.h"

/* Far more than a hull of the most sides needs, and no index overflows. */
enum { MOST_TRIANGLES = 1 << 30 };

typedef struct builder {
    otr3_hull *hull;
    int32_t *next_outside; /* of each point, in its triangle's list */
    int32_t *leaving;      /* of each point of the horizon: the new triangle whose base leaves it */
    int32_t *visible;      /* the triangles that the present point sees */
    size_t n_visible, visible_capacity;
} builder;

int otr3_hull_side(const otr3_hull *hull, int32_t triangle, int32_t point)
{
    return otr3_orientation(otr3_hull_point(hull, triangle, 0), otr3_hull_point(hull, triangle, 1),
                            otr3_hull_point(hull, triangle, 2),
                            otr3_point_at(hull->points, (size_t)point));
}

/* Whether a point adds a dimension to the k first ones, for k from 1 to 3. */
static bool is_independent(const otr3_point *first, int k, otr3_point point)
{
    if (k == 2) {
        otr3_point normal = otr3_exact_normal((otr3_point[]){first[0], first[1], point});
        return !otr3_same_point(normal, (otr3_point){0});
    }
    return k == 1 ? !otr3_same_point(first[0], point)
                  : otr3_orientation(first[0], first[1], first[2], point) != 0;
}

/* Four points of a positive orientation. */
static bool find_simplex(int32_t n, const double *points, int32_t simplex[4])
{
    otr3_point at[4] = {otr3_point_at(points, 0)};
    int found = 1;
    simplex[0] = 0;
    for (int32_t i = 1; i < n && found < 4; i++) {
        at[found] = otr3_point_at(points, (size_t)i);
        simplex[found] = i;
        found += is_independent(at, found, at[found]);
    }
    if (found == 4 && otr3_orientation(at[0], at[1], at[2], at[3]) < 0) {
        simplex[0] = simplex[1];
        simplex[1] = 0;
    }
    return found == 4;
}

/* Lists a point with the first triangle from `first` on that it is in front of, if there is one. */
static void assign(builder *task, int32_t point, int32_t first)
{
    otr3_hull *hull = task->hull;
    for (int32_t t = first; t < hull->n_triangles; t++) {
        if (otr3_hull_side(hull, t, point) > 0) {
            task->next_outside[point] = hull->triangles[t].outside;
            hull->triangles[t].outside = point;
            return;
        }
    }
}

/* Only roughly: any point of the list would do. */
static int32_t furthest_outside(const builder *task, int32_t t)
{
    const otr3_hull *hull = task->hull;
    otr3_point base = otr3_hull_point(hull, t, 0);
    otr3_point normal = otr3_cross(otr3_minus(otr3_hull_point(hull, t, 1), base),
                                   otr3_minus(otr3_hull_point(hull, t, 2), base));
    int32_t best = hull->triangles[t].outside;
    double record = -INFINITY;
    for (int32_t point = best; point >= 0; point = task->next_outside[point]) {
        otr3_point at = otr3_point_at(hull->points, (size_t)point);
        double distance = otr3_dot(normal, otr3_minus(at, base));
        /* The last of several is a corner, and not within a facet or an edge. */
        if (distance > record ||
            (distance == record && otr3_precedes(otr3_point_at(hull->points, (size_t)best), at))) {
            best = point;
            record = distance;
        }
    }
    return best;
}

static bool remove_triangle(builder *task, int32_t t)
{
    if (!OTR_RESERVE(task->visible, task->visible_capacity, task->n_visible + 1)) {
        return false;
    }
    task->visible[task->n_visible++] = t;
    task->hull->triangles[t].point[0] = ~task->hull->triangles[t].point[0];
    return true;
}

/* Joins the apex to an edge of the horizon, which leaves `from`, and beyond which `kept` lies. */
static bool add_triangle(builder *task, int32_t from, int32_t to, int32_t apex, int32_t kept)
{
    otr3_hull *hull = task->hull;
    int32_t t = hull->n_triangles;
    if (t == MOST_TRIANGLES || !OTR_RESERVE(hull->triangles, hull->capacity, t + 1)) {
        return false;
    }
    hull->triangles[hull->n_triangles++] = (otr3_hull_triangle){{from, to, apex}, {kept}, -1};
    hull->triangles[kept].beyond[otr3_hull_place(&hull->triangles[kept], to)] = t;
    task->leaving[from] = t;
    return true;
}

/* Removes the triangles that the apex sees, from `first` on, and joins it to their horizon. */
static bool replace_visible(builder *task, int32_t first, int32_t apex)
{
    otr3_hull *hull = task->hull;
    task->n_visible = 0;
    bool ok = remove_triangle(task, first);
    for (size_t i = 0; ok && i < task->n_visible; i++) {
        otr3_hull_triangle seen = hull->triangles[task->visible[i]];
        seen.point[0] = ~seen.point[0];
        for (int k = 0; ok && k < 3; k++) {
            int32_t t = seen.beyond[k];
            if (hull->triangles[t].point[0] >= 0) {
                ok = otr3_hull_side(hull, t, apex) > 0
                         ? remove_triangle(task, t)
                         : add_triangle(task, seen.point[k], seen.point[(k + 1) % 3], apex, t);
            }
        }
    }
    return ok;
}

static bool add_furthest(builder *task, int32_t triangle)
{
    otr3_hull *hull = task->hull;
    int32_t apex = furthest_outside(task, triangle), first_new = hull->n_triangles;
    if (!replace_visible(task, triangle, apex)) {
        return false;
    }
    for (int32_t t = first_new; t < hull->n_triangles; t++) {
        int32_t next = task->leaving[hull->triangles[t].point[1]];
        hull->triangles[t].beyond[1] = next;
        hull->triangles[next].beyond[2] = t;
    }
    for (size_t i = 0; i < task->n_visible; i++) {
        for (int32_t point = hull->triangles[task->visible[i]].outside, next; point >= 0;
             point = next) {
            next = task->next_outside[point];
            if (point != apex) {
                assign(task, point, first_new);
            }
        }
    }
    return true;
}

static bool build(builder *task, int32_t n, const int32_t s[4])
{
    otr3_hull *hull = task->hull;
    if (!OTR_RESERVE(hull->triangles, hull->capacity, 4)) {
        return false;
    }
    hull->triangles[0] = (otr3_hull_triangle){{s[0], s[2], s[1]}, {3, 2, 1}, -1};
    hull->triangles[1] = (otr3_hull_triangle){{s[0], s[1], s[3]}, {0, 2, 3}, -1};
    hull->triangles[2] = (otr3_hull_triangle){{s[1], s[2], s[3]}, {0, 3, 1}, -1};
    hull->triangles[3] = (otr3_hull_triangle){{s[2], s[0], s[3]}, {0, 1, 2}, -1};
    hull->n_triangles = 4;
    for (int32_t point = 0; point < n; point++) {
        assign(task, point, 0);
    }
    for (int32_t t = 0; t < hull->n_triangles; t++) {
        if (hull->triangles[t].point[0] >= 0 && hull->triangles[t].outside >= 0 &&
            !add_furthest(task, t)) {
            return false;
        }
    }
    return true;
}

otreg_status otr3_hull_init(otr3_hull *hull, const char *name, int32_t n, const double *points)
{
    *hull = (otr3_hull){.points = points};
    int32_t simplex[4];
    if (!find_simplex(n, points, simplex)) {
        return OTR_REFUSE("%s lie in one plane, and enclose no volume", name);
    }
    builder task = {.hull = hull,
                    .next_outside = OTR_ALLOCATE(int32_t, n),
                    .leaving = OTR_ALLOCATE(int32_t, n)};
    bool ok = task.next_outside && task.leaving && build(&task, n, simplex);
    free(task.next_outside);
    free(task.leaving);
    free(task.visible);
    return ok ? OTREG_OK : OTR_NO_MEMORY("the domain");
}
