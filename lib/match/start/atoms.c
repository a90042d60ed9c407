#include "match/start/atoms.h"

#include "base/error.h"
#include "base/memory.h"
#include "spatial/hilbert.h"

enum { N_CHILDREN = 4 };

/* In radii: near the corners of a tetrahedron, which from above is a square. They are irregular, so
 * that the diagrams are not degenerate. */
static const otr_coords child_offsets[N_CHILDREN] = {
    {{0.62, 0.45, 0.51}}, {{-0.47, 0.58, -0.55}}, {{-0.60, -0.43, 0.53}}, {{0.44, -0.61, -0.50}}};

/* The children of a smaller cell, relative to its coordinates, might round to one point. */
#define LEAST_RADIUS 1e-13

/* Relative to the mean. It is below 1, so that cells which are all alike are all split. */
#define SPLIT_THRESHOLD 0.75

/* Splits the cells whose mass times radius is not far below the mean: heavy ones, and those that
 * span a gap. Returns the number of sites. */
static int32_t split(const otr_atoms *atoms, int dimension, double *sites)
{
    double mean = otr_vector_dot(atoms->n, atoms->masses, atoms->radii) / atoms->n;
    int32_t n = 0;
    for (int32_t a = 0; a < atoms->n; a++) {
        otr_coords at = otr_coords_at(dimension, atoms->points, a);
        double radius = atoms->radii[a];
        bool is_split = atoms->masses[a] * radius > SPLIT_THRESHOLD * mean &&
                        radius > LEAST_RADIUS * otr_coords_length(at);
        for (int k = 0; k < (is_split ? N_CHILDREN : 1); k++) {
            otr_coords offset = otr_coords_scaled(child_offsets[k], is_split ? radius : 0);
            otr_coords_put(dimension, sites, n++, otr_coords_plus(at, offset));
        }
    }
    return n;
}

/* Drops the cells without mass, and turns costs into radii. */
static void keep_cells_with_mass(otr_atoms *atoms, const otreg_prior *prior, const double *sites)
{
    int32_t n = 0;
    for (int32_t a = 0; a < atoms->n; a++) {
        otr_coords centroid = otr_coords_at(prior->dimension, atoms->points, a);
        otr_coords arm = otr_coords_minus(centroid, otr_coords_at(prior->dimension, sites, a));
        if (atoms->masses[a] > 0) {
            double square = atoms->radii[a] / atoms->masses[a];
            /* The difference cancels where the mass is far from the site, and is then a guess. */
            atoms->radii[n] = sqrt(otr_max(square - otr_coords_dot(arm, arm), 1e-12 * square));
            atoms->masses[n] = atoms->masses[a];
            otr_coords_put(prior->dimension, atoms->points, n++, centroid);
        }
    }
    atoms->n_components -= atoms->n - n;
    atoms->n = n;
}

static otreg_status measure(otr_atoms *atoms, otreg_transport *transport, int32_t *component)
{
    otr_laplacian laplacian;
    OTR_TRY(otr_transport_keep_cell_costs(transport));
    OTR_TRY(otreg_transport_get_centroids(transport, atoms->points));
    OTR_TRY(otreg_transport_get_masses(transport, atoms->masses));
    OTR_TRY(otr_transport_view_laplacian(transport, &laplacian));
    otr_transport_get_cell_costs(transport, atoms->radii);
    atoms->n_components = otr_csr_components(laplacian.theta, component);
    return OTREG_OK;
}

static otreg_status quantise(otr_atoms *atoms, const otr_match_problem *problem, int32_t n,
                             const double *sites)
{
    otreg_transport *transport = NULL;
    OTR_TRY(otr_transport_create_on(NULL, problem->original, n, sites, &transport));
    otr_atoms cells = {.n = n,
                       .points = OTR_ALLOCATE(double, (size_t)problem->dimension *(size_t)n),
                       .masses = OTR_ALLOCATE(double, n),
                       .radii = OTR_ALLOCATE(double, n)};
    int32_t *component = OTR_ALLOCATE(int32_t, n);
    otreg_status status = cells.points && cells.masses && cells.radii && component
                              ? measure(&cells, transport, component)
                              : OTR_NO_MEMORY("a match");
    if (status == OTREG_OK) {
        keep_cells_with_mass(&cells, problem->prior, sites);
        otr_atoms_release(atoms);
        *atoms = cells;
    } else {
        otr_atoms_release(&cells);
    }
    free(component);
    otreg_transport_destroy(transport);
    return status;
}

/* With room for twice the most children in `sites`. */
static otreg_status split_and_quantise(otr_atoms *atoms, const otr_match_problem *problem,
                                       double *sites, int32_t *order)
{
    int dimension = problem->dimension;
    int32_t n = split(atoms, dimension, sites);
    OTR_TRY(otr_hilbert_order(dimension, n, sites, order));
    double *sorted = sites + (size_t)dimension * (size_t)n;
    for (int32_t k = 0; k < n; k++) {
        otr_coords_put(dimension, sorted, k, otr_coords_at(dimension, sites, order[k]));
    }
    return quantise(atoms, problem, n, sorted);
}

otreg_status otr_atoms_refine(otr_atoms *atoms, const otr_match_problem *problem)
{
    if (atoms->n == 0) {
        return quantise(atoms, problem, 1, problem->prior->centre.x);
    }
    size_t most = N_CHILDREN * (size_t)atoms->n;
    double *sites = OTR_ALLOCATE(double, 2 * most * (size_t)problem->dimension);
    int32_t *order = OTR_ALLOCATE(int32_t, most);
    otreg_status status = sites && order ? split_and_quantise(atoms, problem, sites, order)
                                         : OTR_NO_MEMORY("a match");
    free(sites);
    free(order);
    return status == OTREG_ERROR_ARGUMENT ? OTREG_OK : status; /* two children coincide */
}

otreg_status otr_atoms_coarsen(const otr_atoms *atoms, int dimension, otr_atoms *coarse)
{
    int32_t n = otr_sample_size(atoms->n);
    *coarse = (otr_atoms){.n = n,
                          .points = OTR_ALLOCATE(double, (size_t)dimension *(size_t)n),
                          .masses = OTR_ALLOCATE(double, n)};
    if (!coarse->points || !coarse->masses) {
        return OTR_NO_MEMORY("a match");
    }
    for (int32_t k = 0; k < n; k++) {
        otr_coords centre = otr_group_centre(dimension, atoms->n, atoms->points, atoms->masses, k,
                                             &coarse->masses[k]);
        otr_coords_put(dimension, coarse->points, k, centre);
    }
    return OTREG_OK;
}

void otr_atoms_release(otr_atoms *atoms)
{
    free(atoms->points);
    free(atoms->masses);
    free(atoms->radii);
}
