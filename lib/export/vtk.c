/* The legacy VTK format: a polygon or polyhedron for each piece, then a line from each centroid
 * to its site. It is version 5.1, as meshio drops the data of polygons in older ones. */
#include "base/memory.h"
#include "export/drawing.h"

#include <errno.h>

enum { VTK_LINE = 3, VTK_POLYGON = 7, VTK_POLYHEDRON = 42 };

typedef struct vtk_cell {
    int32_t type, site;
    int32_t item;   /* the piece, or the line's first point */
    int64_t length; /* of its connectivity */
} vtk_cell;

typedef struct vtk_grid {
    const otr_drawing *drawing;
    size_t n_cells;
    vtk_cell *cells;
} vtk_grid;

static void print_vector(otr_text_file *file, otr_coords vector)
{
    otr_print(file, "%.17g %.17g %.17g\n", vector.x[0], vector.x[1], vector.x[2]);
}

static void write_points(otr_text_file *file, const otr_drawing *drawing)
{
    const otr_polytopes *pieces = &drawing->pieces;
    otr_print(file, "POINTS %lld double\n", pieces->n_vertices + 2LL * drawing->n_arrows);
    for (int32_t k = 0; k < pieces->n_vertices; k++) {
        print_vector(file, otr_coords_at(pieces->dimension, pieces->vertices, k));
    }
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        if (drawing->masses[site] > 0) {
            print_vector(file, otr_coords_at(pieces->dimension, drawing->centroids, site));
            print_vector(file, otr_coords_at(pieces->dimension, drawing->sites, site));
        }
    }
}

static int compare_cells(const void *first, const void *second)
{
    const vtk_cell *a = first, *b = second;
    return a->length != b->length ? (a->length > b->length) - (a->length < b->length)
                                  : a->item - b->item;
}

/* A polyhedron lists its number of faces, then each face's number of corners and those. */
static vtk_cell describe_piece(const otr_polytopes *pieces, int32_t site, int32_t piece)
{
    int32_t begin = pieces->piece_start.at[piece], end = pieces->piece_start.at[piece + 1];
    int64_t n_corners = pieces->face_start.at[end] - pieces->face_start.at[begin];
    return pieces->dimension == 2
               ? (vtk_cell){VTK_POLYGON, site, piece, n_corners}
               : (vtk_cell){VTK_POLYHEDRON, site, piece, 1 + end - begin + n_corners};
}

static void list_cells(vtk_grid *grid)
{
    const otr_drawing *drawing = grid->drawing;
    int32_t n_pieces = otr_polytopes_count(&drawing->pieces), n_lines = 0;
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        for (int32_t p = drawing->first_piece[site]; p < drawing->first_piece[site + 1]; p++) {
            grid->cells[p] = describe_piece(&drawing->pieces, site, p);
        }
        if (drawing->masses[site] > 0) {
            grid->cells[n_pieces + n_lines] = (vtk_cell){VTK_LINE, site, 2 * n_lines, 2};
            n_lines++;
        }
    }
    /* Readers such as meshio make a block of each run of polygons of one size. */
    qsort(grid->cells, (size_t)n_pieces, sizeof *grid->cells, compare_cells);
}

static void write_connectivity(otr_text_file *file, const otr_polytopes *pieces, vtk_cell cell)
{
    if (cell.type == VTK_LINE) {
        long long first = (long long)pieces->n_vertices + cell.item;
        otr_print(file, "%lld %lld\n", first, first + 1);
        return;
    }
    const int32_t *faces = pieces->piece_start.at + cell.item, *start = pieces->face_start.at;
    if (cell.type == VTK_POLYHEDRON) {
        otr_print(file, "%d\n", faces[1] - faces[0]);
    }
    for (int32_t face = faces[0]; face < faces[1]; face++) {
        if (cell.type == VTK_POLYHEDRON) {
            otr_print(file, "%d\n", start[face + 1] - start[face]);
        }
        for (int32_t k = start[face]; k < start[face + 1]; k++) {
            otr_print(file, "%d\n", pieces->corners.at[k]);
        }
    }
}

static void write_cells(otr_text_file *file, const vtk_grid *grid)
{
    const vtk_cell *end = grid->cells + grid->n_cells;
    long long total = 0, offset = 0;
    for (const vtk_cell *cell = grid->cells; cell < end; cell++) {
        total += cell->length;
    }
    otr_print(file, "CELLS %zu %lld\nOFFSETS vtktypeint64\n0\n", grid->n_cells + 1, total);
    for (const vtk_cell *cell = grid->cells; cell < end; cell++) {
        otr_print(file, "%lld\n", offset += cell->length);
    }
    otr_print(file, "CONNECTIVITY vtktypeint64\n");
    for (const vtk_cell *cell = grid->cells; cell < end; cell++) {
        write_connectivity(file, &grid->drawing->pieces, *cell);
    }
    otr_print(file, "CELL_TYPES %zu\n", grid->n_cells);
    for (const vtk_cell *cell = grid->cells; cell < end; cell++) {
        otr_print(file, "%d\n", cell->type);
    }
}

static void write_data(otr_text_file *file, const vtk_grid *grid)
{
    const otr_drawing *drawing = grid->drawing;
    const vtk_cell *end = grid->cells + grid->n_cells;
    const int dimension = drawing->prior->dimension;
    otr_print(file, "CELL_DATA %zu\nSCALARS mass double 1\nLOOKUP_TABLE default\n", grid->n_cells);
    for (const vtk_cell *cell = grid->cells; cell < end; cell++) {
        otr_print(file, "%.17g\n", drawing->masses[cell->site]);
    }
    /* By default VTK reads the first SCALARS alone, but every FIELD. */
    otr_print(file, "FIELD FieldData 1\nsite 1 %zu int\n", grid->n_cells);
    for (const vtk_cell *cell = grid->cells; cell < end; cell++) {
        otr_print(file, "%d\n", cell->site);
    }
    otr_print(file, "VECTORS to_site double\n");
    for (const vtk_cell *cell = grid->cells; cell < end; cell++) {
        print_vector(file,
                     otr_coords_minus(otr_coords_at(dimension, drawing->sites, cell->site),
                                      otr_coords_at(dimension, drawing->centroids, cell->site)));
    }
}

static void write_vtk(otr_text_file *file, const otr_drawing *drawing)
{
    size_t n_cells = (size_t)otr_polytopes_count(&drawing->pieces) + (size_t)drawing->n_arrows;
    vtk_grid grid = {drawing, n_cells, OTR_ALLOCATE_ZEROED(vtk_cell, n_cells)};
    if (!grid.cells) {
        file->error = ENOMEM;
        return;
    }
    list_cells(&grid);
    otr_print(file, "# vtk DataFile Version 5.1\nLaguerre cells from libotreg\nASCII\n"
                    "DATASET UNSTRUCTURED_GRID\n");
    write_points(file, drawing);
    write_cells(file, &grid);
    write_data(file, &grid);
    free(grid.cells);
}

otreg_status otreg_transport_write_vtk(otreg_transport *transport, const char *path)
{
    return otr_export(transport, path, write_vtk);
}
