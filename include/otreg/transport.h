/**
 * @file
 * The Laguerre cells of weighted sites, and what is integrated over them.
 *
 * Cell i is where |x - a_i|^2 - psi_i is least, that is, where a_i.x - xi_i is largest. Results
 * are computed when first asked for, so any call that reads one may return OTREG_ERROR_MEMORY.
 */
#ifndef OTREG_TRANSPORT_H
#define OTREG_TRANSPORT_H

#include <otreg/prior.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Sites, their weights and their cells. One thread at a time may use it.
 *
 * @since 1.0
 */
typedef struct otreg_transport otreg_transport;

/**
 * Creates a transport with the weights 0, that is, with Voronoi cells.
 *
 * @param prior           Kept alive by the transport.
 * @param n_sites         From 1 to 250,000,000.
 * @param sites           Distinct points, inside the domain or not; at most 1e60 in magnitude.
 * @param[out] transport  The new transport; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT, with both indices, if two sites coincide.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_create(const otreg_prior *prior, int32_t n_sites,
                                              const double *sites, otreg_transport **transport);

/**
 * Groups points that are too close to be distinct sites, such as a DG element's nodes.
 *
 * Two points within `distance` are in one group, and so is any chain of such pairs. Groups are
 * numbered in the order of their first points.
 *
 * @param dimension      2 or 3.
 * @param n_points       From 1 to 250,000,000.
 * @param points         They may coincide.
 * @param distance       Not negative; 0 groups equal points alone.
 * @param[out] n_groups  Their number.
 * @param[out] group     That of each point.
 * @param[out] sites     The first point of each group, with room for n_points. No two are within
 *                       `distance`. May be NULL, or `points` itself.
 * @return OTREG_ERROR_ARGUMENT for a point or a distance that is not finite.
 * @since 1.1
 */
OTREG_API otreg_status otreg_group_sites(int32_t dimension, int32_t n_points, const double *points,
                                         double distance, int32_t *n_groups, int32_t *group,
                                         double *sites);

/**
 * Sets the number of threads, for the transport and its solvers. Any number gives the same bits.
 *
 * @param transport  The transport.
 * @param n          1 by default; 0 for all that OpenMP offers. Without OpenMP one is used.
 * @return OTREG_ERROR_ARGUMENT if n is negative or above 1024.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_set_threads(otreg_transport *transport, int32_t n);

/**
 * Moves the sites, and keeps the weights psi. After small moves the diagram is repaired.
 *
 * Results are those of a new transport, to rounding. Arrays that were lent out become invalid.
 * Solvers of the transport go on with the new sites.
 *
 * @param transport  The transport.
 * @param sites      As for otreg_transport_create(), and as many.
 * @return OTREG_ERROR_ARGUMENT, with both indices, if two sites coincide; also from within a solve
 *         or a match of this transport.
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_set_sites(otreg_transport *transport, const double *sites);

/**
 * Sets the weights in the paper's form. The cells are exactly those of these numbers.
 *
 * Far from the origin a double xi resolves the cells poorly: prefer otreg_transport_set_weights().
 *
 * @param transport  The transport.
 * @param xi         One per site, at most 1e300 in magnitude.
 * @return OTREG_ERROR_ARGUMENT from within a solve or a match of this transport.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_set_xi(otreg_transport *transport, const double *xi);

/**
 * Sets the weights psi = |a|^2 - 2 xi.
 *
 * @param transport  The transport.
 * @param psi        One per site, at most 1e300 in magnitude.
 * @return OTREG_ERROR_ARGUMENT from within a solve or a match of this transport.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_set_weights(otreg_transport *transport, const double *psi);

/**
 * Copies out xi: as it was set, or rounded from psi.
 *
 * @param transport  The transport.
 * @param[out] xi    One per site.
 * @return OTREG_ERROR_ARGUMENT for NULL.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_xi(otreg_transport *transport, double *xi);

/**
 * Copies out psi: as it was set, or rounded from xi.
 *
 * @param transport  The transport.
 * @param[out] psi   One per site.
 * @return OTREG_ERROR_ARGUMENT for NULL.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_weights(otreg_transport *transport, double *psi);

/**
 * Copies out the mass of every cell.
 *
 * @param transport    The transport.
 * @param[out] masses  One per site; exactly 0 for an empty cell. They sum to the prior's mass.
 * @return OTREG_ERROR_MEMORY if the cells were due to be computed and could not be.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_masses(otreg_transport *transport, double *masses);

/**
 * Reads the cost W = W_2^2(u_d, masses): the integral of |x - a_i|^2 over all cells.
 *
 * @param transport  The transport.
 * @param[out] cost  W.
 * @return As otreg_transport_get_masses().
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_cost(otreg_transport *transport, double *cost);

/**
 * Copies out the derivatives of W_2^2(u_d, u) at u = the present masses.
 *
 * @param transport       The transport.
 * @param[out] in_masses  One per site: psi less its mean under u. Only changes of u that sum to 0
 *                        are possible, so the constant is free. May be NULL.
 * @param[out] in_sites   One vector per site: 2 u_i (a_i - centroid_i). May be NULL.
 * @return As otreg_transport_get_masses().
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_cost_gradients(otreg_transport *transport,
                                                          double *in_masses, double *in_sites);

/**
 * Copies out the centre of mass of every cell.
 *
 * @param transport       The transport.
 * @param[out] centroids  One point per site; the site itself for a cell without mass.
 * @return As otreg_transport_get_masses().
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_centroids(otreg_transport *transport, double *centroids);

/**
 * Lends out Theta = d masses / d xi as a symmetric CSR matrix.
 *
 * Both triangles are stored, columns are sorted, and every row holds its diagonal. Rows sum to 0,
 * and a cell without mass has a zero row. The arrays are valid until the weights change.
 *
 * @param transport       The transport.
 * @param[out] row_start  n_sites + 1 offsets into the other two.
 * @param[out] columns    The column of each entry.
 * @param[out] values     The value of each entry.
 * @return As otreg_transport_get_masses().
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_theta(otreg_transport *transport,
                                                 const int32_t **row_start, const int32_t **columns,
                                                 const double **values);

/**
 * Computes y = Theta x.
 *
 * @param transport  The transport.
 * @param x          One finite number per site.
 * @param[out] y     One per site; it must not overlap x.
 * @return As otreg_transport_get_masses().
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_apply_theta(otreg_transport *transport, const double *x,
                                                   double *y);

/**
 * Lends out one cell, as a convex polygon within the convex hull of the prior's domain.
 *
 * The arrays are valid until the next call of this function, or until the weights change.
 *
 * @param transport        The transport.
 * @param site             The cell's site.
 * @param[out] n_vertices  0 for a cell that is empty, a point or a segment.
 * @param[out] vertices    Counterclockwise, and convex as the doubles stand.
 * @param[out] neighbours  What lies across the edge from each vertex to the next: a site, or a
 *                         negative number on the boundary. For a convex polygon that is -1 - k on
 *                         the side that leaves its vertex k.
 * @return As otreg_transport_get_masses(); OTREG_ERROR_ARGUMENT for a prior in space.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_cell(otreg_transport *transport, int32_t site,
                                                int32_t *n_vertices, const double **vertices,
                                                const int32_t **neighbours);

/**
 * Lends out one cell as the prior's own domain cuts it: convex polygons that do not overlap.
 *
 * Their union may have holes and several parts. The arrays are valid until the next call of this
 * function, or until the weights change.
 *
 * @param transport         The transport.
 * @param site              The cell's site.
 * @param[out] n_pieces     0 if the cell has no area in the domain.
 * @param[out] piece_start  Piece k has the vertices piece_start[k] to piece_start[k + 1] - 1.
 * @param[out] vertices     Those of each piece, counterclockwise.
 * @return As otreg_transport_get_cell().
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_get_cell_pieces(otreg_transport *transport, int32_t site,
                                                       int32_t *n_pieces,
                                                       const int32_t **piece_start,
                                                       const double **vertices);

/**
 * Lends out one cell in space, as a convex polyhedron within the convex hull of the prior's domain.
 *
 * The arrays are valid until the next call of this function, or until the weights change.
 *
 * @param transport        The transport.
 * @param site             The cell's site.
 * @param[out] n_vertices  0 for a cell without volume.
 * @param[out] vertices    Their points.
 * @param[out] n_faces     0 for a cell without volume.
 * @param[out] face_start  Face k has the corners face_start[k] to face_start[k + 1] - 1.
 * @param[out] corners     The vertex at each, counterclockwise as seen from outside.
 * @param[out] neighbours  What lies across each face: a site, or a negative number on the boundary.
 * @return As otreg_transport_get_masses(); OTREG_ERROR_ARGUMENT for a planar prior.
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_get_polyhedron(otreg_transport *transport, int32_t site,
                                                      int32_t *n_vertices, const double **vertices,
                                                      int32_t *n_faces, const int32_t **face_start,
                                                      const int32_t **corners,
                                                      const int32_t **neighbours);

/**
 * Lends out one cell in space as the prior's own domain cuts it: convex polyhedra that do not
 * overlap.
 *
 * The arrays are valid until the next call of this function, or until the weights change.
 *
 * @param transport         The transport.
 * @param site              The cell's site.
 * @param[out] n_vertices   Of all pieces, which share none.
 * @param[out] vertices     Their points.
 * @param[out] n_pieces     0 if the cell has no volume in the domain.
 * @param[out] piece_start  Piece k has the faces piece_start[k] to piece_start[k + 1] - 1.
 * @param[out] face_start   As for otreg_transport_get_polyhedron().
 * @param[out] corners      As for otreg_transport_get_polyhedron().
 * @return As otreg_transport_get_polyhedron().
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_get_polyhedron_pieces(
    otreg_transport *transport, int32_t site, int32_t *n_vertices, const double **vertices,
    int32_t *n_pieces, const int32_t **piece_start, const int32_t **face_start,
    const int32_t **corners);

/**
 * The transport map: finds the cell that holds each point, exactly.
 *
 * A point on the boundary of several cells that are not empty goes to the lowest of their sites.
 *
 * @param transport   The transport.
 * @param n_points    May be 0.
 * @param points      At most 1e60 in magnitude.
 * @param[out] sites  One per point; -1 outside the convex hull of the prior's domain.
 * @return As otreg_transport_get_masses().
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_locate(otreg_transport *transport, int32_t n_points,
                                              const double *points, int32_t *sites);

/**
 * Decides the paper's differentiability condition (DC) exactly: nowhere in the domain do more than
 * three cells and sides meet. Cells that are a point or a segment count.
 *
 * @param transport   The transport.
 * @param[out] holds  1 or 0.
 * @param[out] point  Where it fails, if it does. May be NULL.
 * @return OTREG_ERROR_ARGUMENT unless the prior is a convex polygon.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_check_differentiability(otreg_transport *transport,
                                                               int32_t *holds, double *point);

/**
 * Lends out the total configuration: the triples of cells and sides that meet in a point.
 *
 * Sides are numbered as in otreg_transport_get_cell(). Each triple ascends, and so does their list,
 * so two weights lie in the same sector exactly if their arrays are equal.
 *
 * @param transport       The transport.
 * @param[out] n_triples  Their number.
 * @param[out] triples    Three indices each, valid until the weights change.
 * @return OTREG_ERROR_ARGUMENT unless the prior is a convex polygon and (DC) holds.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_get_configuration(otreg_transport *transport,
                                                         int32_t *n_triples,
                                                         const int32_t **triples);

/**
 * Classical semi-discrete transport: finds the weights at which the cells have given masses.
 *
 * The cost is then W_2^2(u_d, masses). It starts from the present weights where they serve, and
 * else finds its own start. A mass of 0 gets an empty cell. Where psi is too coarse for the
 * tolerance, as for very far sites, the result is set as xi.
 *
 * @param transport  The transport.
 * @param masses     One per site, with the prior's total. They are rescaled to it if that moves
 *                   none by more than half the tolerance. One that is negative by at most 1e-13 of
 * the largest counts as 0.
 * @param tolerance  Positive; it ends once |mass_i - masses[i]| <= tolerance * mean mass.
 * @return OTREG_OK only if that holds; OTREG_STALLED where rounding puts it out of reach;
 *         OTREG_CANCELLED by the monitor or the interrupt; OTREG_MAX_ITERATIONS after 2,000 steps;
 *         OTREG_ERROR_ARGUMENT, with both totals, if they differ by more than that.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_match(otreg_transport *transport, const double *masses,
                                             double tolerance);

/**
 * Watches otreg_transport_match(), on the calling thread. It may read the transport.
 *
 * @param step   The number of steps taken so far.
 * @param error  The largest |mass_i - masses[i]|, over the mean mass.
 * @param user   As given to otreg_transport_set_match_monitor().
 * @return 0 to go on; anything else cancels.
 * @since 1.0
 */
typedef int (*otreg_match_monitor_fn)(int32_t step, double error, void *user);

/**
 * Sets what otreg_transport_match() calls at its start and after each step.
 *
 * @param transport  The transport.
 * @param monitor    NULL for none.
 * @param user       Handed to the monitor; may be NULL.
 * @return OTREG_ERROR_ARGUMENT from within a solve or a match of this transport.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_set_match_monitor(otreg_transport *transport,
                                                         otreg_match_monitor_fn monitor,
                                                         void *user);

/**
 * Asks whether to stop, on the calling thread. It should be quick, and leave the handles alone.
 *
 * @param user  As given to otreg_transport_set_interrupt().
 * @return 0 to go on; anything else cancels.
 * @since 1.1
 */
typedef int (*otreg_interrupt_fn)(void *user);

/**
 * Sets what a solve or a match of this transport calls before each diagram, within its steps too.
 *
 * If it cancels, that call returns OTREG_CANCELLED, and the transport holds the last accepted
 * iterate. Monitors see nothing of it.
 *
 * @param transport  The transport.
 * @param interrupt  NULL for none.
 * @param user       Handed to it; may be NULL.
 * @return OTREG_ERROR_ARGUMENT from within a solve or a match of this transport.
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_set_interrupt(otreg_transport *transport,
                                                     otreg_interrupt_fn interrupt, void *user);

/**
 * Creates a prior that spreads given masses evenly over a transport's present cells, as the domain
 * cuts them. With Voronoi cells that turns a control into the prior of a next step in time.
 *
 * The same sites and weights then have exactly these masses, to rounding. The new prior is not
 * periodic until otreg_prior_create_periodic() wraps it.
 *
 * @param transport   The transport. Its prior gives the domain alone.
 * @param masses      One per site, none negative, with any total.
 * @param[out] prior  The new prior; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT, with the index, if a cell with mass has no room in the domain.
 * @since 1.1
 */
OTREG_API otreg_status otreg_prior_create_from_cells(otreg_transport *transport,
                                                     const double *masses, otreg_prior **prior);

/**
 * Draws the cells, shaded by mass, with an arrow from each centroid to its site.
 *
 * @param transport  The transport.
 * @param path       The SVG file to write.
 * @return OTREG_ERROR_IO, with the path and the cause, if the write fails; OTREG_ERROR_ARGUMENT for
 *         a prior in space.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_write_svg(otreg_transport *transport, const char *path);

/**
 * Writes the cells for ParaView, with their masses and the arrows to their sites.
 *
 * Each cell is one polygon or polyhedron, or several at the boundary of a domain that is not
 * convex. If it has mass, a line joins its centroid to its site. Each carries the cell's `site`,
 * `mass` and `to_site`.
 *
 * @param transport  The transport.
 * @param path       The file to write, in the legacy VTK format 5.1 (.vtk). Ranks write it in turn;
 *                   given `name.pvtk`, each writes `name_<rank>.vtk` at once, and that lists them.
 * @return OTREG_ERROR_IO, with the path and the cause, if the write fails.
 * @since 1.0
 */
OTREG_API otreg_status otreg_transport_write_vtk(otreg_transport *transport, const char *path);

/**
 * Gives up the caller's reference. Solvers that use the transport keep it alive.
 *
 * @param transport  May be NULL.
 * @since 1.0
 */
OTREG_API void otreg_transport_destroy(otreg_transport *transport);

#ifdef __cplusplus
}
#endif

#endif
