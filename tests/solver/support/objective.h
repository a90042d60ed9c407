/* A family of objectives without a PDE. With x = u / mean mass, g is
 *
 *     constant + mean of linear_i x_i                     a linear part,
 *     + sensor_weight * sum of loss(sensor_j . x - 1)     a Hessian of low rank,
 *     + mean of fee_weight_i loss(x_i - fee_target_i)     a diagonal one,
 *     + chain_weight * mean of (x_i - x_{i+1})^2 / 2      and a tridiagonal one. */
#ifndef TESTS_SOLVER_OBJECTIVE_H
#define TESTS_SOLVER_OBJECTIVE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum loss {
    LOSS_SQUARE,
    LOSS_HUBER, /* its second derivative jumps */
    LOSS_SMOOTH_ABSOLUTE,
    LOSS_QUARTIC,
    LOSS_CAUCHY, /* this and the next are not convex */
    LOSS_DOUBLE_WELL,
    LOSS_ENTROPY, /* declines at -1 and below */
    LOSS_QUEUE    /* declines at 3 and above */
} loss;

typedef struct objective {
    int32_t n;
    double mean_mass;
    double constant;
    double *linear;
    int32_t n_sensors;
    double *sensors; /* one row each */
    loss sensor_loss, fee_loss;
    double sensor_weight, chain_weight;
    double *fee_weight, *fee_target;
} objective;

/* All its terms are 0. */
objective objective_create(int32_t n, double total_mass);
void objective_destroy(objective *g);

/* For sites in about [-1, 1]^2: a smooth slope, sensors with Gaussian kernels, and uneven fees. */
void objective_add_slope(objective *g, const double *sites, double weight);
void objective_add_sensors(objective *g, const double *sites, int32_t count, loss kind,
                           double weight, uint64_t *seed);
void objective_add_fees(objective *g, loss kind, double weight, uint64_t *seed);

/* An otreg_objective_fn and an otreg_hessian_product_fn; `user` is the objective. */
int objective_evaluate(int32_t n, const double *u, double *value, double *gradient, void *user);
int objective_product(int32_t n, const double *u, const double *v, double *product, void *user);

#endif
