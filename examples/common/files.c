#include "common/files.h"

#include "fem/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static char *make_path(const experiment *run, const char *suffix, const char *ending)
{
    const size_t size = strlen(run->chosen.output) + strlen(suffix) + strlen(ending) + 1;
    char *path = allocate(size, 1);
    snprintf(path, size, "%s%s%s", run->chosen.output, suffix, ending);
    return path;
}

static void announce(char *path)
{
    printf("wrote        %s\n", path);
    free(path);
}

output_file open_output(const experiment *run, const char *suffix, const char *ending)
{
    output_file file = {.path = make_path(run, suffix, ending)};
    file.stream = fopen(file.path, "w");
    if (!file.stream) {
        die("cannot write %s: %s", file.path, strerror(errno));
    }
    return file;
}

void close_output(output_file *file)
{
    const bool failed = ferror(file->stream);
    if (fclose(file->stream) != 0 || failed) {
        die("cannot write %s: %s", file->path, strerror(errno));
    }
    announce(file->path);
}

static void print_mesh(FILE *stream, const mesh *grid)
{
    fprintf(stream, "# vtk DataFile Version 3.0\nlibotreg example\nASCII\n"
                    "DATASET UNSTRUCTURED_GRID\n");
    fprintf(stream, "POINTS %d double\n", grid->n_nodes);
    for (int32_t i = 0; i < grid->n_nodes; i++) {
        fprintf(stream, "%.17g %.17g 0\n", grid->nodes[2 * i], grid->nodes[2 * i + 1]);
    }
    fprintf(stream, "CELLS %d %d\n", grid->n_triangles, 4 * grid->n_triangles);
    for (int32_t t = 0; t < grid->n_triangles; t++) {
        const int32_t *corners = &grid->triangles[3 * t];
        fprintf(stream, "3 %d %d %d\n", corners[0], corners[1], corners[2]);
    }
    fprintf(stream, "CELL_TYPES %d\n", grid->n_triangles);
    for (int32_t t = 0; t < grid->n_triangles; t++) {
        fputs("5\n", stream); /* VTK_TRIANGLE */
    }
    fprintf(stream, "POINT_DATA %d\n", grid->n_nodes);
}

static void print_field(FILE *stream, const char *name, const mesh *grid, const double *values)
{
    fprintf(stream, "SCALARS %s double 1\nLOOKUP_TABLE default\n", name);
    for (int32_t i = 0; i < grid->n_nodes; i++) {
        fprintf(stream, "%.17g\n", values[i]);
    }
}

/* The control appears as masses, and as in the paper as a density: mass over the node's area. */
static void print_control(FILE *stream, const experiment *run)
{
    const problem *pde = run->pde;
    double *u = experiment_control(run), *areas = mesh_node_areas(&pde->grid);
    double *values = allocate(pde->grid.n_nodes, sizeof *values);
    for (int32_t i = 0; i < pde->n_sites; i++) {
        values[pde->site_nodes[i]] = u[i];
    }
    print_field(stream, "mass", &pde->grid, values);
    for (int32_t i = 0; i < pde->grid.n_nodes; i++) {
        values[i] /= areas[i];
    }
    print_field(stream, "density", &pde->grid, values);
    free(values);
    free(areas);
    free(u);
}

static void write_fields(const experiment *run, const char *suffix)
{
    const problem *pde = run->pde;
    /* The latest call of the objective may have been at a point that the solver rejected. */
    require(otreg_solver_evaluate(run->solver, NULL, NULL, NULL));
    output_file file = open_output(run, suffix, "-fields.vtk");
    print_mesh(file.stream, &pde->grid);
    print_control(file.stream, run);
    print_field(file.stream, "state", &pde->grid, pde->state);
    print_field(file.stream, "target", &pde->grid, pde->misfits[0].target);
    if (pde->kind == PROBLEM_NONCONVEX) {
        print_field(file.stream, "second_target", &pde->grid, pde->misfits[1].target);
    }
    close_output(&file);
}

void write_results(const experiment *run, const char *suffix)
{
    if (run->chosen.write & WRITE_PICTURE) {
        char *path = make_path(run, suffix, ".svg");
        require(otreg_transport_write_svg(run->transport, path));
        announce(path);
    }
    if (run->chosen.write & WRITE_CELLS) {
        char *path = make_path(run, suffix, "-cells.vtk");
        require(otreg_transport_write_vtk(run->transport, path));
        announce(path);
    }
    if (run->chosen.write & WRITE_FIELDS) {
        write_fields(run, suffix);
    }
}
