#include "dim3/shapes/piece.h"

#include "base/memory.h"
#include "base/simd.h"
#include "dim3/cells/vertices.h"
#include "dim3/predicates/exact_system.h"

enum { SPARE = 8 }; /* vertices that may be written beyond the last */

void otr3_piece_release(otr3_piece *piece)
{
    free(piece->cell.faces);
    free(piece->cell.vertices);
    free(piece->spare);
    free(piece->numbers);
    *piece = (otr3_piece){0};
}

bool otr3_piece_prepare(otr3_piece *piece, const otr_sites *sites, int32_t site,
                        const otr3_frame *frame, int32_t n_planes)
{
    /* By Euler's formula there are fewer than two vertices a face. */
    size_t needed = 2 * ((size_t)n_planes + OTR3_MOST_ELEMENT_SIDES) + SPARE;
    if (needed > piece->capacity) {
        otr3_piece_release(piece);
        piece->cell.faces = OTR_ALLOCATE(otr3_cell_face, needed);
        piece->cell.vertices = OTR_ALLOCATE(otr3_cell_vertex, 2 * needed);
        piece->spare = OTR_ALLOCATE(otr3_cell_vertex, 2 * needed);
        piece->numbers = OTR_ALLOCATE(int32_t, 6 * needed);
        if (!piece->cell.faces || !piece->cell.vertices || !piece->spare || !piece->numbers) {
            return false;
        }
        piece->capacity = 2 * needed;
    }
    piece->element = (otr3_domain){.sides = piece->sides, .frame = *frame};
    piece->cell.sites = sites;
    piece->cell.site = site;
    piece->cell.domain = &piece->element;
    piece->base = otr3_to_local(frame, otr3_viewpoint(sites, site));
    piece->reach = otr3_largest(otr3_plus(otr3_abs(piece->base), frame->extent));
    piece->wide = otr_cpu_is_wide();
    return true;
}

/* A narrow face has an inaccurate normal. Within the tetrahedron that moves its plane as an error
 * of the offset would, and so it counts towards the size. Returns the most that it adds. */
OTR3_INLINE double describe_faces(const otr3_piece *piece, const otr3_simplex *simplex, int first,
                                  otr3_cell_face faces[4])
{
    otr3_quad_point normal = otr3_face_normals(simplex->corners);
    otr3_quad inverse = 1 / otr3_root(otr3_quad_dot(normal, normal));
    normal = otr3_quad_scaled(normal, inverse);
    otr3_quad_point way =
        otr3_quad_minus(otr3_rotated_point(simplex->corners, 1),
                        otr3_splat_point(otr3_viewpoint(piece->cell.sites, piece->cell.site)));
    otr3_bounds box = otr3_corner_bounds(simplex->corners);
    double width = otr3_largest(otr3_minus(box.high, box.low));
    otr3_quad tilt = (3 * width * width * width + 0x1p-440 * piece->reach) * inverse;
    otr3_quad offset = otr3_quad_dot(normal, way);
    otr3_quad size = otr3_quad_dot(otr3_quad_abs(normal), otr3_quad_abs(way)) + tilt;
    for (int k = 0; k < 4; k++) {
        faces[k] =
            (otr3_cell_face){~(first + k), 0, otr3_lane(normal, k), offset[k], size[k], INFINITY};
    }
    return otr3_largest_lane(tilt);
}

OTR_WIDE static double describe_faces_wide(const otr3_piece *piece, const otr3_simplex *simplex,
                                           int first, otr3_cell_face faces[4])
{
    return describe_faces(piece, simplex, first, faces);
}

void otr3_piece_add_sides(otr3_piece *piece, const otr3_simplex *simplex, int first,
                          otr3_cell_face faces[4])
{
    double tilt = piece->wide ? describe_faces_wide(piece, simplex, first, faces)
                              : describe_faces(piece, simplex, first, faces);
    piece->error = otr_max(piece->error, 8 * OTR_ROUNDOFF * tilt);
    for (int k = 0; k < 4; k++) {
        otr3_half_space *plane = &piece->sides[first + k].exact;
        plane->kind = OTR3_THROUGH_POINTS;
        for (int i = 0; i < 3; i++) {
            plane->point[i] = otr3_lane(simplex->corners, otr3_outward_corner(k, i));
        }
    }
}

void otr3_piece_start_simplex(otr3_piece *piece, const otr3_simplex *simplex)
{
    const otr3_frame *frame = &piece->element.frame;
    piece->simplex = simplex;
    piece->error = OTR_ROUNDOFF * otr3_largest(frame->extent);
    piece->cell.n_faces = piece->cell.n_vertices = piece->element.n_sides = 4;
    otr3_piece_add_sides(piece, simplex, 0, piece->cell.faces);
    for (int k = 0; k < 4; k++) {
        int a = otr3_outward_corner(k, 0), b = otr3_outward_corner(k, 2);
        int c = otr3_outward_corner(k, 1);
        piece->cell.vertices[k] = (otr3_cell_vertex){
            otr3_to_local(frame, otr3_lane(simplex->corners, k)), {a, b, c}, {a, b, c}};
    }
}

/* Face 2 axis + 1 is the upper one, and the bits of a vertex's number tell its three faces. */
void otr3_piece_start_box(otr3_piece *piece, const otr3_grid *grid, const otr3_window *window)
{
    const otr3_point extent = piece->element.frame.extent;
    const otr3_point end[2] = {otr3_grid_point(grid, window->begin),
                               otr3_grid_point(grid, window->end)};
    piece->simplex = NULL;
    piece->error = 4 * OTR_ROUNDOFF * otr3_largest(extent);
    piece->cell.n_faces = piece->element.n_sides = 6;
    piece->cell.n_vertices = 8;
#pragma GCC unroll 6
    for (int k = 0; k < 6; k++) {
        int axis = k / 2, sign = k % 2 ? 1 : -1;
        double way = otr3_coordinate(otr3_minus(end[k % 2], piece->base), axis);
        double size = fabs(way) + 0.5 * otr3_coordinate(extent, axis);
        piece->cell.faces[k] = (otr3_cell_face){
            ~k, 0, otr3_with_coordinate((otr3_point){0}, axis, sign), sign * way, size, INFINITY};
        piece->sides[k].exact =
            otr3_grid_plane(axis, sign, grid->low[axis], grid->high[axis],
                            (k % 2 ? window->end : window->begin)[axis], grid->n[axis]);
    }
#pragma GCC unroll 8
    for (int v = 0; v < 8; v++) {
        int x = v & 1, y = v >> 1 & 1, z = v >> 2;
        otr3_point at = {end[x].x, end[y].y, end[z].z};
        piece->cell.vertices[v] =
            x ^ y ^ z ? (otr3_cell_vertex){at, {x, 2 + y, 4 + z}, {v ^ 1, v ^ 2, v ^ 4}}
                      : (otr3_cell_vertex){at, {x, 4 + z, 2 + y}, {v ^ 1, v ^ 4, v ^ 2}};
    }
}

/* 1 outside, 0 on the plane, -1 inside. A tetrahedron's corner needs no determinant. */
__attribute__((noinline, cold)) static int
exact_side(const otr3_piece *piece, const otr3_cell_vertex *vertex, int32_t across)
{
    const otr3_cell *cell = &piece->cell;
    const int32_t *face = vertex->face;
    otr3_half_space room[4];
    const otr3_half_space *plane[4] = {otr3_refer_to(cell->domain, across, &room[3])};
    if (piece->simplex && (face[0] | face[1] | face[2]) < 4) {
        otr3_point corner = otr3_lane(piece->simplex->corners, face[0] ^ face[1] ^ face[2]);
        return -otr3_exact_slack(&(otr3_system){cell->sites, cell->site, {plane[0]}}, corner);
    }
    for (int k = 0; k < 3; k++) {
        plane[k + 1] = otr3_refer_to(cell->domain, cell->faces[face[k]].across, &room[k]);
    }
    return otr3_vertex_side(cell->sites, cell->site, plane[1], plane[2], plane[3], plane[0]);
}

/* Numbers the vertices that are kept, and lists them. Returns their count. */
static inline int32_t sort_vertices(const otr3_piece *piece, const otr3_cell_face *face,
                                    int32_t *kept, int32_t *n_on_plane)
{
    const otr3_cell_vertex *vertices = piece->cell.vertices;
    const otr3_point normal = face->normal;
    const otr_estimate offset = otr3_local_offset(piece, face);
    const double bound = offset.error + 2 * piece->error;
    int32_t n_kept = 0, *numbers = piece->numbers;
    for (int32_t v = 0, n = piece->cell.n_vertices; v < n; v++) {
        double height = otr3_dot(normal, vertices[v].at) - offset.value;
        if (__builtin_expect(!(fabs(height) > bound), 0)) {
            height = exact_side(piece, &vertices[v], face->across);
            *n_on_plane += height == 0;
        }
        int32_t inside = height < 0;
        numbers[v] = n_kept | (inside - 1); /* or -1 */
        kept[n_kept] = v;
        n_kept += inside;
    }
    return n_kept;
}

/* Copies the kept vertices, and lists the edges that leave them, as 4 v + k for next[k] of v. No
 * branch depends on which do. Returns their count. */
static inline int32_t copy_kept(const otr3_piece *piece, int32_t n_kept, const int32_t *kept,
                                int32_t *leaving)
{
    const int32_t *numbers = piece->numbers;
    const otr3_cell_vertex *old = piece->cell.vertices;
    otr3_cell_vertex *result = piece->spare;
    size_t n = 0;
    for (int32_t v = 0; v < n_kept; v++) {
        const otr3_cell_vertex *from = &old[kept[v]];
        result[v] = *from;
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            int32_t next = result[v].next[k] = numbers[from->next[k]];
            leaving[n] = 4 * v + k;
            n += (uint32_t)next >> 31;
        }
    }
    return (int32_t)n;
}

/* Ends those edges in new vertices, from `first` on, round the last face. Each face that is cut is
 * face[1] of one of them, and face[2] of the next. */
static inline void add_crossings(otr3_cell *cell, int32_t first, const int32_t *leaving)
{
    static const uint8_t cyclic[5] = {0, 1, 2, 0, 1};
    otr3_cell_vertex *vertices = cell->vertices;
    otr3_cell_face *faces = cell->faces;
    const int32_t end = cell->n_vertices, last = cell->n_faces - 1;
    for (int32_t v = first; v < end; v++) {
        int32_t from = leaving[v - first] >> 2, k = leaving[v - first] & 3;
        int32_t left = vertices[from].face[cyclic[k + 2]];
        vertices[v].face[0] = last;
        vertices[v].face[1] = left;
        vertices[v].face[2] = vertices[from].face[cyclic[k + 1]];
        vertices[v].next[0] = from;
        vertices[from].next[k] = faces[left].vertex = v;
    }
    for (int32_t v = first; v < end; v++) {
        int32_t next = vertices[v].next[1] = faces[vertices[v].face[2]].vertex;
        vertices[next].next[2] = v;
    }
}

bool otr3_piece_clip(otr3_piece *piece, const otr3_cell_face *face)
{
    otr3_cell *cell = &piece->cell;
    int32_t *kept = piece->numbers + piece->capacity, *leaving = kept + piece->capacity,
            n_on_plane = 0;
    int32_t n_kept = sort_vertices(piece, face, kept, &n_on_plane);
    if (n_kept == 0 || (n_kept + n_on_plane == cell->n_vertices && n_on_plane < 3)) {
        return n_kept > 0;
    }
    cell->faces[cell->n_faces++] = *face;
    cell->n_vertices = n_kept + copy_kept(piece, n_kept, kept, leaving);
    otr3_cell_vertex *old = cell->vertices;
    cell->vertices = piece->spare;
    piece->spare = old;
    add_crossings(cell, n_kept, leaving);
    double error = otr3_place_later_vertices(cell, n_kept, piece->wide);
    piece->error =
        otr_max(piece->error, otr_min(error, otr3_largest(piece->element.frame.tolerance)));
    return true;
}

void otr3_piece_finish(otr3_piece *piece)
{
    otr3_cell *cell = &piece->cell;
    for (int32_t face = 0; face < cell->n_faces; face++) {
        cell->faces[face].vertex = -1;
    }
    for (int32_t v = cell->n_vertices - 1; v >= 0; v--) {
        for (int k = 0; k < 3; k++) {
            cell->faces[cell->vertices[v].face[k]].vertex = v;
        }
    }
    cell->error = (otr3_point){piece->error, piece->error, piece->error};
}
