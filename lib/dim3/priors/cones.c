#include "dim3/priors/cones.h"

#include "base/simd.h"
#include "dim3/cells/thin.h"

/* Each edge of a face makes a triangle with the face's lowest vertex, unless it ends there. Those
 * of the element's faces at vertex 0 count for nothing. */
static inline int32_t list_cones(const otr3_piece *piece, otr3_cone *cones)
{
    const otr3_cell *cell = &piece->cell;
    const int32_t n_own = piece->element.n_sides;
    int32_t n = 0;
    for (int32_t v = 1; v < cell->n_vertices; v++) {
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            int32_t face = cell->vertices[v].face[k], w = cell->vertices[v].next[(k + 1) % 3];
            int32_t u = cell->faces[face].vertex;
            cones[n].corner[0] = u;
            cones[n].corner[1] = v;
            cones[n].corner[2] = w;
            cones[n].face = face;
            n += (u != v) & (u != w) & ((u != 0) | (face >= n_own));
        }
    }
    return n;
}

/* Returns a bound on their errors. */
OTR3_INLINE double set_barycentric(const otr3_piece *piece, otr3_sample *samples)
{
    const otr3_cell *cell = &piece->cell;
    const otr3_simplex *simplex = piece->simplex;
    otr3_quad_point gradient = otr3_quad_scaled(otr3_face_normals(simplex->corners),
                                                otr3_splat(-1 / (6 * simplex->volume)));
    otr3_point origin = otr3_to_local(&piece->element.frame, otr3_lane(simplex->corners, 0));
    for (int32_t v = 0; v < cell->n_vertices; v++) {
        otr3_quad_point way = otr3_splat_point(otr3_minus(cell->vertices[v].at, origin));
        otr3_quad coordinates = otr3_quad_dot(gradient, way) + (otr3_quad){1, 0, 0, 0};
        samples[v].barycentric =
            otr3_smaller(otr3_larger(coordinates, otr3_splat(0)), otr3_splat(1));
    }
    gradient = otr3_quad_abs(gradient);
    return 2 * piece->error * otr3_total(gradient.x + gradient.y + gradient.z)[0];
}

OTR3_INLINE otr3_point point_of(otr3_quad a)
{
    return (otr3_point){a[0], a[1], a[2]};
}

OTR3_INLINE otr3_cone_errors measure(const otr3_piece *piece, const otr3_density *density,
                                     otr3_cones *cones)
{
    const otr3_cell *cell = &piece->cell;
    otr3_sample *samples = cones->vertices;
    double square = 0, volume = 0, half = 0.5 * density->maximum;
    cones->n_vertices = cell->n_vertices;
    cones->n = list_cones(piece, cones->items);
    for (int32_t v = 0; v < cell->n_vertices; v++) {
        otr3_point at = otr3_minus(cell->vertices[v].at, cell->vertices[0].at);
        samples[v].at = (otr3_quad){at.x, at.y, at.z, otr3_dot(at, at)};
        square = otr_max(square, otr3_dot(at, at));
    }
    for (otr3_cone *cone = cones->items; cone < cones->items + cones->n; cone++) {
        const otr3_cell_face *face = &cell->faces[cone->face];
        otr3_quad u = samples[cone->corner[0]].at;
        otr3_point twice = otr3_cross(point_of(samples[cone->corner[1]].at - u),
                                      point_of(samples[cone->corner[2]].at - u));
        volume += cone->mass = half * (1.0 / 3) * otr3_dot(twice, point_of(u));
        cone->coupling = half * otr3_dot(twice, face->normal) / face->distance;
    }
    double width = sqrt(square) + 2 * piece->error, area_error = 4 * piece->error * width;
    double relative =
        density->n_terms > 0 ? (1 - density->floor) * set_barycentric(piece, samples) : 0;
    return (otr3_cone_errors){density->maximum * area_error * width + relative * fabs(volume),
                              density->maximum * (area_error + relative * width * width)};
}

OTR_WIDE static otr3_cone_errors measure_wide(const otr3_piece *piece, const otr3_density *density,
                                              otr3_cones *cones)
{
    return measure(piece, density, cones);
}

otr3_cone_errors otr3_measure_cones(const otr3_piece *piece, const otr3_density *density,
                                    otr3_cones *cones)
{
    return piece->wide ? measure_wide(piece, density, cones) : measure(piece, density, cones);
}

/* At the opposite corner, the slack of a tetrahedron's face is 12 times the volume. */
void otr3_remeasure_cones(const otr3_piece *piece, const otr3_density *density, bool masses,
                          otr3_cones *cones)
{
    const otr3_cell *cell = &piece->cell;
    for (int32_t v = 0; density->n_terms > 0 && v < cell->n_vertices; v++) {
        for (int k = 0; k < 4; k++) {
            cones->vertices[v].barycentric[k] =
                otr3_thin_slack(cell, k, v, 12 * piece->simplex->volume);
        }
    }
    for (otr3_cone *cone = cones->items; cone < cones->items + cones->n; cone++) {
        int32_t face = cone->face, v = cone->corner[1];
        cone->mass = masses ? otr3_thin_cone(cell, density->maximum, face, v) : 0;
        cone->coupling =
            cell->faces[face].across >= 0 ? otr3_thin_triangle(cell, density->maximum, face, v) : 0;
    }
}
