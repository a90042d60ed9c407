/* A simple polyhedron is a signed sum of six orthoschemes for each vertex v: the tetrahedra of an
 * apex, its feet on a face and on an edge at v, and v. With the legs h, d and l, one has the volume
 * V = h d l / 6 and the second moment V (6 h^2 + 3 d^2 + l^2) / 10. So a vertex needs nothing but
 * its own three normals, and four are taken at a time. */
#include "dim3/cells/measure.h"

#include "base/simd.h"
#include "dim3/cells/thin.h"
#include "dim3/predicates/quad.h"

#include <float.h>

/* Vertices measure a cell if it exceeds its error bound so many times, as in otr3_is_accurate(). */
#define VOLUME_MARGIN 0x1p28

/* About vertex 0. The moments are times 6, 24 and 60. */
typedef struct lane_sums {
    otr3_quad volume, second;
    otr3_quad_point first;
    otr3_quad squared_width;    /* the most of any vertex's distance */
    otr3_quad squared_cosecant; /* the most of any dihedral angle */
} lane_sums;

OTR3_INLINE otr3_quad_point gather_normals(const otr3_cell_face *faces,
                                           const otr3_cell_vertex *const vertex[4], int k)
{
    const otr3_cell_face *face[4] = {faces + vertex[0]->face[k], faces + vertex[1]->face[k],
                                     faces + vertex[2]->face[k], faces + vertex[3]->face[k]};
    return OTR3_GATHER_POINT(face, normal);
}

/* A face at each of four vertices: the height of its plane, and twice the area found in it. */
typedef struct lane_face {
    otr3_quad_point normal;
    otr3_quad height, area;
} lane_face;

OTR3_INLINE void add_edge(lane_sums *sums, otr3_quad_point v, lane_face *a, lane_face *b)
{
    otr3_quad_point edge = otr3_quad_cross(a->normal, b->normal);
    otr3_quad cosine = otr3_quad_dot(a->normal, b->normal), inverse = 1 / otr3_quad_dot(edge, edge);
    otr3_quad along = otr3_quad_dot(v, edge), part = along * inverse;
    otr3_quad in_a = part * (b->height - cosine * a->height);
    otr3_quad in_b = part * (a->height - cosine * b->height);
    otr3_quad weight = part * (a->height * in_a + b->height * in_b);
    a->area += in_a;
    b->area += in_b;
    sums->first = otr3_quad_minus(sums->first, otr3_quad_scaled(edge, weight));
    sums->second -= 2 * weight * along;
    sums->squared_cosecant = otr3_larger(sums->squared_cosecant, inverse);
}

/* Returns the volume of its orthoschemes. */
OTR3_INLINE otr3_quad add_face(lane_sums *sums, const lane_face *face)
{
    otr3_quad volume = face->height * face->area, weight = volume * face->height;
    sums->first = otr3_quad_plus(sums->first, otr3_quad_scaled(face->normal, weight));
    sums->second += 3 * weight * face->height;
    return volume;
}

/* Adds twice their areas to the faces. Spare lanes take vertex 0, whose terms are all 0. */
OTR3_INLINE void add_four_vertices(const otr3_cell *cell, int32_t first, lane_sums *sums,
                                   double *areas)
{
    const otr3_cell_vertex *vertex[4];
    for (int lane = 0; lane < 4; lane++) {
        vertex[lane] = cell->vertices + ((first + lane) & -(first + lane < cell->n_vertices));
    }
    otr3_quad_point v =
        otr3_quad_minus(OTR3_GATHER_POINT(vertex, at), otr3_splat_point(cell->vertices[0].at));
    otr3_quad_point x = gather_normals(cell->faces, vertex, 0),
                    y = gather_normals(cell->faces, vertex, 1);
    otr3_quad_point z = gather_normals(cell->faces, vertex, 2);
    lane_face a = {x, otr3_quad_dot(x, v), {0}}, b = {y, otr3_quad_dot(y, v), {0}};
    lane_face c = {z, otr3_quad_dot(z, v), {0}};
    add_edge(sums, v, &a, &b);
    add_edge(sums, v, &b, &c);
    add_edge(sums, v, &c, &a);
    otr3_quad volume = add_face(sums, &a), square = otr3_quad_dot(v, v);
    volume += add_face(sums, &b);
    volume += add_face(sums, &c);
    sums->volume += volume;
    sums->first = otr3_quad_plus(sums->first, otr3_quad_scaled(v, 2 * volume));
    sums->second += 3 * volume * square;
    sums->squared_width = otr3_larger(sums->squared_width, square);
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; lane++) {
        areas[vertex[lane]->face[0]] += a.area[lane];
        areas[vertex[lane]->face[1]] += b.area[lane];
        areas[vertex[lane]->face[2]] += c.area[lane];
    }
}

OTR3_INLINE otr3_moments measure(const otr3_cell *cell, double density, double *coupling)
{
    lane_sums sums;
    sums.volume = sums.second = sums.squared_width = sums.squared_cosecant = otr3_splat(0);
    sums.first = otr3_splat_point((otr3_point){0});
    for (int32_t f = 0; f < cell->n_faces; f++) {
        coupling[f] = 0;
    }
    for (int32_t first = 1; first < cell->n_vertices; first += 4) {
        add_four_vertices(cell, first, &sums, coupling);
    }
    /* How far an edge may be off, and the area that this makes along a perimeter. */
    const double width = sqrt(otr3_largest_lane(sums.squared_width));
    const double shift = otr3_largest(cell->error) +
                         8 * OTR_ROUNDOFF * width * sqrt(otr3_largest_lane(sums.squared_cosecant));
    const double error = 8 * shift * (width + shift) + OTR_TINY;
    const double thickness = otr3_domain_thickness(cell->domain);
    double surface = 0, volume = otr3_total(sums.volume)[0] * (1.0 / 6);
    for (int32_t f = 0; f < cell->n_faces; f++) {
        const double area = 0.5 * coupling[f], distance = cell->faces[f].distance;
        surface += area;
        coupling[f] = density * area / distance;
        if (__builtin_expect(
                !(otr3_is_accurate(area, error, thickness * distance) && coupling[f] > DBL_MIN),
                0)) {
            coupling[f] = cell->faces[f].across < 0 ? 0 : otr3_thin_coupling(cell, density, f);
        }
    }
    if (!(otr3_is_accurate(surface, error * cell->n_faces, 0) &&
          volume > VOLUME_MARGIN * shift * surface && density * volume > DBL_MIN)) {
        return otr3_thin_moments(cell, density);
    }
    otr3_point first = {otr3_total(sums.first.x)[0], otr3_total(sums.first.y)[0],
                        otr3_total(sums.first.z)[0]};
    return (otr3_moments){density * volume, otr3_scaled(first, density * (1.0 / 24)),
                          density * (1.0 / 60) * otr3_total(sums.second)[0]};
}

OTR_WIDE static otr3_moments measure_wide(const otr3_cell *cell, double density, double *coupling)
{
    return measure(cell, density, coupling);
}

otr3_moments otr3_cell_measure(const otr3_cell *cell, double density, double *coupling)
{
    otr3_moments moments = otr_cpu_is_wide() ? measure_wide(cell, density, coupling)
                                             : measure(cell, density, coupling);
    return otr3_shifted(moments, otr3_minus(cell->vertices[0].at, cell->pivot));
}
