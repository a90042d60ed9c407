/* Cells and their pieces as they are handed out: rounded to the caller's coordinates, and strictly
 * convex as those doubles stand. Where rounding spoils that, the hull of the corners is taken. */
#include "base/error.h"
#include "dim2/planar_diagram.h"
#include "dim2/predicates/hull.h"

#include <float.h>

typedef struct polygon_writer {
    const otr_planar_diagram *planar;
    otr_polytopes *list;
    otr_numbered_point *corners; /* of one piece */
    int32_t *hull;
    size_t corner_capacity, hull_capacity;
} polygon_writer;

/* A corner of the domain is given back as it came. */
static otr_point rounded_corner(const otr_domain *domain, const otr_region *piece, int32_t k)
{
    const otr_half_plane *before = &otr_edge_before(piece, k)->border->exact;
    const otr_half_plane *after = &piece->edges[k].border->exact;
    bool is_given =
        before->neighbour < 0 && after->neighbour < 0 && otr_same_point(before->to, after->from);
    return is_given ? after->from : otr_to_global(&domain->frame, piece->edges[k].start);
}

static void round_corners(polygon_writer *writer, const otr_region *piece)
{
    for (int32_t k = 0; k < piece->n_edges; k++) {
        writer->corners[k] =
            (otr_numbered_point){rounded_corner(&writer->planar->prior->domain, piece, k), k};
    }
}

/* The least step towards the domain's centre that is not lost in rounding. */
static double nudged(double x, double centre, double extent)
{
    return x + copysign(DBL_EPSILON * otr_max(fabs(x), extent), centre - x);
}

/* A piece that rounds to a segment or a point becomes the thinnest triangle there, so that whatever
 * has mass has an area. Returns its number of sides. */
static int32_t widen(polygon_writer *writer, int32_t n_sides)
{
    const otr_frame *frame = &writer->planar->prior->domain.frame;
    otr_numbered_point a = writer->corners[writer->hull[0]];
    otr_numbered_point b =
        n_sides
            ? writer->corners[writer->hull[1]]
            : (otr_numbered_point){{nudged(a.at.x, frame->origin.x, frame->extent.x), a.at.y}, 1};
    otr_numbered_point c = {b.at, 0};
    while (c.number == a.number || c.number == b.number) {
        c.number++;
    }
    if (fabs(b.at.x - a.at.x) >= fabs(b.at.y - a.at.y)) {
        c.at.y = nudged(c.at.y, frame->origin.y, frame->extent.y);
    } else {
        c.at.x = nudged(c.at.x, frame->origin.x, frame->extent.x);
    }
    writer->corners[0] = a;
    writer->corners[1] = b;
    writer->corners[2] = c;
    return otr_convex_hull(3, writer->corners, writer->hull);
}

/* Of the piece's edges from one corner up to another, the one that is most like their chord. If
 * rounding has swapped two corners, none of them is, and the short edge after them stands in. */
static int32_t main_edge(const otr_region *piece, int32_t from, int32_t to)
{
    otr_point chord = otr_minus(piece->edges[to].start, piece->edges[from].start);
    int32_t best = to;
    double least = otr_length(chord) +
                   otr_length(otr_minus(otr_edge_after(piece, to)->start, piece->edges[to].start));
    for (int32_t k = from; k != to; k = (k + 1) % piece->n_edges) {
        otr_point along = otr_minus(otr_edge_after(piece, k)->start, piece->edges[k].start);
        double distance = otr_length(otr_minus(along, chord));
        best = distance < least ? k : best;
        least = otr_min(least, distance);
    }
    return best;
}

static void write_edge(const polygon_writer *writer, otr_point start, const otr_region_edge *edge)
{
    int32_t k = edge->border->cell_edge;
    const otr_planar_diagram *planar = writer->planar;
    otr_polytopes_add_corner(writer->list,
                             otr_polytopes_add_vertex(writer->list, otr_coords_of(start)));
    otr_polytopes_end_face(
        writer->list,
        k < 0 ? OTR_NO_NEIGHBOUR
              : otr_power_diagram_label(&planar->cells, planar->work.cell.edges[k].across));
}

static void write_hull(polygon_writer *writer, const otr_region *piece)
{
    int32_t n_sides = otr_convex_hull(piece->n_edges, writer->corners, writer->hull);
    n_sides = n_sides < 3 ? widen(writer, n_sides) : n_sides;
    for (int32_t k = 0; k < n_sides; k++) {
        otr_numbered_point from = writer->corners[writer->hull[k]];
        int32_t edge = main_edge(piece, from.number, writer->corners[writer->hull[k + 1]].number);
        write_edge(writer, from.at, &piece->edges[edge]);
    }
}

static bool write_piece(void *context, const otr_region *piece)
{
    polygon_writer *writer = context;
    if (!OTR_RESERVE(writer->corners, writer->corner_capacity, piece->n_edges) ||
        !OTR_RESERVE(writer->hull, writer->hull_capacity, 2 * (size_t)piece->n_edges)) {
        return false;
    }
    round_corners(writer, piece);
    if (otr_is_strictly_convex(piece->n_edges, writer->corners)) {
        for (int32_t k = 0; k < piece->n_edges; k++) {
            write_edge(writer, writer->corners[k].at, &piece->edges[k]);
        }
    } else {
        write_hull(writer, piece);
    }
    otr_polytopes_end_piece(writer->list);
    return true;
}

otreg_status otr_planar_get_cell(otr_diagram *diagram, int32_t site, otr_clipping clipping,
                                 otr_polytopes *pieces)
{
    otr_planar_diagram *planar = (otr_planar_diagram *)diagram;
    const otr_prior_kind *kind = planar->prior->kind;
    otr_workspace *work = &planar->work;
    polygon_writer writer = {.planar = planar, .list = pieces};
    bool done = otr_power_diagram_get_cell(&planar->cells, site, &work->cell) &&
                otr_workspace_prepare(work);
    if (done && work->cell.n_edges > 0) {
        done = clipping == OTR_WITHIN_DOMAIN && kind->visit_pieces
                   ? kind->visit_pieces(planar->prior, work, write_piece, &writer)
                   : write_piece(&writer, &work->whole);
    }
    free(writer.corners);
    free(writer.hull);
    return done ? OTREG_OK : OTR_NO_MEMORY("a cell");
}
