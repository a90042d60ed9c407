#include "dim2/predicates/exact_row.h"

typedef struct exact_row {
    otr_exact x, y, height;
} exact_row;

static void set_site_row(exact_row *row, otr_site own, otr_site neighbour, double lift)
{
    otr_exact_set_difference(&row->x, neighbour.at.x, own.at.x);
    otr_exact_set_difference(&row->y, neighbour.at.y, own.at.y);
    if (lift == 0) {
        otr_exact_set_difference(&row->height, own.weight, neighbour.weight);
        return;
    }
    otr_exact lifted, advantage;
    otr_exact_two_products(&lifted, &row->x, &row->x, 1, &row->y, &row->y);
    otr_exact_set_difference(&advantage, neighbour.weight, own.weight);
    otr_exact_subtract(&row->height, &lifted, &advantage);
}

static void set_line_row(exact_row *row, otr_point origin, otr_point from, otr_point to)
{
    otr_exact reach_x, reach_y;
    otr_exact_set_difference(&row->x, to.y, from.y);
    otr_exact_set_difference(&row->y, from.x, to.x);
    otr_exact_set_difference(&reach_x, 2 * from.x, 2 * origin.x);
    otr_exact_set_difference(&reach_y, 2 * from.y, 2 * origin.y);
    otr_exact_two_products(&row->height, &row->x, &reach_x, 1, &row->y, &reach_y);
}

static void set_grid_row(exact_row *row, otr_point origin, const otr_half_plane *line)
{
    otr_point direction = otr_grid_direction(line);
    double from = otr_dot(direction, line->from);
    otr_exact part, parts, to_start, span;
    otr_exact_set(&row->x, direction.x * line->parts);
    otr_exact_set(&row->y, direction.y * line->parts);
    otr_exact_set(&part, 2.0 * line->part);
    otr_exact_set(&parts, 2.0 * line->parts);
    otr_exact_set_difference(&to_start, from, otr_dot(direction, origin));
    otr_exact_set_difference(&span, otr_dot(direction, line->to), from);
    otr_exact_two_products(&row->height, &parts, &to_start, 1, &part, &span);
}

static void set_row(exact_row *row, const otr_sites *sites, int32_t site,
                    const otr_half_plane *half_plane)
{
    if (half_plane->neighbour >= 0) {
        set_site_row(row, sites->site[site], sites->site[half_plane->neighbour], sites->lift);
    } else if (half_plane->parts) {
        set_grid_row(row, otr_row_origin(sites, site), half_plane);
    } else {
        set_line_row(row, otr_row_origin(sites, site), half_plane->from, half_plane->to);
    }
}

static void cross(otr_exact *result, const exact_row *a, const exact_row *b)
{
    otr_exact_two_products(result, &a->x, &b->y, -1, &a->y, &b->x);
}

/* Three rows, the cross products of their normals, and their determinant. */
typedef struct exact_system {
    exact_row a, b, c;
    otr_exact ab, bc, ca, determinant;
} exact_system;

static void set_system(exact_system *system, const otr_sites *sites, int32_t site,
                       const otr_half_plane *a, const otr_half_plane *b, const otr_half_plane *c)
{
    set_row(&system->a, sites, site, a);
    set_row(&system->b, sites, site, b);
    set_row(&system->c, sites, site, c);
    cross(&system->ab, &system->a, &system->b);
    cross(&system->bc, &system->b, &system->c);
    cross(&system->ca, &system->c, &system->a);
    otr_exact two_terms, third_term;
    otr_exact_two_products(&two_terms, &system->a.height, &system->bc, 1, &system->b.height,
                           &system->ca);
    otr_exact_multiply(&third_term, &system->c.height, &system->ab);
    otr_exact_add(&system->determinant, &two_terms, &third_term);
}

int otr_exact_determinant_sign(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                               const otr_half_plane *b, const otr_half_plane *c)
{
    exact_system system;
    set_system(&system, sites, site, a, b, c);
    return system.determinant.sign;
}

int otr_exact_power_sign(const otr_sites *sites, int32_t site, int32_t neighbour, otr_point point)
{
    exact_row row;
    set_site_row(&row, sites->site[site], sites->site[neighbour], sites->lift);
    otr_point origin = otr_row_origin(sites, site);
    otr_exact x, y, reach, excess;
    otr_exact_set_difference(&x, 2 * point.x, 2 * origin.x);
    otr_exact_set_difference(&y, 2 * point.y, 2 * origin.y);
    otr_exact_two_products(&reach, &row.x, &x, 1, &row.y, &y);
    otr_exact_subtract(&excess, &reach, &row.height);
    return excess.sign;
}

/* The length of the normal is the result times 2^*exponent. */
static double split_norm(const exact_row *row, int *exponent)
{
    otr_exact square;
    otr_exact_two_products(&square, &row->x, &row->x, 1, &row->y, &row->y);
    double leading = otr_exact_split(&square, exponent);
    int odd = *exponent % 2 != 0;
    *exponent = (*exponent - odd) / 2;
    return sqrt(odd ? 2 * leading : leading);
}

double otr_exact_corner_distance(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                                 const otr_half_plane *b, const otr_half_plane *c)
{
    exact_system system;
    set_system(&system, sites, site, a, b, c);
    int determinant, ab, norm;
    double leading = otr_exact_split(&system.determinant, &determinant) /
                     (2 * otr_exact_split(&system.ab, &ab) * split_norm(&system.c, &norm));
    return ldexp(fabs(leading), determinant - ab - norm);
}

double otr_exact_edge_length(const otr_sites *sites, int32_t site, const otr_half_plane *a,
                             const otr_half_plane *b, const otr_half_plane *c)
{
    exact_system system;
    set_system(&system, sites, site, a, b, c);
    int determinant, norm, ab, bc;
    double leading = otr_exact_split(&system.determinant, &determinant) *
                     split_norm(&system.b, &norm) /
                     (2 * otr_exact_split(&system.ab, &ab) * otr_exact_split(&system.bc, &bc));
    return ldexp(fabs(leading), determinant + norm - ab - bc);
}

/* The numerator, over 2 `turn`, of one coordinate of a corner less the origin's. */
static void corner_numerator(otr_exact *result, const otr_exact *meeting, const otr_exact *turn,
                             double own, double origin)
{
    otr_exact offset, moved;
    otr_exact_set_difference(&offset, 2 * own, 2 * origin);
    otr_exact_multiply(&moved, &offset, turn);
    otr_exact_add(result, meeting, &moved);
}

otr_point otr_exact_corner(const otr_sites *sites, const otr_frame *frame, int32_t site,
                           const otr_half_plane *a, const otr_half_plane *b)
{
    exact_row first, second;
    set_row(&first, sites, site, a);
    set_row(&second, sites, site, b);
    otr_point own = otr_row_origin(sites, site);
    otr_exact turn, meeting, x, y;
    cross(&turn, &first, &second);
    otr_exact_two_products(&meeting, &first.height, &second.y, -1, &second.height, &first.y);
    corner_numerator(&x, &meeting, &turn, own.x, frame->origin.x);
    otr_exact_two_products(&meeting, &second.height, &first.x, -1, &first.height, &second.x);
    corner_numerator(&y, &meeting, &turn, own.y, frame->origin.y);
    return otr_scaled(otr_exact_to_local(frame, &x, &y, &turn), 0.5);
}
