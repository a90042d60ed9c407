#include "match/line_search.h"

#include "base/error.h"
#include "linalg/vector.h"
#include "match/empty_cells.h"

enum {
    MAX_TRIALS = 40,   /* which shorten a step to 1e-12 */
    FILLING_ROUNDS = 3 /* beyond which a shorter step is cheaper */
};
/* The constants of Wolfe's conditions. Newton's full step gains half of the predicted increase. */
#define SUFFICIENT_INCREASE 0.125
#define CURVATURE 0.9

static void begin(otr_match_search *search)
{
    const otr_level *level = search->level;
    for (int32_t i = 0; i < level->n; i++) {
        search->start_weights[i] = level->weights[i] - level->weights[search->datum];
        search->start_masses[i] = level->masses[i];
    }
}

static otreg_status try_length(otr_match_search *search, double length)
{
    otr_level *level = search->level;
    otr_vector_sum(level->n, search->start_weights, length, search->direction, level->weights);
    return otr_level_evaluate(level);
}

/* The slope of K where the cells have these masses, along the way from the start to the weights. */
static double slope(const otr_match_search *search, const double *masses)
{
    const otr_level *level = search->level;
    double sum = 0;
    for (int32_t i = 0; i < level->n; i++) {
        sum += (search->reachable[i] - masses[i]) * (level->weights[i] - search->start_weights[i]);
    }
    return sum;
}

/* Bisects for a length at which the slope has fallen, and at which the slopes seen so far prove, by
 * concavity, that K has risen. */
otreg_status otr_search_shift(otr_match_search *search, bool *crossed)
{
    begin(search);
    double low = 0, high = 1, length = 1;
    *crossed = false;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
        OTR_TRY(try_length(search, length));
        double first = slope(search, search->start_masses);
        if (!(first > 0)) {
            break;
        }
        double left = slope(search, search->level->masses) / first;
        if (left > CURVATURE && length < 1) {
            low = length;
        } else if (low / 2 + left * (length - low) > 0) {
            *crossed = true;
            return OTREG_OK;
        } else {
            high = length;
        }
        length = (low + high) / 2;
    }
    return try_length(search, low);
}

/* By the trapezoidal rule. */
static double gain(const otr_match_search *search)
{
    return (slope(search, search->start_masses) + slope(search, search->level->masses)) / 2;
}

/* Filling a few cells is cheaper than slowing all the others, unless that undoes the step. */
static otreg_status test_trial(otr_match_search *search, double predicted, bool *accepted)
{
    otr_level *level = search->level;
    int32_t n_empty = otr_count_nearly_empty(level, search->start_masses);
    if (n_empty > 0 && n_empty <= level->n / 16 + 1 &&
        gain(search) > SUFFICIENT_INCREASE * predicted) {
        OTR_TRY(otr_fill_empty_cells(level, FILLING_ROUNDS));
        n_empty = otr_count_nearly_empty(level, search->start_masses);
    }
    *accepted = n_empty == 0 && gain(search) > SUFFICIENT_INCREASE * predicted;
    return OTREG_OK;
}

otreg_status otr_search_damped(otr_match_search *search, bool one_trial, double *length)
{
    begin(search);
    double largest = otr_vector_max_norm(search->level->n, search->direction);
    if (*length * largest > search->level->problem->reach) {
        *length = search->level->problem->reach / largest;
    }
    for (int trial = 0; trial < (one_trial ? 1 : MAX_TRIALS); trial++) {
        OTR_TRY(try_length(search, *length));
        double predicted = slope(search, search->start_masses);
        if (!(predicted > 0)) {
            break;
        }
        bool accepted;
        OTR_TRY(test_trial(search, predicted, &accepted));
        if (accepted) {
            return OTREG_OK;
        }
        *length /= gain(search) < -2 * predicted ? 4 : 2;
    }
    *length = 0;
    return try_length(search, 0);
}
