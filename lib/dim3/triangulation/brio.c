#include "dim3/triangulation/brio.h"

#include "base/hash.h"
#include "base/parallel.h"
#include "dim3/triangulation/bowyer_watson.h"

/* Sites go in by rounds, from a sparse sample to all. Each round follows the curve, which keeps
 * walks short; each sample is random and even, which keeps cavities small for any input. */
enum {
    SAMPLING = 8,
    SITES_PER_THREAD = 256, /* with fewer, most would be deferred */
    SITES_PER_START = 32,   /* how long a thread may be kept from its sites by others' tetrahedra */
    INSERTED = -1
};

/* One pass over a list of sites, of which each editor takes an equal part. */
typedef struct pass {
    otr3_tds *mesh;
    int32_t n, *sites;
    int32_t part_size;
    int32_t any; /* a live tetrahedron */
    otr3_editor *editors;
    int32_t *starts; /* an owned tetrahedron near every so many sites, or -1 */
    atomic_bool failed;
} pass;

/* Walks may cross other ranges only as long as nobody edits. A slot that an editor owns now is its
 * own for the whole pass. */
static void find_starts(void *context, otr_block block)
{
    const pass *task = context;
    otr3_range range = {block.begin > 0 ? task->sites[block.begin] : 0,
                        block.end < task->n ? task->sites[block.end] : task->mesh->sites->n};
    task->editors[block.index] = (otr3_editor){.mesh = task->mesh, .range = range};
    int32_t t = task->any;
    for (int32_t i = block.begin; i < block.end; i += SITES_PER_START) {
        otr3_is_hidden(task->mesh, task->sites[i], &t);
        bool owned = otr3_foreign(range, task->mesh->tetrahedron[t].vertex) == 0;
        task->starts[i / SITES_PER_START] = owned ? t : -1;
    }
}

static void insert_part(void *context, otr_block block)
{
    pass *task = context;
    otr3_editor editor = task->editors[block.index]; /* a copy shares no cache line */
    int32_t start = -1;
    otr3_outcome outcome = OTR3_DEFERRED;
    for (int32_t i = block.begin; i < block.end && outcome != OTR3_OUT_OF_MEMORY; i++) {
        int32_t near = task->starts[i / SITES_PER_START];
        if (outcome == OTR3_DEFERRED && near >= 0 && task->mesh->state[near] == OTR3_LIVE) {
            start = near;
        }
        outcome = start < 0 ? OTR3_DEFERRED : otr3_insert_site(&editor, task->sites[i], &start);
        task->sites[i] = outcome == OTR3_DONE ? INSERTED : task->sites[i];
    }
    if (outcome == OTR3_OUT_OF_MEMORY) {
        task->failed = true;
    }
    task->editors[block.index] = editor;
}

/* Leaves the deferred sites in the list. */
static bool insert_in_parts(otr3_tds *mesh, int32_t n_parts, int32_t *n, int32_t *sites)
{
    int32_t n_starts = otr_block_count(*n, SITES_PER_START);
    pass task = {mesh,
                 *n,
                 sites,
                 SITES_PER_START * otr_block_count(n_starts, n_parts),
                 otr3_tds_any(mesh),
                 OTR_ALLOCATE(otr3_editor, n_parts),
                 OTR_ALLOCATE(int32_t, n_starts),
                 false};
    bool ok = task.editors && task.starts;
    if (ok) {
        otr_for_blocks(n_parts, *n, task.part_size, find_starts, &task);
        otr_for_blocks(n_parts, *n, task.part_size, insert_part, &task);
        for (int32_t part = 0; part < otr_block_count(*n, task.part_size); part++) {
            ok &= otr3_editor_finish(&task.editors[part]);
        }
    }
    free(task.editors);
    free(task.starts);
    *n = 0;
    for (int32_t i = 0; i < task.n; i++) {
        sites[*n] = sites[i];
        *n += sites[i] != INSERTED;
    }
    return ok && !task.failed;
}

static bool insert_alone(otr3_tds *mesh, int32_t n, const int32_t *sites)
{
    otr3_editor editor = {.mesh = mesh, .range = {0, mesh->sites->n}};
    int32_t start = otr3_tds_any(mesh);
    bool ok = true;
    for (int32_t i = 0; i < n && ok; i++) {
        ok = otr3_insert_site(&editor, sites[i], &start) == OTR3_DONE;
    }
    return otr3_editor_finish(&editor) && ok;
}

static bool insert_round(otr3_tds *mesh, int32_t threads, int32_t n, int32_t *sites)
{
    for (int32_t n_parts = threads;; n_parts /= 2) {
        n_parts = n_parts < n / SITES_PER_THREAD ? n_parts : n / SITES_PER_THREAD;
        if (n_parts < 2) {
            return insert_alone(mesh, n, sites);
        }
        if (!insert_in_parts(mesh, n_parts, &n, sites)) {
            return false;
        }
    }
}

bool otr3_insert_sites(otr3_tds *mesh, int32_t threads, int32_t n, int32_t *sites)
{
    int32_t n_sample = n / SAMPLING, n_rest = 0;
    if (n_sample == 0) {
        return insert_alone(mesh, n, sites);
    }
    int32_t *sample = OTR_ALLOCATE(int32_t, n_sample);
    if (!sample) {
        return false;
    }
    for (int32_t i = 0; i < n; i++) {
        int32_t group = i / SAMPLING;
        if (group < n_sample &&
            otr_hash((uint64_t)group + (uint64_t)n) % SAMPLING == (uint64_t)(i % SAMPLING)) {
            sample[group] = sites[i];
        } else {
            sites[n_rest++] = sites[i];
        }
    }
    bool ok = otr3_insert_sites(mesh, threads, n_sample, sample);
    free(sample);
    return ok && insert_round(mesh, threads, n_rest, sites);
}
