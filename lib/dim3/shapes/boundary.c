#include "dim3/shapes/boundary.h"

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"
#include "dim3/shapes/piece.h"

/* So deep, relative to the largest coordinate, a hanging node may be within another tetrahedron:
 * some ulps, or the last digits that a file has kept. */
#define NODE_ROUNDING 0x1p-46

/* A face's nodes in ascending order, and whether sorting has turned it over. */
typedef struct face_key {
    int32_t a, b, c;
    bool turned;
} face_key;

static face_key key_of(const otr3_simplices *simplices, int32_t face)
{
    const int32_t *node = simplices->items[face >> 2].node;
    int32_t a = node[otr3_outward_corner(face & 3, 0)], b = node[otr3_outward_corner(face & 3, 1)];
    int32_t c = node[otr3_outward_corner(face & 3, 2)];
    int32_t low = a < b ? a : b, high = a < b ? b : a;
    low = c < low ? c : low;
    high = c > high ? c : high;
    return (face_key){low, a ^ b ^ c ^ low ^ high, high, (a > b) ^ (a > c) ^ (b > c)};
}

/* The table has 1 more than the first face with each key, by open addressing. */
static void match_face(otr3_simplices *simplices, int32_t face, int32_t *table, size_t size)
{
    face_key own = key_of(simplices, face);
    size_t place =
        otr_hash(otr_hash((uint64_t)own.a << 32 | (uint64_t)own.b) + (uint64_t)own.c) % size;
    simplices->items[face >> 2].boundary |= 1U << (face & 3);
    for (; table[place] != 0; place = place + 1 < size ? place + 1 : 0) {
        int32_t other = table[place] - 1;
        face_key held = key_of(simplices, other);
        if (held.a == own.a && held.b == own.b && held.c == own.c) {
            unsigned *boundary = &simplices->items[other >> 2].boundary;
            if (held.turned != own.turned && *boundary >> (other & 3) & 1) {
                *boundary ^= 1U << (other & 3);
                simplices->items[face >> 2].boundary ^= 1U << (face & 3);
            }
            return;
        }
    }
    table[place] = face + 1;
}

otreg_status otr3_find_boundary(otr3_simplices *simplices)
{
    size_t size = 7 * (size_t)simplices->n;
    int32_t *table = OTR_ALLOCATE_ZEROED(int32_t, size);
    if (!table) {
        return OTR_NO_MEMORY("the tetrahedra");
    }
    for (int32_t face = 0; face < 4 * simplices->n; face++) {
        match_face(simplices, face, table, size);
    }
    free(table);
    return OTREG_OK;
}

otreg_status otr3_enclose_boundary(const otr3_simplices *simplices, int32_t n_nodes,
                                   otr3_domain *domain)
{
    bool *taken = OTR_ALLOCATE_ZEROED(bool, n_nodes);
    double *points = OTR_ALLOCATE(double, 3 * (size_t)n_nodes);
    int32_t n = 0;
    for (int32_t corner = 0; taken && points && corner < 4 * simplices->n; corner++) {
        const otr3_simplex *own = &simplices->items[corner >> 2];
        if (own->boundary & ~(1U << (corner & 3)) && !taken[own->node[corner & 3]]) {
            taken[own->node[corner & 3]] = true;
            otr3_put_point(points, (size_t)n++, otr3_lane(own->corners, corner & 3));
        }
    }
    otreg_status status = taken && points ? otr3_domain_init(domain, "nodes", n, points)
                                          : OTR_NO_MEMORY("the domain");
    free(taken);
    free(points);
    return status;
}

/* Whether all corners of b are beyond one face of a, or at most `depth` behind it. */
static bool is_beyond_a_face(const otr3_simplex *a, const otr3_simplex *b, double depth)
{
    otr3_quad_point normals = otr3_face_normals(a->corners);
    otr3_quad limit = -depth * otr3_root(otr3_quad_dot(normals, normals));
    unsigned beyond = 15;
    for (int k = 0; k < 4 && beyond != 0; k++) {
        otr3_quad_point way = otr3_quad_minus(otr3_splat_point(otr3_lane(b->corners, k)),
                                              otr3_rotated_point(a->corners, 1));
        beyond &= otr3_bits((otr3_mask)(otr3_quad_dot(normals, way) >= limit));
    }
    return beyond != 0;
}

/* Whether the mean of the vertices of what they share is deep within both. */
static bool overlap(otr3_piece *piece, const otr3_simplex *a, const otr3_simplex *b, double depth)
{
    if (is_beyond_a_face(a, b, depth) || is_beyond_a_face(b, a, depth)) {
        return false;
    }
    const otr3_cell *cell = &piece->cell;
    otr3_cell_face faces[4];
    otr3_piece_start_simplex(piece, a);
    otr3_piece_add_sides(piece, b, 4, faces);
    for (int k = 0; k < 4; k++) {
        if (!otr3_piece_clip(piece, &faces[k])) {
            return false;
        }
    }
    otr3_point mean = {0};
    for (int32_t v = 0; v < cell->n_vertices; v++) {
        mean = otr3_plus(mean, otr3_scaled(cell->vertices[v].at, 1.0 / cell->n_vertices));
    }
    bool is_deep = true;
    for (int32_t f = 0; f < cell->n_faces; f++) {
        otr_estimate offset = otr3_local_offset(piece, &cell->faces[f]);
        is_deep &= offset.value - otr3_dot(cell->faces[f].normal, mean) > depth + 2 * piece->error;
    }
    return is_deep;
}

static otreg_status check_simplex(const otr3_simplices *simplices, otr3_piece *piece,
                                  const otr3_simplex *own, double depth)
{
    const otr3_frame *frame = &piece->element.frame;
    const otr3_point margin = {depth, depth, depth};
    otr3_bounds box = otr3_corner_bounds(otr3_local_corners(frame, own));
    box = (otr3_bounds){otr3_plus(box.low, margin), otr3_minus(box.high, margin)};
    otr3_tree_search search = {1, {otr_tree_root(simplices->n)}};
    for (otr_tree_node node; otr3_next_node(simplices, &search, box, &node);) {
        for (int32_t k = otr3_descend(&search, node) ? node.end : node.begin; k < node.end; k++) {
            const otr3_simplex *other = &simplices->items[k];
            if (other != own && !(other->boundary && other < own) &&
                otr3_bounds_meet(otr3_corner_bounds(otr3_local_corners(frame, other)), box) &&
                overlap(piece, own, other, depth)) {
                return OTR_REFUSE("tetrahedra %d and %d overlap",
                                  own->source < other->source ? own->source : other->source,
                                  own->source < other->source ? other->source : own->source);
            }
        }
    }
    return OTREG_OK;
}

/* The number of tetrahedra over a point changes only at the boundary's faces. So if any two
 * overlap, then one with such a face does. */
otreg_status otr3_check_overlaps(const otr3_simplices *simplices, const otr3_domain *domain)
{
    double reach = otr3_largest(otr3_upper(otr3_abs(domain->box.low), otr3_abs(domain->box.high)));
    otr3_site centre = {domain->frame.origin, 0};
    const otr_sites viewer = {.n = 1, .dimension = 3, .site3 = &centre, .lift = 1};
    otr3_piece piece = {0};
    otreg_status status = otr3_piece_prepare(&piece, &viewer, 0, &domain->frame, 0)
                              ? OTREG_OK
                              : OTR_NO_MEMORY("the tetrahedra");
    for (int32_t k = 0; k < simplices->n && status == OTREG_OK; k++) {
        if (simplices->items[k].boundary) {
            status = check_simplex(simplices, &piece, &simplices->items[k], NODE_ROUNDING * reach);
        }
    }
    otr3_piece_release(&piece);
    return status;
}
