#include "solver/objective/iterate.h"

#include "base/limits.h"

#include <float.h>
#include <math.h>

/* The relative error of a long sum, and that of a g from a loosely solved PDE. */
static const double rounding_of_sums = 1e-13;
static const double noise_of_g = 1e-6;
/* A mass's resolution has these parts of the mean and the total mass, which keep slivers well above
 * rounding. */
static const double of_mean = 1e-10, of_total = 1e-14;
/* It also has the mass that this relative change of the weight moves. */
static const double of_weight = 32 * DBL_EPSILON;
/* Relative to the mean mass, it stays below the tolerance of the bounds. */
static const double coarsest = 2e-7;
/* Below this part of the mean mass, rounding may keep a mass from the tolerance on r. */
static const double tiny_mass = 1e-3;
/* J counts as singular at an empty cell if curvature times mass stays above this part of the slope
 * as the mass vanishes, as the entropy's does. */
static const double singular = 1e-6;

otreg_status otr_iterate_init(otr_iterate *iterate, const otr_site_space *space)
{
    iterate->space = space;
    iterate->n = space->n;
    return otr_allocate_vectors(
        space, "the solver's iterates", 4,
        (double **[]){&iterate->psi, &iterate->u, &iterate->gradient, &iterate->r});
}

void otr_iterate_release(otr_iterate *iterate)
{
    free(iterate->psi);
    otr_laplacian_release(&iterate->laplacian);
}

void otr_iterate_copy(otr_iterate *copy, const otr_iterate *iterate)
{
    otr_iterate own = *copy;
    *copy = *iterate;
    copy->laplacian = own.laplacian;
    otr_vector_copy(own.n, iterate->psi, copy->psi = own.psi);
    otr_vector_copy(own.n, iterate->u, copy->u = own.u);
    otr_vector_copy(own.n, iterate->gradient, copy->gradient = own.gradient);
    otr_vector_copy(own.n, iterate->r, copy->r = own.r);
}

bool otr_iterate_has_weights(const otr_iterate *iterate)
{
    bool in_range = true;
    for (int32_t i = 0; i < iterate->n; i++) {
        in_range &= fabs(iterate->psi[i]) <= OTR_MAX_WEIGHT;
    }
    return !otr_space_any(iterate->space, !in_range);
}

static double mean(const otr_iterate *iterate, const double *x)
{
    double sum = 0;
    double mass = 0;
    for (int32_t i = 0; i < iterate->n; i++) {
        sum += iterate->u[i] * x[i];
        mass += iterate->u[i];
    }
    return otr_space_sum(iterate->space, sum) / otr_space_sum(iterate->space, mass);
}

otreg_status otr_iterate_read_cells(otr_iterate *iterate, otreg_transport *transport)
{
    OTR_TRY(otreg_transport_get_masses(transport, iterate->u));
    OTR_TRY(otreg_transport_get_cost(transport, &iterate->cost));
    iterate->mean_psi = mean(iterate, iterate->psi);
    return OTREG_OK;
}

double otr_least_resolution(const otr_site_space *space, const otr_terms *terms)
{
    return terms->mean_mass * otr_min(of_mean + of_total * (double)space->n_global, coarsest);
}

void otr_iterate_get_resolution(const otr_iterate *iterate, const otr_terms *terms,
                                double *resolution)
{
    double least = otr_least_resolution(iterate->space, terms);
    otr_laplacian_get_diagonal(&iterate->laplacian, resolution);
    for (int32_t i = 0; i < iterate->n; i++) {
        resolution[i] = otr_min(least + of_weight * resolution[i] * fabs(iterate->psi[i]),
                                coarsest * terms->mean_mass);
    }
}

double otr_iterate_multiplier(const otr_iterate *iterate, const otr_terms *terms, int32_t i)
{
    return otr_admissible_multiplier(&terms->bounds, i, iterate->u[i],
                                     -iterate->alpha * iterate->r[i]);
}

/* Whether r_i would vanish at a mass within the resolution, or ask for less than none. */
static bool is_resolved(const otr_iterate *iterate, const otr_terms *terms, const double *diagonal,
                        int32_t i)
{
    double mass = iterate->u[i];
    double other = mass - copysign(terms->resolution[i], iterate->r[i]);
    if (other <= 0) {
        double curvature =
            otr_penalty_curvature(&terms->penalty, i, mass) + (diagonal ? diagonal[i] : 0);
        return (terms->penalty.volumes && terms->penalty.exponent == 1) ||
               curvature * mass >= singular * iterate->alpha * iterate->r[i];
    }
    double change = fabs(otr_penalty_slope(&terms->penalty, i, other) -
                         otr_penalty_slope(&terms->penalty, i, mass)) +
                    (diagonal ? diagonal[i] * otr_min(terms->resolution[i], mass / 2) : 0);
    return iterate->alpha * fabs(iterate->r[i]) <= change;
}

double otr_iterate_residual(const otr_iterate *iterate, const otr_terms *terms,
                            const double *diagonal, int32_t i)
{
    bool is_tiny =
        (diagonal || terms->penalty.volumes) && iterate->u[i] < tiny_mass * terms->mean_mass;
    bool is_met = otr_iterate_multiplier(iterate, terms, i) != 0 ||
                  (is_tiny && is_resolved(iterate, terms, diagonal, i));
    return is_met ? 0 : iterate->r[i];
}

void otr_iterate_measure_error(otr_iterate *iterate, const otr_terms *terms, const double *diagonal)
{
    double most[2] = {0};
    for (int32_t i = 0; i < iterate->n; i++) {
        most[0] = otr_max(fabs(otr_iterate_residual(iterate, terms, diagonal, i)), most[0]);
        most[1] = otr_max(otr_bound_violation(&terms->bounds, i, iterate->u[i]), most[1]);
    }
    otr_space_reduce(iterate->space, OTR_MAX, 2, most);
    iterate->error = most[0];
    iterate->violation = most[1];
}

bool otr_iterate_derive(otr_iterate *iterate, const otr_terms *terms)
{
    double alpha = iterate->alpha = terms->alpha;
    iterate->objective = iterate->g + alpha / 2 * iterate->cost;
    for (int32_t i = 0; i < iterate->n; i++) {
        iterate->r[i] = iterate->gradient[i] / alpha + iterate->psi[i] / 2;
    }
    if (terms->penalty.volumes) {
        double sum = 0;
        for (int32_t i = 0; i < iterate->n; i++) {
            sum += otr_penalty_value(&terms->penalty, i, iterate->u[i]);
            iterate->r[i] += otr_penalty_slope(&terms->penalty, i, iterate->u[i]) / alpha;
        }
        iterate->objective += otr_space_sum(iterate->space, sum);
    }
    iterate->error = iterate->r_norm = otr_space_max_norm(iterate->space, iterate->r);
    iterate->violation = 0;
    iterate->mean_r = mean(iterate, iterate->r);
    return isfinite(iterate->objective) &&
           !otr_space_any(iterate->space, !otr_vector_is_finite((size_t)iterate->n, iterate->r));
}

double otr_iterate_offset(const otr_iterate *iterate)
{
    double of_weights = iterate->mean_psi / 2;
    return fmin(fmax(iterate->mean_r, fmin(of_weights, 0)), fmax(of_weights, 0));
}

/* Changes of mass sum to 0, so means can be taken out: they would only multiply rounding. */
double otr_iterate_slope(const otr_iterate *from, const otr_iterate *to)
{
    double sum = 0;
    for (int32_t i = 0; i < from->n; i++) {
        sum += (from->r[i] - from->mean_r) * (to->u[i] - from->u[i]);
    }
    return from->alpha * otr_space_sum(from->space, sum);
}

/* For a function f: f'(from).s, (f'(to) - f'(from)).s, and the magnitude of the first's terms. */
typedef struct secant_sums {
    double tangent, turn, size;
} secant_sums;

static void reduce(const otr_site_space *space, secant_sums *sums)
{
    double all[] = {sums->tangent, sums->turn, sums->size};
    otr_space_reduce(space, OTR_SUM, 3, all);
    *sums = (secant_sums){all[0], all[1], all[2]};
}

/* phi is convex, so its Bregman distance lies between 0 and twice the trapezoid. Any other value is
 * noise. */
otr_bregman otr_iterate_cost_bregman(const otr_iterate *from, const otr_iterate *to)
{
    secant_sums sums = {0};
    double shift = to->mean_psi - from->mean_psi;
    for (int32_t i = 0; i < from->n; i++) {
        double moved = to->u[i] - from->u[i];
        double slope = from->psi[i] - from->mean_psi;
        sums.tangent += slope * moved;
        sums.turn += (to->psi[i] - from->psi[i] - shift) * moved;
        sums.size += fabs(slope) * from->u[i];
    }
    reduce(from->space, &sums);
    double size = from->cost + to->cost + sums.size;
    double half_alpha = from->alpha / 2;
    otr_bregman distance = {half_alpha * (to->cost - from->cost - sums.tangent),
                            half_alpha * sums.turn / 2, half_alpha * size * rounding_of_sums,
                            false};
    double defect = fabs(distance.value - distance.trapezoid);
    if (defect <= distance.rounding || defect > distance.trapezoid + distance.rounding) {
        distance.value = distance.trapezoid;
    }
    return distance;
}

/* The Bregman distance of g. A small defect against the trapezoid is taken for noise, but a large
 * defect may be a wrong gradient. */
static otr_bregman objective_bregman(const otr_iterate *from, const otr_iterate *to,
                                     otr_bregman of_cost)
{
    secant_sums sums = {0};
    for (int32_t i = 0; i < from->n; i++) {
        double moved = to->u[i] - from->u[i];
        sums.tangent += from->gradient[i] * moved;
        sums.turn += (to->gradient[i] - from->gradient[i]) * moved;
        sums.size += fabs(from->gradient[i]) * from->u[i];
    }
    reduce(from->space, &sums);
    double size = fabs(from->g) + fabs(to->g) + from->alpha * from->cost + sums.size;
    otr_bregman distance = {to->g - from->g - sums.tangent, sums.turn / 2, size * rounding_of_sums,
                            false};
    double defect = fabs(distance.value - distance.trapezoid);
    bool implausible = defect > (fabs(distance.trapezoid) + of_cost.trapezoid) / 2;
    distance.is_noisy = implausible && defect > distance.rounding && defect <= size * noise_of_g;
    if (defect <= distance.rounding || distance.is_noisy) {
        distance.value = distance.trapezoid;
    }
    return distance;
}

static double penalty_bregman(const otr_iterate *from, const otr_iterate *to,
                              const otr_penalty *penalty)
{
    double sum = 0;
    for (int32_t i = 0; penalty->volumes && i < from->n; i++) {
        sum += otr_penalty_bregman(penalty, i, from->u[i], to->u[i]);
    }
    return otr_space_sum(from->space, sum);
}

/* The trapezoid rule errs by a twelfth of the third derivative, which gives the drift. */
otr_change otr_iterate_change(const otr_iterate *from, const otr_iterate *to,
                              const otr_penalty *penalty)
{
    otr_bregman of_cost = otr_iterate_cost_bregman(from, to);
    otr_bregman of_g = objective_bregman(from, to, of_cost);
    double defect = fabs(of_g.value - of_g.trapezoid);
    return (otr_change){.value = otr_iterate_slope(from, to) + of_cost.value + of_g.value +
                                 penalty_bregman(from, to, penalty),
                        .is_noisy = of_g.is_noisy,
                        .rounding = of_cost.rounding,
                        .distance = of_cost.value,
                        .drift = defect > 0 ? 6 * defect / (defect + fabs(of_g.trapezoid)) : 0};
}
