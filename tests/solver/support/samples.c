#include "solver/support/samples.h"

#include <stdlib.h>

const recipe sensors_recipe = {.side = 7, .alpha = 0.03, .slope = 0.05, .n_sensors = 6};
const recipe fees_recipe = {.side = 7, .alpha = 1, .slope = 2, .fee = 0.5};

const way ways[N_WAYS] = {
    {OTREG_METHOD_AUTO, FORM_NONE},        {OTREG_METHOD_AUTO, FORM_PRODUCTS},
    {OTREG_METHOD_AUTO, FORM_DENSE},       {OTREG_METHOD_AUTO, FORM_OWN_SOLVE},
    {OTREG_METHOD_NEWTON, FORM_PRODUCTS},  {OTREG_METHOD_NEWTON, FORM_DENSE},
    {OTREG_METHOD_NEWTON, FORM_OWN_SOLVE}, {OTREG_METHOD_FIXED_POINT, FORM_NONE}};

rig *sample_create(recipe what, otreg_method method, form hessian)
{
    uint64_t seed = 1;
    int32_t n = what.side * what.side;
    double *sites = grid_sites(what.side);
    objective *g = test_allocate(1, sizeof *g);
    *g = objective_create(n, 4);
    objective_add_slope(g, sites, what.slope);
    if (what.n_sensors > 0) {
        objective_add_sensors(g, sites, what.n_sensors, what.sensor_loss, 1, &seed);
    }
    objective_add_fees(g, what.fee_loss, what.fee, &seed);
    g->chain_weight = what.chain;
    rig *r = rig_create(square_prior(), n, sites, what.alpha,
                        (callbacks){objective_evaluate, objective_product, g});
    rig_set(r, method, hessian);
    free(sites);
    return r;
}

objective *sample_objective(const rig *r)
{
    return r->g.user;
}

void sample_destroy(rig *r)
{
    objective_destroy(sample_objective(r));
    free(sample_objective(r));
    rig_destroy(r);
}
