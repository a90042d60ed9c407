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
    double *shares;
    size_t n_entries, rows_capacity, shares_capacity;
};

/* One end of a link, in the list of its node; the other end is at index ^ 1. */
typedef struct link_end {
    int32_t next; /* -1 ends the list */
    int32_t to;
    double weight; /* 0 once the link is gone */
} link_end;

typedef struct node {
    int32_t first; /* of its list */
    int32_t degree;
    int32_t place;   /* among the neighbours, if the neighbour there is this node */
    int32_t touched; /* the last sweep in which it lost a neighbour */
    double ground;
} node;

typedef struct neighbour {
    int32_t node;
    int32_t end; /* of its link, on the side of the node being eliminated */
    double weight;
    double later_weight; /* of the neighbours after it */
} neighbour;

typedef struct elimination {
    const otr_sddm *network;
    node *nodes;
    link_end *ends;
    neighbour *neighbours;
    int32_t *remaining;
    int32_t sweep;
    uint64_t random;
} elimination;

static void attach(elimination *work, int32_t end, int32_t from, int32_t to, double weight)
{
    work->ends[end] = (link_end){work->nodes[from].first, to, weight};
    work->nodes[from].first = end;
    work->nodes[from].degree++;
}

static void copy_network(elimination *work)
{
    const otr_sddm *network = work->network;
    for (int32_t i = 0; i < network->n; i++) {
        work->nodes[i] = (node){.first = -1};
        work->remaining[i] = i;
    }
    int32_t n_ends = 0;
    for (int32_t i = 0; i < network->n; i++) {
        double ground = network->ground[i];
        for (int32_t k = network->row_start[i]; k < network->row_start[i + 1]; k++) {
            int32_t j = network->columns[k];
            double weight = network->weights[k];
            if (weight < 0) {
                ground += weight;
            } else if (j > i) {
                attach(work, n_ends++, i, j, weight);
                attach(work, n_ends++, j, i, weight);
            }
        }
        work->nodes[i].ground = fmax(ground, 0);
    }
}

/* Cuts all links of a node, and lists its neighbours, each once. Returns their number. */
static int32_t detach(elimination *work, int32_t from)
{
    int32_t count = 0;
    for (int32_t end = work->nodes[from].first; end >= 0; end = work->ends[end].next) {
        link_end link = work->ends[end];
        if (link.weight == 0) {
            continue;
        }
        node *other = &work->nodes[link.to];
        if (other->place >= count || work->neighbours[other->place].node != link.to) {
            other->place = count;
            work->neighbours[count++] = (neighbour){.node = link.to, .end = end};
        }
        work->neighbours[other->place].weight += link.weight;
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

/* Links each neighbour to one later neighbour, drawn by weight, in the place of its old link. */
static void link_neighbours(elimination *work, int32_t count, double pivot)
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
        !OTR_RESERVE(factor->shares, factor->shares_capacity, n_entries)) {
        return false;
    }
    double ground = work->nodes[i].ground;
    double pivot = sort_neighbours(count, work->neighbours) + ground;
    if (pivot == 0 && !work->network->passive) {
        pivot = work->network->diagonal[i]; /* what was left out may make the matrix definite */
    }
    factor->columns[factor->n++] = (column){i, count, pivot};
    for (int32_t k = 0; k < count; k++) {
        double share = work->neighbours[k].weight / pivot;
        work->nodes[work->neighbours[k].node].ground += share * ground;
        factor->rows[factor->n_entries] = work->neighbours[k].node;
        factor->shares[factor->n_entries++] = share;
    }
    link_neighbours(work, count, pivot);
    return true;
}

/* Each sweep takes nodes of at most the mean degree, no two of them linked. */
static bool eliminate_all(elimination *work, otr_approximate_cholesky *factor)
{
    int32_t n_remaining = work->network->n;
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

static bool factorise(const otr_sddm *network, otr_approximate_cholesky *factor)
{
    int32_t n = network->n;
    elimination work = {.network = network,
                        .nodes = OTR_ALLOCATE_ZEROED(node, n),
                        .ends = OTR_ALLOCATE(link_end, network->row_start[n]),
                        .neighbours = OTR_ALLOCATE_ZEROED(neighbour, n),
                        .remaining = OTR_ALLOCATE_ZEROED(int32_t, n)};
    factor->columns = OTR_ALLOCATE(column, n);
    bool done = work.nodes && work.ends && work.neighbours && work.remaining && factor->columns;
    if (done) {
        copy_network(&work);
        done = eliminate_all(&work, factor);
    }
    free(work.nodes);
    free(work.ends);
    free(work.neighbours);
    free(work.remaining);
    return done;
}

static bool looks_definite(const otr_sddm *network, const otr_approximate_cholesky *factor)
{
    for (int32_t i = 0; i < factor->n; i++) {
        if (!(factor->columns[i].pivot > 0 && network->diagonal[i] > 0)) {
            return false;
        }
    }
    return true;
}

otreg_status otr_approximate_cholesky_create(const otr_sddm *network,
                                             otr_approximate_cholesky **factor)
{
    *factor = OTR_ALLOCATE_ZEROED(otr_approximate_cholesky, 1);
    bool done = *factor && factorise(network, *factor);
    if (!done || !looks_definite(network, *factor)) {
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
            x[factor->rows[entry]] += factor->shares[entry] * value;
        }
    }
    for (int32_t k = factor->n - 1; k >= 0; k--) {
        column at = factor->columns[k];
        double value = x[at.node] / at.pivot;
        for (size_t begin = entry - (size_t)at.length; entry > begin; entry--) {
            value += factor->shares[entry - 1] * x[factor->rows[entry - 1]];
        }
        x[at.node] = value;
    }
}

void otr_approximate_cholesky_destroy(otr_approximate_cholesky *factor)
{
    if (factor) {
        free(factor->columns);
        free(factor->rows);
        free(factor->shares);
        free(factor);
    }
}
