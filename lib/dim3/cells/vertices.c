#include "dim3/cells/vertices.h"

#include "base/simd.h"
#include "dim3/predicates/view.h"

/* With unit normals, Cramer's rule errs by at most this, times the sizes of the three offsets and
 * of the result, over the determinant. The error of a normal's length scales a whole row and so
 * drops out, which leaves 3 roundoffs to a coordinate and 8 to an offset. */
#define CRAMER_ERROR (24 * OTR_ROUNDOFF)
/* Below this, the determinant's own error is no longer of the first order. */
#define LEAST_TURN 0x1p-30
/* A squared length above this has lost nothing to underflow. */
#define LEAST_SQUARE 0x1p-900

static inline int32_t at_most(int32_t index, int32_t last)
{
    return index < last ? index : last;
}

/* For sites so close that the square of their distance underflows. */
static void set_close_plane(otr3_cell_face *face, otr3_point normal)
{
    double length = otr3_length(normal);
    otr3_point larger = otr3_scaled(normal, 0x1p600);
    face->normal = otr3_scaled(larger, 1 / otr3_length(larger));
    face->size = NAN;
    face->distance = length;
}

OTR3_INLINE void set_four_planes(otr3_cell *cell, const otr3_view *view, int32_t first)
{
    otr3_cell_face *face = cell->faces + first;
    int32_t across[4];
    for (int lane = 0; lane < 4; lane++) {
        across[lane] = face[at_most(lane, cell->n_faces - 1 - first)].across;
    }
    otr3_quad_row row = otr3_see_four(view, across);
    otr3_quad square = otr3_quad_dot(row.normal, row.normal), length = otr3_root(square);
    otr3_quad inverse = 1 / length;
    otr3_quad_point normal = otr3_quad_scaled(row.normal, inverse);
    otr3_quad offset = 0.5 * row.height * inverse, size = 0.5 * row.size * inverse;
    for (int lane = 0; lane < 4; lane++) {
        face[lane].normal = otr3_lane(normal, lane);
        face[lane].offset = offset[lane];
        face[lane].size = size[lane];
        face[lane].distance = across[lane] >= 0 ? length[lane] : INFINITY;
        if (__builtin_expect(square[lane] < LEAST_SQUARE, 0)) {
            set_close_plane(&face[lane], otr3_lane(row.normal, lane));
        }
    }
}

static void place_exactly(otr3_cell *cell, otr3_cell_vertex *vertex)
{
    otr3_half_space plane[3];
    for (int k = 0; k < 3; k++) {
        plane[k] = otr3_cell_half_space(cell, vertex->face[k]);
    }
    vertex->at =
        otr3_vertex(cell->sites, &cell->domain->frame, cell->site, &plane[0], &plane[1], &plane[2]);
}

/* Returns bounds on their errors: infinite for one that is only within the frame's tolerance. */
OTR3_INLINE otr3_quad place_four(otr3_cell *cell, otr3_point base, double tolerance, int32_t first)
{
    otr3_cell_vertex *vertex = cell->vertices + first;
    const otr3_cell_face *face[3][4];
    for (int lane = 0; lane < 4; lane++) {
        const int32_t *own = vertex[at_most(lane, cell->n_vertices - 1 - first)].face;
        for (int k = 0; k < 3; k++) {
            face[k][lane] = &cell->faces[own[k]];
        }
    }
    otr3_quad_point a = OTR3_GATHER_POINT(face[0], normal), b = OTR3_GATHER_POINT(face[1], normal);
    otr3_quad_point c = OTR3_GATHER_POINT(face[2], normal), ab = otr3_quad_cross(a, b);
    otr3_quad_point mixed = otr3_quad_minus(otr3_quad_scaled(b, OTR3_GATHER(face[0], offset)),
                                            otr3_quad_scaled(a, OTR3_GATHER(face[1], offset)));
    otr3_quad turn = otr3_quad_dot(ab, c), inverse = 1 / turn;
    otr3_quad_point y =
        otr3_quad_scaled(otr3_quad_plus(otr3_quad_cross(mixed, c),
                                        otr3_quad_scaled(ab, OTR3_GATHER(face[2], offset))),
                         inverse);
    otr3_quad_point reach = otr3_quad_abs(y), at = otr3_quad_plus(otr3_splat_point(base), y);
    otr3_quad sizes = OTR3_GATHER(face[0], size) + OTR3_GATHER(face[1], size) +
                      OTR3_GATHER(face[2], size) +
                      otr3_larger(reach.x, otr3_larger(reach.y, reach.z));
    otr3_quad error =
        CRAMER_ERROR * sizes * inverse + 2 * OTR_ROUNDOFF * otr3_largest(otr3_abs(base));
    for (int lane = 0; lane < 4; lane++) {
        vertex[lane].at = otr3_lane(at, lane);
    }
    unsigned open =
        15 ^ otr3_bits((otr3_mask)(error <= tolerance) & (otr3_mask)(turn > LEAST_TURN));
    for (; __builtin_expect(open != 0, 0); open &= open - 1) {
        int lane = __builtin_ctz(open);
        error[lane] = INFINITY;
        if (first + lane < cell->n_vertices) {
            place_exactly(cell, &vertex[lane]);
        }
    }
    return error;
}

OTR3_INLINE double place_from(otr3_cell *cell, int32_t first)
{
    const otr3_frame *frame = &cell->domain->frame;
    otr3_point base = otr3_to_local(frame, otr3_viewpoint(cell->sites, cell->site));
    double tolerance = -otr3_largest(otr3_scaled(frame->tolerance, -1));
    otr3_quad errors = otr3_splat(0);
    for (; first < cell->n_vertices; first += 4) {
        errors = otr3_larger(errors, place_four(cell, base, tolerance, first));
    }
    return otr3_largest_lane(errors);
}

OTR_WIDE static double place_from_wide(otr3_cell *cell, int32_t first)
{
    return place_from(cell, first);
}

double otr3_place_later_vertices(otr3_cell *cell, int32_t first, bool wide)
{
    return wide ? place_from_wide(cell, first) : place_from(cell, first);
}

OTR3_INLINE void set_planes(otr3_cell *cell)
{
    const otr3_view view = otr3_view_from(cell->sites, cell->domain, cell->site);
    for (int32_t first = 0; first < cell->n_faces; first += 4) {
        set_four_planes(cell, &view, first);
    }
}

OTR_WIDE static void set_planes_wide(otr3_cell *cell)
{
    set_planes(cell);
}

void otr3_place_vertices(otr3_cell *cell, bool wide)
{
    const otr3_frame *frame = &cell->domain->frame;
    if (wide) {
        set_planes_wide(cell);
    } else {
        set_planes(cell);
    }
    double error = otr3_place_later_vertices(cell, 0, wide);
    cell->error = otr3_lower(frame->tolerance, (otr3_point){error, error, error});
    cell->pivot = otr3_to_local(frame, cell->sites->site3[cell->site].at);
}
