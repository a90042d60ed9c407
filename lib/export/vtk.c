/* The legacy VTK format: a polygon for each piece, then a line from each centroid to its site.
 * It is version 5.1, as meshio drops the data of polygons in older ones. */
#include "export/drawing.h"

#include <stdlib.h>

enum { VTK_LINE = 3, VTK_POLYGON = 7 };

static void print_point(otr_text_file *file, otr_point point)
{
    otr_print(file, "%.17g %.17g 0\n", point.x, point.y);
}

/* No two cells share a point. */
static size_t count_points(const otr_drawing *drawing)
{
    return drawing->n_corners + 2 * (size_t)drawing->n_arrows;
}

static void write_points(otr_text_file *file, const otr_drawing *drawing)
{
    otr_print(file, "POINTS %zu double\n", count_points(drawing));
    for (size_t p = 0; p < drawing->n_pieces; p++) {
        const otr_drawn_corner *corners = &drawing->corners[drawing->pieces[p].first_corner];
        for (int32_t k = 0; k < drawing->pieces[p].n_corners; k++) {
            print_point(file, otr_to_global(&drawing->domain->frame, corners[k].at));
        }
    }
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        if (drawing->masses[site] > 0) {
            print_point(file, otr_point_at(drawing->centroids, site));
            print_point(file, otr_point_at(drawing->sites, site));
        }
    }
}

static void write_cells(otr_text_file *file, const otr_drawing *drawing)
{
    size_t n_cells = drawing->n_pieces + (size_t)drawing->n_arrows;
    size_t n_points = count_points(drawing), offset = 0;
    otr_print(file, "CELLS %zu %zu\nOFFSETS vtktypeint64\n0\n", n_cells + 1, n_points);
    for (size_t cell = 0; cell < n_cells; cell++) {
        offset += cell < drawing->n_pieces ? (size_t)drawing->pieces[cell].n_corners : 2;
        otr_print(file, "%zu\n", offset);
    }
    otr_print(file, "CONNECTIVITY vtktypeint64\n");
    for (size_t point = 0; point < n_points; point++) {
        otr_print(file, "%zu\n", point);
    }
    otr_print(file, "CELL_TYPES %zu\n", n_cells);
    for (size_t cell = 0; cell < n_cells; cell++) {
        otr_print(file, "%d\n", cell < drawing->n_pieces ? VTK_POLYGON : VTK_LINE);
    }
}

typedef void (*value_fn)(otr_text_file *file, const otr_drawing *drawing, int32_t site);

static void print_mass(otr_text_file *file, const otr_drawing *drawing, int32_t site)
{
    otr_print(file, "%.17g\n", drawing->masses[site]);
}

static void print_site(otr_text_file *file, const otr_drawing *drawing, int32_t site)
{
    (void)drawing;
    otr_print(file, "%d\n", site);
}

static void print_arrow(otr_text_file *file, const otr_drawing *drawing, int32_t site)
{
    print_point(file, otr_minus(otr_point_at(drawing->sites, site),
                                otr_point_at(drawing->centroids, site)));
}

static void write_field(otr_text_file *file, const otr_drawing *drawing, const char *heading,
                        value_fn print_value)
{
    otr_print(file, "%s\n", heading);
    for (size_t p = 0; p < drawing->n_pieces; p++) {
        print_value(file, drawing, drawing->pieces[p].site);
    }
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        if (drawing->masses[site] > 0) {
            print_value(file, drawing, site);
        }
    }
}

static int compare_pieces(const void *first, const void *second)
{
    const otr_drawn_piece *a = first, *b = second;
    if (a->n_corners != b->n_corners) {
        return a->n_corners - b->n_corners;
    }
    return (a->first_corner > b->first_corner) - (a->first_corner < b->first_corner);
}

static void write_vtk(otr_text_file *file, otr_drawing *drawing)
{
    /* Readers such as meshio make a block of each run of polygons of one size. */
    qsort(drawing->pieces, drawing->n_pieces, sizeof *drawing->pieces, compare_pieces);
    otr_print(file, "# vtk DataFile Version 5.1\nLaguerre cells from libotreg\nASCII\n"
                    "DATASET UNSTRUCTURED_GRID\n");
    write_points(file, drawing);
    write_cells(file, drawing);
    otr_print(file, "CELL_DATA %zu\n", drawing->n_pieces + (size_t)drawing->n_arrows);
    write_field(file, drawing, "SCALARS mass double 1\nLOOKUP_TABLE default", print_mass);
    write_field(file, drawing, "SCALARS site int 1\nLOOKUP_TABLE default", print_site);
    write_field(file, drawing, "VECTORS to_site double", print_arrow);
}

otreg_status otreg_transport_write_vtk(otreg_transport *transport, const char *path)
{
    return otr_export(transport, path, write_vtk);
}
