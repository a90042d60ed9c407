#include "dim3/predicates/rounded_system.h"

#include "dim3/predicates/double_double_row.h"

/* A normal errs by at most 4 roundoffs of `reach`, and a height by 8 of `size`. So a term of three
 * normals errs by 17 roundoffs, and one with a height by 29. In double-doubles, where a sum takes
 * 4 squared roundoffs and a product 9, they come to less than 128. */
#define TERM_ERROR (32 * OTR_ROUNDOFF)
#define REFINEMENT (4 * OTR_ROUNDOFF)
/* If no length but 0 is below this, and no area below its square, nothing underflows. */
#define LEAST_LENGTH 0x1p-75

typedef struct sized_row {
    otr3_point normal, reach;
    double height, size;
} sized_row;

static inline bool is_tiny(double value, double least)
{
    return (fabs(value) < least) & (value != 0);
}

static inline bool has_tiny(otr3_point a)
{
    return is_tiny(a.x, LEAST_LENGTH) || is_tiny(a.y, LEAST_LENGTH) || is_tiny(a.z, LEAST_LENGTH);
}

/* Each of the next three is false if the row is out of range. */
static bool set_bisector(sized_row *row, otr3_site viewer, otr3_site neighbour, double lift)
{
    otr3_row plain = otr3_row_of_site(viewer, neighbour, lift);
    *row = (sized_row){plain.normal, otr3_abs(plain.normal), plain.height, plain.size};
    return !has_tiny(plain.normal) && !is_tiny(plain.size, LEAST_LENGTH * LEAST_LENGTH);
}

static bool set_plane(sized_row *row, otr3_point viewpoint, const otr3_point point[3])
{
    otr3_point u = otr3_minus(point[1], point[0]), v = otr3_minus(point[2], point[0]);
    otr3_point offset = otr3_minus(point[0], viewpoint);
    row->normal = otr3_cross(u, v);
    row->reach = otr3_cross_size(otr3_abs(u), otr3_abs(v));
    row->height = 2 * otr3_dot(row->normal, offset);
    row->size = 2 * otr3_dot(row->reach, otr3_abs(offset));
    return !has_tiny(u) && !has_tiny(v) && !has_tiny(offset);
}

static bool set_grid_plane(sized_row *row, otr3_point viewpoint, const otr3_half_space *plane)
{
    double parts = plane->grid.parts, sign = plane->grid.sign;
    double to_start = 2 * parts * (plane->grid.from - otr3_coordinate(viewpoint, plane->grid.axis));
    double onwards = 2.0 * plane->grid.part * (plane->grid.to - plane->grid.from);
    row->reach = otr3_with_coordinate((otr3_point){0}, plane->grid.axis, parts);
    row->normal = otr3_scaled(row->reach, sign);
    row->height = sign * (to_start + onwards);
    row->size = fabs(to_start) + fabs(onwards);
    return !is_tiny(row->size, LEAST_LENGTH);
}

/* Returns 1 if all are in range, and else NaN: a factor for error bounds. */
static inline double set_rows(const otr3_system *system, int n_rows, sized_row *rows)
{
    const otr_sites *sites = system->sites;
    otr3_point viewpoint = otr3_viewpoint(sites, system->site);
    bool in_range = true;
    for (int k = 0; k < n_rows; k++) {
        const otr3_half_space *plane = system->row[k];
        if (sites && plane->kind == OTR3_BISECTOR) {
            in_range &= set_bisector(&rows[k], sites->site3[system->site],
                                     sites->site3[plane->neighbour], sites->lift);
        } else if (plane->kind == OTR3_GRID_PLANE) {
            in_range &= set_grid_plane(&rows[k], viewpoint, plane);
        } else {
            in_range &= set_plane(&rows[k], viewpoint, plane->point);
        }
    }
    return in_range ? 1 : NAN;
}

static otr_estimate estimate_triple(const sized_row *a, const sized_row *b, const sized_row *c)
{
    return (otr_estimate){otr3_triple(a->normal, b->normal, c->normal),
                          TERM_ERROR * otr3_dot(a->reach, otr3_cross_size(b->reach, c->reach))};
}

otr_estimate otr3_estimate_determinant(const otr3_system *system, int n_rows)
{
    sized_row row[4];
    if (n_rows == 3) {
        double in_range = set_rows(system, 3, row);
        otr_estimate triple = estimate_triple(&row[0], &row[1], &row[2]);
        return (otr_estimate){triple.value, in_range * triple.error};
    }
    double in_range = set_rows(system, 4, row), cofactor[4], value = 0;
    otr3_cofactors(row[0].normal, row[1].normal, row[2].normal, row[3].normal, cofactor);
    for (int k = 0; k < 4; k++) {
        value -= cofactor[k] * row[k].height;
    }
    otr3_point ab = otr3_cross_size(row[0].reach, row[1].reach);
    otr3_point cd = otr3_cross_size(row[2].reach, row[3].reach);
    double size =
        row[0].size * otr3_dot(row[1].reach, cd) + row[1].size * otr3_dot(row[0].reach, cd) +
        row[2].size * otr3_dot(row[3].reach, ab) + row[3].size * otr3_dot(row[2].reach, ab);
    return (otr_estimate){value, in_range * TERM_ERROR * size};
}

otr_estimate otr3_refine_determinant(const otr3_system *system, int n_rows, otr_estimate coarse)
{
    otr3_dd_row row[4];
    for (int k = 0; k < n_rows; k++) {
        row[k] = otr3_dd_row_of(system, k);
    }
    otr3_dd_point ab = otr3_dd_cross(row[0].normal, row[1].normal);
    otr_dd value = otr3_dd_dot(ab, row[2].normal);
    if (n_rows == 4) {
        otr3_dd_point cd = otr3_dd_cross(row[2].normal, row[3].normal);
        otr_dd last = otr_dd_minus(otr_dd_times(row[3].height, value),
                                   otr_dd_times(row[2].height, otr3_dd_dot(ab, row[3].normal)));
        otr_dd first = otr_dd_minus(otr_dd_times(row[1].height, otr3_dd_dot(cd, row[0].normal)),
                                    otr_dd_times(row[0].height, otr3_dd_dot(cd, row[1].normal)));
        value = otr_dd_plus(first, last);
    }
    return (otr_estimate){value.high, isfinite(value.high) ? REFINEMENT * coarse.error : NAN};
}

/* Cramer's rule gives base + numerator / (2 turn). */
typedef struct quotient {
    otr3_point base, numerator, numerator_error;
    otr_estimate turn;
} quotient;

static quotient estimate_quotient(const otr3_system *system, const otr3_frame *frame)
{
    sized_row row[3];
    double term_error = TERM_ERROR * set_rows(system, 3, row);
    quotient result = {.base = otr3_to_local(frame, otr3_viewpoint(system->sites, system->site)),
                       .turn = estimate_triple(&row[0], &row[1], &row[2])};
    for (int k = 0; k < 3; k++) {
        const sized_row *b = &row[(k + 1) % 3], *c = &row[(k + 2) % 3];
        otr3_point term = otr3_scaled(otr3_cross(b->normal, c->normal), row[k].height);
        otr3_point size = otr3_scaled(otr3_cross_size(b->reach, c->reach), row[k].size);
        result.numerator = otr3_plus(result.numerator, term);
        result.numerator_error = otr3_plus(result.numerator_error, otr3_scaled(size, term_error));
    }
    return result;
}

/* Takes the base into the numerator, since the two may cancel. */
static quotient refine_quotient(const otr3_system *system, const otr3_frame *frame, quotient coarse)
{
    otr3_dd_row row[3] = {otr3_dd_row_of(system, 0), otr3_dd_row_of(system, 1),
                          otr3_dd_row_of(system, 2)};
    otr3_dd_point minor[3];
    for (int k = 0; k < 3; k++) {
        minor[k] = otr3_dd_cross(row[(k + 1) % 3].normal, row[(k + 2) % 3].normal);
    }
    otr_dd turn = otr3_dd_dot(row[0].normal, minor[0]);
    otr3_dd_point base =
        otr3_dd_difference(otr3_viewpoint(system->sites, system->site), frame->origin);
    double numerator[3];
    for (int axis = 0; axis < 3; axis++) {
        otr_dd sum = otr_dd_times(base.at[axis], otr_dd_plus(turn, turn));
        for (int k = 0; k < 3; k++) {
            sum = otr_dd_plus(sum, otr_dd_times(row[k].height, minor[k].at[axis]));
        }
        numerator[axis] = sum.high;
    }
    otr3_point error = otr3_scaled(otr3_abs(coarse.base), 2 * coarse.turn.error);
    return (quotient){.numerator = otr3_point_at(numerator, 0),
                      .numerator_error =
                          otr3_scaled(otr3_plus(error, coarse.numerator_error), REFINEMENT),
                      .turn = {turn.high, REFINEMENT * coarse.turn.error}};
}

static bool divide(quotient parts, otr3_point tolerance, otr3_point *vertex)
{
    double half = 0.5 / parts.turn.value, relative = 2 * fabs(half) * parts.turn.error;
    otr3_point y = otr3_scaled(parts.numerator, half);
    otr3_point error = otr3_plus(otr3_scaled(parts.numerator_error, fabs(half)),
                                 otr3_scaled(otr3_abs(y), relative + 6 * OTR_ROUNDOFF));
    error = otr3_plus(error, otr3_scaled(otr3_abs(parts.base), 2 * OTR_ROUNDOFF));
    *vertex = otr3_plus(parts.base, y);
    return relative < 0x1p-10 && error.x <= tolerance.x && error.y <= tolerance.y &&
           error.z <= tolerance.z;
}

bool otr3_rounded_vertex(const otr3_system *system, const otr3_frame *frame, otr3_point *vertex)
{
    quotient coarse = estimate_quotient(system, frame);
    return divide(coarse, frame->tolerance, vertex) ||
           divide(refine_quotient(system, frame, coarse), frame->tolerance, vertex);
}
