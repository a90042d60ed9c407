#include "layouts.h"

#include "support/random.h"

#include <math.h>
#include <stdbool.h>

const double cube_corners[24] = {-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1,
                                 -1, -1, 1,  1, -1, 1,  -1, 1, 1,  1, 1, 1};

static void set(double *at, double x, double y, double z)
{
    at[0] = x;
    at[1] = y;
    at[2] = z;
}

/* Points of whole coordinates on a sphere of radius 9, the first 48 in a fixed order. */
static bool on_sphere(int32_t index, double *at)
{
    const double triple[] = {1, 4, 8};
    int turn = index / 8 % 3, step = 1 + index / 24;
    for (int axis = 0; axis < 3; axis++) {
        at[axis] = (index >> axis & 1 ? -1 : 1) * triple[(turn + step * axis) % 3] / 16;
    }
    return index < 48;
}

/* The node (i, j, k) of m^3. False if the layout leaves it out. */
static bool place(site_layout layout, int32_t m, int32_t index, uint64_t *state, double *at)
{
    const int32_t i = index % m, j = index / m % m, k = index / m / m;
    const double binary = ldexp(1, -ilogb(m - 0.5)), along = (double)index / (m * m * m);
    set(at, random_real(state, -1, 1), random_real(state, -1, 1), random_real(state, -1, 1));
    switch (layout) {
    case SITES_GRID:
    case SITES_LATTICE:
        set(at, i * binary - 1, j * binary - 1, k * binary - 1);
        return layout == SITES_GRID || index == 0 || random_integer(state, 0, 1);
    case SITES_THIRDS:
        set(at, (2 * i + 1.0) / m - 1, 2.0 * j / (m - 1) - 1, (2 * k + 0.7) / m - 1);
        return true;
    case SITES_TURNED_GRID:
        set(at, (0.6 * i + 0.8 * j) * 2 / m - 1, (0.6 * j - 0.8 * i) * 2 / m, 2.0 * k / m - 0.8);
        return true;
    case SITES_COSPHERICAL:
        return on_sphere(index, at);
    case SITES_COPLANAR:
        set(at, i * binary - 1, j * binary - 1, (i - j) * binary * (m % 2));
        return k == 0;
    case SITES_COLLINEAR:
        set(at, (index - m) * binary / 4, (index - m) * binary / 8, 0.25);
        return index < m * m;
    case SITES_SKEW_LINES:
        set(at, index % 2 ? along - 0.5 : 0, index % 2 ? 0 : along - 0.5, index % 2 - 0.5);
        return true;
    case SITES_OUTSIDE:
        set(at, (i % 2 ? 1.25 : 0.75) * (i % 4 < 2 ? 1 : -1), j * binary * 2 - 1.5, k * binary - 1);
        return i < 4;
    case SITES_ULPS_APART:
        if (index < 27) {
            const int32_t steps[] = {index % 3, index / 3 % 3, index / 9};
            set(at, 0.3 + steps[0] * 0x1p-54, 0.6 + steps[1] * 0x1p-53, steps[2] * 0x1p-54 - 0.4);
        }
        return index % 5 != 1;
    case SITES_FAR:
        set(at, 1e6 + at[0] * 1e-6, at[1], at[2]);
        return true;
    case SITES_ONE:
        return index < 1;
    case SITES_TWO:
        return index < 2;
    default:
        return true;
    }
}

int32_t lay_out_sites(site_layout layout, int32_t m, uint64_t *state, double *sites)
{
    int32_t n = 0;
    for (int32_t index = 0; index < m * m * m; index++) {
        n += place(layout, m, index, state, sites + 3 * n);
    }
    return n;
}

static double weigh(weight_layout layout, const double *at, double cell_area, uint64_t *state)
{
    switch (layout) {
    case WEIGHTS_ROUNDING:
        return random_real(state, -1e-17, 1e-17);
    case WEIGHTS_SMALL:
        return 0.03 * cell_area * random_real(state, -1, 1);
    case WEIGHTS_BINARY:
        return ldexp(random_integer(state, 0, 2), ilogb(cell_area));
    case WEIGHTS_SMOOTH:
        return 0.4 * sin(2 * at[0] + at[1]) * cos(3 * at[2]);
    case WEIGHTS_CONE:
        return at[0] * at[0] + at[1] * at[1] + at[2] * at[2];
    case WEIGHTS_WILD:
        return random_real(state, -1, 1);
    default:
        return 0;
    }
}

void lay_out_weights(weight_layout layout, int32_t n, const double *sites, uint64_t *state,
                     double *weights)
{
    for (int32_t i = 0; i < n; i++) {
        weights[i] = weigh(layout, sites + 3 * i, 4 / pow(n, 2.0 / 3), state);
    }
}
