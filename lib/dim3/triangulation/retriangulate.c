#include "dim3/triangulation/retriangulate.h"

#include "base/hash.h"
#include "dim3/triangulation/bowyer_watson.h"

enum {
    USUAL_SITES = 64,
    MOST_SITES = 512, /* each step of growth takes time in proportion to all before it */
    NONE = -1
};

typedef struct zone {
    otr3_editor *outer;
    otr3_tds mesh; /* of the cavity's sites alone */
    otr3_editor editor;
    int32_t start, n_sites, sites[MOST_SITES];
    otr3_list table;  /* open addressing: places in the outer boundary, by their vertices */
    otr3_list match;  /* of each face of that boundary: the same in `mesh`, or NONE */
    otr3_list beyond; /* of each face of `mesh`: the outer twin if it is on the boundary, or NONE */
    otr3_list slot;   /* of each tetrahedron of `mesh`: its place among the kept ones, or NONE */
} zone;

typedef struct triangle {
    int32_t a, b, c;
} triangle;

/* Turned so that its least vertex comes first. */
static triangle triangle_of(const otr3_tetrahedron *all, int32_t face)
{
    const int32_t *vertex = all[face >> 2].vertex;
    int32_t a = vertex[otr3_face_place(face & 3, 0)], b = vertex[otr3_face_place(face & 3, 1)];
    int32_t c = vertex[otr3_face_place(face & 3, 2)];
    return a < b && a < c ? (triangle){a, b, c} : b < c ? (triangle){b, c, a} : (triangle){c, a, b};
}

static bool fill_with_none(otr3_list *list, size_t n)
{
    list->n = 0;
    if (!otr3_list_reserve(list, n)) {
        return false;
    }
    while (list->n < n) {
        list->at[list->n++] = NONE;
    }
    return true;
}

static otr3_outcome add_site(zone *task, int32_t site)
{
    bool known = site < 0;
    for (int32_t i = 0; i < task->n_sites; i++) {
        known |= task->sites[i] == site;
    }
    if (known || task->n_sites == MOST_SITES) {
        return known ? OTR3_DONE : OTR3_DEFERRED;
    }
    task->sites[task->n_sites++] = site;
    return otr3_insert_site(&task->editor, site, &task->start);
}

static otr3_outcome add_to_cavity(zone *task, int32_t t)
{
    otr3_tds *mesh = task->outer->mesh;
    if (mesh->state[t] != OTR3_LIVE) {
        return OTR3_DONE;
    }
    if (!otr3_list_push(&task->outer->cavity, t)) {
        return OTR3_OUT_OF_MEMORY;
    }
    mesh->state[t] = OTR3_IN_CAVITY;
    otr3_outcome outcome = OTR3_DONE;
    for (int k = 0; k < 4 && outcome == OTR3_DONE; k++) {
        outcome = add_site(task, mesh->tetrahedron[t].vertex[k]);
    }
    return outcome;
}

/* The entry of the table that has this triangle, or else would take it. */
static int32_t *find_entry(const zone *task, triangle wanted)
{
    const size_t mask = task->table.n - 1;
    size_t i = otr_hash((uint64_t)(uint32_t)wanted.b << 32 | (uint32_t)wanted.c) & mask;
    for (; task->table.at[i] != NONE; i = (i + 1) & mask) {
        triangle held = triangle_of(task->outer->mesh->tetrahedron,
                                    task->outer->boundary.at[task->table.at[i]]);
        if (held.a == wanted.a && held.b == wanted.b && held.c == wanted.c) {
            break;
        }
    }
    return &task->table.at[i];
}

/* Faces of three sides are left out: every triangulation has the same. */
static bool list_boundary(zone *task)
{
    otr3_editor *outer = task->outer;
    const otr3_tetrahedron *all = outer->mesh->tetrahedron;
    outer->boundary.n = 0;
    if (!otr3_list_reserve(&outer->boundary, 4 * outer->cavity.n) ||
        !fill_with_none(&task->table, (size_t)32 << (63 - __builtin_clzll(outer->cavity.n)))) {
        return false;
    }
    for (size_t i = 0; i < 4 * outer->cavity.n; i++) {
        int32_t face = 4 * outer->cavity.at[i / 4] + (int32_t)(i % 4);
        if (outer->mesh->state[otr3_twin(all, face) >> 2] == OTR3_LIVE) {
            *find_entry(task, triangle_of(all, face)) = (int32_t)outer->boundary.n;
            outer->boundary.at[outer->boundary.n++] = face;
        }
    }
    return true;
}

static bool match_boundary(zone *task)
{
    otr3_tds_settle(&task->mesh);
    if (!list_boundary(task) || !fill_with_none(&task->match, task->outer->boundary.n)) {
        return false;
    }
    for (int32_t face = 0; face < 4 * task->mesh.n_slots; face++) {
        if (task->mesh.state[face >> 2] == OTR3_LIVE) {
            int32_t place = *find_entry(task, triangle_of(task->mesh.tetrahedron, face));
            if (place != NONE) {
                task->match.at[place] = face;
            }
        }
    }
    return true;
}

static otr3_outcome grow_cavity(zone *task, int32_t t, int64_t *budget)
{
    otr3_editor *outer = task->outer;
    const otr3_tetrahedron *all = outer->mesh->tetrahedron;
    otr3_outcome outcome = add_to_cavity(task, t);
    for (int k = 0; k < 4 && outcome == OTR3_DONE; k++) {
        outcome = add_to_cavity(task, all[t].twin[k] >> 2);
    }
    for (size_t before = 0; outcome == OTR3_DONE && before < outer->cavity.n;) {
        before = outer->cavity.n;
        if (!match_boundary(task)) {
            return OTR3_OUT_OF_MEMORY;
        }
        *budget -= task->mesh.n_slots;
        outcome = *budget < 0 || outer->boundary.n == 0 ? OTR3_DEFERRED : OTR3_DONE;
        for (size_t i = 0; i < outer->boundary.n && outcome == OTR3_DONE; i++) {
            if (task->match.at[i] == NONE) {
                outcome = add_to_cavity(task, otr3_twin(all, outer->boundary.at[i]) >> 2);
            }
        }
    }
    return outcome;
}

static void keep(zone *task, int32_t t)
{
    otr3_list *kept = &task->editor.cavity;
    if (task->slot.at[t] == NONE) {
        task->slot.at[t] = (int32_t)kept->n;
        kept->at[kept->n++] = t;
    }
}

/* Lists the tetrahedra within the boundary, as the inner editor's cavity. */
static bool find_interior(zone *task)
{
    const size_t n_slots = (size_t)task->mesh.n_slots;
    const otr3_editor *outer = task->outer;
    otr3_list *kept = &task->editor.cavity;
    kept->n = 0;
    if (!otr3_list_reserve(kept, n_slots) || !fill_with_none(&task->slot, n_slots) ||
        !fill_with_none(&task->beyond, 4 * n_slots)) {
        return false;
    }
    for (size_t i = 0; i < outer->boundary.n; i++) {
        int32_t face = task->match.at[i];
        task->beyond.at[face] = otr3_twin(outer->mesh->tetrahedron, outer->boundary.at[i]);
        keep(task, face >> 2);
    }
    for (size_t i = 0; i < 4 * kept->n; i++) {
        int32_t face = 4 * kept->at[i / 4] + (int32_t)(i % 4);
        if (task->beyond.at[face] == NONE) {
            keep(task, otr3_twin(task->mesh.tetrahedron, face) >> 2);
        }
    }
    return true;
}

static void copy_interior(const zone *task)
{
    const otr3_list *kept = &task->editor.cavity;
    const int32_t *slots = task->outer->cavity.at;
    otr3_tds *mesh = task->outer->mesh;
    for (size_t i = 0; i < kept->n; i++) {
        otr3_tetrahedron *copy = &mesh->tetrahedron[slots[i]];
        *copy = task->mesh.tetrahedron[kept->at[i]];
        mesh->state[slots[i]] = OTR3_LIVE;
        for (int k = 0; k < 4; k++) {
            int32_t twin = copy->twin[k], beyond = task->beyond.at[4 * kept->at[i] + k];
            if (beyond == NONE) {
                copy->twin[k] = 4 * slots[task->slot.at[twin >> 2]] + (twin & 3);
            } else {
                copy->twin[k] = beyond;
                otr3_set_twin(mesh->tetrahedron, beyond, 4 * slots[i] + k);
            }
        }
    }
}

static otr3_outcome replace_cavity(zone *task, int32_t t, int64_t *budget)
{
    task->sites[task->n_sites++] = otr3_last_vertex(task->outer->mesh->tetrahedron[t].vertex);
    if (!otr3_tds_restart(&task->mesh, task->sites[0], USUAL_SITES)) {
        return OTR3_OUT_OF_MEMORY;
    }
    otr3_outcome outcome = grow_cavity(task, t, budget);
    if (outcome == OTR3_DONE) {
        outcome = find_interior(task)
                      ? otr3_editor_resize_cavity(task->outer, task->editor.cavity.n)
                      : OTR3_OUT_OF_MEMORY;
    }
    if (outcome == OTR3_DONE) {
        copy_interior(task);
    }
    return outcome;
}

otr3_outcome otr3_retriangulate(otr3_editor *editor, int32_t t, int64_t *budget)
{
    const otr3_tds *mesh = editor->mesh;
    zone task = {.outer = editor,
                 .mesh = {.sites = mesh->sites, .domain = mesh->domain, .wide = mesh->wide},
                 .editor = {.mesh = &task.mesh, .range = editor->range}};
    editor->cavity.n = 0;
    otr3_outcome outcome = replace_cavity(&task, t, budget);
    if (outcome != OTR3_DONE) {
        otr3_editor_abandon(editor);
    }
    task.editor.slots.n = 0;
    otr3_editor_finish(&task.editor);
    otr3_tds_release(&task.mesh);
    free(task.table.at);
    free(task.match.at);
    free(task.beyond.at);
    free(task.slot.at);
    return outcome;
}
