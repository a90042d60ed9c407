#include "match/start/network_simplex.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/start/spanning_tree.h"

enum {
    N_CANDIDATES = 8,   /* sites for each atom: those of one round, and a few older ones */
    PRICING_BLOCK = 96, /* atoms. Smaller blocks take far more pivots, and larger ones save few. */
    MAX_PASSES = 32,    /* after which new candidates gain more than the old ones */
    MAX_ROUNDS = 200    /* ten times what is needed; it ends any cycling through rounding */
};
/* Relative to the terms of a reduced cost: the rounding of a long path of weights. */
#define ROUNDING 1e-13

/* Costs count from that of the reference, a nearby site, so that far sites keep their digits. */
typedef struct candidates {
    int32_t reference;
    int32_t site[N_CANDIDATES]; /* the newest first */
    double cost[N_CANDIDATES];
} candidates;

typedef struct simplex {
    otr_level *level;
    const otr_atoms *atoms;
    otr_spanning_tree tree;
    candidates *of_atom;
    int32_t *best; /* site of each atom */
} simplex;

static const otr_spanning_node *atom_node(const simplex *work, int32_t a)
{
    return &work->tree.nodes[work->level->n + a];
}

/* In a periodic box, the nearest translate. */
static inline otr_coords site_near(const otr_level *level, int32_t site, otr_coords point)
{
    const otreg_prior *prior = level->problem->prior;
    otr_coords at = otr_level_site(level, site);
    return prior->unwrapped
               ? otr_coords_plus(point, otr_shortest_offset(prior, otr_coords_minus(at, point)))
               : at;
}

static double cost_of(const simplex *work, int32_t a, int32_t site)
{
    const otr_level *level = work->level;
    otr_coords at = otr_coords_at(level->problem->dimension, work->atoms->points, a);
    return otr_tie_offset(level->problem->lift, site_near(level, site, at),
                          site_near(level, work->of_atom[a].reference, at), at);
}

/* The first basis, by the north-west corner rule. */
static void begin(simplex *work, const int32_t *order)
{
    const otr_level *level = work->level;
    otr_spanning_tree_clear(&work->tree, level->n + work->atoms->n);
    int32_t site = 0;
    double room = level->targets[0];
    for (int32_t k = 0; k < work->atoms->n; k++) {
        int32_t a = order[k];
        work->of_atom[a] = (candidates){.reference = site};
        for (int slot = 0; slot < N_CANDIDATES; slot++) {
            work->of_atom[a].site[slot] = site;
        }
        double left = work->atoms->masses[a], flow = otr_min(left, room);
        otr_spanning_tree_hang(&work->tree, level->n + a, site, flow, 0);
        while (site + 1 < level->n && (left > flow || k + 1 == work->atoms->n)) {
            left -= flow;
            room = level->targets[++site];
            flow = otr_min(left, room);
            otr_spanning_tree_hang(&work->tree, site, level->n + a, flow, cost_of(work, a, site));
        }
        room -= flow;
    }
    otr_spanning_tree_update_weights(&work->tree, 0);
}

/* Moves a site to the front of an atom's candidates. */
static void offer(simplex *work, int32_t a, int32_t site)
{
    if (site < 0 || site >= work->level->n) {
        return;
    }
    candidates *own = &work->of_atom[a];
    int slot = 0;
    while (slot < N_CANDIDATES - 1 && own->site[slot] != site) {
        slot++;
    }
    double cost = own->site[slot] == site ? own->cost[slot] : cost_of(work, a, site);
    for (; slot > 0; slot--) {
        own->site[slot] = own->site[slot - 1];
        own->cost[slot] = own->cost[slot - 1];
    }
    own->site[0] = site;
    own->cost[0] = cost;
}

/* The best site proves optimality, but while the weights are rough it is far off. Neighbours along
 * the two Hilbert curves make most of the progress. */
static otreg_status find_candidates(simplex *work)
{
    int32_t n = work->atoms->n;
    OTR_TRY(otr_level_set_weights(work->level));
    OTR_TRY(otreg_transport_locate(work->level->transport, n, work->atoms->points, work->best));
    for (int32_t a = 0; a < n; a++) {
        offer(work, a, atom_node(work, (a + n - 1) % n)->parent);
        offer(work, a, atom_node(work, (a + 1) % n)->parent);
        for (int32_t step = -1; step <= 1; step++) {
            offer(work, a, atom_node(work, a)->parent + step);
        }
        offer(work, a, work->best[a]);
    }
    return OTREG_OK;
}

/* Pivots on the least reduced cost among some atoms, if that is negative by more than rounding. */
static bool price_block(simplex *work, int32_t first, int32_t stride)
{
    const double *weights = work->level->weights;
    int32_t chosen = -1;
    int chosen_slot = 0;
    double most = 0;
    for (int32_t a = first; a < work->atoms->n; a += stride) {
        const otr_spanning_node *node = atom_node(work, a);
        const candidates *own = &work->of_atom[a];
        double present = weights[node->parent] - node->cost;
        present += ROUNDING * (fabs(weights[node->parent]) + fabs(node->cost));
        for (int slot = 0; slot < N_CANDIDATES; slot++) {
            double gain = weights[own->site[slot]] - own->cost[slot] - present;
            if (gain > most && gain > ROUNDING * fabs(own->cost[slot])) {
                most = gain;
                chosen = a;
                chosen_slot = slot;
            }
        }
    }
    if (chosen >= 0) {
        const candidates *own = &work->of_atom[chosen];
        otr_spanning_tree_pivot(&work->tree, work->level->n + chosen, own->site[chosen_slot],
                                own->cost[chosen_slot]);
    }
    return chosen >= 0;
}

/* Block pricing, with each block spread over the domain. False if nothing is gained. */
static bool pass_over_atoms(simplex *work)
{
    int32_t n_blocks = work->atoms->n / PRICING_BLOCK + 1;
    bool gained = false;
    for (int32_t first = 0; first < n_blocks; first++) {
        gained |= price_block(work, first, n_blocks);
    }
    return gained;
}

static otreg_status solve(simplex *work, int32_t *order)
{
    begin(work, order);
    int passes = 1;
    for (int round = 0; round < MAX_ROUNDS && passes > 0; round++) {
        OTR_TRY(find_candidates(work));
        for (passes = 0; passes < MAX_PASSES && pass_over_atoms(work); passes++) {
        }
    }
    return OTREG_OK;
}

/* A counting sort of the atoms. */
static void sort_by_site(const simplex *work, int32_t *ends, int32_t *order)
{
    for (int32_t a = 0; a < work->atoms->n; a++) {
        ends[atom_node(work, a)->parent]++;
    }
    for (int32_t i = 1; i < work->level->n; i++) {
        ends[i] += ends[i - 1];
    }
    for (int32_t a = work->atoms->n; a-- > 0;) {
        order[--ends[atom_node(work, a)->parent]] = a;
    }
}

static otreg_status solve_from(otr_level *level, const otr_atoms *atoms, int32_t *order)
{
    simplex work = {
        .level = level,
        .atoms = atoms,
        .tree = {level->n, OTR_ALLOCATE(otr_spanning_node, level->n + atoms->n), level->weights, 0},
        .of_atom = OTR_ALLOCATE(candidates, atoms->n),
        .best = OTR_ALLOCATE(int32_t, atoms->n)};
    int32_t *ends = OTR_ALLOCATE_ZEROED(int32_t, level->n);
    otreg_status status = work.tree.nodes && work.of_atom && work.best && ends
                              ? solve(&work, order)
                              : OTR_NO_MEMORY("a match");
    if (status == OTREG_OK) {
        sort_by_site(&work, ends, order);
    }
    free(work.tree.nodes);
    free(work.of_atom);
    free(work.best);
    free(ends);
    return status;
}

/* Replaces each coarse atom in the order by those that it stands for. */
static void expand(int32_t n_coarse, int32_t n, int32_t *order)
{
    for (int32_t k = n_coarse, end = n; k-- > 0;) {
        int32_t begin = order[k] * OTR_SAMPLE_STRIDE;
        for (int32_t a = otr_group_end(n, begin); a-- > begin;) {
            order[--end] = a;
        }
    }
}

/* Lists the atoms by their sites. The list for a sample and coarser atoms gives the first basis. */
static otreg_status solve_by_levels(otr_level *level, const otr_atoms *atoms, int32_t *order)
{
    if (level->n == 1) {
        for (int32_t a = 0; a < atoms->n; a++) {
            order[a] = a;
        }
        level->weights[0] = 0;
        return OTREG_OK;
    }
    otr_level sample;
    otr_atoms coarse = {0};
    otreg_status status = otr_level_init_sample(&sample, level);
    status =
        status == OTREG_OK ? otr_atoms_coarsen(atoms, level->problem->dimension, &coarse) : status;
    status = status == OTREG_OK ? solve_by_levels(&sample, &coarse, order) : status;
    otr_level_release(&sample);
    otr_atoms_release(&coarse);
    OTR_TRY(status);
    expand(coarse.n, atoms->n, order);
    return solve_from(level, atoms, order);
}

otreg_status otr_match_atoms(otr_level *level, const otr_atoms *atoms)
{
    int32_t *order = OTR_ALLOCATE_ZEROED(int32_t, atoms->n);
    otreg_status status = order ? solve_by_levels(level, atoms, order) : OTR_NO_MEMORY("a match");
    free(order);
    return status;
}
