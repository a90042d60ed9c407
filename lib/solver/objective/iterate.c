#include "solver/objective/iterate.h"

#include "base/limits.h"

#include <math.h>

/* The relative error of a long sum, and that of a g from a loosely solved PDE. */
static const double rounding_of_sums = 1e-13;
static const double noise_of_g = 1e-6;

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

static double plain_residual(const otr_iterate *iterate, int32_t i)
{
    return iterate->gradient[i] / iterate->alpha + iterate->psi[i] / 2;
}

static void add_bounds(otr_iterate *iterate, const otr_mass_bounds *bounds)
{
    iterate->error = 0;
    for (int32_t i = 0; i < iterate->n; i++) {
        double mass = iterate->u[i];
        double r = iterate->r[i];
        double left = r + otr_admissible_multiplier(bounds, i, mass, -r);
        iterate->error = fmax(iterate->error, fabs(left));
        double excess = otr_zone_excess(otr_mass_bounds_zone(bounds, i), mass);
        iterate->r[i] += bounds->stiffness * excess / iterate->alpha;
        iterate->penalty += bounds->stiffness * excess * excess / 2;
    }
    iterate->r_norm = otr_space_max_norm(iterate->space, iterate->r);
    iterate->error = otr_space_max(iterate->space, iterate->error);
    iterate->penalty = otr_space_sum(iterate->space, iterate->penalty);
    iterate->violation = otr_mass_bounds_violation(bounds, iterate->u);
}

bool otr_iterate_derive(otr_iterate *iterate, double alpha, const otr_mass_bounds *bounds)
{
    iterate->alpha = alpha;
    iterate->objective = iterate->g + alpha / 2 * iterate->cost;
    for (int32_t i = 0; i < iterate->n; i++) {
        iterate->r[i] = plain_residual(iterate, i);
    }
    iterate->error = iterate->r_norm = otr_space_max_norm(iterate->space, iterate->r);
    iterate->violation = iterate->penalty = 0;
    if (bounds) {
        add_bounds(iterate, bounds);
    }
    iterate->mean_r = mean(iterate, iterate->r);
    return isfinite(iterate->objective) &&
           !otr_space_any(iterate->space, !otr_vector_is_finite((size_t)iterate->n, iterate->r));
}

double otr_iterate_multiplier(const otr_iterate *iterate, const otr_mass_bounds *bounds, int32_t i)
{
    double wanted = -iterate->alpha * plain_residual(iterate, i);
    return bounds ? otr_admissible_multiplier(bounds, i, iterate->u[i], wanted) : 0;
}

void otr_iterate_get_residual(const otr_iterate *iterate, const otr_mass_bounds *bounds, double *r)
{
    for (int32_t i = 0; i < iterate->n; i++) {
        r[i] = plain_residual(iterate, i) +
               otr_iterate_multiplier(iterate, bounds, i) / iterate->alpha;
    }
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

/* Of a function f: f'(from).s, (f'(to) - f'(from)).s, and the magnitude of the first's terms. */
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
                            half_alpha * sums.turn / 2, half_alpha * size * rounding_of_sums};
    double defect = fabs(distance.value - distance.trapezoid);
    if (defect <= distance.rounding || defect > distance.trapezoid + distance.rounding) {
        distance.value = distance.trapezoid;
    }
    return distance;
}

/* The same test tells noise in g, if it is small: a large defect may be a wrong gradient. */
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
    otr_bregman distance = {to->g - from->g - sums.tangent, sums.turn / 2, size * rounding_of_sums};
    double defect = fabs(distance.value - distance.trapezoid);
    bool implausible = defect > (fabs(distance.trapezoid) + of_cost.trapezoid) / 2;
    if (defect <= distance.rounding || (implausible && defect <= size * noise_of_g)) {
        distance.value = distance.trapezoid;
    }
    return distance;
}

static double penalty_bregman(const otr_iterate *from, const otr_iterate *to,
                              const otr_mass_bounds *bounds)
{
    double sum = 0;
    for (int32_t i = 0; i < from->n; i++) {
        sum += otr_zone_bregman(otr_mass_bounds_zone(bounds, i), from->u[i], to->u[i]);
    }
    return bounds->stiffness * otr_space_sum(from->space, sum);
}

/* The trapezoid rule errs by a twelfth of the third derivative, which gives the drift. */
otr_change otr_iterate_change(const otr_iterate *from, const otr_iterate *to,
                              const otr_mass_bounds *bounds)
{
    otr_bregman of_cost = otr_iterate_cost_bregman(from, to);
    otr_bregman of_g = objective_bregman(from, to, of_cost);
    double defect = fabs(of_g.value - of_g.trapezoid);
    return (otr_change){.value = otr_iterate_slope(from, to) + of_cost.value + of_g.value +
                                 (bounds ? penalty_bregman(from, to, bounds) : 0),
                        .rounding = of_cost.rounding,
                        .distance = of_cost.value,
                        .drift = defect > 0 ? 6 * defect / (defect + fabs(of_g.trapezoid)) : 0};
}
