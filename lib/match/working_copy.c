#include "match/working_copy.h"

#include "base/error.h"
#include "base/memory.h"
#include "spatial/hilbert.h"

static otr_coords centre_of(const otr_working_copy *copy)
{
    return copy->problem.prior->centre;
}

/* Site k of the level, or one that is left out. */
static otr_coords site_at(const otr_working_copy *copy, int32_t k)
{
    return otr_coords_at(copy->problem.dimension, copy->sites, copy->order[k]);
}

/* Targets up to this are met well enough by an empty cell, with their sum left to the others.
 * The quarters leave the rest of the tolerance to the iteration. */
static double negligible_target(const otr_working_copy *copy, const double *targets)
{
    const otr_site_space *space = otr_transport_space(copy->original);
    double allowed = otr_min(copy->problem.tolerance,
                             1e-3 * copy->problem.prior->mass / (double)space->n_global);
    double limit = allowed / 4;
    for (;;) {
        double sum = 0;
        int32_t n_large = 0;
        for (int32_t i = 0; i < copy->n; i++) {
            sum += targets[i] <= limit ? targets[i] : 0;
            n_large += targets[i] > allowed;
        }
        if (otr_space_sum(space, sum - n_large * allowed / 4) <= 0) {
            return limit;
        }
        limit /= 16;
    }
}

/* Moves the sites with negligible targets to the end, and returns the number of the others. */
static int32_t leave_out_sites(otr_working_copy *copy, const double *targets)
{
    double negligible = negligible_target(copy, targets);
    int32_t n_kept = 0;
    for (int32_t k = 0; k < copy->n; k++) {
        int32_t i = copy->order[k];
        if (targets[i] > negligible) {
            copy->order[k] = copy->order[n_kept];
            copy->order[n_kept++] = i;
        }
    }
    return n_kept;
}

static void find_nearest(otr_working_copy *copy)
{
    const otr_site_space *space = &copy->level.space;
    double least = INFINITY;
    for (int32_t k = 0; k < space->n; k++) {
        double distance = otr_coords_length(otr_coords_minus(site_at(copy, k), centre_of(copy)));
        copy->nearest = distance < least ? k : copy->nearest;
        least = otr_min(least, distance);
    }
    bool has_it = otr_space_has_least(space, least);
    copy->nearest = has_it ? copy->nearest : -1;
    copy->nearest_site = has_it ? site_at(copy, copy->nearest) : (otr_coords){{0}};
    otr_space_reduce(space, OTR_SUM, OTR_MAX_DIMENSION, copy->nearest_site.x);
}

/* Between two sites psi changes by their distance times that from site to cell, and xi by their
 * distance times that from the origin to the cell. The smaller weights resolve the cells better. */
static void choose_form(otr_working_copy *copy)
{
    find_nearest(copy);
    double farthest = 0;
    double spread = 0;
    for (int32_t k = 0; k < copy->level.n; k++) {
        farthest = otr_max(farthest,
                           otr_coords_length(otr_coords_minus(site_at(copy, k), centre_of(copy))));
        spread = otr_max(spread,
                         otr_coords_length(otr_coords_minus(site_at(copy, k), copy->nearest_site)));
    }
    farthest = otr_space_max(&copy->level.space, farthest);
    spread = 2 * otr_space_max(&copy->level.space, spread);
    bool is_periodic = copy->problem.prior->unwrapped; /* whose copies share psi alone */
    copy->problem.lift = is_periodic || farthest <= 4 * (otr_coords_length(centre_of(copy)) +
                                                         copy->problem.diameter);
    copy->problem.weight_range = 4 *
                                 (is_periodic ? otr_max(spread, copy->problem.diameter) : spread) *
                                 copy->problem.diameter;
}

/* The weight of site k in another form, given its difference from that of the nearest site.
 * Differences keep the digits that |a|^2 itself would take. */
static double converted(const otr_working_copy *copy, int32_t k, double difference,
                        double added_lift)
{
    otr_coords origin = {{0}};
    return difference +
           added_lift * otr_tie_offset(1, site_at(copy, k), copy->nearest_site, origin);
}

static otreg_status take_weights(otr_working_copy *copy)
{
    double lift = copy->problem.prior->unwrapped ? 1 : otr_transport_lift(copy->original);
    OTR_TRY(lift != 0 ? otreg_transport_get_weights(copy->original, copy->values)
                      : otreg_transport_get_xi(copy->original, copy->values));
    double datum = otr_level_entry(&copy->level, copy->values,
                                   copy->nearest >= 0 ? copy->order[copy->nearest] : -1);
    for (int32_t k = 0; k < copy->level.n; k++) {
        double difference = copy->values[copy->order[k]] - datum;
        copy->level.weights[k] =
            converted(copy, k, lift != 0 ? difference : -2 * difference, copy->problem.lift - lift);
    }
    return OTREG_OK;
}

static otreg_status fill_level(otr_working_copy *copy, const double *targets)
{
    otr_level *level = &copy->level;
    OTR_TRY(otr_space_agree(
        otr_transport_space(copy->original),
        otr_hilbert_order(copy->problem.dimension, copy->n, copy->sites, copy->order)));
    OTR_TRY(otr_level_init(level, &copy->problem, leave_out_sites(copy, targets)));
    choose_form(copy);
    OTR_TRY(otreg_transport_get_masses(copy->original, copy->values));
    for (int32_t k = 0; k < level->n; k++) {
        otr_coords_put(copy->problem.dimension, level->sites, k, site_at(copy, k));
        level->targets[k] = targets[copy->order[k]];
        level->masses[k] = copy->values[copy->order[k]];
    }
    return take_weights(copy);
}

otreg_status otr_working_copy_init(otr_working_copy *copy, otreg_transport *original,
                                   const double *targets, double tolerance)
{
    const otreg_prior *prior = otr_transport_prior(original);
    const otr_site_space *space = otr_transport_space(original);
    int32_t n = space->n;
    *copy = (otr_working_copy){
        .original = original,
        .n = n,
        .sites = OTR_ALLOCATE(double, (size_t)prior->dimension *(size_t)n),
        .values = OTR_ALLOCATE(double, n),
        .order = OTR_ALLOCATE(int32_t, n),
        .problem = {.prior = prior,
                    .original = original,
                    .communicator = otr_space_ranks(space) > 1 ? space->communicator : NULL,
                    .dimension = prior->dimension,
                    .diameter = otr_coords_length(prior->extent),
                    .tolerance = tolerance}};
    OTR_TRY(otr_space_agree(
        space, copy->sites && copy->values && copy->order ? OTREG_OK : OTR_NO_MEMORY("a match")));
    otr_transport_get_sites(original, copy->sites);
    for (int32_t i = 0; prior->unwrapped && i < n; i++) {
        otr_coords site = otr_coords_at(prior->dimension, copy->sites, i);
        otr_coords_put(prior->dimension, copy->sites, i, otr_wrap_point(prior, site));
    }
    return fill_level(copy, targets);
}

void otr_working_copy_release(otr_working_copy *copy)
{
    otr_level_release(&copy->level);
    free(copy->sites);
    free(copy->values);
    free(copy->order);
}

/* `datum` is the level's weight of the nearest site. */
static double handed_weight(const otr_working_copy *copy, int32_t k, double lift, double datum)
{
    const double *weights = copy->level.weights;
    if (lift == copy->problem.lift) {
        return weights[k];
    }
    double difference = weights[k] - datum;
    return converted(copy, k, difference, lift - copy->problem.lift);
}

/* A weight at which the nearest site hides this one throughout the domain. The terms with 1e-14,
 * some 45 ulps, cover the rounding of this formula. */
static double hiding_weight(const otr_working_copy *copy, int32_t k, double lift, double datum)
{
    otr_coords site = site_at(copy, k);
    otr_coords nearest = copy->nearest_site;
    double weight = lift == copy->problem.lift ? datum : 0;
    otr_coords period = copy->problem.prior->period; /* a copy of the site may come that close */
    double offset =
        otr_tie_offset(lift, site, nearest, centre_of(copy)) - otr_coords_dot(period, period);
    double reach = copy->problem.diameter +
                   1e-14 * lift * (otr_coords_length(site) + otr_coords_length(nearest));
    return weight + offset - 2 * otr_coords_length(otr_coords_minus(site, nearest)) * reach -
           1e-14 * (fabs(weight) + fabs(offset));
}

void otr_working_copy_hand_back(otr_working_copy *copy, double lift)
{
    double datum = otr_level_entry(&copy->level, copy->level.weights, copy->nearest);
    for (int32_t k = 0; k < copy->n; k++) {
        double weight = (k < copy->level.n ? handed_weight : hiding_weight)(copy, k, lift, datum);
        copy->values[copy->order[k]] = lift != 0 ? weight : -weight / 2;
    }
    (lift != 0 ? otr_transport_store_psi : otr_transport_store_xi)(copy->original, copy->values);
}
