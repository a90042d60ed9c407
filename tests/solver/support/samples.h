/* Small problems on a grid of sites in [-1, 1]^2, which many tests share. */
#ifndef TESTS_SOLVER_SAMPLES_H
#define TESTS_SOLVER_SAMPLES_H

#include "solver/support/objective.h"
#include "solver/support/rig.h"

typedef struct recipe {
    int32_t side; /* of the grid */
    double alpha;
    double slope;
    int32_t n_sensors;
    loss sensor_loss;
    double fee;
    loss fee_loss;
    double chain;
} recipe;

/* A convex quadratic of low rank, which leaves some cells empty; and one that is separable. */
extern const recipe sensors_recipe, fees_recipe;

rig *sample_create(recipe what, otreg_method method, form hessian);
objective *sample_objective(const rig *r);
void sample_destroy(rig *r);

/* The ways in which steps are found for any g. */
typedef struct way {
    otreg_method method;
    form hessian;
} way;
enum { N_WAYS = 8 };
extern const way ways[N_WAYS];

#endif
