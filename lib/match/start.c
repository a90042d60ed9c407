#include "match/start.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/empty_cells.h"
#include "match/interpolate.h"
#include "match/newton.h"

enum {
    GROUP = 4,             /* sites for each of the sample: its spacing doubles in the plane */
    MAX_ROUNDS = 64,       /* of filling; each at least halves a crowd of empty cells, as a rule */
    MAX_SAMPLE_STEPS = 200 /* a sample that needs more still gives a start */
};

static int32_t group_end(const otr_level *level, int32_t begin, int32_t size)
{
    return level->n - begin > size ? begin + size : level->n;
}

/* A layer of cells round a compact group holds at least about sqrt(size) of them. */
static bool is_within_few_layers(const otr_level *level, int32_t size)
{
    double errors = 0;
    double layers = 0;
    for (int32_t begin = 0; begin < level->n; begin += size) {
        double target = 0;
        double mass = 0;
        for (int32_t i = begin; i < group_end(level, begin, size); i++) {
            target += level->targets[i] / level->problem->prior->mass;
            mass += level->masses[i] / level->problem->prior->mass;
        }
        errors += (target - mass) * (target - mass);
        layers += target * target / size;
    }
    return errors <= 2 * layers;
}

static bool is_near(const otr_level *level, int32_t max_empty)
{
    bool near = otr_count_nearly_empty(level, NULL) <= max_empty;
    for (int32_t size = 1; near && size < level->n; size *= GROUP) {
        near = is_within_few_layers(level, size);
    }
    return near;
}

/* The site nearest to the centre of a group's targets, whose sum it sets. */
static int32_t choose_site(const otr_level *level, int32_t begin, int32_t end, double *target)
{
    otr_coords centre = otr_level_site(level, begin);
    *target = 0;
    for (int32_t i = begin; i < end; i++) {
        *target += level->targets[i];
        otr_coords pull = otr_coords_minus(otr_level_site(level, i), centre);
        centre = otr_coords_plus(centre, otr_coords_scaled(pull, level->targets[i] / *target));
    }
    int32_t chosen = begin;
    double least = INFINITY;
    for (int32_t i = begin; i < end; i++) {
        double distance = otr_coords_length(otr_coords_minus(otr_level_site(level, i), centre));
        if (distance < least) {
            least = distance;
            chosen = i;
        }
    }
    return chosen;
}

static bool is_roughly_matched(const otr_level *level)
{
    for (int32_t i = 0; i < level->n; i++) {
        double allowed = otr_max(level->targets[i] / 4, level->problem->tolerance);
        if (fabs(level->masses[i] - level->targets[i]) > allowed) {
            return false;
        }
    }
    return true;
}

/* Small errors may add up over a region, unless a whole Newton step has just removed such sums. */
static otreg_status match_roughly(otr_level *level)
{
    otr_match_newton newton;
    otreg_status status = otr_match_newton_init(&newton, level);
    for (int32_t step = 0; status == OTREG_OK && step < MAX_SAMPLE_STEPS; step++) {
        status = otr_match_newton_step(&newton);
        if (newton.stalled ||
            (newton.length == 1 && !newton.shifted && is_roughly_matched(level))) {
            break;
        }
    }
    otr_match_newton_release(&newton);
    return status;
}

/* Smooth weights save half of the steps, but blur the sample's match where its cells differ much in
 * size. Then only the sample's sites keep their weights, and the rest are filled in afterwards. */
static otreg_status take_over_weights(otr_level *level, const otr_level *sample,
                                      const int32_t *chosen)
{
    OTR_TRY(otr_interpolate(level, sample));
    OTR_TRY(otr_level_evaluate(level));
    if (is_near(level, level->n / 8)) {
        return OTREG_OK;
    }
    for (int32_t i = 0; i < level->n; i++) {
        bool is_chosen = chosen[i / GROUP] == i;
        level->weights[i] =
            is_chosen ? sample->weights[i / GROUP] : level->weights[i] - level->problem->reach;
    }
    return otr_level_evaluate(level);
}

static otreg_status start_afresh(otr_level *level);

static otreg_status refine_sample(otr_level *level, otr_level *sample, int32_t *chosen)
{
    for (int32_t k = 0; k < sample->n; k++) {
        int32_t begin = k * GROUP;
        chosen[k] = choose_site(level, begin, group_end(level, begin, GROUP), &sample->targets[k]);
        otr_coords_put(level->problem->dimension, sample->sites, k,
                       otr_level_site(level, chosen[k]));
    }
    OTR_TRY(start_afresh(sample));
    OTR_TRY(match_roughly(sample));
    return take_over_weights(level, sample, chosen);
}

static otreg_status start_afresh(otr_level *level)
{
    if (level->n == 1) {
        return otr_level_evaluate(level);
    }
    otr_level sample;
    otreg_status status = otr_level_init(&sample, level->problem, (level->n + GROUP - 1) / GROUP);
    int32_t *chosen = OTR_ALLOCATE(int32_t, sample.n);
    if (status == OTREG_OK) {
        status = chosen ? refine_sample(level, &sample, chosen) : OTR_NO_MEMORY("a match");
    }
    free(chosen);
    otr_level_release(&sample);
    OTR_TRY(status);
    return otr_fill_empty_cells(level, MAX_ROUNDS);
}

otreg_status otr_find_start(otr_level *level, bool *weights_kept)
{
    *weights_kept = is_near(level, level->n / 64);
    if (*weights_kept) {
        OTR_TRY(otr_level_evaluate(level));
        *weights_kept = is_near(level, level->n / 64);
    }
    return *weights_kept ? otr_fill_empty_cells(level, MAX_ROUNDS) : start_afresh(level);
}
