/* A picture of the cells. Lines get finer and arrows fainter as they get more. */
#include "base/error.h"
#include "dim2/predicates/point.h"
#include "export/drawing.h"

/* In pixels. */
#define LONGER_SIDE 960.0
#define MARGIN 20.0

/* Points are measured from the centre of the domain's box. */
typedef struct svg_view {
    const otr_drawing *drawing;
    otr_bounds visible;
    double scale; /* pixels per unit */
    double line_width;
} svg_view;

static otr_point from_origin(const otr_drawing *drawing, const double *points, int32_t k)
{
    return otr_minus(otr_point_at(points, k), otr_point_at(drawing->prior->centre.x, 0));
}

static otr_point clamped(otr_point point, otr_bounds bounds)
{
    return (otr_point){otr_min(otr_max(point.x, bounds.low.x), bounds.high.x),
                       otr_min(otr_max(point.y, bounds.low.y), bounds.high.y)};
}

/* Shows the domain, and the sites with mass as far as they do not dwarf it. */
static svg_view view_of(const otr_drawing *drawing)
{
    otr_bounds visible = {from_origin(drawing, drawing->prior->box.low.x, 0),
                          from_origin(drawing, drawing->prior->box.high.x, 0)};
    otr_point half = otr_bounds_half(visible);
    otr_point room = otr_scaled((otr_point){2, 2}, otr_max(half.x, half.y));
    otr_bounds limit = {otr_minus(visible.low, room), otr_plus(visible.high, room)};
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        if (drawing->masses[site] > 0) {
            otr_bounds_include(&visible,
                               clamped(from_origin(drawing, drawing->sites, site), limit));
        }
    }
    half = otr_bounds_half(visible);
    double scale = LONGER_SIDE / (2 * otr_max(half.x, half.y));
    double cell_size = scale * sqrt(drawing->prior->hull_volume / drawing->n_arrows);
    return (svg_view){drawing, visible, scale, otr_min(otr_max(cell_size / 30, 0.02), 1.5)};
}

static otr_point to_pixels(const svg_view *view, otr_point point)
{
    return (otr_point){MARGIN + view->scale * (point.x - view->visible.low.x),
                       MARGIN + view->scale * (view->visible.high.y - point.y)};
}

static void print_step(otr_text_file *file, char command, otr_point pixel)
{
    otr_print(file, "%c%.6g %.6g", command, pixel.x, pixel.y);
}

static otr_point vertex_pixel(const svg_view *view, int32_t vertex)
{
    return to_pixels(view, from_origin(view->drawing, view->drawing->pieces.vertices, vertex));
}

/* From cream for no mass, through green, to blue for the most. */
static unsigned shade(double share)
{
    static const double stops[3][3] = {{246, 234, 184}, {160, 214, 190}, {96, 160, 212}};
    int stop = share > 0.5;
    double onwards = 2 * share - stop;
    unsigned colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        double level = (1 - onwards) * stops[stop][channel] + onwards * stops[stop + 1][channel];
        colour = colour << 8 | (unsigned)lround(level);
    }
    return colour;
}

/* One path holds all pieces of a cell, so that no seams show between them. */
static void write_cells(otr_text_file *file, const svg_view *view)
{
    const otr_drawing *drawing = view->drawing;
    double most = 0;
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        most = otr_max(most, drawing->masses[site]);
    }
    otr_print(file, "<g id=\"cells\">\n");
    const int32_t *start = drawing->pieces.piece_start.at;
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        if (drawing->first_piece[site] == drawing->first_piece[site + 1]) {
            continue;
        }
        otr_print(file, "<path fill=\"#%06x\" d=\"", shade(drawing->masses[site] / most));
        for (int32_t p = drawing->first_piece[site]; p < drawing->first_piece[site + 1]; p++) {
            for (int32_t k = start[p]; k < start[p + 1]; k++) {
                print_step(file, k > start[p] ? 'L' : 'M', vertex_pixel(view, k));
            }
            otr_print(file, "Z");
        }
        otr_print(file, "\"><title>site %d: mass %.6g</title></path>\n", site,
                  drawing->masses[site]);
    }
    otr_print(file, "</g>\n");
}

/* Those of its edges that part two cells. */
static void write_piece_edges(otr_text_file *file, const svg_view *view, int32_t piece)
{
    const otr_polytopes *pieces = &view->drawing->pieces;
    int32_t first = pieces->piece_start.at[piece], end = pieces->piece_start.at[piece + 1];
    bool is_open = false;
    for (int32_t k = first; k < end; k++) {
        if (pieces->neighbours.at[k] >= 0) {
            otr_print(file, "%s", is_open ? "" : "<path d=\"");
            is_open = true;
            if (k == first || pieces->neighbours.at[k - 1] < 0) {
                print_step(file, 'M', vertex_pixel(view, k));
            }
            print_step(file, 'L', vertex_pixel(view, k + 1 < end ? k + 1 : first));
        }
    }
    otr_print(file, "%s", is_open ? "\"/>\n" : "");
}

static void write_edges(otr_text_file *file, const svg_view *view)
{
    otr_print(file,
              "<g id=\"edges\" fill=\"none\" stroke=\"#2c4a5e\" stroke-width=\"%.3g\" "
              "stroke-linecap=\"round\">\n",
              0.7 * view->line_width);
    for (int32_t p = 0; p < otr_polytopes_count(&view->drawing->pieces); p++) {
        write_piece_edges(file, view, p);
    }
    otr_print(file, "</g>\n");
}

/* In pixels. One to a far site is cut short, well outside the picture. */
static double find_arrow(const svg_view *view, int32_t site, otr_point ends[2])
{
    const otr_drawing *drawing = view->drawing;
    otr_point tail = clamped(from_origin(drawing, drawing->centroids, site), view->visible);
    otr_point arrow = otr_minus(from_origin(drawing, drawing->sites, site), tail);
    double length = otr_length(arrow) * view->scale, longest = 2 * LONGER_SIDE;
    ends[0] = to_pixels(view, tail);
    ends[1] =
        to_pixels(view, otr_plus(tail, otr_scaled(arrow, longest / otr_max(length, longest))));
    return otr_min(length, longest);
}

/* So that all arrows together hide at most a fifth of the picture. */
static double arrow_opacity(const svg_view *view)
{
    double ink = 0;
    for (int32_t site = 0; site < view->drawing->n_sites; site++) {
        otr_point ends[2];
        ink +=
            view->drawing->masses[site] > 0 ? view->line_width * find_arrow(view, site, ends) : 0;
    }
    double allowed = view->drawing->prior->hull_volume * view->scale * view->scale / 5;
    return ink > allowed ? otr_max(allowed / ink, 0.02) : 1;
}

static void write_arrows(otr_text_file *file, const svg_view *view)
{
    double opacity = arrow_opacity(view), head_length = 6 * view->line_width;
    otr_print(file,
              "<g id=\"arrows\" fill=\"#b5321e\" stroke=\"#b5321e\" stroke-width=\"%.3g\" "
              "stroke-opacity=\"%.3g\">\n"
              "<marker id=\"head\" viewBox=\"0 -2 7 4\" refX=\"7\" markerWidth=\"7\" "
              "markerHeight=\"4\" orient=\"auto\">"
              "<path fill=\"#b5321e\" fill-opacity=\"%.3g\" stroke=\"none\" d=\"M0 -2L6 0L0 2Z\"/>"
              "</marker>\n",
              view->line_width, opacity, opacity);
    for (int32_t site = 0; site < view->drawing->n_sites; site++) {
        if (view->drawing->masses[site] > 0) {
            otr_point ends[2];
            bool has_head = find_arrow(view, site, ends) > head_length;
            otr_print(file,
                      "<line x1=\"%.6g\" y1=\"%.6g\" x2=\"%.6g\" y2=\"%.6g\"%s/>"
                      "<circle cx=\"%.6g\" cy=\"%.6g\" r=\"%.3g\" stroke=\"none\"/>\n",
                      ends[0].x, ends[0].y, ends[1].x, ends[1].y,
                      has_head ? " marker-end=\"url(#head)\"" : "", ends[1].x, ends[1].y,
                      2 * view->line_width);
        }
    }
    otr_print(file, "</g>\n");
}

static void write_svg(otr_text_file *file, const otr_drawing *drawing)
{
    svg_view view = view_of(drawing);
    otr_point corner = to_pixels(&view, (otr_point){view.visible.high.x, view.visible.low.y});
    double width = corner.x + MARGIN, height = corner.y + MARGIN;
    otr_print(
        file,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
        "viewBox=\"0 0 %.0f %.0f\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
        width, height, width, height);
    write_cells(file, &view);
    write_edges(file, &view);
    write_arrows(file, &view);
    otr_print(file, "</svg>\n");
}

static otreg_status write_file(const char *path, const otr_drawing *drawing)
{
    otr_text_file file;
    OTR_TRY(otr_text_file_open(&file, path, false));
    write_svg(&file, drawing);
    return otr_text_file_close(&file);
}

otreg_status otreg_transport_write_svg(otreg_transport *transport, const char *path)
{
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_serial(otr_transport_space(transport), "SVG"));
    if (otr_transport_prior(transport)->dimension != 2) {
        return OTR_REFUSE(
            "SVG is planar, but the prior is three-dimensional: use otreg_transport_write_vtk()");
    }
    return otr_export(transport, path, write_file);
}
