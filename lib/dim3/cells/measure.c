/* A simple polyhedron is a signed sum of six orthoschemes for each vertex v: the tetrahedra of an
 * apex, its feet on a face and on an edge at v, and v. With the legs h, d and l, one has the volume
 * V = h d l / 6 and the second moment V (6 h^2 + 3 d^2 + l^2) / 10. So a vertex needs nothing but
 * its own three normals, and four are taken at a time. */
#include "dim3/cells/measure.h"

#include "base/simd.h"
#include "dim3/cells/thin.h"
#include "dim3/predicates/quad.h"

#include <float.h>

/* Vertices measure a face or a cell if it exceeds its error bound so many times. The bounds are
 * about a hundred times the usual errors, which leaves 10 digits to the least such mass. */
#define AREA_MARGIN 0x1p10
#define VOLUME_MARGIN 0x1p28
/* Nor may a coupling err by more than this part of itself plus the domain's thickness. */
#define COUPLING_ERROR 0x1p-34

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
    const otr3_quad_point normal[3] = {gather_normals(cell->faces, vertex, 0),
                                       gather_normals(cell->faces, vertex, 1),
                                       gather_normals(cell->faces, vertex, 2)};
    otr3_quad height[3], area[3], square = otr3_quad_dot(v, v);
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        height[k] = otr3_quad_dot(normal[k], v);
        area[k] = otr3_splat(0);
    }
    sums->squared_width = otr3_larger(sums->squared_width, square);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        otr3_quad_point edge = otr3_quad_cross(normal[i], normal[j]);
        otr3_quad cosine = otr3_quad_dot(normal[i], normal[j]),
                  inverse = 1 / otr3_quad_dot(edge, edge);
        otr3_quad along = otr3_quad_dot(v, edge), part = along * inverse;
        otr3_quad in_i = part * (height[j] - cosine * height[i]),
                  in_j = part * (height[i] - cosine * height[j]);
        otr3_quad weight = part * (height[i] * in_i + height[j] * in_j);
        area[i] += in_i;
        area[j] += in_j;
        sums->first = otr3_quad_minus(sums->first, otr3_quad_scaled(edge, weight));
        sums->second -= 2 * weight * along;
        sums->squared_cosecant = otr3_larger(sums->squared_cosecant, inverse);
    }
    otr3_quad all = otr3_splat(0);
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        otr3_quad volume = height[k] * area[k], weight = volume * height[k];
        all += volume;
        sums->first = otr3_quad_plus(sums->first, otr3_quad_scaled(normal[k], weight));
        sums->second += 3 * weight * height[k];
#pragma GCC unroll 4
        for (int lane = 0; lane < 4; lane++) {
            areas[vertex[lane]->face[k]] += area[k][lane];
        }
    }
    sums->volume += all;
    sums->first = otr3_quad_plus(sums->first, otr3_quad_scaled(v, 2 * all));
    sums->second += 3 * all * square;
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
    const double extent = otr3_largest(cell->domain->frame.extent);
    const double thickness = cell->domain->volume / (extent * extent);
    double surface = 0, volume = otr3_total(sums.volume)[0] * (1.0 / 6);
    for (int32_t f = 0; f < cell->n_faces; f++) {
        const double area = 0.5 * coupling[f], distance = cell->faces[f].distance;
        surface += area;
        coupling[f] = density * area / distance;
        if (__builtin_expect(!(area > AREA_MARGIN * error && coupling[f] > DBL_MIN &&
                               error < COUPLING_ERROR * (area + thickness * distance)),
                             0)) {
            coupling[f] = cell->faces[f].across < 0 ? 0 : otr3_thin_coupling(cell, density, f);
        }
    }
    if (!(surface > AREA_MARGIN * error * cell->n_faces &&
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
