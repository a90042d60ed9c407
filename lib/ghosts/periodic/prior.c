#include "ghosts/periodic/prior.h"

#include "base/error.h"
#include "base/fenv.h"
#include "exact/double_double.h"

#include <float.h>

/* A shorter period would be mostly rounding. */
enum { MIN_QUANTA = 16 };
/* Of the box: how far a computed corner may lie from its face. */
#define CORNER_TOLERANCE 0x1p-43

/* A sum with 2^52 quanta has no finer bits. */
static double round_to(double quantum, double x)
{
    double large = copysign(0x1p52 * quantum, x);
    return fabs(x) < fabs(large) ? (x + large) - large : x;
}

otr_coords otr_wrap_site(const otreg_prior *prior, otr_coords site)
{
    site = otr_wrap_point(prior, site);
    for (int axis = 0; axis < prior->dimension; axis++) {
        double quantum = otr_as_periodic(prior)->quantum.x[axis], period = prior->period.x[axis];
        if (period > 0) {
            double x = round_to(quantum, site.x[axis]),
                   low = round_to(quantum, prior->box.low.x[axis]);
            bool is_at_end = x - low >= period || site.x[axis] == prior->box.high.x[axis];
            site.x[axis] = is_at_end ? low : x;
        }
    }
    return site;
}

/* Rounds down, so that the box holds all of a period. */
static otreg_status set_period(otr_periodic_prior *prior, int axis)
{
    double low = prior->common.box.low.x[axis], high = prior->common.box.high.x[axis];
    otr_dd width = otr_two_sum(high, -low);
    double farthest = otr_max(fabs(low), fabs(high)) + OTR_EXACT_MARGIN * width.high;
    double quantum = ldexp(DBL_EPSILON, ilogb(farthest));
    double period = floor(width.high / quantum) * quantum;
    period -= period == width.high && width.low < 0 ? quantum : 0;
    if (period < MIN_QUANTA * quantum) {
        return OTR_REFUSE("the box is too narrow to wrap along axis %d: %g wide at %g", axis,
                          width.high, low);
    }
    prior->quantum.x[axis] = quantum;
    prior->common.period.x[axis] = period;
    return OTREG_OK;
}

static otreg_status create_box(int dimension, otr_aabb box, otreg_prior **prior)
{
    double corners[8 * OTR_MAX_DIMENSION];
    for (int k = 0; k < 1 << dimension; k++) {
        int gray = k ^ k >> 1; /* goes round a rectangle */
        for (int axis = 0; axis < dimension; axis++) {
            corners[dimension * k + axis] = (gray >> axis & 1 ? box.high : box.low).x[axis];
        }
    }
    return dimension == 2 ? otreg_prior_create_polygon(4, corners, 1, prior)
                          : otreg_prior_create_polyhedron(8, corners, 1, prior);
}

static bool lies_on(const otr_polytopes *hull, int32_t side, otr_aabb box, int face)
{
    int axis = face / 2;
    double plane = (face % 2 ? box.high : box.low).x[axis];
    double tolerance = CORNER_TOLERANCE * (box.high.x[axis] - box.low.x[axis]);
    int32_t begin = hull->face_start.at[side], end = hull->face_start.at[side + 1];
    bool found = true;
    for (int32_t k = begin; k < end + (hull->dimension == 2); k++) { /* an edge lists one end */
        int32_t vertex = hull->corners.at[k % hull->corners.n];
        otr_coords at = otr_coords_at(hull->dimension, hull->vertices, vertex);
        found &= fabs(at.x[axis] - plane) <= tolerance;
    }
    return found;
}

static bool name_faces(const otr_polytopes *hull, otr_aabb box, int32_t *side)
{
    int n_faces = 2 * hull->dimension, n_named = 0;
    for (int face = 0; face < n_faces && hull->neighbours.n == n_faces; face++) {
        for (int32_t k = 0; k < n_faces; k++) {
            if (lies_on(hull, k, box, face)) {
                side[face] = hull->neighbours.at[k];
                n_named++;
                break;
            }
        }
    }
    return n_named == n_faces;
}

/* The cell of a lone site is the hull. */
static otreg_status find_sides(const otreg_prior *prior, int32_t *side, bool *is_box)
{
    otr_diagram *lone;
    OTR_TRY(otr_diagram_create(prior, 1, prior->centre.x, &lone));
    otr_polytopes hull = {0};
    otr_polytopes_clear(&hull, prior->dimension);
    otreg_status status = lone->table->update(lone);
    if (status == OTREG_OK) {
        status = lone->table->get_cell(lone, 0, OTR_WITHIN_HULL, &hull);
    }
    if (status == OTREG_OK && hull.failed) {
        status = OTR_NO_MEMORY("the prior");
    }
    *is_box = status == OTREG_OK && name_faces(&hull, prior->box, side);
    otr_polytopes_release(&hull);
    otr_diagram_destroy(lone);
    return status;
}

static otreg_status set_up(otr_periodic_prior *prior, const int32_t *wrapped)
{
    const otreg_prior *common = &prior->common;
    otr_aabb around = common->box;
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        if (axis < common->dimension && wrapped[axis]) {
            OTR_TRY(set_period(prior, axis));
            around.low.x[axis] = -common->period.x[axis];
            around.high.x[axis] = common->period.x[axis];
        }
    }
    OTR_TRY(create_box(common->dimension, around, &prior->surroundings));
    bool is_box = false;
    OTR_TRY(find_sides(common->unwrapped, prior->side, &is_box));
    if (!is_box) {
        OTR_TRY(create_box(common->dimension, common->box, &prior->whole_box));
        OTR_TRY(find_sides(prior->whole_box, prior->side, &is_box));
    }
    return is_box ? OTREG_OK : OTR_REFUSE("the prior's box is too narrow to wrap");
}

static void release(otreg_prior *prior)
{
    otreg_prior_destroy(prior->unwrapped);
    otreg_prior_destroy(otr_as_periodic(prior)->whole_box);
    otreg_prior_destroy(otr_as_periodic(prior)->surroundings);
}

static otreg_status create_function(const otreg_prior *domain, otreg_density_fn density, void *user,
                                    double spacing, otreg_prior **prior)
{
    otreg_prior *plain = NULL;
    OTR_TRY(domain->unwrapped->family->create_function(domain->unwrapped, density, user, spacing,
                                                       &plain));
    int32_t wrapped[OTR_MAX_DIMENSION];
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        wrapped[axis] = domain->period.x[axis] > 0;
    }
    otreg_status status = otreg_prior_create_periodic(plain, wrapped, prior);
    otreg_prior_destroy(plain);
    return status;
}

static const otr_prior_family families[] = {
    {2, &otr_periodic_table, create_function, release},
    {3, &otr_periodic_table, create_function, release},
};

otreg_status otreg_prior_create_periodic(const otreg_prior *prior, const int32_t *wrapped,
                                         otreg_prior **periodic)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(periodic);
    *periodic = NULL;
    OTR_REQUIRE(prior);
    OTR_REQUIRE(wrapped);
    const otreg_prior *plain = prior->unwrapped ? prior->unwrapped : prior;
    if (!wrapped[0] && !wrapped[1] && !wrapped[plain->dimension - 1]) {
        *periodic = otr_prior_retain(plain);
        return OTREG_OK;
    }
    OTR_TRY(
        otr_prior_allocate(&families[plain->dimension - 2], sizeof(otr_periodic_prior), periodic));
    otreg_prior *made = *periodic;
    made->unwrapped = otr_prior_retain(plain);
    made->mass = plain->mass;
    made->box = plain->box;
    made->centre = plain->centre;
    made->extent = otr_coords_minus(plain->box.high, plain->box.low);
    made->hull_volume = plain->hull_volume;
    return otr_prior_finish(set_up((otr_periodic_prior *)made, wrapped), periodic);
}
