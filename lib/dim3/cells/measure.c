#include "dim3/cells/measure.h"

#include "dim3/cells/thin.h"
#include "exact/error_bound.h"

#include <float.h>

/* Vertices measure a face or a cell if it exceeds its error bound so many times. The bounds are
 * about a hundred times the usual errors, which leaves 10 digits to the least such mass. */
#define AREA_MARGIN 0x1p10
#define VOLUME_MARGIN 0x1p28
/* Nor may a coupling err by more than this part of itself plus the domain's thickness. */
#define COUPLING_ERROR 0x1p-34

/* Over a face, about its first vertex. */
static inline otr3_moments measure_face(const otr3_cell *cell, int32_t face)
{
    const otr3_cell_vertex *vertices = cell->vertices;
    const otr3_point normal = cell->faces[face].normal;
    const int32_t start = cell->faces[face].vertex;
    int32_t v = otr3_vertex_after(cell, face, start);
    otr3_point a = otr3_minus(vertices[v].at, vertices[start].at);
    otr3_moments sum = {0};
    while ((v = otr3_vertex_after(cell, face, v)) != start) {
        otr3_point b = otr3_minus(vertices[v].at, vertices[start].at), both = otr3_plus(a, b);
        double twice = otr3_dot(normal, otr3_cross(a, b));
        sum.mass += twice;
        sum.first = otr3_plus(sum.first, otr3_scaled(both, twice));
        sum.second += twice * (otr3_dot(a, both) + otr3_dot(b, b));
        a = b;
    }
    return (otr3_moments){sum.mass * 0.5, otr3_scaled(sum.first, 1.0 / 6), sum.second * (1.0 / 12)};
}

/* A bound on the error of any face's area: that of the vertices, along its perimeter. */
static double area_error(const otr3_cell *cell)
{
    otr3_bounds box = otr3_cell_bounds(cell);
    double width = otr3_largest(otr3_minus(box.high, box.low));
    double error = otr3_largest(cell->error) + OTR_ROUNDOFF * width;
    return 8 * error * (width + error) + OTR_TINY;
}

otr3_moments otr3_cell_measure(const otr3_cell *cell, double density, double *coupling)
{
    const otr3_point apex = cell->vertices[0].at;
    const double error = area_error(cell), extent = otr3_largest(cell->domain->frame.extent);
    const double thickness = cell->domain->volume / (extent * extent);
    otr3_moments sum = {0};
    double surface = 0;
    for (int32_t f = 0; f < cell->n_faces; f++) {
        const otr3_cell_face *face = &cell->faces[f];
        otr3_moments own = measure_face(cell, f);
        otr3_point corner = otr3_minus(cell->vertices[face->vertex].at, apex);
        otr3_moments base = otr3_shifted(own, corner);
        double height = otr3_dot(face->normal, corner);
        surface += own.mass;
        sum.mass += height * base.mass;
        sum.first = otr3_plus(sum.first, otr3_scaled(base.first, height));
        sum.second += height * base.second;
        coupling[f] = density * own.mass / face->distance;
        if (__builtin_expect(!(own.mass > AREA_MARGIN * error && coupling[f] > DBL_MIN &&
                               error < COUPLING_ERROR * (own.mass + thickness * face->distance)),
                             0)) {
            coupling[f] = face->across < 0 ? 0 : otr3_thin_coupling(cell, density, f);
        }
    }
    bool is_thick = surface > AREA_MARGIN * error * cell->n_faces &&
                    sum.mass > VOLUME_MARGIN * otr3_largest(cell->error) * surface &&
                    density * sum.mass > DBL_MIN;
    otr3_moments moments =
        is_thick ? (otr3_moments){density * sum.mass / 3, otr3_scaled(sum.first, density / 4),
                                  density * sum.second / 5}
                 : otr3_thin_moments(cell, density);
    return otr3_shifted(moments, otr3_minus(apex, cell->pivot));
}
