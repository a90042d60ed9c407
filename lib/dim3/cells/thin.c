/* In the terms of row.h, let T be the determinant of a vertex's normals, and D(v, f) that of its
 * rows and face f's, so that the slack of f at v is D(v, f) / T(v). In face f, take the triangle of
 * a vertex u and of the edge from v to w, which runs along face g and ends at face h. Then
 *
 *     area / |normal of f| = D(v, h) D(u, g) / (8 T(u) T(v) T(w)),
 *
 * and the cone from a vertex p over it has that volume times D(p, f) / (6 T(p)). */
#include "dim3/cells/thin.h"

#include <float.h>

static otr3_number times(otr3_number a, otr3_number b)
{
    return (otr3_number){a.fraction * b.fraction, a.exponent + b.exponent};
}

static otr3_number over(otr3_number a, otr3_number b)
{
    return (otr3_number){a.fraction / b.fraction, a.exponent - b.exponent};
}

/* With a fraction near 1, so that a few can be multiplied. */
static otr3_number magnitude(otr3_number a)
{
    int exponent = 0;
    double fraction = a.fraction == 0 ? 0 : frexp(fabs(a.fraction), &exponent);
    return (otr3_number){fraction, a.exponent + exponent};
}

/* Stays positive if it underflows. */
static double weigh(otr3_number a, double density)
{
    if (a.fraction == 0) {
        return 0;
    }
    otr3_number mass = times(a, magnitude((otr3_number){density, 0}));
    return otr_max(ldexp(mass.fraction, mass.exponent), DBL_TRUE_MIN);
}

/* D(vertex, face), or T(vertex) for the face -1. */
static otr3_number determinant(const otr3_cell *cell, int32_t vertex, int32_t face)
{
    const int32_t *own = cell->vertices[vertex].face;
    if (face == own[0] || face == own[1] || face == own[2]) {
        return (otr3_number){0, 0};
    }
    otr3_half_space room[4];
    otr3_system system = {.sites = cell->sites, .site = cell->site};
    int n_rows = face < 0 ? 3 : 4;
    for (int k = 0; k < n_rows; k++) {
        int32_t across = cell->faces[k < 3 ? own[k] : face].across;
        system.row[k] = otr3_refer_to(cell->domain, across, &room[k]);
    }
    return magnitude(otr3_determinant(&system, n_rows));
}

/* Over the length of the face's normal: of the triangle of its first vertex, v, and the one after
 * v. Ties are the cheapest to find, so the factor that is likely to be 0 comes first. */
static otr3_number triangle_area(const otr3_cell *cell, int32_t face, int32_t v)
{
    const otr3_cell_vertex *vertex = &cell->vertices[v];
    int place = otr3_place_of_face(vertex, face);
    int32_t u = cell->faces[face].vertex, w = vertex->next[(place + 1) % 3];
    const int32_t at[2] = {v, u};
    const int32_t of[2] = {otr3_face_ahead(cell, v, (place + 1) % 3),
                           vertex->face[(place + 2) % 3]};
    otr3_point edge = otr3_abs(otr3_minus(cell->vertices[w].at, vertex->at));
    int first = otr3_largest(edge) > 2 * otr3_largest(cell->error);
    otr3_number area = determinant(cell, at[first], of[first]);
    area = area.fraction == 0 ? area : times(area, determinant(cell, at[!first], of[!first]));
    if (area.fraction == 0) {
        return area;
    }
    area.exponent -= 3;
    return over(area, times(determinant(cell, u, -1),
                            times(determinant(cell, v, -1), determinant(cell, w, -1))));
}

static otr3_number slack(const otr3_cell *cell, int32_t face, int32_t v, double unit)
{
    otr3_number numerator = determinant(cell, v, face);
    return numerator.fraction == 0 ? numerator
                                   : over(numerator, times(determinant(cell, v, -1),
                                                           magnitude((otr3_number){unit, 0})));
}

double otr3_thin_slack(const otr3_cell *cell, int32_t face, int32_t v, double unit)
{
    return weigh(slack(cell, face, v, unit), 1);
}

double otr3_thin_triangle(const otr3_cell *cell, double density, int32_t face, int32_t v)
{
    return weigh(triangle_area(cell, face, v), density);
}

double otr3_thin_cone(const otr3_cell *cell, double density, int32_t face, int32_t v)
{
    otr3_number height = slack(cell, face, 0, 6);
    return height.fraction == 0 ? 0 : weigh(times(height, triangle_area(cell, face, v)), density);
}

double otr3_thin_coupling(const otr3_cell *cell, double density, int32_t face)
{
    double sum = 0;
    int32_t u = cell->faces[face].vertex, v = otr3_vertex_after(cell, face, u);
    for (int32_t w; (w = otr3_vertex_after(cell, face, v)) != u; v = w) {
        sum += otr3_thin_triangle(cell, density, face, v);
    }
    return sum;
}

/* Of the tetrahedron of the origin and three points. */
static void add_cone(otr3_moments *sum, double mass, otr3_point a, otr3_point b, otr3_point c)
{
    otr3_point all = otr3_plus(a, otr3_plus(b, c));
    sum->mass += mass;
    sum->first = otr3_plus(sum->first, otr3_scaled(all, mass / 4));
    sum->second +=
        mass / 20 * (otr3_dot(a, a) + otr3_dot(b, b) + otr3_dot(c, c) + otr3_dot(all, all));
}

otr3_moments otr3_thin_moments(const otr3_cell *cell, double density)
{
    const otr3_cell_vertex *vertices = cell->vertices;
    const otr3_point apex = vertices[0].at;
    otr3_moments sum = {0};
    for (int32_t face = 0; face < cell->n_faces; face++) {
        otr3_number height = slack(cell, face, 0, 6);
        int32_t u = cell->faces[face].vertex, v = otr3_vertex_after(cell, face, u);
        for (int32_t w; height.fraction > 0 && (w = otr3_vertex_after(cell, face, v)) != u; v = w) {
            otr3_number volume = times(height, triangle_area(cell, face, v));
            add_cone(&sum, weigh(volume, density), otr3_minus(vertices[u].at, apex),
                     otr3_minus(vertices[v].at, apex), otr3_minus(vertices[w].at, apex));
        }
    }
    return sum;
}
