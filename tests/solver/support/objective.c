#include "solver/support/objective.h"

#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

/* A loss and its first two derivatives; NaN outside its domain. */
typedef struct jet {
    double value, slope, curvature;
} jet;

static jet loss_at(loss kind, double z)
{
    const double knee = 0.1;
    double root = hypot(knee, z);
    switch (kind) {
    case LOSS_SQUARE:
        return (jet){z * z / 2, z, 1};
    case LOSS_HUBER:
        return fabs(z) <= knee ? (jet){z * z / (2 * knee), z / knee, 1 / knee}
                               : (jet){fabs(z) - knee / 2, copysign(1, z), 0};
    case LOSS_SMOOTH_ABSOLUTE:
        return (jet){root - knee, z / root, knee * knee / (root * root * root)};
    case LOSS_QUARTIC:
        return (jet){z * z * z * z / 4, z * z * z, 3 * z * z};
    case LOSS_CAUCHY:
        return (jet){log1p(z * z) / 2, z / (1 + z * z), (1 - z * z) / ((1 + z * z) * (1 + z * z))};
    case LOSS_DOUBLE_WELL:
        return (jet){(z * z - 0.25) * (z * z - 0.25) / 4, z * (z * z - 0.25), 3 * z * z - 0.25};
    case LOSS_ENTROPY:
        return z > -1 ? (jet){(1 + z) * log1p(z), 1 + log1p(z), 1 / (1 + z)} : (jet){NAN, 0, 0};
    default:
        return z < 3 ? (jet){1 / (3 - z), pow(3 - z, -2), 2 * pow(3 - z, -3)} : (jet){NAN, 0, 0};
    }
}

objective objective_create(int32_t n, double total_mass)
{
    double *arrays = test_allocate(3 * (size_t)n, sizeof *arrays);
    return (objective){.n = n,
                       .mean_mass = total_mass / n,
                       .linear = arrays,
                       .fee_weight = arrays + n,
                       .fee_target = arrays + 2 * n};
}

void objective_destroy(objective *g)
{
    free(g->linear);
    free(g->sensors);
}

void objective_add_slope(objective *g, const double *sites, double weight)
{
    for (int32_t i = 0; i < g->n; i++) {
        g->linear[i] += weight * (sin(2 * sites[2 * i]) + cos(3 * sites[2 * i + 1])) / 2;
    }
}

/* Each sensor's reading is met by from half to twice the even spread of the mass. */
void objective_add_sensors(objective *g, const double *sites, int32_t count, loss kind,
                           double weight, uint64_t *seed)
{
    g->n_sensors = count;
    g->sensor_loss = kind;
    g->sensor_weight = weight / count;
    g->sensors = test_allocate((size_t)count * (size_t)g->n, sizeof *g->sensors);
    for (int32_t j = 0; j < count; j++) {
        double *row = g->sensors + j * g->n;
        int32_t at = random_integer(seed, 0, g->n - 1);
        double width = random_real(seed, 0.15, 0.6);
        double sum = 0;
        for (int32_t i = 0; i < g->n; i++) {
            double distance =
                hypot(sites[2 * i] - sites[2 * at], sites[2 * i + 1] - sites[2 * at + 1]);
            row[i] = exp(-pow(distance / width, 2));
            sum += row[i];
        }
        double gain = random_real(seed, 0.5, 2) / sum;
        for (int32_t i = 0; i < g->n; i++) {
            row[i] *= gain;
        }
    }
}

void objective_add_fees(objective *g, loss kind, double weight, uint64_t *seed)
{
    g->fee_loss = kind;
    for (int32_t i = 0; i < g->n; i++) {
        g->fee_weight[i] = weight * random_real(seed, 0.5, 2);
        g->fee_target[i] = kind == LOSS_ENTROPY ? 1 : random_real(seed, 0.2, 1.8);
    }
}

static double reading(const objective *g, int32_t j, const double *u)
{
    double sum = 0;
    for (int32_t i = 0; i < g->n; i++) {
        sum += g->sensors[j * g->n + i] * u[i];
    }
    return sum / g->mean_mass;
}

static void add_sensor(const objective *g, int32_t j, double factor, double *sum)
{
    for (int32_t i = 0; i < g->n; i++) {
        sum[i] += factor * g->sensor_weight / g->mean_mass * g->sensors[j * g->n + i];
    }
}

static jet fee_at(const objective *g, int32_t i, const double *u)
{
    if (g->fee_weight[i] == 0) {
        return (jet){0, 0, 0};
    }
    jet fee = loss_at(g->fee_loss, u[i] / g->mean_mass - g->fee_target[i]);
    double weight = g->fee_weight[i] / g->n;
    return (jet){weight * fee.value, weight * fee.slope, weight * fee.curvature};
}

/* Adds the gradient of the chain, which is also its Hessian times u, and returns its value. */
static double add_chain(const objective *g, const double *u, double *sum)
{
    double value = 0;
    for (int32_t i = 0; i + 1 < g->n; i++) {
        double link = (u[i] - u[i + 1]) / g->mean_mass;
        double pull = g->chain_weight / g->n * link;
        value += pull * link / 2;
        sum[i] += pull / g->mean_mass;
        sum[i + 1] -= pull / g->mean_mass;
    }
    return value;
}

int objective_evaluate(int32_t n, const double *u, double *value, double *gradient, void *user)
{
    const objective *g = user;
    *value = 0;
    for (int32_t i = 0; i < n; i++) {
        jet fee = fee_at(g, i, u);
        *value += g->linear[i] / n * u[i] / g->mean_mass + fee.value;
        gradient[i] = (g->linear[i] / n + fee.slope) / g->mean_mass;
    }
    for (int32_t j = 0; j < g->n_sensors; j++) {
        jet misfit = loss_at(g->sensor_loss, reading(g, j, u) - 1);
        *value += g->sensor_weight * misfit.value;
        add_sensor(g, j, misfit.slope, gradient);
    }
    *value += add_chain(g, u, gradient) + g->constant;
    return isnan(*value);
}

int objective_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    const objective *g = user;
    for (int32_t i = 0; i < n; i++) {
        product[i] = fee_at(g, i, u).curvature / g->mean_mass * v[i] / g->mean_mass;
    }
    for (int32_t j = 0; j < g->n_sensors; j++) {
        jet misfit = loss_at(g->sensor_loss, reading(g, j, u) - 1);
        add_sensor(g, j, misfit.curvature * reading(g, j, v), product);
    }
    add_chain(g, v, product);
    return 0;
}
