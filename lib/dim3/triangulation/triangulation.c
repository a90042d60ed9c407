#include "dim3/triangulation/triangulation.h"

#include "base/error.h"
#include "base/parallel.h"
#include "base/simd.h"
#include "dim3/triangulation/bowyer_watson.h"
#include "dim3/triangulation/brio.h"
#include "dim3/triangulation/lawson.h"

#include <string.h>

enum { SLOTS_PER_BLOCK = 1 << 15, SITES_PER_BLOCK = 4096, STILL_HIDDEN = -1 };

otreg_status otr3_triangulation_init(otr3_triangulation *triangulation, const otr_sites *sites,
                                     const otr3_domain *domain)
{
    *triangulation =
        (otr3_triangulation){.mesh = {.sites = sites, .domain = domain, .wide = otr_cpu_is_wide()},
                             .incident = OTR_ALLOCATE(_Atomic uint64_t, sites->n),
                             .hint = OTR_ALLOCATE(int32_t, sites->n)};
    return triangulation->incident && triangulation->hint ? OTREG_OK
                                                          : OTR_NO_MEMORY("the triangulation");
}

void otr3_triangulation_release(otr3_triangulation *triangulation)
{
    otr3_tds_release(&triangulation->mesh);
    free((void *)triangulation->incident);
    free(triangulation->hint);
    *triangulation = (otr3_triangulation){0};
}

static inline void offer(_Atomic uint64_t *incident, int32_t vertex, int32_t neighbour, int32_t t)
{
    if (vertex >= 0) {
        uint64_t offered = (uint64_t)((uint32_t)neighbour ^ 1U << 31) << 32 | (uint32_t)(t + 1);
        uint64_t held = atomic_load_explicit(&incident[vertex], memory_order_relaxed);
        atomic_store_explicit(&incident[vertex], offered > held ? offered : held,
                              memory_order_relaxed);
    }
}

static inline int32_t later(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static void offer_block(void *context, otr_block block)
{
    const otr3_triangulation *triangulation = context;
    const otr3_tetrahedron *all = triangulation->mesh.tetrahedron;
    const uint8_t *state = triangulation->mesh.state;
    _Atomic uint64_t *incident = triangulation->incident;
    for (int32_t t = block.begin; t < block.end; t++) {
        if (state[t] == OTR3_LIVE) {
            int32_t a = all[t].vertex[0], b = all[t].vertex[1];
            int32_t c = all[t].vertex[2], d = all[t].vertex[3];
            offer(incident, a, later(b, later(c, d)), t);
            offer(incident, b, later(a, later(c, d)), t);
            offer(incident, c, later(d, later(a, b)), t);
            offer(incident, d, later(c, later(a, b)), t);
        }
    }
}

static void find_incident(otr3_triangulation *triangulation, int32_t threads)
{
    memset((void *)triangulation->incident, 0,
           (size_t)triangulation->mesh.sites->n * sizeof *triangulation->incident);
    otr_for_blocks(threads, triangulation->mesh.n_slots, SLOTS_PER_BLOCK, offer_block,
                   triangulation);
}

/* From the n sites of a list, which it overwrites. */
static bool build(otr3_triangulation *triangulation, int32_t threads, int32_t n, int32_t *sites)
{
    otr3_tds *mesh = &triangulation->mesh;
    memset(triangulation->hint, -1, (size_t)mesh->sites->n * sizeof *triangulation->hint);
    return otr3_tds_restart(mesh, sites[0], mesh->sites->n) &&
           otr3_insert_sites(mesh, threads, n - 1, sites + 1);
}

/* Lists the sites that were hidden at the last update, or the others. Returns their count. */
static int32_t list_sites(const otr3_triangulation *triangulation, bool hidden, int32_t *sites)
{
    int32_t count = 0;
    for (int32_t site = 0; site < triangulation->mesh.sites->n; site++) {
        sites[count] = site;
        count += (otr3_incident(triangulation, site) < 0) == hidden;
    }
    return count;
}

typedef struct screening {
    const otr3_triangulation *triangulation;
    int32_t *sites;
    int32_t any; /* a live tetrahedron */
} screening;

static void screen_block(void *context, otr_block block)
{
    const screening *task = context;
    const otr3_tds *mesh = &task->triangulation->mesh;
    int32_t t = task->any;
    for (int32_t i = block.begin; i < block.end; i++) {
        int32_t *hint = &task->triangulation->hint[task->sites[i]];
        t = *hint >= 0 && mesh->state[*hint] == OTR3_LIVE ? *hint : t;
        task->sites[i] = otr3_is_hidden(mesh, task->sites[i], &t) ? STILL_HIDDEN : task->sites[i];
        *hint = t;
    }
}

/* Lists the sites that were hidden and are no longer. Returns their count. */
static int32_t list_emerging(const otr3_triangulation *triangulation, int32_t threads,
                             int32_t *sites)
{
    int32_t n_hidden = list_sites(triangulation, true, sites), count = 0;
    screening task = {triangulation, sites, otr3_tds_any(&triangulation->mesh)};
    otr_for_blocks(threads, n_hidden, SITES_PER_BLOCK, screen_block, &task);
    for (int32_t i = 0; i < n_hidden; i++) {
        sites[count] = sites[i];
        count += sites[i] != STILL_HIDDEN;
    }
    return count;
}

/* The vertices come first, as most of the other sites then prove hidden by reading alone. */
static bool renew(otr3_triangulation *triangulation, int32_t threads, int32_t *sites, bool *changed)
{
    otr3_outcome outcome = otr3_restore_regularity(&triangulation->mesh, threads, changed);
    if (outcome == OTR3_OUT_OF_MEMORY ||
        (outcome == OTR3_DEFERRED &&
         !build(triangulation, threads, list_sites(triangulation, false, sites), sites))) {
        return false;
    }
    int32_t n_emerging = list_emerging(triangulation, threads, sites);
    *changed |= outcome == OTR3_DEFERRED || n_emerging > 0;
    return otr3_insert_sites(&triangulation->mesh, threads, n_emerging, sites);
}

otreg_status otr3_triangulation_update(otr3_triangulation *triangulation, int32_t threads)
{
    const int32_t n = triangulation->mesh.sites->n;
    int32_t *sites = OTR_ALLOCATE(int32_t, n);
    if (!sites) {
        return OTR_NO_MEMORY("the triangulation");
    }
    bool changed = !triangulation->valid;
    if (triangulation->valid) {
        triangulation->valid = renew(triangulation, threads, sites, &changed);
    } else {
        for (int32_t site = 0; site < n; site++) {
            sites[site] = site;
        }
        triangulation->valid = build(triangulation, threads, n, sites);
    }
    free(sites);
    if (triangulation->valid && changed) {
        find_incident(triangulation, threads);
    }
    return triangulation->valid ? OTREG_OK : OTR_NO_MEMORY("the triangulation");
}
