#include "solver/iterate.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>

/* The relative error of a long sum, and that of a g from a loosely solved PDE. */
static const double rounding_of_sums = 1e-13;
static const double noise_of_g = 1e-6;

otreg_status otr_iterate_init(otr_iterate *iterate, int32_t n)
{
    iterate->n = n;
    iterate->psi = OTR_ALLOCATE_ZEROED(double, 4 * (size_t)n);
    if (!iterate->psi) {
        return OTR_NO_MEMORY("the solver's iterates");
    }
    iterate->u = iterate->psi + n;
    iterate->gradient = iterate->u + n;
    iterate->r = iterate->gradient + n;
    return OTREG_OK;
}

void otr_iterate_release(otr_iterate *iterate)
{
    free(iterate->psi);
    otr_laplacian_release(&iterate->laplacian);
}

bool otr_iterate_has_weights(const otr_iterate *iterate)
{
    for (int32_t i = 0; i < iterate->n; i++) {
        if (!(fabs(iterate->psi[i]) <= OTR_MAX_WEIGHT)) {
            return false;
        }
    }
    return true;
}

static double mean(const otr_iterate *iterate, const double *x)
{
    double sum = 0;
    double mass = 0;
    for (int32_t i = 0; i < iterate->n; i++) {
        sum += iterate->u[i] * x[i];
        mass += iterate->u[i];
    }
    return sum / mass;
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
    iterate->r_norm = otr_vector_max_norm(iterate->n, iterate->r);
    iterate->violation = otr_mass_bounds_violation(bounds, iterate->u);
}

bool otr_iterate_derive(otr_iterate *iterate, double alpha, const otr_mass_bounds *bounds)
{
    iterate->alpha = alpha;
    iterate->objective = iterate->g + alpha / 2 * iterate->cost;
    for (int32_t i = 0; i < iterate->n; i++) {
        iterate->r[i] = plain_residual(iterate, i);
    }
    iterate->error = iterate->r_norm = otr_vector_max_norm(iterate->n, iterate->r);
    iterate->violation = iterate->penalty = 0;
    if (bounds) {
        add_bounds(iterate, bounds);
    }
    iterate->mean_r = mean(iterate, iterate->r);
    return isfinite(iterate->objective) && otr_vector_is_finite((size_t)iterate->n, iterate->r);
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
    return from->alpha * sum;
}

/* phi is convex, so its bend lies between 0 and twice the trapezoid. Any other value is noise. */
otr_bend otr_iterate_cost_bend(const otr_iterate *from, const otr_iterate *to)
{
    double tangent = 0;
    double turn = 0;
    double size = from->cost + to->cost;
    double shift = to->mean_psi - from->mean_psi;
    for (int32_t i = 0; i < from->n; i++) {
        double moved = to->u[i] - from->u[i];
        double slope = from->psi[i] - from->mean_psi;
        tangent += slope * moved;
        turn += (to->psi[i] - from->psi[i] - shift) * moved;
        size += fabs(slope) * from->u[i];
    }
    double half_alpha = from->alpha / 2;
    otr_bend bend = {half_alpha * (to->cost - from->cost - tangent), half_alpha * turn / 2,
                     half_alpha * size * rounding_of_sums};
    double defect = fabs(bend.value - bend.trapezoid);
    if (defect <= bend.rounding || defect > bend.trapezoid + bend.rounding) {
        bend.value = bend.trapezoid;
    }
    return bend;
}

/* The same test tells noise in g, if it is small: a large defect may be a wrong gradient. */
static otr_bend objective_bend(const otr_iterate *from, const otr_iterate *to, otr_bend of_cost)
{
    double tangent = 0;
    double turn = 0;
    double size = fabs(from->g) + fabs(to->g) + from->alpha * from->cost;
    for (int32_t i = 0; i < from->n; i++) {
        double moved = to->u[i] - from->u[i];
        tangent += from->gradient[i] * moved;
        turn += (to->gradient[i] - from->gradient[i]) * moved;
        size += fabs(from->gradient[i]) * from->u[i];
    }
    otr_bend bend = {to->g - from->g - tangent, turn / 2, size * rounding_of_sums};
    double defect = fabs(bend.value - bend.trapezoid);
    bool implausible = defect > (fabs(bend.trapezoid) + of_cost.trapezoid) / 2;
    if (defect <= bend.rounding || (implausible && defect <= size * noise_of_g)) {
        bend.value = bend.trapezoid;
    }
    return bend;
}

static double penalty_bend(const otr_iterate *from, const otr_iterate *to,
                           const otr_mass_bounds *bounds)
{
    double sum = 0;
    for (int32_t i = 0; i < from->n; i++) {
        sum += otr_zone_bend(otr_mass_bounds_zone(bounds, i), from->u[i], to->u[i]);
    }
    return bounds->stiffness * sum;
}

/* The trapezoid rule errs by a twelfth of the third derivative, which gives the drift. */
otr_change otr_iterate_change(const otr_iterate *from, const otr_iterate *to,
                              const otr_mass_bounds *bounds)
{
    otr_bend of_cost = otr_iterate_cost_bend(from, to);
    otr_bend of_g = objective_bend(from, to, of_cost);
    double defect = fabs(of_g.value - of_g.trapezoid);
    return (otr_change){.value = otr_iterate_slope(from, to) + of_cost.value + of_g.value +
                                 (bounds ? penalty_bend(from, to, bounds) : 0),
                        .rounding = of_cost.rounding,
                        .travel = of_cost.value,
                        .drift = defect > 0 ? 6 * defect / (defect + fabs(of_g.trapezoid)) : 0};
}
