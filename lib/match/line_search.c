#include "match/line_search.h"

#include "base/error.h"
#include "linalg/vector.h"
#include "match/empty_cells.h"

enum {
    FILLING_ROUNDS = 3, /* beyond which a shorter step is cheaper */
    FEW_EMPTY = 16 /* a shorter step is cheaper, too, if over one in so many cells is emptied */
};
/* The constants of Wolfe's conditions. Newton's full step gains half of the predicted increase. */
#define SUFFICIENT_INCREASE 0.125
#define WOLFE_CURVATURE 0.9
/* Filling disturbs the donors, which costs more steps than halving a full step once. */
#define FILLING_LENGTH 0.6
/* A multiple of the starting slope. Were K quadratic, half of this step would still be three times
 * too long.
 */
#define FAR_OVERSHOT (-5.0)

static void begin(otr_match_search *search)
{
    const otr_level *level = search->level;
    double datum = otr_level_entry(level, level->weights, search->datum);
    for (int32_t i = 0; i < level->n; i++) {
        search->start_weights[i] = level->weights[i] - datum;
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
    return otr_space_sum(&level->space, sum);
}

/* The part of the starting slope that is left; NaN if rounding has taken all of the step. */
static double remaining_slope(const otr_match_search *search)
{
    double first = slope(search, search->start_masses);
    return first > 0 ? slope(search, search->level->masses) / first : NAN;
}

/* By the trapezoidal rule from `low`, up to which the slope has hardly fallen. */
static bool increases_enough(double low, double length, double remaining)
{
    return WOLFE_CURVATURE * low + (length - low) * (1 + remaining) / 2 >
           SUFFICIENT_INCREASE * length;
}

/* Filling a few cells is cheaper than slowing all the others. */
static otreg_status fill_emptied_cells(otr_match_search *search, double length, bool *all_filled)
{
    otr_level *level = search->level;
    int64_t n_empty = otr_count_nearly_empty(level, search->start_masses);
    if (n_empty > 0 && length < FILLING_LENGTH &&
        n_empty <= level->space.n_global / FEW_EMPTY + 1) {
        OTR_TRY(otr_fill_empty_cells(level, FILLING_ROUNDS));
        n_empty = otr_count_nearly_empty(level, search->start_masses);
    }
    *all_filled = n_empty == 0;
    return OTREG_OK;
}

otreg_status otr_match_search_line(otr_match_search *search, int max_trials, double *length)
{
    begin(search);
    double largest = otr_space_max_norm(&search->level->space, search->direction);
    if (*length * largest > search->level->problem->weight_range) {
        *length = search->level->problem->weight_range / largest;
    }
    double low = 0, high = *length;
    bool overshot = false; /* K has its maximum below `high`, as where mass begins to cross a gap */
    for (int trial = 0; trial < max_trials; trial++) {
        OTR_TRY(try_length(search, *length));
        double remaining = remaining_slope(search);
        if (isnan(remaining)) {
            break;
        }
        bool is_usable = increases_enough(low, *length, remaining);
        if (is_usable && overshot && remaining > WOLFE_CURVATURE) {
            low = *length;
        } else {
            overshot = !is_usable;
            OTR_TRY(is_usable ? fill_emptied_cells(search, *length, &is_usable) : OTREG_OK);
            if (is_usable && increases_enough(low, *length, remaining_slope(search))) {
                return OTREG_OK;
            }
            high = *length;
        }
        *length = low + (high - low) / (low == 0 && remaining < FAR_OVERSHOT ? 4 : 2);
    }
    *length = low;
    return try_length(search, low);
}
