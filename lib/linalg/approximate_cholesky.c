#include "linalg/approximate_cholesky.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

typedef struct column {
    int32_t node;
    int32_t length;
    double pivot;
} column;

/* A = (I - S) D (I - S)^T, with the columns of S in the order of elimination. */
struct otr_approximate_cholesky {
    int32_t n;
    column *columns;
    int32_t *rows;
    double *multipliers;
    size_t n_entries, rows_capacity, multipliers_capacity;
};

/* One end of an edge, in the list of its node; the other end is at index ^ 1. */
typedef struct half_edge {
    int32_t next; /* -1 ends the list */
    int32_t to;
    double weight; /* 0 once the edge is gone */
} half_edge;

typedef struct node {
    int32_t first; /* of its list */
    int32_t degree;
    int32_t place;   /* among the neighbours, if the neighbour there is this node */
    int32_t touched; /* the last sweep in which it lost a neighbour */
    double excess;
} node;

typedef struct neighbour {
    int32_t node;
    int32_t end; /* of its edge, on the side of the node being eliminated */
    double weight;
    double later_weight; /* of the neighbours after it */
} neighbour;

typedef struct elimination {
    const otr_sddm *sddm;
    node *nodes;
    half_edge *ends;
    neighbour *neighbours;
    int32_t *remaining;
    int32_t sweep;
    uint64_t random;
} elimination;

static void attach(elimination *work, int32_t end, int32_t from, int32_t to, double weight)
{
    work->ends[end] = (half_edge){work->nodes[from].first, to, weight};
    work->nodes[from].first = end;
    work->nodes[from].degree++;
}

static void copy_edges(elimination *work)
{
    const otr_sddm *sddm = work->sddm;
    for (int32_t i = 0; i < sddm->n; i++) {
        work->nodes[i] = (node){.first = -1};
        work->remaining[i] = i;
    }
    int32_t n_ends = 0;
    for (int32_t i = 0; i < sddm->n; i++) {
        double excess = sddm->excess[i];
        for (int32_t k = sddm->row_start[i]; k < sddm->row_start[i + 1]; k++) {
            int32_t j = sddm->columns[k];
            double weight = sddm->weights[k];
            if (weight < 0) {
                excess += weight;
            } else if (j > i) {
                attach(work, n_ends++, i, j, weight);
                attach(work, n_ends++, j, i, weight);
            }
        }
        work->nodes[i].excess = fmax(excess, 0);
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

static bool eliminate(elimination *work, int32_t i, otr_approximate_cholesky *factor)
{
    int32_t count = detach(work, i);
    size_t n_entries = factor->n_entries + (size_t)count;
    if (!OTR_RESERVE(factor->rows, factor->rows_capacity, n_entries) ||
        !OTR_RESERVE(factor->multipliers, factor->multipliers_capacity, n_entries)) {
        return false;
    }
    double excess = work->nodes[i].excess;
    double pivot = sort_neighbours(count, work->neighbours) + excess;
    if (pivot == 0 && !work->sddm->is_m_matrix) {
        pivot = work->sddm->diagonal[i]; /* what was left out may make the matrix definite */
    }
    factor->columns[factor->n++] = (column){i, count, pivot};
    for (int32_t k = 0; k < count; k++) {
        double multiplier = work->neighbours[k].weight / pivot;
        work->nodes[work->neighbours[k].node].excess += multiplier * excess;
        factor->rows[factor->n_entries] = work->neighbours[k].node;
        factor->multipliers[factor->n_entries++] = multiplier;
    }
    sample_clique(work, count, pivot);
    return true;
}

/* Each sweep takes nodes of at most the mean degree, no two of them adjacent. */
static bool eliminate_all(elimination *work, otr_approximate_cholesky *factor)
{
    int32_t n_remaining = work->sddm->n;
    for (work->sweep = 1; n_remaining > 0; work->sweep++) {
        int64_t degrees = 0;
        for (int32_t k = 0; k < n_remaining; k++) {
            degrees += work->nodes[work->remaining[k]].degree;
        }
        int32_t n_kept = 0;
        for (int32_t k = 0; k < n_remaining; k++) {
            int32_t i = work->remaining[k];
            if (work->nodes[i].touched == work->sweep ||
                work->nodes[i].degree > degrees / n_remaining + 1) {
                work->remaining[n_kept++] = i;
            } else if (!eliminate(work, i, factor)) {
                return false;
            }
        }
        n_remaining = n_kept;
    }
    return true;
}

static bool factorise(const otr_sddm *sddm, otr_approximate_cholesky *factor)
{
    int32_t n = sddm->n;
    elimination work = {.sddm = sddm,
                        .nodes = OTR_ALLOCATE_ZEROED(node, n),
                        .ends = OTR_ALLOCATE(half_edge, sddm->row_start[n]),
                        .neighbours = OTR_ALLOCATE_ZEROED(neighbour, n),
                        .remaining = OTR_ALLOCATE_ZEROED(int32_t, n)};
    factor->columns = OTR_ALLOCATE(column, n);
    bool done = work.nodes && work.ends && work.neighbours && work.remaining && factor->columns;
    if (done) {
        copy_edges(&work);
        done = eliminate_all(&work, factor);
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
        if (!(factor->columns[i].pivot > 0 && sddm->diagonal[i] > 0)) {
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

void otr_approximate_cholesky_solve(const otr_approximate_cholesky *factor, double *x)
{
    size_t entry = 0;
    for (int32_t k = 0; k < factor->n; k++) {
        column at = factor->columns[k];
        double value = x[at.node];
        for (size_t end = entry + (size_t)at.length; entry < end; entry++) {
            x[factor->rows[entry]] += factor->multipliers[entry] * value;
        }
    }
    for (int32_t k = factor->n - 1; k >= 0; k--) {
        column at = factor->columns[k];
        double value = x[at.node] / at.pivot;
        for (size_t begin = entry - (size_t)at.length; entry > begin; entry--) {
            value += factor->multipliers[entry - 1] * x[factor->rows[entry - 1]];
        }
        x[at.node] = value;
    }
}

void otr_approximate_cholesky_destroy(otr_approximate_cholesky *factor)
{
    if (factor) {
        free(factor->columns);
        free(factor->rows);
        free(factor->multipliers);
        free(factor);
    }
}
