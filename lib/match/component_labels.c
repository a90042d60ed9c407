#include "match/component_labels.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/union_find.h"

/* Newton's step across a weaker edge would be a hundred times as long as the domain. */
#define WEAK_EDGE 1e-2

/* An edge counts as lying in a gap if, swept across the whole domain at its present density, it
 * would carry but a small part of the mass that is at stake. */
static bool is_link(const otr_level *level, double coupling, double distance, double at_stake)
{
    return coupling * distance * level->problem->diameter > WEAK_EDGE * at_stake;
}

static int32_t label_own(const otr_level *level, otr_csr theta, double largest_error,
                         int32_t *parent)
{
    otr_sets_init(level->n, parent);
    for (int32_t i = 0; i < level->n; i++) {
        for (int32_t k = theta.row_start[i]; theta.columns[k] < i; k++) {
            int32_t j = theta.columns[k];
            double at_stake = otr_min(largest_error, otr_min(level->masses[i], level->masses[j]));
            if (is_link(level, theta.values[k], otr_coords_length(otr_level_offset(level, i, j)),
                        at_stake)) {
                otr_sets_unite(parent, i, j);
            }
        }
    }
    return otr_sets_number(level->n, parent);
}

/* Joins the ranks' own components, called parts here. */
typedef struct joining {
    const otr_level *level;
    const otr_ghost_columns *ghost_columns;
    int32_t *of_site;
    otr_site_space parts;
    double *label;   /* of each part: the least global number of a part that it is known to reach */
    double *values;  /* one for each site */
    double *linking; /* of each entry in the ghost columns: not 0 if it is a link */
    double *roots;   /* the labels of all components */
} joining;

static void find_links(joining *work, double largest_error)
{
    const otr_level *level = work->level;
    const otr_ghost_columns *ghost_columns = work->ghost_columns;
    double *distance = work->linking;
    for (int axis = 0; axis < level->problem->dimension; axis++) {
        for (int32_t i = 0; i < level->n; i++) {
            work->values[i] = otr_level_site(level, i).x[axis];
        }
        const double *ghosts = otr_halo_fetch(ghost_columns->halo, work->values);
        for (size_t k = 0; k < ghost_columns->n; k++) {
            otr_ghost_entry entry = ghost_columns->entries[k];
            distance[k] = hypot(distance[k], work->values[entry.row] - ghosts[entry.ghost]);
        }
    }
    const double *masses = otr_halo_fetch(ghost_columns->halo, level->masses);
    for (size_t k = 0; k < ghost_columns->n; k++) {
        otr_ghost_entry entry = ghost_columns->entries[k];
        double at_stake =
            otr_min(largest_error, otr_min(level->masses[entry.row], masses[entry.ghost]));
        work->linking[k] = is_link(level, entry.value, distance[k], at_stake);
    }
}

/* One round of label propagation. Returns whether a label fell on any rank. */
static bool lower_labels(joining *work)
{
    for (int32_t i = 0; i < work->level->n; i++) {
        work->values[i] = work->label[work->of_site[i]];
    }
    const double *ghosts = otr_halo_fetch(work->ghost_columns->halo, work->values);
    bool fell = false;
    for (size_t k = 0; k < work->ghost_columns->n; k++) {
        otr_ghost_entry entry = work->ghost_columns->entries[k];
        double *label = &work->label[work->of_site[entry.row]];
        if (work->linking[k] != 0 && ghosts[entry.ghost] < *label) {
            *label = ghosts[entry.ghost];
            fell = true;
        }
    }
    return otr_space_any(&work->parts, fell);
}

static int compare_labels(const void *first, const void *second)
{
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static otreg_status join(joining *work, double largest_error, int32_t *count)
{
    bool fits = work->label && work->values && work->linking;
    OTR_TRY(otr_space_agree(&work->parts, fits ? OTREG_OK : OTR_NO_MEMORY("a match")));
    find_links(work, largest_error);
    for (int32_t part = 0; part < work->parts.n; part++) {
        work->label[part] = (double)(work->parts.first + part);
    }
    while (lower_labels(work)) {
    }
    int32_t n_roots = 0;
    for (int32_t part = 0; part < work->parts.n; part++) {
        work->values[n_roots] = work->label[part];
        n_roots += work->label[part] == (double)(work->parts.first + part);
    }
    otr_site_space roots = otr_space_of(work->parts.communicator, n_roots);
    OTR_TRY(otr_space_gather(&roots, 1, work->values, &work->roots));
    *count = (int32_t)roots.n_global;
    for (int32_t i = 0; i < work->level->n; i++) {
        const double *root = bsearch(&work->label[work->of_site[i]], work->roots, (size_t)*count,
                                     sizeof *root, compare_labels);
        work->of_site[i] = (int32_t)(root - work->roots);
    }
    return OTREG_OK;
}

otreg_status otr_label_components(const otr_level *level, const otr_laplacian *laplacian,
                                  double largest_error, int32_t *of_site, int32_t *count)
{
    *count = label_own(level, laplacian->theta, largest_error, of_site);
    if (!laplacian->ghost_columns.halo) {
        return OTREG_OK;
    }
    joining work = {.level = level,
                    .ghost_columns = &laplacian->ghost_columns,
                    .of_site = of_site,
                    .parts = otr_space_of(level->space.communicator, *count),
                    .label = OTR_ALLOCATE_ZEROED(double, *count),
                    .values = OTR_ALLOCATE(double, level->n),
                    .linking = OTR_ALLOCATE_ZEROED(double, laplacian->ghost_columns.n)};
    otreg_status status = join(&work, largest_error, count);
    free(work.label);
    free(work.values);
    free(work.linking);
    free(work.roots);
    return status;
}
