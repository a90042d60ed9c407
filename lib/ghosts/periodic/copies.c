#include "ghosts/periodic/copies.h"

#include "base/error.h"
#include "base/memory.h"

/* In mean spacings: what the Voronoi cells of a million random sites need, as a rule. */
#define NARROWEST_MARGIN_2D 2.5
#define NARROWEST_MARGIN_3D 1.6
/* Each new margin costs a new triangulation, and each idle ghost a test. */
#define MARGIN_GROWTH 1.5

enum { MAX_COPIES = 3 * 3 * 3 }; /* of one site: itself, or a period either way, along each axis */

void otr_copies_release(otr_copies *copies)
{
    otr_local_release(&copies->in_hull);
    otr_local_release(&copies->in_box);
    free(copies->first_ghost);
    free(copies->site.at);
    free(copies->faces);
    free(copies->touching.at);
    *copies = (otr_copies){.served = copies->served};
}

static otreg_status refuse_equal(const otreg_prior *prior, int32_t n, const double *wrapped)
{
    int32_t pair[2];
    OTR_TRY(otr_find_equal_points(prior->dimension, n, wrapped, pair));
    if (pair[0] < 0) {
        return OTREG_OK;
    }
    otr_coords at = otr_coords_at(prior->dimension, wrapped, pair[0]);
    return OTR_REFUSE("sites %d and %d coincide after wrapping, at %s", pair[0], pair[1],
                      otr_format_point(prior->dimension, at.x).text);
}

otreg_status otr_check_wrapped(const otreg_prior *prior, int32_t n, const double *points)
{
    int dimension = prior->dimension;
    double *wrapped = OTR_ALLOCATE(double, (size_t)dimension *(size_t)n);
    if (!wrapped) {
        return OTR_NO_MEMORY("the sites");
    }
    for (int32_t i = 0; i < n; i++) {
        otr_coords_put(dimension, wrapped, i,
                       otr_wrap_site(prior, otr_coords_at(dimension, points, i)));
    }
    otreg_status status = refuse_equal(prior, n, wrapped);
    free(wrapped);
    return status;
}

/* How far a coordinate lies beyond a face. */
static double excess(const otreg_prior *prior, int face, double x)
{
    return face % 2 ? x - prior->box.high.x[face / 2] : prior->box.low.x[face / 2] - x;
}

static double translated(const otreg_prior *prior, int face, double x)
{
    return face % 2 ? x + prior->period.x[face / 2] : x - prior->period.x[face / 2];
}

/* The least of a fixed series of margins that are as wide as needed. No cell reaches further than
 * half a period from its site. */
static otr_margins round_up(const otr_diagram *served, otr_margins needed)
{
    const otreg_prior *prior = served->prior;
    int dimension = prior->dimension;
    double spacing = otr_mean_spacing(prior->extent, served->sites.n);
    otr_margins margins = {{0}};
    for (int face = 0; face < 2 * dimension; face++) {
        double widest = prior->period.x[face / 2] * OTR_WIDEST_MARGIN;
        double margin = (dimension == 2 ? NARROWEST_MARGIN_2D : NARROWEST_MARGIN_3D) * spacing;
        while (margin < needed.beyond[face] && margin < widest) {
            margin *= MARGIN_GROWTH;
        }
        margins.beyond[face] = otr_min(margin, widest);
    }
    return margins;
}

typedef struct point_list {
    double *at;
    size_t capacity;
} point_list;

/* Lists the translates of a wrapped site, after the site itself. Returns their number. */
static int list_translates(const otr_copies *copies, otr_coords *list)
{
    const otreg_prior *prior = copies->served->prior;
    int n = 1;
    for (int axis = 0; axis < prior->dimension; axis++) {
        int n_before = n;
        for (int face = 2 * axis; face < 2 * axis + 2 && prior->period.x[axis] > 0; face++) {
            double x = translated(prior, face, list[0].x[axis]);
            for (int k = 0; k < n_before && excess(prior, face, x) <= copies->margins.beyond[face];
                 k++) {
                list[n] = list[k];
                list[n++].x[axis] = x;
            }
        }
    }
    return n;
}

static bool list_copies(otr_copies *copies, point_list *points)
{
    const otr_sites *sites = &copies->served->sites;
    const int dimension = sites->dimension;
    for (int32_t k = 0; k < sites->n; k++) {
        otr_coords_put(dimension, points->at, sites->caller_index[k],
                       otr_wrap_site(copies->served->prior, otr_site_coords(sites, k)));
    }
    copies->n = sites->n;
    for (int32_t i = 0; i < sites->n; i++) {
        otr_coords list[MAX_COPIES];
        list[0] = otr_coords_at(dimension, points->at, i);
        int n = list_translates(copies, list);
        copies->first_ghost[i] = copies->n;
        if (copies->n > INT32_MAX - n ||
            !OTR_RESERVE(points->at, points->capacity,
                         (size_t)dimension * (size_t)(copies->n + n))) {
            return false;
        }
        for (int k = 1; k < n; k++) {
            otr_coords_put(dimension, points->at, copies->n++, list[k]);
            if (!otr_indices_append(&copies->site, i)) {
                return false;
            }
        }
    }
    copies->first_ghost[sites->n] = copies->n;
    return true;
}

static void set_sources(otr_copies *copies)
{
    const otr_sites *sites = &copies->served->sites;
    otr_local_diagram *local = &copies->in_hull;
    for (int32_t k = 0; k < sites->n; k++) {
        int32_t site = sites->caller_index[k];
        for (int32_t copy = site; copy >= 0; copy = otr_next_copy(copies, site, copy)) {
            local->source[local->position[copy]] = k;
        }
    }
}

static otreg_status triangulate(otr_copies *copies, point_list *points)
{
    const otreg_prior *prior = copies->served->prior, *box = otr_as_periodic(prior)->whole_box;
    size_t n = (size_t)copies->served->sites.n;
    copies->first_ghost = OTR_ALLOCATE(int32_t, n + 1);
    points->capacity = (size_t)prior->dimension * (n + n / 4);
    points->at = OTR_ALLOCATE(double, points->capacity);
    if (!copies->first_ghost || !points->at || !list_copies(copies, points)) {
        return OTR_NO_MEMORY("the periodic copies");
    }
    otreg_status status =
        otr_local_reset(&copies->in_hull, prior->unwrapped, copies->n, points->at);
    if (status == OTREG_ERROR_ARGUMENT) {
        OTR_TRY(refuse_equal(prior, (int32_t)n, points->at));
    }
    OTR_TRY(status);
    set_sources(copies);
    if (box) {
        OTR_TRY(otr_local_reset(&copies->in_box, box, copies->n, points->at));
    }
    copies->faces = OTR_ALLOCATE_ZEROED(uint8_t, copies->n);
    return copies->faces ? OTREG_OK : OTR_NO_MEMORY("the periodic copies");
}

static otreg_status set_margins(otr_copies *copies, otr_margins margins)
{
    otr_copies_release(copies);
    copies->margins = margins;
    point_list points = {0};
    otreg_status status = triangulate(copies, &points);
    free(points.at);
    if (status != OTREG_OK) {
        otr_copies_release(copies);
    }
    return status;
}

otreg_status otr_copies_init(otr_copies *copies, const otr_diagram *served)
{
    copies->served = served;
    return set_margins(copies, round_up(served, (otr_margins){{0}}));
}

static unsigned faces_of_simplex(const otreg_prior *prior, const int32_t *vertex)
{
    const int32_t *side = otr_as_periodic(prior)->side;
    unsigned faces = 0;
    for (int k = 0; k <= prior->dimension; k++) {
        for (int face = 0; vertex[k] < 0 && face < 2 * prior->dimension; face++) {
            faces |= (unsigned)(vertex[k] == side[face] && prior->period.x[face / 2] > 0) << face;
        }
    }
    return faces;
}

static otreg_status find_touching(otr_copies *copies)
{
    while (copies->touching.n > 0) {
        copies->faces[copies->touching.at[--copies->touching.n]] = 0;
    }
    otr_local_diagram *local = otr_copies_in_box(copies);
    OTR_TRY(otr_local_list_simplices(local, NULL));
    const otreg_prior *prior = copies->served->prior;
    for (int32_t first = 0; first < local->simplices.n; first += prior->dimension + 1) {
        const int32_t *vertex = local->simplices.at + first;
        unsigned faces = faces_of_simplex(prior, vertex);
        for (int k = 0; faces && k <= prior->dimension; k++) {
            if (vertex[k] >= 0) {
                int32_t copy = local->diagram->sites.caller_index[vertex[k]];
                if (!copies->faces[copy] && !otr_indices_append(&copies->touching, copy)) {
                    return OTR_NO_MEMORY("the periodic copies");
                }
                copies->faces[copy] |= faces;
            }
        }
    }
    return OTREG_OK;
}

otreg_status otr_copies_find_cells(otr_copies *copies)
{
    OTR_TRY(otr_local_update(&copies->in_hull, copies->served));
    if (copies->in_box.diagram) { /* the same points, and so the same order */
        const otr_sites *from = &copies->in_hull.diagram->sites;
        for (int32_t k = 0; k < from->n; k++) {
            *otr_site_weight(&copies->in_box.diagram->sites, k) = *otr_site_weight(from, k);
        }
        OTR_TRY(otr_local_update(&copies->in_box, copies->served));
    }
    return find_touching(copies);
}

/* Those that hold each touching copy and its translate. */
static otr_margins needed_margins(const otr_copies *copies)
{
    const otreg_prior *prior = copies->served->prior;
    otr_margins needed = {{0}};
    for (int32_t k = 0; k < copies->touching.n; k++) {
        int32_t copy = copies->touching.at[k];
        otr_coords at = otr_copy_coords(copies, copy);
        for (int face = 0; face < 2 * prior->dimension; face++) {
            if (copies->faces[copy] >> face & 1) {
                double x = at.x[face / 2], *near = &needed.beyond[face],
                       *far = &needed.beyond[face ^ 1];
                *near = otr_max(*near, excess(prior, face, x));
                *far = otr_max(*far, excess(prior, face ^ 1, translated(prior, face ^ 1, x)));
            }
        }
    }
    return round_up(copies->served, needed);
}

otreg_status otr_copies_update(otr_copies *copies, const double *psi, size_t stride)
{
    if (!copies->in_hull.diagram) {
        OTR_TRY(otr_copies_init(copies, copies->served));
    }
    for (bool may_narrow = true;;) {
        otr_local_load(&copies->in_hull, psi, stride, NULL);
        OTR_TRY(otr_copies_find_cells(copies));
        otr_margins needed = needed_margins(copies), both = needed;
        bool is_exact = true, is_least = true;
        for (int face = 0; face < OTR_MAX_FACES; face++) {
            is_exact &= needed.beyond[face] <= copies->margins.beyond[face];
            is_least &= needed.beyond[face] >= copies->margins.beyond[face];
            both.beyond[face] = otr_max(needed.beyond[face], copies->margins.beyond[face]);
        }
        if (is_exact && (is_least || !may_narrow)) {
            return OTREG_OK;
        }
        may_narrow &= !is_exact;
        OTR_TRY(set_margins(copies, is_exact ? needed : both));
    }
}

int32_t otr_copies_translate(const otr_copies *copies, int32_t copy, int face)
{
    otr_coords wanted = otr_copy_coords(copies, copy);
    wanted.x[face / 2] = translated(copies->served->prior, face, wanted.x[face / 2]);
    int32_t site = otr_site_of_copy(copies, copy), other = site;
    for (; other >= 0; other = otr_next_copy(copies, site, other)) {
        otr_coords at = otr_copy_coords(copies, other);
        if (at.x[0] == wanted.x[0] && at.x[1] == wanted.x[1] && at.x[2] == wanted.x[2]) {
            break;
        }
    }
    return other;
}
