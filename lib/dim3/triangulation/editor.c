#include "dim3/triangulation/editor.h"

enum {
    SLOTS_PER_TAKE = 64, /* few enough to waste little, enough to make the atomic step rare */
    LEAST_FACES = 64,    /* the usual cavity has 27 */
    BUCKETS_PER_FACE = 32
};

bool otr3_editor_finish(otr3_editor *editor)
{
    bool ok = otr3_tds_give_back(editor->mesh, &editor->slots);
    free(editor->cavity.at);
    free(editor->boundary.at);
    free(editor->slots.at);
    free(editor->fresh);
    free(editor->spokes);
    free(editor->buckets);
    *editor = (otr3_editor){0};
    return ok;
}

otr3_outcome otr3_editor_find_slots(otr3_editor *editor, size_t count)
{
    otr3_tds *mesh = editor->mesh;
    while (editor->slots.n < count) {
        size_t wanted = count - editor->slots.n + SLOTS_PER_TAKE;
        if (!otr3_list_reserve(&editor->slots, wanted)) {
            return OTR3_OUT_OF_MEMORY;
        }
        otr3_tds_take(mesh, &editor->slots, wanted);
        if (editor->slots.n < count) {
            if (otr3_is_shared(editor)) {
                return OTR3_DEFERRED;
            }
            if (!otr3_tds_grow(mesh, wanted)) {
                return OTR3_OUT_OF_MEMORY;
            }
        }
    }
    return OTR3_DONE;
}

otr3_outcome otr3_editor_resize_cavity(otr3_editor *editor, size_t count)
{
    otr3_list *cavity = &editor->cavity, *slots = &editor->slots;
    if (count > cavity->n + slots->n) {
        otr3_outcome outcome = otr3_editor_find_slots(editor, count - cavity->n);
        if (outcome != OTR3_DONE) {
            return outcome;
        }
    }
    if (!OTR_RESERVE(cavity->at, cavity->capacity, count) || !otr3_list_reserve(slots, cavity->n)) {
        return OTR3_OUT_OF_MEMORY;
    }
    while (cavity->n < count) {
        cavity->at[cavity->n++] = slots->at[--slots->n];
    }
    while (cavity->n > count) {
        int32_t t = slots->at[slots->n++] = cavity->at[--cavity->n];
        editor->mesh->state[t] = OTR3_FREE;
    }
    return OTR3_DONE;
}

void otr3_editor_abandon(otr3_editor *editor)
{
    for (size_t i = 0; i < editor->cavity.n; i++) {
        editor->mesh->state[editor->cavity.at[i]] = OTR3_LIVE;
    }
}

static bool make_room(otr3_editor *editor, size_t n_faces)
{
    size_t capacity = LEAST_FACES;
    while (capacity < n_faces) {
        capacity *= 2;
    }
    free(editor->fresh);
    free(editor->spokes);
    free(editor->buckets);
    editor->fresh = OTR_ALLOCATE(otr3_tetrahedron, capacity);
    editor->spokes = OTR_ALLOCATE(otr3_spoke, 3 * capacity);
    editor->buckets = OTR_ALLOCATE_ZEROED(int32_t, BUCKETS_PER_FACE * capacity);
    bool complete = editor->fresh && editor->spokes && editor->buckets;
    editor->fresh_capacity = complete ? capacity : 0;
    return complete;
}

/* Makes room for the boundary, and gives the cavity a slot for each of `count` new tetrahedra. */
static otr3_outcome prepare(otr3_editor *editor, size_t count)
{
    size_t n_faces = editor->boundary.n;
    otr3_outcome outcome = n_faces <= editor->fresh_capacity || make_room(editor, n_faces)
                               ? otr3_editor_resize_cavity(editor, count)
                               : OTR3_OUT_OF_MEMORY;
    if (outcome != OTR3_DONE) {
        otr3_editor_abandon(editor);
    }
    editor->bucket_bits = 63 - __builtin_clzll(BUCKETS_PER_FACE * (n_faces | LEAST_FACES));
    return outcome;
}

/* A hash table with chaining that is never cleared: every search succeeds, and so ends before its
 * chain leads on to the spokes of earlier cavities. */
typedef struct spoke_table {
    otr3_spoke *spokes;
    int32_t *buckets;
    int shift;
    int32_t n;
} spoke_table;

static inline uint64_t edge_of(int32_t from, int32_t to)
{
    return (uint64_t)(uint32_t)from << 32 | (uint32_t)to;
}

static inline int32_t *bucket_of(const spoke_table *table, uint64_t edge)
{
    return &table->buckets[edge * UINT64_C(0x9e3779b97f4a7c15) >> table->shift];
}

static inline void add_spoke(spoke_table *table, int32_t from, int32_t to, int32_t face)
{
    int32_t *bucket = bucket_of(table, edge_of(from, to));
    table->spokes[table->n] = (otr3_spoke){edge_of(from, to), face, *bucket};
    *bucket = table->n++;
}

static inline int32_t find_spoke(const spoke_table *table, int32_t from, int32_t to)
{
    uint64_t edge = edge_of(from, to);
    const otr3_spoke *spoke = &table->spokes[*bucket_of(table, edge)];
    while (__builtin_expect(spoke->edge != edge, 0)) {
        spoke = &table->spokes[spoke->earlier];
    }
    return spoke->face;
}

/* Joins a face of the boundary to the apex, for slot t, and leaves the twins at the apex open. */
static inline void draft(const otr3_tetrahedron *all, int32_t face, int32_t apex, int32_t t,
                         spoke_table *table, otr3_tetrahedron *fresh)
{
    const int32_t *old = all[face >> 2].vertex;
    int32_t a = old[otr3_face_place(face & 3, 0)], b = old[otr3_face_place(face & 3, 1)];
    int32_t c = old[otr3_face_place(face & 3, 2)], outer = otr3_twin(all, face);
    *fresh = (otr3_tetrahedron){{a, b, c, apex}, {[3] = outer == face ? 4 * t + 3 : outer}};
    add_spoke(table, b, c, 4 * t);
    add_spoke(table, c, a, 4 * t + 1);
    add_spoke(table, a, b, 4 * t + 2);
}

static inline void install(const otr3_editor *editor, const spoke_table *table)
{
    otr3_tetrahedron *all = editor->mesh->tetrahedron;
    uint8_t *state = editor->mesh->state;
    const otr3_tetrahedron *fresh = editor->fresh;
    const int32_t *slot = editor->cavity.at;
    for (size_t i = 0, n = editor->cavity.n; i < n; i++) {
        int32_t t = slot[i], outer = fresh[i].twin[3];
        int32_t a = fresh[i].vertex[0], b = fresh[i].vertex[1], c = fresh[i].vertex[2];
        all[t] = fresh[i];
        all[t].twin[0] = find_spoke(table, c, b);
        all[t].twin[1] = find_spoke(table, a, c);
        all[t].twin[2] = find_spoke(table, b, a);
        otr3_set_twin(all, outer, 4 * t + 3);
        state[t] = OTR3_LIVE;
    }
}

otr3_outcome otr3_stellate(otr3_editor *editor, int32_t apex)
{
    const size_t n = editor->boundary.n;
    otr3_outcome outcome = prepare(editor, n);
    if (outcome != OTR3_DONE) {
        return outcome;
    }
    spoke_table table = {editor->spokes, editor->buckets, 64 - editor->bucket_bits, 0};
    const otr3_tetrahedron *all = editor->mesh->tetrahedron;
    const int32_t *face = editor->boundary.at, *slot = editor->cavity.at;
    otr3_tetrahedron *fresh = editor->fresh;
    for (size_t i = 0; i < n; i++) {
        draft(all, face[i], apex, slot[i], &table, &fresh[i]);
    }
    install(editor, &table);
    return OTR3_DONE;
}

/* Moves the faces that lack the apex to the front, and returns their count. */
static size_t sort_boundary(const otr3_editor *editor, int32_t apex)
{
    int32_t *face = editor->boundary.at;
    size_t count = 0;
    for (size_t i = 0; i < editor->boundary.n; i++) {
        const int32_t moved = face[i], *vertex = editor->mesh->tetrahedron[moved >> 2].vertex;
        int place = otr3_place_of(vertex, apex);
        face[i] = face[count];
        face[count] = moved;
        count += (vertex[place] != apex) | (place == (moved & 3));
    }
    return count;
}

otr3_outcome otr3_stellate_from_boundary(otr3_editor *editor, int32_t apex)
{
    const size_t n = sort_boundary(editor, apex);
    otr3_outcome outcome = prepare(editor, n);
    if (outcome != OTR3_DONE) {
        return outcome;
    }
    spoke_table table = {editor->spokes, editor->buckets, 64 - editor->bucket_bits, 0};
    otr3_tetrahedron *all = editor->mesh->tetrahedron;
    const int32_t *face = editor->boundary.at;
    for (size_t i = n; i < editor->boundary.n; i++) {
        int32_t corner[3], outer = otr3_twin(all, face[i]);
        for (int k = 0; k < 3; k++) {
            corner[k] = all[face[i] >> 2].vertex[otr3_face_place(face[i] & 3, k)];
        }
        int at = (corner[1] == apex) + 2 * (corner[2] == apex);
        add_spoke(&table, corner[(at + 1) % 3], corner[(at + 2) % 3],
                  outer == face[i] ? -1 : outer);
    }
    for (size_t i = 0; i < n; i++) {
        draft(all, face[i], apex, editor->cavity.at[i], &table, &editor->fresh[i]);
    }
    install(editor, &table);
    for (size_t i = 0; i < editor->boundary.n - n; i++) {
        otr3_spoke kept = table.spokes[i];
        int32_t inner = find_spoke(&table, (int32_t)kept.edge, (int32_t)(kept.edge >> 32));
        otr3_set_twin(all, kept.face < 0 ? inner : kept.face, inner);
    }
    return OTR3_DONE;
}
