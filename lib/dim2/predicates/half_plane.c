#include "dim2/predicates/half_plane.h"

#include "dim2/predicates/exact_row.h"
#include "dim2/predicates/orientation.h"

static otr_row row_of_grid_line(otr_point origin, const otr_half_plane *line)
{
    otr_point direction = otr_grid_direction(line);
    double to_start = 2.0 * line->parts * otr_dot(direction, otr_minus(line->from, origin));
    double onwards = 2.0 * line->part * otr_dot(direction, otr_minus(line->to, line->from));
    return (otr_row){otr_scaled(direction, line->parts), to_start + onwards,
                     fabs(to_start) + fabs(onwards)};
}

static otr_row row_of(const otr_sites *sites, int32_t site, const otr_half_plane *half_plane)
{
    if (half_plane->neighbour >= 0) {
        return otr_row_of_site(sites->site[site], sites->site[half_plane->neighbour], sites->lift);
    }
    otr_point origin = otr_row_origin(sites, site);
    return half_plane->parts ? row_of_grid_line(origin, half_plane)
                             : otr_row_of_line(origin, half_plane->from, half_plane->to);
}

/* The outward normal has exactly the direction of ends[1] - ends[0]. */
static void normal_ends(const otr_sites *sites, int32_t site, const otr_half_plane *half_plane,
                        otr_point ends[2])
{
    if (half_plane->neighbour >= 0) {
        ends[0] = sites->site[site].at;
        ends[1] = sites->site[half_plane->neighbour].at;
    } else if (half_plane->parts) {
        ends[0] = half_plane->from;
        ends[1] = half_plane->to;
    } else {
        ends[0] = (otr_point){half_plane->from.y, -half_plane->from.x};
        ends[1] = (otr_point){half_plane->to.y, -half_plane->to.x};
    }
}

int otr_half_plane_turn(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                        const otr_half_plane *b)
{
    otr_point first[2], second[2];
    normal_ends(sites, site, a, first);
    normal_ends(sites, site, b, second);
    return otr_cross_sign(first[0], first[1], second[0], second[1]);
}

/* The determinant of four sites is a whole multiple of this. */
static double determinant_quantum(const otr_sites *sites, const otr_site four[4])
{
    double area = sites->spacing * sites->spacing, height = area;
    for (int k = 1; k < 4; k++) {
        if (four[k].weight != four[0].weight) {
            height = otr_min(
                height, otr_min(otr_lowest_bit(four[0].weight), otr_lowest_bit(four[k].weight)));
        }
    }
    return area * height;
}

static bool is_rectangle(otr_point a, otr_point b, otr_point c, otr_point d)
{
    return (a.x == b.x && b.y == c.y && c.x == d.x && d.y == a.y) ||
           (a.y == b.y && b.x == c.x && c.y == d.y && d.x == a.x);
}

/* Spots the ties of grids, which are too many for exact arithmetic: a determinant below its
 * quantum, for binary coordinates; a rectangle of equal weights, for any. */
static bool is_grid_tie(const otr_sites *sites, const otr_site four[4], double error)
{
    if (2 * error < determinant_quantum(sites, four)) {
        return true;
    }
    otr_point a = four[0].at, b = four[1].at, c = four[2].at, d = four[3].at;
    return four[0].weight == four[1].weight && four[0].weight == four[2].weight &&
           four[0].weight == four[3].weight &&
           (is_rectangle(a, b, c, d) || is_rectangle(a, c, d, b) || is_rectangle(a, d, b, c));
}

int otr_half_plane_determinant(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                               const otr_half_plane *b, const otr_half_plane *c)
{
    otr_estimate estimate = otr_estimate_determinant(row_of(sites, site, a), row_of(sites, site, b),
                                                     row_of(sites, site, c));
    if (fabs(estimate.value) > estimate.error) {
        return estimate.value > 0 ? 1 : -1;
    }
    if (a->neighbour >= 0 && b->neighbour >= 0 && c->neighbour >= 0) {
        const otr_site *all = sites->site;
        otr_site four[4] = {all[site], all[a->neighbour], all[b->neighbour], all[c->neighbour]};
        if (is_grid_tie(sites, four, estimate.error)) {
            return 0;
        }
    }
    return otr_exact_determinant_sign(sites, site, a, b, c);
}

/* A corner on a line along an axis has that line's coordinate. */
static void snap(const otr_frame *frame, const otr_half_plane *line, otr_point *corner,
                 otr_point *error)
{
    if (line->neighbour >= 0 || line->parts) {
        return;
    }
    if (line->from.x == line->to.x) {
        corner->x = line->from.x - frame->origin.x;
        error->x = 0;
    }
    if (line->from.y == line->to.y) {
        corner->y = line->from.y - frame->origin.y;
        error->y = 0;
    }
}

otr_point otr_corner(const otr_sites *sites, const otr_frame *frame, int32_t site,
                     const otr_half_plane *a, const otr_half_plane *b)
{
    if (!frame->turned) {
        otr_point error;
        otr_point base = otr_minus(otr_row_origin(sites, site), frame->origin);
        otr_point corner =
            otr_estimate_corner(base, row_of(sites, site, a), row_of(sites, site, b), &error);
        snap(frame, a, &corner, &error);
        snap(frame, b, &corner, &error);
        if (error.x <= frame->tolerance.x && error.y <= frame->tolerance.y) {
            return corner;
        }
    }
    return otr_exact_corner(sites, frame, site, a, b);
}

double otr_corner_distance(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                           const otr_half_plane *b, const otr_half_plane *c)
{
    otr_row first = row_of(sites, site, a), second = row_of(sites, site, b);
    otr_row third = row_of(sites, site, c);
    otr_estimate determinant = otr_estimate_determinant(first, second, third);
    otr_estimate turn = otr_estimate_cross(first.normal, second.normal);
    if (otr_is_accurate(determinant) && otr_is_accurate(turn)) {
        return fabs(determinant.value / (2 * turn.value)) / otr_length(third.normal);
    }
    return otr_exact_corner_distance(sites, site, a, b, c);
}

double otr_edge_length(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                       const otr_half_plane *b, const otr_half_plane *c)
{
    otr_row border = row_of(sites, site, b);
    double ratio;
    if (otr_estimate_edge(row_of(sites, site, a), border, row_of(sites, site, c), &ratio)) {
        return ratio * otr_length(border.normal);
    }
    return otr_exact_edge_length(sites, site, a, b, c);
}
