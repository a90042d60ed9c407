/* A density that is constant on each voxel of a grid. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "base/simd.h"
#include "dim3/priors/overlaps.h"

#define MOST_VOXELS 2000000000

enum { MOST_HALVINGS = 3 * 31 };

typedef struct voxel_prior {
    otr3_prior base;
    otr3_grid grid;
    double *density;
} voxel_prior;

static inline const double *row_at(const voxel_prior *prior, int32_t j, int32_t k)
{
    return prior->density +
           ((size_t)k * (size_t)prior->grid.n[1] + (size_t)j) * (size_t)prior->grid.n[0];
}

static inline bool is_constant(const voxel_prior *prior, const otr3_window *window, double value)
{
    for (int32_t k = window->begin[2]; k < window->end[2]; k++) {
        for (int32_t j = window->begin[1]; j < window->end[1]; j++) {
            const double *row = row_at(prior, j, k);
            for (int32_t i = window->begin[0]; i < window->end[0]; i++) {
                if (row[i] != value) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* About the window's lowest corner. */
static otr3_moments window_moments(const voxel_prior *prior, const otr3_window *window)
{
    const otr3_point step = otr3_point_at(prior->grid.step, 0);
    const double volume = step.x * step.y * step.z, spread = otr3_dot(step, step) / 12;
    otr3_moments sum = {0};
    for (int32_t k = window->begin[2]; k < window->end[2]; k++) {
        otr3_moments layer = {0};
        for (int32_t j = window->begin[1]; j < window->end[1]; j++) {
            const double *row = row_at(prior, j, k) + window->begin[0];
            otr3_moments line = {0};
            for (int32_t i = 0; i < window->end[0] - window->begin[0]; i++) {
                double mass = volume * row[i], x = (i + 0.5) * step.x;
                line.mass += mass;
                line.first.x += mass * x;
                line.second += mass * (x * x + spread);
            }
            otr3_point centre = {0, (j - window->begin[1] + 0.5) * step.y,
                                 (k - window->begin[2] + 0.5) * step.z};
            otr3_add_moments(&layer, otr3_shifted(line, centre));
        }
        otr3_add_moments(&sum, layer);
    }
    return sum;
}

static otr3_window window_round(const otr3_grid *grid, otr3_bounds box)
{
    otr3_window window;
    for (int axis = 0; axis < 3; axis++) {
        double low = (otr3_coordinate(box.low, axis) - grid->start[axis]) / grid->step[axis];
        double high = (otr3_coordinate(box.high, axis) - grid->start[axis]) / grid->step[axis];
        window.begin[axis] = (int32_t)otr_min(otr_max(low, 0), grid->n[axis] - 1);
        window.end[axis] = (int32_t)otr_min(otr_max(high, 0), grid->n[axis] - 1) + 1;
    }
    return window;
}

/* Along the axis with the most voxels. The upper half takes the window's place. */
static inline otr3_window split_off_lower_half(otr3_window *window)
{
    int32_t x = window->end[0] - window->begin[0], y = window->end[1] - window->begin[1];
    int32_t z = window->end[2] - window->begin[2];
    int axis = z >= x && z >= y ? 2 : y >= x;
    otr3_window lower = *window;
    lower.end[axis] = window->begin[axis] += (window->end[axis] - window->begin[axis]) / 2;
    return lower;
}

/* Halves the cell's window until a part is outside, inside, or of one density. */
OTR3_INLINE void search_windows(otr3_overlaps *overlaps)
{
    const voxel_prior *prior = (const voxel_prior *)overlaps->prior;
    otr3_window pending[MOST_HALVINGS + 1];
    pending[0] = window_round(&prior->grid, overlaps->box);
    for (int n = 1; n > 0;) {
        otr3_window *window = &pending[--n];
        otr3_bounds box = {otr3_grid_point(&prior->grid, window->begin),
                           otr3_grid_point(&prior->grid, window->end)};
        if (!otr3_may_meet_box(&overlaps->planes, box)) {
            continue;
        }
        double value = row_at(prior, window->begin[1], window->begin[2])[window->begin[0]];
        if (overlaps->planes.n_cutting == 0) {
            otr3_add_whole(overlaps, window_moments(prior, window), box.low);
        } else if (!is_constant(prior, window, value)) {
            pending[n + 1] = split_off_lower_half(window);
            n += 2;
        } else if (value > 0) {
            otr3_piece_start_box(&overlaps->piece, &prior->grid, window);
            otr3_add_piece(overlaps, &(otr3_density){.maximum = value, .floor = 1});
        }
    }
}

OTR_WIDE static void search_wide(otr3_overlaps *overlaps)
{
    search_windows(overlaps);
}

static void search_narrow(otr3_overlaps *overlaps)
{
    search_windows(overlaps);
}

static otreg_status integrate(const otr3_prior *prior, const otr3_cell *cell, void **scratch,
                              otr3_moments *moments, double *coupling)
{
    return otr3_integrate_overlaps(otr_cpu_is_wide() ? search_wide : search_narrow, prior, cell,
                                   scratch, moments, coupling);
}

static void release(otr3_prior *prior)
{
    free(((voxel_prior *)prior)->density);
}

static const otr3_prior_kind voxel_kind = {integrate, NULL, otr3_overlaps_destroy, release};

static otreg_status build(voxel_prior *prior, const int32_t n[3], const double *voxels,
                          const double *box)
{
    double corners[24];
    for (int k = 0; k < 24; k++) {
        corners[k] = box[k % 3 + 3 * (k / 3 >> k % 3 & 1)];
    }
    OTR_TRY(otr3_domain_init(&prior->base.domain, "the corners of box", 8, corners));
    otr3_grid *grid = &prior->grid;
    for (int axis = 0; axis < 3; axis++) {
        grid->n[axis] = n[axis];
        grid->low[axis] = box[axis];
        grid->high[axis] = box[3 + axis];
        grid->start[axis] = box[axis] - otr3_coordinate(prior->base.domain.frame.origin, axis);
        grid->step[axis] = (box[3 + axis] - box[axis]) / n[axis];
    }
    size_t count = (size_t)n[0] * (size_t)n[1] * (size_t)n[2];
    prior->density = OTR_ALLOCATE(double, count);
    if (!prior->density) {
        return OTR_NO_MEMORY("the voxels");
    }
    for (size_t k = 0; k < count; k++) {
        prior->density[k] = otr_max(voxels[k], 0);
    }
    prior->base.common.mass = window_moments(prior, &(otr3_window){{0}, {n[0], n[1], n[2]}}).mass;
    return OTREG_OK;
}

otreg_status otreg_prior_create_voxels(int32_t n_x, int32_t n_y, int32_t n_z, const double *voxels,
                                       const double *box, otreg_prior **prior)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(prior);
    *prior = NULL;
    OTR_TRY(otr_check_count("n_x", n_x, 1, MOST_VOXELS));
    OTR_TRY(otr_check_count("n_y", n_y, 1, MOST_VOXELS / n_x));
    OTR_TRY(otr_check_count("n_z", n_z, 1, MOST_VOXELS / n_x / n_y));
    OTR_TRY(otr_check_values("box", 6, box, OTR3_MAX_COORDINATE));
    for (int axis = 0; axis < 3; axis++) {
        if (!(box[axis] < box[3 + axis])) {
            return OTR_REFUSE("box has no volume: %c runs from %g to %g", "xyz"[axis], box[axis],
                              box[3 + axis]);
        }
    }
    OTR_TRY(otr_check_densities("voxels", (size_t)n_x * (size_t)n_y * (size_t)n_z, voxels));
    OTR_TRY(otr3_prior_allocate(&voxel_kind, sizeof(voxel_prior), prior));
    return otr3_prior_finish(build((voxel_prior *)*prior, (int32_t[]){n_x, n_y, n_z}, voxels, box),
                             prior);
}
