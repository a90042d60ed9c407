/* The legacy VTK format: a polygon or polyhedron for each piece, then a line from each centroid
 * to its site. It is version 5.1, as meshio drops the data of polygons in older ones.
 *
 * Ranks append their shares of each section of one file in turn, or each writes a file of its own.
 */
#include "base/error.h"
#include "base/memory.h"
#include "export/drawing.h"

#include <string.h>

enum { VTK_LINE = 3, VTK_POLYGON = 7, VTK_POLYHEDRON = 42 };

typedef struct vtk_cell {
    int32_t type, site;
    int32_t item;   /* the piece, or the line's first point */
    int64_t length; /* of its connectivity */
} vtk_cell;

/* How many points, cells and entries of the connectivity. */
enum { POINTS, CELLS, ENTRIES, N_COUNTS };

typedef struct vtk_grid {
    const otr_drawing *drawing;
    size_t n_cells;
    vtk_cell *cells;
    /* Of those who share the file: */
    const otr_site_space *space;
    int32_t rank, n_ranks;
    long long before[N_COUNTS], total[N_COUNTS];
} vtk_grid;

static void print_vector(otr_text_file *file, otr_coords vector)
{
    otr_print(file, "%.17g %.17g %.17g\n", vector.x[0], vector.x[1], vector.x[2]);
}

static void write_points(otr_text_file *file, const vtk_grid *grid)
{
    const otr_drawing *drawing = grid->drawing;
    const otr_polytopes *pieces = &drawing->pieces;
    if (grid->rank == 0) {
        otr_print(file,
                  "# vtk DataFile Version 5.1\nLaguerre cells from libotreg\nASCII\n"
                  "DATASET UNSTRUCTURED_GRID\nPOINTS %lld double\n",
                  grid->total[POINTS]);
    }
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

static void write_corners(otr_text_file *file, const vtk_grid *grid, vtk_cell cell)
{
    const otr_polytopes *pieces = &grid->drawing->pieces;
    if (cell.type == VTK_LINE) {
        long long first = grid->before[POINTS] + pieces->n_vertices + cell.item;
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
            otr_print(file, "%lld\n", grid->before[POINTS] + pieces->corners.at[k]);
        }
    }
}

static void write_offsets(otr_text_file *file, const vtk_grid *grid)
{
    if (grid->rank == 0) {
        otr_print(file, "CELLS %lld %lld\nOFFSETS vtktypeint64\n0\n", grid->total[CELLS] + 1,
                  grid->total[ENTRIES]);
    }
    long long offset = grid->before[ENTRIES];
    for (size_t k = 0; k < grid->n_cells; k++) {
        otr_print(file, "%lld\n", offset += grid->cells[k].length);
    }
}

static void write_connectivity(otr_text_file *file, const vtk_grid *grid)
{
    if (grid->rank == 0) {
        otr_print(file, "CONNECTIVITY vtktypeint64\n");
    }
    for (size_t k = 0; k < grid->n_cells; k++) {
        write_corners(file, grid, grid->cells[k]);
    }
}

static void write_types(otr_text_file *file, const vtk_grid *grid)
{
    if (grid->rank == 0) {
        otr_print(file, "CELL_TYPES %lld\n", grid->total[CELLS]);
    }
    for (size_t k = 0; k < grid->n_cells; k++) {
        otr_print(file, "%d\n", grid->cells[k].type);
    }
}

static void write_masses(otr_text_file *file, const vtk_grid *grid)
{
    if (grid->rank == 0) {
        otr_print(file, "CELL_DATA %lld\nSCALARS mass double 1\nLOOKUP_TABLE default\n",
                  grid->total[CELLS]);
    }
    for (size_t k = 0; k < grid->n_cells; k++) {
        otr_print(file, "%.17g\n", grid->drawing->masses[grid->cells[k].site]);
    }
}

/* By default VTK reads the first SCALARS alone, but every FIELD. */
static void write_sites(otr_text_file *file, const vtk_grid *grid)
{
    const otr_site_space *all = grid->drawing->space;
    if (grid->rank == 0) {
        otr_print(file, "FIELD FieldData 1\nsite 1 %lld %s\n", grid->total[CELLS],
                  all->n_global <= INT32_MAX ? "int" : "vtktypeint64");
    }
    for (size_t k = 0; k < grid->n_cells; k++) {
        otr_print(file, "%lld\n", (long long)all->first + grid->cells[k].site);
    }
}

static void write_arrows(otr_text_file *file, const vtk_grid *grid)
{
    const otr_drawing *drawing = grid->drawing;
    const int dimension = drawing->prior->dimension;
    if (grid->rank == 0) {
        otr_print(file, "VECTORS to_site double\n");
    }
    for (size_t k = 0; k < grid->n_cells; k++) {
        int32_t site = grid->cells[k].site;
        print_vector(file, otr_coords_minus(otr_coords_at(dimension, drawing->sites, site),
                                            otr_coords_at(dimension, drawing->centroids, site)));
    }
}

static void (*const sections[])(otr_text_file *, const vtk_grid *) = {
    write_points, write_offsets, write_connectivity, write_types,
    write_masses, write_sites,   write_arrows};
enum { N_SECTIONS = sizeof sections / sizeof *sections };

static void count(vtk_grid *grid)
{
    const otr_drawing *drawing = grid->drawing;
    double own[N_COUNTS] = {drawing->pieces.n_vertices + 2.0 * drawing->n_arrows,
                            (double)grid->n_cells};
    for (size_t k = 0; k < grid->n_cells; k++) {
        own[ENTRIES] += (double)grid->cells[k].length;
    }
    for (int32_t rank = 0; rank < grid->n_ranks; rank++) {
        for (int k = 0; k < N_COUNTS; k++) {
            long long share =
                (long long)otr_space_sum(grid->space, rank == grid->rank ? own[k] : 0);
            grid->before[k] += rank < grid->rank ? share : 0;
            grid->total[k] += share;
        }
    }
}

static otreg_status write_sections(const char *path, const vtk_grid *grid, int begin, int end)
{
    otr_text_file file;
    OTR_TRY(otr_text_file_open(&file, path, begin > 0 || grid->rank > 0));
    for (int k = begin; k < end; k++) {
        sections[k](&file, grid);
    }
    return otr_text_file_close(&file);
}

static otreg_status write_in_turns(const char *path, vtk_grid *grid)
{
    list_cells(grid);
    count(grid);
    int step = grid->n_ranks == 1 ? N_SECTIONS : 1;
    for (int k = 0; k < N_SECTIONS; k += step) {
        for (int32_t rank = 0; rank < grid->n_ranks; rank++) {
            OTR_TRY(otr_space_agree(grid->space, rank == grid->rank
                                                     ? write_sections(path, grid, k, k + step)
                                                     : OTREG_OK));
        }
    }
    return OTREG_OK;
}

/* One file, for the ranks of that space. */
static otreg_status write_file(const char *path, const otr_drawing *drawing,
                               const otr_site_space *space)
{
    size_t n_cells = (size_t)otr_polytopes_count(&drawing->pieces) + (size_t)drawing->n_arrows;
    vtk_grid grid = {drawing,
                     n_cells,
                     OTR_ALLOCATE_ZEROED(vtk_cell, n_cells),
                     space,
                     otr_space_rank(space),
                     .n_ranks = otr_space_ranks(space)};
    otreg_status status =
        otr_space_agree(space, grid.cells ? OTREG_OK : OTR_NO_MEMORY("writing a file"));
    if (status == OTREG_OK) {
        status = write_in_turns(path, &grid);
    }
    free(grid.cells);
    return status;
}

static otreg_status write_index(const char *path, int stem_length, int32_t n_ranks)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    if (strpbrk(name, "\"<>&")) {
        return OTR_REFUSE("the name of a .pvtk file must not hold any of \"<>&");
    }
    otr_text_file file;
    OTR_TRY(otr_text_file_open(&file, path, false));
    otr_print(
        &file,
        "<File version=\"pvtk-1.0\" dataType=\"vtkUnstructuredGrid\" numberOfPieces=\"%d\">\n",
        n_ranks);
    for (int32_t rank = 0; rank < n_ranks; rank++) {
        otr_print(&file, "  <Piece fileName=\"%.*s_%d.vtk\" />\n", stem_length - (int)(name - path),
                  name, rank);
    }
    otr_print(&file, "</File>\n");
    return otr_text_file_close(&file);
}

static otreg_status write_piece(const char *path, int stem_length, const otr_drawing *drawing)
{
    int32_t rank = otr_space_rank(drawing->space);
    if (rank == 0) {
        OTR_TRY(write_index(path, stem_length, otr_space_ranks(drawing->space)));
    }
    size_t size = (size_t)stem_length + sizeof "_2147483647.vtk";
    char *name = OTR_ALLOCATE(char, size);
    if (!name) {
        return OTR_NO_MEMORY("writing a file");
    }
    snprintf(name, size, "%.*s_%d.vtk", stem_length, path, rank);
    otreg_status status = write_file(name, drawing, &(otr_site_space){0});
    free(name);
    return status;
}

static otreg_status write_vtk(const char *path, const otr_drawing *drawing)
{
    const otr_site_space *space = drawing->space;
    const char *dot = strrchr(path, '.');
    bool in_pieces = space->communicator && dot && strcmp(dot, ".pvtk") == 0;
    OTR_TRY(otr_space_check_same(space, "the path's ending .pvtk", in_pieces));
    return in_pieces ? otr_space_agree(space, write_piece(path, (int)(dot - path), drawing))
                     : write_file(path, drawing, space);
}

otreg_status otreg_transport_write_vtk(otreg_transport *transport, const char *path)
{
    return otr_export(transport, path, write_vtk);
}
