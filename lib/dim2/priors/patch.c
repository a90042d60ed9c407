#include "dim2/priors/patch.h"

/* Below this share of a patch's greatest density, rounded corners cost a value too many digits. */
#define LOW_DENSITY 0x1p-12

/* A point of the triangle. */
typedef struct patch_point {
    otr_point at; /* less the point that moments are about */
    double barycentric[3];
} patch_point;

static inline double linear_at(const double *terms, const double barycentric[3])
{
    return terms[0] * barycentric[0] + terms[1] * barycentric[1] + terms[2] * barycentric[2];
}

static double cubic_at(const double *terms, const double barycentric[3])
{
    double u = barycentric[0], v = barycentric[1], w = barycentric[2];
    return u * u * (terms[0] * u + 3 * (terms[3] * v + terms[4] * w)) +
           v * v * (terms[1] * v + 3 * (terms[5] * u + terms[6] * w)) +
           w * w * (terms[2] * w + 3 * (terms[7] * u + terms[8] * v)) + 6 * terms[9] * u * v * w;
}

static inline patch_point mix(const patch_point *a, double of_a, const patch_point *b, double of_b)
{
    patch_point mixed = {.at = otr_plus(otr_scaled(a->at, of_a), otr_scaled(b->at, of_b))};
    for (int k = 0; k < 3; k++) {
        mixed.barycentric[k] = a->barycentric[k] * of_a + b->barycentric[k] * of_b;
    }
    return mixed;
}

/* In closed form: the integral of three barycentric coordinates is the area over 60, times 1, 2 or
 * 6 as none, two or all of them are the same. */
static otr_moments linear_moments(const double *terms, const patch_point corners[3], double area)
{
    otr_point all = otr_plus(corners[0].at, otr_plus(corners[1].at, corners[2].at));
    double squares = otr_dot(all, all);
    otr_moments sums = {0};
    for (int k = 0; k < 3; k++) {
        double density = linear_at(terms, corners[k].barycentric),
               square = otr_dot(corners[k].at, corners[k].at);
        otr_moments_add(
            &sums, (otr_moments){density, otr_scaled(corners[k].at, density), density * square});
        squares += square;
    }
    double second = sums.mass * squares + 2 * (otr_dot(sums.first, all) + sums.second);
    return (otr_moments){
        area * (1.0 / 3) * sums.mass,
        otr_scaled(otr_plus(otr_scaled(all, sums.mass), sums.first), area * (1.0 / 12)),
        area * (1.0 / 60) * second};
}

static inline void add_node(otr_moments *sums, const double *terms, patch_point node, double weight)
{
    double mass = weight * cubic_at(terms, node.barycentric);
    otr_moments_add(
        sums, (otr_moments){mass, otr_scaled(node.at, mass), mass * otr_dot(node.at, node.at)});
}

/* By Radon's seven points (Monatsh. Math. 52, 1948), which are exact to degree 5. */
static otr_moments cubic_moments(const double *terms, const patch_point corners[3], double area)
{
    patch_point two = mix(&corners[0], 1, &corners[1], 1);
    patch_point centre = mix(&two, 1.0 / 3, &corners[2], 1.0 / 3);
    otr_moments sums = {0};
    add_node(&sums, terms, centre, area * (9.0 / 40));
    for (int sign = -1; sign <= 1; sign += 2) {
        double of_centre = (6 + sign * sqrt(15)) / 7, weight = (155 + sign * sqrt(15)) / 1200;
        for (int k = 0; k < 3; k++) {
            add_node(&sums, terms, mix(&centre, of_centre, &corners[k], 1 - of_centre),
                     area * weight);
        }
    }
    return sums;
}

static otr_moments triangle_moments(const otr_patch *patch, const patch_point corners[3],
                                    double area)
{
    return patch->n_terms == OTR_LINEAR_TERMS ? linear_moments(patch->terms, corners, area)
                                              : cubic_moments(patch->terms, corners, area);
}

/* Gauss's two points are exact for a cubic. */
static double mean_between(const otr_patch *patch, const patch_point *a, const patch_point *b)
{
    if (patch->n_terms == OTR_LINEAR_TERMS) {
        return (linear_at(patch->terms, a->barycentric) + linear_at(patch->terms, b->barycentric)) /
               2;
    }
    double near = 0.5 + sqrt(3) / 6;
    patch_point first = mix(a, near, b, 1 - near), second = mix(a, 1 - near, b, near);
    return (cubic_at(patch->terms, first.barycentric) +
            cubic_at(patch->terms, second.barycentric)) /
           2;
}

otr_moments otr_patch_moments(const otr_patch *patch, otr_point about)
{
    patch_point corners[3];
    for (int k = 0; k < 3; k++) {
        corners[k] = (patch_point){otr_minus(patch->corners[k], about), {k == 0, k == 1, k == 2}};
    }
    return triangle_moments(patch, corners, patch->triangle->area);
}

/* A piece within its triangle. */
typedef struct patch_piece {
    otr_integral *integral;
    const otr_region *region;
    const otr_patch *patch;
    double most;        /* bounds the density */
    otr_point sides[2]; /* from the triangle's corner 0 to the other two */
    double scale;       /* 1 over their cross product; 0 if rounded corners will not do */
} patch_piece;

static double greatest_term(const otr_patch *patch)
{
    double most = patch->terms[0];
    for (int k = 1; k < patch->n_terms; k++) {
        most = otr_max(most, patch->terms[k]);
    }
    return most;
}

static inline patch_piece piece_of(otr_integral *integral, const otr_region *region,
                                   const otr_patch *patch, double most)
{
    const otr_frame *frame = &integral->work->cell.domain->frame;
    otr_point first = otr_minus(patch->corners[1], patch->corners[0]);
    otr_point second = otr_minus(patch->corners[2], patch->corners[0]);
    double twice_area = otr_cross(first, second);
    double error_bound = otr_area_error(frame, first) + otr_area_error(frame, second);
    bool accurate = integral->accurate || twice_area <= OTR_SAFE_WIDTH * error_bound;
    return (patch_piece){integral, region,          patch,
                         most,     {first, second}, accurate ? 0 : 1 / twice_area};
}

/* Each barycentric coordinate is the corner's distance from a side, over the triangle's height
 * there. */
static patch_point locate_accurately(const patch_piece *piece, int32_t k)
{
    patch_point point = {.at = otr_minus(piece->region->edges[k].start, piece->integral->pivot)};
    const otr_element *triangle = piece->patch->triangle;
    for (int corner = 0; corner < 3; corner++) {
        otr_half_plane base =
            otr_left_of(triangle->corners[(corner + 1) % 3], triangle->corners[(corner + 2) % 3]);
        point.barycentric[corner] =
            otr_piece_corner_distance(&piece->integral->work->cell, piece->region, k, &base) *
            otr_length(otr_minus(base.to, base.from)) / (2 * triangle->area);
    }
    return point;
}

static inline patch_point locate(const patch_piece *piece, int32_t k)
{
    if (piece->scale == 0) {
        return locate_accurately(piece, k);
    }
    otr_point start = piece->region->edges[k].start;
    otr_point offset = otr_minus(start, piece->patch->corners[0]);
    double v = otr_max(otr_cross(offset, piece->sides[1]) * piece->scale, 0);
    double w = otr_max(otr_cross(piece->sides[0], offset) * piece->scale, 0);
    return (patch_point){otr_minus(start, piece->integral->pivot), {otr_max(1 - v - w, 0), v, w}};
}

static inline void add_edge(const patch_piece *piece, int32_t k, const patch_point *from,
                            const patch_point *to)
{
    if (!otr_is_bisector(&piece->region->edges[k])) {
        return;
    }
    double mean = mean_between(piece->patch, from, to);
    if (mean < LOW_DENSITY * piece->most) {
        patch_point start = locate_accurately(piece, k);
        patch_point end = locate_accurately(piece, (k + 1) % piece->region->n_edges);
        mean = mean_between(piece->patch, &start, &end);
    }
    otr_add_edge(piece->integral, piece->region, k, mean);
}

void otr_add_patch(otr_integral *integral, const otr_region *region, const otr_patch *patch)
{
    double most = greatest_term(patch);
    int n_equal = 0;
    while (n_equal < patch->n_terms && patch->terms[n_equal] == most) {
        n_equal++;
    }
    if (n_equal == patch->n_terms) {
        otr_add_constant(integral, region, most);
        return;
    }
    patch_piece piece = piece_of(integral, region, patch, most);
    patch_point fan[3];
    fan[0] = locate(&piece, 0);
    fan[1] = locate(&piece, 1);
    add_edge(&piece, 0, &fan[0], &fan[1]);
    for (int32_t k = 1; k + 1 < region->n_edges; k++) {
        fan[2] = locate(&piece, k + 1);
        otr_moments_add(&integral->moments,
                        triangle_moments(patch, fan, otr_fan_area(integral, region, k, most)));
        add_edge(&piece, k, &fan[1], &fan[2]);
        fan[1] = fan[2];
    }
    add_edge(&piece, region->n_edges - 1, &fan[1], &fan[0]);
}

enum { MAX_CORNERS = 3 + OTR_MAX_PART_EDGES };

/* Each corner starts an edge along the region's edge k, or along side k of the triangle for ~k. */
typedef struct clipped_triangle {
    int n;
    patch_point corners[MAX_CORNERS + 1];
    int along[MAX_CORNERS + 1];
} clipped_triangle;

/* One step of Sutherland and Hodgman's. False if a corner is close to the line, or an edge grazes
 * it. */
static inline bool clip(const clipped_triangle *whole, const otr_border *border, int k,
                        otr_point pivot, clipped_triangle *part)
{
    double offset = border->offset - otr_dot(border->normal, pivot);
    double margin = 4 / OTR_GRAZING * border->slack;
    double steep = OTR_GRAZING * (fabs(border->normal.x) + fabs(border->normal.y));
    const patch_point *from = &whole->corners[whole->n - 1];
    double before = otr_dot(border->normal, from->at) - offset;
    int n = 0, along = whole->along[whole->n - 1];
    bool certain = true;
    for (int corner = 0; corner < whole->n; corner++) {
        const patch_point *to = &whole->corners[corner];
        double excess = otr_dot(border->normal, to->at) - offset;
        certain &= fabs(excess) > margin;
        if ((before < 0) != (excess < 0)) {
            otr_point edge = otr_minus(to->at, from->at);
            certain &= fabs(excess - before) > steep * (fabs(edge.x) + fabs(edge.y));
            double inverse = 1 / (excess - before);
            part->corners[n] = mix(from, excess * inverse, to, -before * inverse);
            part->along[n++] = excess < 0 ? along : k;
        }
        if (!certain) {
            return false;
        }
        part->corners[n] = *to;
        part->along[n] = along = whole->along[corner];
        n += excess < 0;
        from = to;
        before = excess;
    }
    part->n = n;
    return true;
}

/* Measures the edges on bisectors, and leaves 0 for the others. False if one needs more care. */
static inline bool measure_edges(const patch_piece *piece, const clipped_triangle *polygon,
                                 double *edge_mass)
{
    for (int k = 0; k < polygon->n; k++) {
        int along = polygon->along[k];
        edge_mass[k] = 0;
        if (along >= 0 && otr_is_bisector(&piece->region->edges[along])) {
            const patch_point *from = &polygon->corners[k], *to = from + 1;
            double length = otr_length(otr_minus(to->at, from->at)),
                   mean = mean_between(piece->patch, from, to);
            if (mean < LOW_DENSITY * piece->most ||
                otr_is_short_and_magnified(&piece->integral->work->cell, length,
                                           piece->region->edges[along].border->exact.neighbour)) {
                return false;
            }
            edge_mass[k] = mean * length;
        }
    }
    return true;
}

static inline void add_fan(const patch_piece *piece, const clipped_triangle *polygon)
{
    otr_integral *integral = piece->integral;
    const otr_frame *frame = &integral->work->cell.domain->frame;
    for (int k = 1; k + 1 < polygon->n; k++) {
        patch_point fan[3] = {polygon->corners[0], polygon->corners[k], polygon->corners[k + 1]};
        otr_point p = otr_minus(fan[1].at, fan[0].at), q = otr_minus(fan[2].at, fan[0].at);
        otr_moments_add(&integral->moments,
                        triangle_moments(piece->patch, fan, otr_max(otr_cross(p, q), 0) / 2));
        integral->error_bound +=
            piece->most * (otr_area_error(frame, p) + otr_area_error(frame, q)) / 8;
    }
}

/* The region's edges that may cut the triangle, as bits; OTR_UNCERTAIN never. -2 if one shuts it
 * out. */
static inline bool find_cuts(const otr_region *region, const otr_point corners[3], unsigned *cuts)
{
    bool apart = false;
    *cuts = 0;
    for (int k = 0; k < region->n_edges; k++) {
        const otr_border *border = region->edges[k].border;
        double a = otr_border_excess(border, corners[0]), b = otr_border_excess(border, corners[1]),
               c = otr_border_excess(border, corners[2]);
        apart |= otr_min(a, otr_min(b, c)) > border->slack;
        *cuts |= (unsigned)(otr_max(a, otr_max(b, c)) >= -border->slack) << k;
    }
    return !apart;
}

int otr_add_clipped_patch(otr_integral *integral, const otr_region *region, const otr_patch *patch)
{
    unsigned cuts;
    if (region->n_edges > OTR_MAX_PART_EDGES) {
        return OTR_UNCERTAIN;
    }
    if (!find_cuts(region, patch->corners, &cuts)) {
        return 0;
    }
    if (cuts == 0) {
        otr_moments_add(&integral->moments, otr_patch_moments(patch, integral->pivot));
        return 7;
    }
    patch_piece piece = piece_of(integral, region, patch, greatest_term(patch));
    if (piece.scale == 0) {
        return OTR_UNCERTAIN;
    }
    clipped_triangle polygons[2], *polygon = &polygons[0];
    polygon->n = 3;
    for (int k = 0; k < 3; k++) {
        polygon->corners[k] =
            (patch_point){otr_minus(patch->corners[k], integral->pivot), {k == 0, k == 1, k == 2}};
        polygon->along[k] = ~k;
    }
    for (; cuts != 0 && polygon->n > 0; cuts &= cuts - 1) {
        clipped_triangle *part = &polygons[polygon == &polygons[0]];
        int k = __builtin_ctz(cuts);
        if (!clip(polygon, region->edges[k].border, k, integral->pivot, part)) {
            return OTR_UNCERTAIN;
        }
        polygon = part;
    }
    polygon->corners[polygon->n] = polygon->corners[0];
    double edge_mass[MAX_CORNERS];
    if (!measure_edges(&piece, polygon, edge_mass)) {
        return OTR_UNCERTAIN;
    }
    add_fan(&piece, polygon);
    int sides = 0;
    for (int k = 0; k < polygon->n; k++) {
        int along = polygon->along[k];
        sides |= along < 0 ? 1 << ~along : 0;
        if (edge_mass[k] > 0) {
            integral->work->edge_mass[region->edges[along].border->cell_edge] += edge_mass[k];
        }
    }
    return sides;
}
