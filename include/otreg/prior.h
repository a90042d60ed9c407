/**
 * @file
 * The prior u_d: a domain with a density.
 *
 * Points are x0, y0, x1, y1, ..., or in space x0, y0, z0, x1, ..., at most 1e60 in magnitude. The
 * prior's dimension is that of every point and vector in its transports. A density is from 0 to
 * 1e60, and need not integrate to 1. One that is negative by at most 1e-13 of the largest counts as
 * 0. Arrays are copied, and no pointer may be NULL unless it says so.
 */
#ifndef OTREG_PRIOR_H
#define OTREG_PRIOR_H

#include <otreg/status.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A prior. It is immutable, so transports on different threads may share it.
 *
 * @since 1.0
 */
typedef struct otreg_prior otreg_prior;

/**
 * Creates a prior of constant density on a polygon, convex or not. It may touch itself.
 *
 * @param n_vertices  From 3 to 10,000,000.
 * @param vertices    In either orientation. Repeated and collinear vertices do no harm.
 * @param density     Positive.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if the polygon has no area, or crosses itself.
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_create_polygon(int32_t n_vertices, const double *vertices,
                                                  double density, otreg_prior **prior);

/**
 * Creates a prior of constant density within rings: a domain with holes and several parts.
 *
 * A point belongs to it if an odd number of rings enclose it. Rings may come in any order and
 * orientation, and may touch themselves and each other, in points or along edges.
 *
 * @param n_rings     At least 1.
 * @param ring_start  n_rings + 1 offsets, from 0 to at most 10,000,000. Ring k has the vertices
 *                    ring_start[k] to ring_start[k + 1] - 1, at least three.
 * @param vertices    Those of each ring, as for otreg_prior_create_polygon().
 * @param density     Positive.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if rings cross, or enclose no area.
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_create_rings(int32_t n_rings, const int32_t *ring_start,
                                                const double *vertices, double density,
                                                otreg_prior **prior);

/**
 * Creates a prior on a triangle mesh, with a density that is linear on each triangle (P1).
 *
 * The mesh may have holes, several pieces, hanging nodes and unused nodes. Triangles without area
 * are left out.
 *
 * @param n_nodes        At least 3.
 * @param nodes          Their points.
 * @param n_triangles    From 1 to 250,000,000.
 * @param triangles      Three nodes each, in either orientation.
 * @param nodal_density  One value per node; zeros are allowed.
 * @param[out] prior     The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if an index is out of range, triangles overlap, or there is no area
 *         or no mass.
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_create_mesh(int32_t n_nodes, const double *nodes,
                                               int32_t n_triangles, const int32_t *triangles,
                                               const double *nodal_density, otreg_prior **prior);

/**
 * Creates a prior on a triangle mesh, with a density that is constant on each triangle.
 *
 * @param n_nodes           As for otreg_prior_create_mesh().
 * @param nodes             As for otreg_prior_create_mesh().
 * @param n_triangles       As for otreg_prior_create_mesh().
 * @param triangles         As for otreg_prior_create_mesh().
 * @param triangle_density  One value per triangle; zeros are allowed.
 * @param[out] prior        The new prior; NULL on failure.
 * @return As otreg_prior_create_mesh().
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_create_triangles(int32_t n_nodes, const double *nodes,
                                                    int32_t n_triangles, const int32_t *triangles,
                                                    const double *triangle_density,
                                                    otreg_prior **prior);

/**
 * Creates a prior from an image, whose pixels divide a box exactly evenly.
 *
 * @param n_columns   At least 1.
 * @param n_rows      At least 1; there may be 2,000,000,000 pixels.
 * @param pixels      The density of each, at pixels[row * n_columns + column], with row 0 at y_min.
 *                    Zeros are allowed.
 * @param box         x_min, y_min, x_max, y_max.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if the box has no area, or all pixels are 0.
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_create_image(int32_t n_columns, int32_t n_rows,
                                                const double *pixels, const double *box,
                                                otreg_prior **prior);

/**
 * Creates a prior of constant density on the convex hull of points in space.
 *
 * In space a domain's coordinates are at most 1e40 in magnitude, and it is at least 1e-40 wide.
 *
 * @param n_points    From 4 to 250,000,000.
 * @param points      Three coordinates each, in any order. Repeated and inner points do no harm.
 * @param density     Positive.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if the points lie in one plane.
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_create_polyhedron(int32_t n_points, const double *points,
                                                     double density, otreg_prior **prior);

/**
 * Creates a prior on a tetrahedral mesh, with a density that is linear on each tetrahedron (P1).
 *
 * The mesh may have cavities, several pieces, slivers, hanging nodes and unused nodes. Tetrahedra
 * without volume are left out.
 *
 * @param n_nodes        At least 4.
 * @param nodes          Three coordinates each.
 * @param n_tetrahedra   From 1 to 250,000,000.
 * @param tetrahedra     Four nodes each, in either orientation.
 * @param nodal_density  One value per node; zeros are allowed.
 * @param[out] prior     The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if an index is out of range, tetrahedra overlap by more than
 *         rounding, or there is no volume or no mass.
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_create_mesh_3d(int32_t n_nodes, const double *nodes,
                                                  int32_t n_tetrahedra, const int32_t *tetrahedra,
                                                  const double *nodal_density, otreg_prior **prior);

/**
 * Creates a prior on a tetrahedral mesh, with a density that is constant on each tetrahedron.
 *
 * @param n_nodes              As for otreg_prior_create_mesh_3d().
 * @param nodes                As for otreg_prior_create_mesh_3d().
 * @param n_tetrahedra         As for otreg_prior_create_mesh_3d().
 * @param tetrahedra           As for otreg_prior_create_mesh_3d().
 * @param tetrahedron_density  One value per tetrahedron; zeros are allowed.
 * @param[out] prior           The new prior; NULL on failure.
 * @return As otreg_prior_create_mesh_3d().
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_create_tetrahedra(int32_t n_nodes, const double *nodes,
                                                     int32_t n_tetrahedra,
                                                     const int32_t *tetrahedra,
                                                     const double *tetrahedron_density,
                                                     otreg_prior **prior);

/**
 * Creates a prior from voxels, which divide a box exactly evenly.
 *
 * @param n_x         At least 1.
 * @param n_y         At least 1.
 * @param n_z         At least 1; there may be 2,000,000,000 voxels.
 * @param voxels      The density of each, at voxels[(k * n_y + j) * n_x + i]. Zeros are allowed.
 * @param box         x_min, y_min, z_min, x_max, y_max, z_max.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if the box has no volume, or all voxels are 0.
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_create_voxels(int32_t n_x, int32_t n_y, int32_t n_z,
                                                 const double *voxels, const double *box,
                                                 otreg_prior **prior);

/**
 * Evaluates a density at a batch of points inside its domain, on the calling thread.
 *
 * @param n             The number of points.
 * @param points        The points.
 * @param[out] density  One value per point.
 * @param user          As given to otreg_prior_create_function().
 * @return 0 when done; anything else gives up.
 * @since 1.0
 */
typedef int (*otreg_density_fn)(int32_t n, const double *points, double *density, void *user);

/**
 * Creates a prior from a function, which is called during this call only.
 *
 * The domain is cut into triangles no wider than about `spacing`. On each, the prior's density is
 * the cubic through ten values of the function, flattened where it might go negative, and cells
 * integrate that exactly. For a smooth, positive function the error falls as spacing^4.
 * In space they are tetrahedra, with twenty values each.
 *
 * @param domain      Any prior. Only its shape is used, and it is not kept.
 * @param density     The function.
 * @param user        Handed to it; may be NULL.
 * @param spacing     0 for 1/64 of the domain's diagonal. It may lead to 20,000,000 triangles.
 *                    In space 0 is 1/32, and there may be 5,000,000 tetrahedra.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_CALLBACK, with its code in the message, if the function gives up;
 *         OTREG_ERROR_ARGUMENT, with the point, if it gives a value that is no density.
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_create_function(const otreg_prior *domain,
                                                   otreg_density_fn density, void *user,
                                                   double spacing, otreg_prior **prior);

/**
 * Creates the same density with its bounding box wrapped along some axes, as for a PDE with
 * periodic boundaries. Distances are then the shortest, and sites may lie anywhere.
 *
 * A transport refuses sites that coincide after wrapping. A centroid is that of the whole cell
 * round its site as given, so it may lie outside the box.
 *
 * @param prior          Kept alive by the new prior. If it is periodic, its flags are replaced.
 * @param wrapped        One flag per axis: not 0 to wrap it.
 * @param[out] periodic  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT if the box is only a few ulps wide along a wrapped axis.
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_create_periodic(const otreg_prior *prior, const int32_t *wrapped,
                                                   otreg_prior **periodic);

/**
 * Reads the prior's total mass, which every control shares.
 *
 * @param prior      The prior.
 * @param[out] mass  The integral of the density.
 * @return OTREG_ERROR_ARGUMENT for NULL.
 * @since 1.0
 */
OTREG_API otreg_status otreg_prior_get_mass(const otreg_prior *prior, double *mass);

/**
 * Reads the number of coordinates that a point has.
 *
 * @param prior           The prior.
 * @param[out] dimension  2 or 3.
 * @return OTREG_ERROR_ARGUMENT for NULL.
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_get_dimension(const otreg_prior *prior, int32_t *dimension);

/**
 * Gives up the caller's reference. Transports that use the prior keep it alive.
 *
 * @param prior  May be NULL.
 * @since 1.0
 */
OTREG_API void otreg_prior_destroy(otreg_prior *prior);

#ifdef __cplusplus
}
#endif

#endif
