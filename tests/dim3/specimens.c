#include "specimens.h"

#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

enum { MOST_VALUES = 6 * 27 };

grid_mesh grid_mesh_create(int32_t m)
{
    const int32_t stride[3] = {1, m + 1, (m + 1) * (m + 1)};
    grid_mesh mesh = {.n_nodes = stride[2] * (m + 1), .n_tetrahedra = 6 * m * m * m};
    mesh.nodes = test_allocate(3 * (size_t)mesh.n_nodes, sizeof *mesh.nodes);
    mesh.tetrahedra = test_allocate(4 * (size_t)mesh.n_tetrahedra, sizeof *mesh.tetrahedra);
    for (int32_t k = 0; k < 3 * mesh.n_nodes; k++) {
        int32_t line = k / 3 / stride[k % 3] % (m + 1);
        mesh.nodes[k] = 2.0 * line / m - 1;
    }
    for (int32_t t = 0; t < mesh.n_tetrahedra; t++) {
        int32_t cube = t / 6, *own = mesh.tetrahedra + 4 * t;
        own[0] = cube % m + cube / m % m * stride[1] + cube / m / m * stride[2];
        for (int step = 0; step < 3; step++) {
            own[step + 1] = own[step] + stride[(t + step * (1 + t % 6 / 3)) % 3];
        }
    }
    return mesh;
}

void grid_mesh_release(grid_mesh *mesh)
{
    free(mesh->nodes);
    free(mesh->tetrahedra);
}

static specimen make_voxels(specimen_kind kind, double shift, uint64_t *state)
{
    const double box[] = {shift - 1, shift - 1, shift - 1, shift + 1, shift + 1, shift + 1};
    const int32_t n_x = kind == VOXELS_BINARY ? 4 : kind == VOXELS_THIRDS ? 3 : 6;
    const int32_t n_y = kind == VOXELS_THIRDS ? 5 : 4, n_z = kind == VOXELS_BINARY ? 2 : 3;
    double values[MOST_VALUES];
    for (int32_t k = 0; k < n_x * n_y * n_z; k++) {
        values[k] = kind == VOXELS_MASK ? k % n_x < 3 && k % 11 != 0 : random_integer(state, 0, 4);
    }
    specimen made = {.exact = oracle3_voxels(n_x, n_y, n_z, values, box)};
    ASSERT_OK(otreg_prior_create_voxels(n_x, n_y, n_z, values, box, &made.prior));
    return made;
}

/* The mesh has three cubes a side for a cavity, and else two. */
static void select_tetrahedra(grid_mesh *mesh, specimen_kind kind)
{
    int32_t n = 0;
    for (int32_t t = 0; t < mesh->n_tetrahedra; t++) {
        int32_t cube = t / 6;
        memmove(mesh->tetrahedra + 4 * n, mesh->tetrahedra + 4 * t, 4 * sizeof *mesh->tetrahedra);
        n += kind == MESH_CAVITY    ? cube != 13 && cube % 2 + cube / 9 != 0
             : kind == MESH_PIECES  ? cube == 0 || cube == 3 || cube == 7
             : kind == MESH_HANGING ? t < 12
                                    : 1;
    }
    mesh->n_tetrahedra = n;
    /* A large one, whose face the small ones' node (0, -1, -1) and their edges lie in. */
    const int32_t large[] = {0, 2, 18, 26}, flat[] = {0, 1, 3, 4};
    if (kind == MESH_HANGING) {
        mesh->nodes[3 * large[3] + 1] = -1.5;
        memcpy(mesh->tetrahedra + 4 * mesh->n_tetrahedra++, large, sizeof large);
        memcpy(mesh->tetrahedra + 4 * mesh->n_tetrahedra++, flat, sizeof flat);
    }
}

static specimen make_mesh(specimen_kind kind, double shift, uint64_t *state)
{
    grid_mesh mesh = grid_mesh_create(kind == MESH_CAVITY ? 3 : 2);
    select_tetrahedra(&mesh, kind);
    double values[MOST_VALUES];
    for (int32_t k = 0; k < MOST_VALUES; k++) {
        values[k] = kind == MESH_VANISHING ? k % 3 == 2 : random_integer(state, k == 0, 5);
    }
    for (int32_t k = 0; k < 3 * mesh.n_nodes; k++) {
        mesh.nodes[k] += kind == MESH_JITTERED ? random_real(state, -0.15, 0.15) : 0;
        if (kind == MESH_SLIVERS && k % 3 == 0 && mesh.nodes[k] > 0) {
            mesh.nodes[k] = shift == 0 ? random_real(state, 1e-13, 1e-12) : 1e-7;
        }
        mesh.nodes[k] += shift;
    }
    specimen made;
    if (kind == MESH_CAVITY || kind == MESH_PIECES || kind == MESH_HANGING) {
        made.exact = oracle3_tetrahedra(mesh.nodes, mesh.n_tetrahedra, mesh.tetrahedra, values);
        ASSERT_OK(otreg_prior_create_tetrahedra(mesh.n_nodes, mesh.nodes, mesh.n_tetrahedra,
                                                mesh.tetrahedra, values, &made.prior));
    } else {
        made.exact = oracle3_mesh(mesh.nodes, mesh.n_tetrahedra, mesh.tetrahedra, values);
        ASSERT_OK(otreg_prior_create_mesh_3d(mesh.n_nodes, mesh.nodes, mesh.n_tetrahedra,
                                             mesh.tetrahedra, values, &made.prior));
    }
    grid_mesh_release(&mesh);
    return made;
}

specimen specimen_create(specimen_kind kind, double shift, uint64_t *state)
{
    return kind < MESH_LINEAR ? make_voxels(kind, shift, state) : make_mesh(kind, shift, state);
}

void specimen_release(specimen *made)
{
    otreg_prior_destroy(made->prior);
    oracle3_prior_destroy(made->exact);
}
