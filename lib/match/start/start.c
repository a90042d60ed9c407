#include "match/start/start.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/empty_cells.h"
#include "match/newton.h"
#include "match/start/interpolate.h"
#include "match/start/network_simplex.h"

enum {
    FEW_EMPTY = 64,     /* weights that leave more than one in so many cells empty are far off */
    MAX_UNBALANCED = 4, /* components, each of which takes Newton's method a few steps */
    ATOMS_PER_SITE = 4, /* with fewer, many sites tie at one atom and get no cell */
    LEAST_SAMPLE = 64,  /* up to this size the simplex method is quicker than further levels */
    SITES_PER_COMPONENT = 16, /* beyond which few cells span a gap, and interpolation serves */
    MAX_ROUNDS = 64,       /* of filling; each at least halves a crowd of empty cells, as a rule */
    MAX_SAMPLE_STEPS = 200 /* a sample that needs more still gives a start */
};

static bool masses_are_near(const otr_level *level)
{
    double error = 0;
    for (int32_t i = 0; i < level->n; i++) {
        error += fabs(level->masses[i] - level->targets[i]);
    }
    return otr_space_sum(&level->space, error) <= level->problem->prior->mass &&
           otr_count_nearly_empty(level, NULL) <= level->space.n_global / FEW_EMPTY;
}

/* Whether Newton's method will be quick from the present weights. */
static otreg_status judge_weights(otr_level *level, bool *near)
{
    *near = masses_are_near(level);
    if (*near) {
        OTR_TRY(otr_level_evaluate(level));
        *near = masses_are_near(level);
    }
    int32_t count = 0;
    OTR_TRY(*near ? otr_count_unbalanced_components(level, &count) : OTREG_OK);
    *near = *near && count <= MAX_UNBALANCED;
    return OTREG_OK;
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

static otreg_status start_afresh(otr_level *level, const otr_atoms *atoms);

static otreg_status refine_sample(otr_level *level, otr_level *sample, const otr_atoms *atoms)
{
    OTR_TRY(otr_level_init_sample(sample, level));
    OTR_TRY(start_afresh(sample, atoms));
    OTR_TRY(match_roughly(sample));
    return otr_interpolate(level, sample);
}

static otreg_status start_afresh(otr_level *level, const otr_atoms *atoms)
{
    if (level->n <= otr_max(1, (double)atoms->n / ATOMS_PER_SITE)) {
        OTR_TRY(otr_match_atoms(level, atoms));
    } else {
        otr_level sample;
        otreg_status status = refine_sample(level, &sample, atoms);
        otr_level_release(&sample);
        OTR_TRY(status);
    }
    OTR_TRY(otr_level_evaluate(level));
    return otr_fill_empty_cells(level, MAX_ROUNDS);
}

/* Refines until the atoms serve a sample that has several sites for each part of the prior. */
static otreg_status find_atoms(const otr_level *level, otr_atoms *atoms)
{
    for (int32_t before = -1; atoms->n > before;) {
        before = atoms->n;
        OTR_TRY(otr_atoms_refine(atoms, level->problem));
        double wanted = otr_max(LEAST_SAMPLE, SITES_PER_COMPONENT * atoms->n_components);
        if (atoms->n >= ATOMS_PER_SITE * otr_min(level->n, wanted)) {
            break;
        }
    }
    return OTREG_OK;
}

static otreg_status start_from_atoms(otr_level *level)
{
    otr_atoms atoms = {0};
    otreg_status status = find_atoms(level, &atoms);
    status = status == OTREG_OK ? start_afresh(level, &atoms) : status;
    otr_atoms_release(&atoms);
    return status;
}

static otreg_status refine_whole_sample(otr_level *level, otr_level *whole)
{
    OTR_TRY(start_from_atoms(whole));
    OTR_TRY(match_roughly(whole));
    return otr_interpolate(level, whole);
}

/* Every rank matches the same sample by itself. */
static otreg_status start_across_ranks(otr_level *level)
{
    otr_match_problem alone = *level->problem;
    alone.communicator = NULL;
    otr_level whole;
    otreg_status status = otr_level_gather_sample(&whole, &alone, level);
    if (status == OTREG_OK) {
        status = otr_space_agree(&level->space, refine_whole_sample(level, &whole));
    }
    otr_level_release(&whole);
    OTR_TRY(status);
    OTR_TRY(otr_level_evaluate(level));
    return otr_fill_empty_cells(level, MAX_ROUNDS);
}

otreg_status otr_find_start(otr_level *level, bool *weights_kept)
{
    OTR_TRY(judge_weights(level, weights_kept));
    if (*weights_kept) {
        return otr_fill_empty_cells(level, MAX_ROUNDS);
    }
    return level->space.communicator ? start_across_ranks(level) : start_from_atoms(level);
}
