#include "dim3/triangulation/lawson.h"

#include "base/parallel.h"
#include "base/simd.h"
#include "dim3/triangulation/flip.h"
#include "dim3/triangulation/power_test.h"
#include "dim3/triangulation/retriangulate.h"

enum {
    SLOTS_PER_BLOCK = 4096,
    AHEAD = 8, /* slots, by which their neighbours are prefetched */
    SAMPLE_SIZE = 1024,
    SUSPECTS_PER_THREAD = 256,
    SPARE_WORK = 1024 /* so that the repair of a small mesh is not given up at once */
};

/* Where more of the tetrahedra than this have an irregular face, a new start is faster. */
#define MOST_IRREGULAR 0.3

/* What is known before threads start to edit: a tetrahedron, and a site that names its owner. */
typedef struct suspect {
    int32_t tetrahedron, site;
} suspect;

typedef struct suspects {
    suspect *at;
    size_t n, capacity;
} suspects;

typedef struct repair {
    otr3_tds *mesh;
    int32_t n_lists;
    suspects *lists;
    otr3_editor *editors;
    otr3_list *deferred; /* by each editor */
    atomic_bool failed;
} repair;

static bool add_suspect(suspects *list, const otr3_tds *mesh, int32_t t)
{
    if (!OTR_RESERVE(list->at, list->capacity, list->n + 1)) {
        return false;
    }
    list->at[list->n++] = (suspect){t, otr3_last_vertex(mesh->tetrahedron[t].vertex)};
    return true;
}

OTR_WIDE static unsigned irregular_faces_wide(const otr3_tds *mesh, int32_t t, bool once)
{
    return otr3_irregular_faces(mesh, t, once);
}

static unsigned irregular_faces_narrow(const otr3_tds *mesh, int32_t t, bool once)
{
    return otr3_irregular_faces(mesh, t, once);
}

static unsigned irregular_faces(const otr3_tds *mesh, int32_t t, bool once)
{
    if (mesh->state[t] != OTR3_LIVE) {
        return 0;
    }
    return (mesh->wide ? irregular_faces_wide : irregular_faces_narrow)(mesh, t, once);
}

static bool is_mostly_regular(const otr3_tds *mesh)
{
    int32_t stride = mesh->n_slots / SAMPLE_SIZE + 1, n_live = 0, n_irregular = 0;
    for (int32_t t = 0; t < mesh->n_slots; t += stride) {
        n_live += mesh->state[t] == OTR3_LIVE;
        n_irregular += irregular_faces(mesh, t, false) != 0;
    }
    return n_irregular <= MOST_IRREGULAR * n_live;
}

OTR_PREFETCHER void prefetch_neighbours(const otr3_tds *mesh, int32_t t)
{
    for (int k = 0; k < 4 && t < mesh->n_slots && mesh->state[t] == OTR3_LIVE; k++) {
        __builtin_prefetch(&mesh->tetrahedron[mesh->tetrahedron[t].twin[k] >> 2]);
    }
}

static void inspect_block(void *context, otr_block block)
{
    repair *task = context;
    suspects list = {0};
    for (int32_t t = block.begin; t < block.end; t++) {
        prefetch_neighbours(task->mesh, t + AHEAD);
        if (irregular_faces(task->mesh, t, true) && !add_suspect(&list, task->mesh, t)) {
            task->failed = true;
        }
    }
    task->lists[block.index] = list;
}

static bool push_cavity(otr3_list *stack, const otr3_editor *editor)
{
    if (!otr3_list_reserve(stack, editor->cavity.n)) {
        return false;
    }
    for (size_t i = 0; i < editor->cavity.n; i++) {
        stack->at[stack->n++] = editor->cavity.at[i];
    }
    return true;
}

/* Flips until the stack of owned tetrahedra is empty. A face that cannot be flipped need not be
 * tried again: what makes it possible is a new tetrahedron with a face of the same flip. */
static bool flip_all(otr3_editor *editor, otr3_list *stack, otr3_list *deferred)
{
    while (stack->n > 0) {
        int32_t t = stack->at[--stack->n];
        unsigned irregular = irregular_faces(editor->mesh, t, false);
        if (irregular == 0) {
            continue;
        }
        otr3_outcome outcome = OTR3_DEFERRED;
        for (; irregular != 0 && outcome == OTR3_DEFERRED; irregular &= irregular - 1) {
            outcome = otr3_flip(editor, 4 * t + __builtin_ctz(irregular));
        }
        if (outcome == OTR3_OUT_OF_MEMORY ||
            !(outcome == OTR3_DONE ? push_cavity(stack, editor) : otr3_list_push(deferred, t))) {
            return false;
        }
    }
    return true;
}

static void flip_part(void *context, otr_block block)
{
    repair *task = context;
    const otr3_tds *mesh = task->mesh;
    otr3_editor editor = task->editors[block.index]; /* a copy shares no cache line */
    otr3_list stack = {0}, deferred = {0};
    bool ok = true;
    for (const suspects *list = task->lists; list < task->lists + task->n_lists; list++) {
        for (size_t i = 0; i < list->n && ok; i++) {
            int32_t t = list->at[i].tetrahedron;
            if (otr3_owns(editor.range, list->at[i].site)) {
                bool owned = otr3_foreign(editor.range, mesh->tetrahedron[t].vertex) == 0;
                ok = otr3_list_push(owned ? &stack : &deferred, t) &&
                     flip_all(&editor, &stack, &deferred);
            }
        }
    }
    if (!ok) {
        task->failed = true;
    }
    free(stack.at);
    task->editors[block.index] = editor;
    task->deferred[block.index] = deferred;
}

/* Leaves what was deferred as the only suspects. */
static bool flip_in_parts(repair *task, int32_t n_parts)
{
    otr3_tds *mesh = task->mesh;
    const int64_t n = mesh->sites->n;
    for (int32_t part = 0; part < n_parts; part++) {
        otr3_range range = {(int32_t)(n * part / n_parts), (int32_t)(n * (part + 1) / n_parts)};
        task->editors[part] = (otr3_editor){.mesh = mesh, .range = range};
    }
    otr_for_blocks(n_parts, n_parts, 1, flip_part, task);
    for (int32_t k = 0; k < task->n_lists; k++) {
        task->lists[k].n = 0;
    }
    bool ok = !task->failed;
    for (int32_t part = 0; part < n_parts; part++) {
        const otr3_list *deferred = &task->deferred[part];
        ok &= otr3_editor_finish(&task->editors[part]);
        for (size_t i = 0; i < deferred->n && ok; i++) {
            int32_t t = deferred->at[i];
            ok = mesh->state[t] != OTR3_LIVE || add_suspect(&task->lists[0], mesh, t);
        }
        free(deferred->at);
    }
    return ok;
}

/* One editor retriangulates round what stays irregular, and flips after each time. */
static otr3_outcome retriangulate_all(otr3_tds *mesh, const suspects *list)
{
    otr3_editor editor = {.mesh = mesh, .range = {0, mesh->sites->n}};
    otr3_list stack = {0}, stuck = {0};
    otr3_outcome outcome = otr3_list_reserve(&stuck, list->n) ? OTR3_DONE : OTR3_OUT_OF_MEMORY;
    while (outcome == OTR3_DONE && stuck.n < list->n) {
        stuck.at[stuck.n] = list->at[stuck.n].tetrahedron;
        stuck.n++;
    }
    int64_t budget = mesh->n_slots + SPARE_WORK;
    while (outcome == OTR3_DONE && stuck.n > 0) {
        int32_t t = stuck.at[--stuck.n];
        if (irregular_faces(mesh, t, false) != 0) {
            outcome = otr3_retriangulate(&editor, t, &budget);
            if (outcome == OTR3_DONE &&
                !(push_cavity(&stack, &editor) && flip_all(&editor, &stack, &stuck))) {
                outcome = OTR3_OUT_OF_MEMORY;
            }
        }
    }
    free(stack.at);
    free(stuck.at);
    return otr3_editor_finish(&editor) ? outcome : OTR3_OUT_OF_MEMORY;
}

static size_t count_suspects(const repair *task)
{
    size_t count = 0;
    for (int32_t k = 0; k < task->n_lists; k++) {
        count += task->lists[k].n;
    }
    return count;
}

static otr3_outcome run(repair *task, int32_t threads, bool *changed)
{
    otr_for_blocks(threads, task->mesh->n_slots, SLOTS_PER_BLOCK, inspect_block, task);
    if (task->failed || count_suspects(task) == 0) {
        return task->failed ? OTR3_OUT_OF_MEMORY : OTR3_DONE;
    }
    *changed = true;
    for (int32_t n_parts = threads; n_parts > 0; n_parts /= 2) {
        size_t most = count_suspects(task) / SUSPECTS_PER_THREAD + 1;
        n_parts = (size_t)n_parts < most ? n_parts : (int32_t)most;
        if (!flip_in_parts(task, n_parts)) {
            return OTR3_OUT_OF_MEMORY;
        }
    }
    return retriangulate_all(task->mesh, &task->lists[0]);
}

otr3_outcome otr3_restore_regularity(otr3_tds *mesh, int32_t threads, bool *changed)
{
    if (!is_mostly_regular(mesh)) {
        return OTR3_DEFERRED;
    }
    int32_t n_lists = otr_block_count(mesh->n_slots, SLOTS_PER_BLOCK);
    repair task = {.mesh = mesh,
                   .n_lists = n_lists,
                   .lists = OTR_ALLOCATE_ZEROED(suspects, n_lists),
                   .editors = OTR_ALLOCATE(otr3_editor, threads),
                   .deferred = OTR_ALLOCATE(otr3_list, threads)};
    otr3_outcome outcome = task.lists && task.editors && task.deferred
                               ? run(&task, threads, changed)
                               : OTR3_OUT_OF_MEMORY;
    for (int32_t k = 0; task.lists && k < n_lists; k++) {
        free(task.lists[k].at);
    }
    free(task.lists);
    free(task.editors);
    free(task.deferred);
    return outcome;
}
