#include "dim3/predicates/exact_system.h"

#include "exact/multilimb.h"

#include <limits.h>

typedef struct exact_row {
    otr_exact normal[3], height;
} exact_row;

static void set_difference(otr_exact result[3], otr3_point a, otr3_point b)
{
    otr_exact_set_difference(&result[0], a.x, b.x);
    otr_exact_set_difference(&result[1], a.y, b.y);
    otr_exact_set_difference(&result[2], a.z, b.z);
}

/* result = sum + a b */
static void add_product(otr_exact *result, const otr_exact *sum, const otr_exact *a,
                        const otr_exact *b)
{
    otr_exact product;
    otr_exact_multiply(&product, a, b);
    otr_exact_add(result, sum, &product);
}

static void dot(otr_exact *result, const otr_exact a[3], const otr_exact b[3])
{
    otr_exact two_terms;
    otr_exact_two_products(&two_terms, &a[0], &b[0], 1, &a[1], &b[1]);
    add_product(result, &two_terms, &a[2], &b[2]);
}

static void cross(otr_exact result[3], const otr_exact a[3], const otr_exact b[3])
{
    for (int axis = 0; axis < 3; axis++) {
        int i = (axis + 1) % 3, j = (axis + 2) % 3;
        otr_exact_two_products(&result[axis], &a[i], &b[j], -1, &a[j], &b[i]);
    }
}

static void set_bisector(exact_row *row, otr3_site viewer, otr3_site neighbour, double lift)
{
    set_difference(row->normal, neighbour.at, viewer.at);
    if (lift == 0) {
        otr_exact_set_difference(&row->height, viewer.weight, neighbour.weight);
        return;
    }
    otr_exact lifted, advantage;
    dot(&lifted, row->normal, row->normal);
    otr_exact_set_difference(&advantage, neighbour.weight, viewer.weight);
    otr_exact_subtract(&row->height, &lifted, &advantage);
}

static void set_normal(otr_exact normal[3], const otr3_point point[3])
{
    otr_exact u[3], v[3];
    set_difference(u, point[1], point[0]);
    set_difference(v, point[2], point[0]);
    cross(normal, u, v);
}

static void set_plane(exact_row *row, otr3_point viewpoint, const otr3_point point[3])
{
    otr_exact reach[3];
    set_normal(row->normal, point);
    set_difference(reach, otr3_scaled(point[0], 2), otr3_scaled(viewpoint, 2));
    dot(&row->height, row->normal, reach);
}

static void set_grid_plane(exact_row *row, otr3_point viewpoint, const otr3_half_space *plane)
{
    double sign = plane->grid.sign, from = plane->grid.from;
    for (int axis = 0; axis < 3; axis++) {
        otr_exact_set(&row->normal[axis], axis == plane->grid.axis ? sign * plane->grid.parts : 0);
    }
    otr_exact part, parts, to_start, span;
    otr_exact_set(&part, 2 * sign * plane->grid.part);
    otr_exact_set(&parts, 2 * sign * plane->grid.parts);
    otr_exact_set_difference(&to_start, from, otr3_coordinate(viewpoint, plane->grid.axis));
    otr_exact_set_difference(&span, plane->grid.to, from);
    otr_exact_two_products(&row->height, &parts, &to_start, 1, &part, &span);
}

static void set_rows(const otr3_system *system, int n_rows, exact_row *rows)
{
    const otr_sites *sites = system->sites;
    otr3_point viewpoint = otr3_viewpoint(sites, system->site);
    for (int k = 0; k < n_rows; k++) {
        const otr3_half_space *plane = system->row[k];
        if (sites && plane->kind == OTR3_BISECTOR) {
            set_bisector(&rows[k], sites->site3[system->site], sites->site3[plane->neighbour],
                         sites->lift);
        } else if (plane->kind == OTR3_GRID_PLANE) {
            set_grid_plane(&rows[k], viewpoint, plane);
        } else {
            set_plane(&rows[k], viewpoint, plane->point);
        }
    }
}

/* The terms of the determinant that hold the heights of c and d. */
static void half_determinant(otr_exact *result, const exact_row *a, const exact_row *b,
                             const exact_row *c, const exact_row *d)
{
    otr_exact ab[3], abc, abd;
    cross(ab, a->normal, b->normal);
    dot(&abc, ab, c->normal);
    dot(&abd, ab, d->normal);
    otr_exact_two_products(result, &d->height, &abc, -1, &c->height, &abd);
}

static otr3_number to_number(const otr_exact *exact)
{
    otr3_number number;
    number.fraction = otr_exact_split(exact, &number.exponent);
    return number;
}

otr3_number otr3_exact_determinant(const otr3_system *system, int n_rows)
{
    exact_row row[4];
    otr_exact determinant, part[3];
    set_rows(system, n_rows, row);
    if (n_rows == 3) {
        cross(part, row[0].normal, row[1].normal);
        dot(&determinant, part, row[2].normal);
    } else {
        half_determinant(&part[0], &row[0], &row[1], &row[2], &row[3]);
        half_determinant(&part[1], &row[2], &row[3], &row[0], &row[1]);
        otr_exact_add(&determinant, &part[0], &part[1]);
    }
    return to_number(&determinant);
}

otr3_point otr3_exact_vertex(const otr3_system *system, const otr3_frame *frame)
{
    exact_row row[3];
    otr_exact minor[3][3], turn, base[3];
    set_rows(system, 3, row);
    for (int k = 0; k < 3; k++) {
        cross(minor[k], row[(k + 1) % 3].normal, row[(k + 2) % 3].normal);
    }
    dot(&turn, row[0].normal, minor[0]);
    set_difference(base, otr3_scaled(otr3_viewpoint(system->sites, system->site), 2),
                   otr3_scaled(frame->origin, 2));
    double vertex[3];
    for (int axis = 0; axis < 3; axis++) {
        otr_exact first, second, numerator;
        otr_exact_two_products(&first, &base[axis], &turn, 1, &row[0].height, &minor[0][axis]);
        otr_exact_two_products(&second, &row[1].height, &minor[1][axis], 1, &row[2].height,
                               &minor[2][axis]);
        otr_exact_add(&numerator, &first, &second);
        vertex[axis] = otr_exact_quotient(&numerator, &turn) / 2;
    }
    return otr3_point_at(vertex, 0);
}

int otr3_exact_slack(const otr3_system *system, otr3_point point)
{
    exact_row row;
    otr_exact reach[3], along, slack;
    set_rows(system, 1, &row);
    set_difference(reach, otr3_scaled(point, 2),
                   otr3_scaled(otr3_viewpoint(system->sites, system->site), 2));
    dot(&along, row.normal, reach);
    otr_exact_subtract(&slack, &row.height, &along);
    return slack.sign;
}

otr3_point otr3_exact_normal(const otr3_point point[3])
{
    otr_exact exact[3];
    otr3_number part[3];
    set_normal(exact, point);
    int top = INT_MIN / 2;
    for (int axis = 0; axis < 3; axis++) {
        part[axis] = to_number(&exact[axis]);
        if (part[axis].fraction != 0) {
            int exponent = part[axis].exponent + ilogb(part[axis].fraction) + 1;
            top = exponent > top ? exponent : top;
        }
    }
    return (otr3_point){ldexp(part[0].fraction, part[0].exponent - top),
                        ldexp(part[1].fraction, part[1].exponent - top),
                        ldexp(part[2].fraction, part[2].exponent - top)};
}
