#include "linalg/approximate_cholesky.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <math.h>

/* Each stage joins four blocks of the last, which in the plane halves the share of their boundary.
 */
enum { STAGE_BITS = 2, MAX_STAGES = 10 };

typedef struct entry {
    int32_t row, column;
    double multiplier;
} entry;

/* The columns of the nodes that one block eliminates in one stage, in their order. */
typedef struct part {
    entry *entries;
    size_t n_entries, capacity;
    bool failed;
} part;

/* A = (I - S) D (I - S)^T. The parts of S in one stage share no row. */
struct otr_approximate_cholesky {
    int32_t n, threads;
    double *pivots;
    int n_stages;
    part *parts[MAX_STAGES];
};

/* One end of an edge, in the list of its node; the other end is at index ^ 1. */
typedef struct half_edge {
    int32_t next; /* -1 ends the list */
    int32_t to;
    double weight; /* 0 once the edge is gone */
} half_edge;

typedef struct node {
    int32_t first;   /* of its list */
    int32_t degree;  /* -1 once it is eliminated */
    int32_t place;   /* among the neighbours, if the neighbour there is this node */
    int32_t touched; /* the last sweep in which it lost a neighbour */
    int32_t span;    /* an aligned block holds all its neighbours if its size is above this */
    double excess;
} node;

typedef struct neighbour {
    int32_t node;
    int32_t end; /* of its edge, on the side of the node being eliminated */
    double weight;
    double later_weight; /* of the neighbours after it */
} neighbour;

/* Each block works on a copy, with its own stretch of the two lists. */
typedef struct elimination {
    const otr_sddm *sddm;
    otr_approximate_cholesky *factor;
    node *nodes;
    half_edge *ends;
    neighbour *neighbours;
    int32_t *remaining;
    int stage;
    int32_t sweep;
    uint64_t random;
} elimination;

static int32_t block_size(int stage)
{
    return OTR_SDDM_BLOCK << (STAGE_BITS * stage);
}

static void attach(elimination *work, int32_t end, int32_t from, int32_t to, double weight)
{
    work->ends[end] = (half_edge){work->nodes[from].first, to, weight};
    work->nodes[from].first = end;
    work->nodes[from].degree++;
}

static void copy_edges(elimination *work)
{
    const otr_sddm *sddm = work->sddm;
    int32_t n_ends = 0;
    for (int32_t i = 0; i < sddm->n; i++) {
        node *own = &work->nodes[i];
        *own = (node){.first = -1, .excess = sddm->excess[i]};
        for (int32_t k = sddm->row_start[i]; k < sddm->row_end[i]; k++) {
            int32_t j = sddm->columns[k];
            double weight = sddm->weights[k];
            if (weight < 0) {
                own->excess += weight;
            } else if (j < i) {
                attach(work, n_ends++, i, j, weight);
                attach(work, n_ends++, j, i, weight);
                own->span |= i ^ j;
                work->nodes[j].span |= i ^ j;
            }
        }
        own->excess = fmax(own->excess, 0);
    }
}

/* Cuts all edges of a node, and lists its neighbours, each once. Returns their number. */
static int32_t detach(elimination *work, int32_t from)
{
    int32_t count = 0;
    for (int32_t end = work->nodes[from].first; end >= 0; end = work->ends[end].next) {
        half_edge edge = work->ends[end];
        if (edge.weight == 0) {
            continue;
        }
        node *other = &work->nodes[edge.to];
        if (other->place >= count || work->neighbours[other->place].node != edge.to) {
            other->place = count;
            work->neighbours[count++] = (neighbour){.node = edge.to, .end = end};
        }
        work->neighbours[other->place].weight += edge.weight;
        work->ends[end ^ 1].weight = 0;
        other->degree--;
        other->touched = work->sweep;
    }
    return count;
}

/* Sorts by rising weight, which keeps the variance of the sample low, and returns the total. */
static double sort_neighbours(int32_t count, neighbour *neighbours)
{
    for (int32_t k = 1; k < count; k++) {
        neighbour moved = neighbours[k];
        int32_t place = k;
        for (; place > 0 && neighbours[place - 1].weight > moved.weight; place--) {
            neighbours[place] = neighbours[place - 1];
        }
        neighbours[place] = moved;
    }
    double total = 0;
    for (int32_t k = count - 1; k >= 0; k--) {
        neighbours[k].later_weight = total;
        total += neighbours[k].weight;
    }
    return total;
}

/* In [0, 1), from Knuth's linear congruential generator. */
static double draw(elimination *work)
{
    work->random = work->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(work->random >> 11) * 0x1p-53;
}

/* Joins each neighbour to one later neighbour, drawn by weight, in the place of its old edge. */
static void sample_clique(elimination *work, int32_t count, double pivot)
{
    for (int32_t k = 0; k + 1 < count; k++) {
        neighbour from = work->neighbours[k];
        double drawn = draw(work) * from.later_weight;
        const neighbour *to = &work->neighbours[k + 1];
        while (to->later_weight > drawn) {
            to++;
        }
        double weight = from.weight * (from.later_weight / pivot);
        attach(work, from.end, to->node, from.node, weight);
        work->ends[from.end ^ 1].to = to->node;
        work->ends[from.end ^ 1].weight = weight;
        work->nodes[from.node].degree++;
    }
}

static void eliminate(elimination *work, int32_t i, part *columns)
{
    int32_t count = detach(work, i);
    if (!OTR_RESERVE(columns->entries, columns->capacity, columns->n_entries + (size_t)count)) {
        columns->failed = true;
        return;
    }
    double excess = work->nodes[i].excess;
    double pivot = sort_neighbours(count, work->neighbours) + excess;
    if (pivot == 0 && !work->sddm->is_m_matrix) {
        pivot = work->sddm->diagonal[i]; /* what was left out may make the matrix definite */
    }
    work->factor->pivots[i] = pivot;
    work->nodes[i].degree = -1;
    for (int32_t k = 0; k < count; k++) {
        double multiplier = work->neighbours[k].weight / pivot;
        work->nodes[work->neighbours[k].node].excess += multiplier * excess;
        columns->entries[columns->n_entries++] = (entry){work->neighbours[k].node, i, multiplier};
    }
    sample_clique(work, count, pivot);
}

/* Takes nodes of at most the mean degree, no two of them adjacent. Returns how many are left. */
static int32_t sweep(elimination *work, int32_t n_remaining, part *columns)
{
    int64_t degrees = 0;
    for (int32_t k = 0; k < n_remaining; k++) {
        degrees += work->nodes[work->remaining[k]].degree;
    }
    int32_t n_kept = 0, max_degree = (int32_t)(degrees / n_remaining) + 1;
    for (int32_t k = 0; k < n_remaining && !columns->failed; k++) {
        int32_t i = work->remaining[k];
        if (work->nodes[i].touched == work->sweep || work->nodes[i].degree > max_degree) {
            work->remaining[n_kept++] = i;
        } else {
            eliminate(work, i, columns);
        }
    }
    return n_kept;
}

/* Eliminates interior nodes until the boundary outnumbers them: beyond that, their edges would pile
 * up on it. */
static void eliminate_block(void *context, otr_block block)
{
    elimination work = *(const elimination *)context;
    part *columns = &work.factor->parts[work.stage][block.index];
    work.neighbours += block.begin;
    work.remaining += block.begin;
    work.random = (uint64_t)block.begin + (uint64_t)work.stage;
    int32_t n_interior = 0, n_boundary = 0;
    for (int32_t i = block.begin; i < block.end; i++) {
        work.nodes[i].touched = 0;
        if (work.nodes[i].span >= block_size(work.stage)) {
            n_boundary++;
        } else if (work.nodes[i].degree >= 0) {
            work.remaining[n_interior++] = i;
        }
    }
    for (work.sweep = 1; n_interior > n_boundary && !columns->failed; work.sweep++) {
        n_interior = sweep(&work, n_interior, columns);
    }
}

/* Until one block holds all nodes. */
static bool eliminate_in_stages(elimination *work)
{
    otr_approximate_cholesky *factor = work->factor;
    bool done = true;
    for (int32_t n_blocks = 2; done && n_blocks > 1; work->stage++) {
        n_blocks = otr_block_count(factor->n, block_size(work->stage));
        part *parts = factor->parts[work->stage] = OTR_ALLOCATE_ZEROED(part, n_blocks);
        if (!parts) {
            return false;
        }
        factor->n_stages++;
        otr_for_blocks(factor->threads, factor->n, block_size(work->stage), eliminate_block, work);
        for (int32_t k = 0; k < n_blocks; k++) {
            done = done && !parts[k].failed;
        }
    }
    return done;
}

static bool factorise(const otr_sddm *sddm, otr_approximate_cholesky *factor)
{
    int32_t n = sddm->n;
    *factor = (otr_approximate_cholesky){
        .n = n, .threads = sddm->threads, .pivots = OTR_ALLOCATE_ZEROED(double, n)};
    elimination work = {.sddm = sddm,
                        .factor = factor,
                        .nodes = OTR_ALLOCATE(node, n),
                        .ends = OTR_ALLOCATE(half_edge, n > 0 ? sddm->row_end[n - 1] : 0),
                        .neighbours = OTR_ALLOCATE_ZEROED(neighbour, n),
                        .remaining = OTR_ALLOCATE_ZEROED(int32_t, n)};
    bool done = work.nodes && work.ends && work.neighbours && work.remaining && factor->pivots;
    if (done) {
        copy_edges(&work);
        done = eliminate_in_stages(&work);
    }
    free(work.nodes);
    free(work.ends);
    free(work.neighbours);
    free(work.remaining);
    return done;
}

static bool looks_definite(const otr_sddm *sddm, const otr_approximate_cholesky *factor)
{
    for (int32_t i = 0; i < factor->n; i++) {
        if (!(factor->pivots[i] > 0 && sddm->diagonal[i] > 0)) {
            return false;
        }
    }
    return true;
}

otreg_status otr_approximate_cholesky_create(const otr_sddm *sddm,
                                             otr_approximate_cholesky **factor)
{
    *factor = OTR_ALLOCATE_ZEROED(otr_approximate_cholesky, 1);
    bool done = *factor && factorise(sddm, *factor);
    if (!done || !looks_definite(sddm, *factor)) {
        otr_approximate_cholesky_destroy(*factor);
        *factor = NULL;
    }
    return done ? OTREG_OK : OTR_NO_MEMORY("a preconditioner");
}

typedef struct substitution {
    const part *parts;
    const double *pivots;
    double *x;
} substitution;

/* Flat loops: the ends of short columns would be mispredicted. */
static void substitute_forwards(void *context, otr_block block)
{
    const substitution *task = context;
    const part columns = task->parts[block.index];
    double *x = task->x;
    for (size_t k = 0; k < columns.n_entries; k++) {
        entry at = columns.entries[k];
        x[at.row] += at.multiplier * x[at.column];
    }
}

static void divide_by_pivots(void *context, otr_block block)
{
    const substitution *task = context;
    for (int32_t i = block.begin; i < block.end; i++) {
        task->x[i] /= task->pivots[i];
    }
}

static void substitute_backwards(void *context, otr_block block)
{
    const substitution *task = context;
    const part columns = task->parts[block.index];
    double *x = task->x;
    for (size_t k = columns.n_entries; k-- > 0;) {
        entry at = columns.entries[k];
        x[at.column] += at.multiplier * x[at.row];
    }
}

void otr_approximate_cholesky_solve(const otr_approximate_cholesky *factor, double *x)
{
    substitution task = {NULL, factor->pivots, x};
    for (int stage = 0; stage < factor->n_stages; stage++) {
        task.parts = factor->parts[stage];
        otr_for_blocks(factor->threads, factor->n, block_size(stage), substitute_forwards, &task);
    }
    otr_for_blocks(factor->threads, factor->n, OTR_SDDM_BLOCK, divide_by_pivots, &task);
    for (int stage = factor->n_stages; stage-- > 0;) {
        task.parts = factor->parts[stage];
        otr_for_blocks(factor->threads, factor->n, block_size(stage), substitute_backwards, &task);
    }
}

void otr_approximate_cholesky_destroy(otr_approximate_cholesky *factor)
{
    if (!factor) {
        return;
    }
    for (int stage = 0; stage < factor->n_stages; stage++) {
        for (int32_t k = 0; k < otr_block_count(factor->n, block_size(stage)); k++) {
            free(factor->parts[stage][k].entries);
        }
        free(factor->parts[stage]);
    }
    free(factor->pivots);
    free(factor);
}
