/* One thread's means to replace a cavity of tetrahedra by others.
 *
 * Threads edit one mesh without locks. Each owns a range of sites, and removes only tetrahedra all
 * of whose sites it owns. One beside those has a site of that thread, so no other removes it, and
 * they write different twins of it. What needs more is left to a later pass with wider ranges. */
#ifndef OTR_DIM3_TRIANGULATION_EDITOR_H
#define OTR_DIM3_TRIANGULATION_EDITOR_H

#include "dim3/triangulation/tds.h"

typedef struct otr3_range {
    int32_t begin, end;
} otr3_range;

typedef enum otr3_outcome { OTR3_DONE, OTR3_DEFERRED, OTR3_OUT_OF_MEMORY } otr3_outcome;

/* A face at the apex of a stellation, under the directed edge that lies opposite the apex. */
typedef struct otr3_spoke {
    uint64_t edge;
    int32_t face;
    int32_t earlier; /* the spoke before it in its bucket */
} otr3_spoke;

/* Zeroed at first, but for the mesh and the range. */
typedef struct otr3_editor {
    otr3_tds *mesh;
    otr3_range range;
    otr3_list cavity;   /* tetrahedra; after a change, the new ones */
    otr3_list boundary; /* the cavity's faces, from within */
    otr3_list slots;    /* free ones */
    otr3_tetrahedron *fresh;
    otr3_spoke *spokes;
    int32_t *buckets;
    size_t fresh_capacity;
    int bucket_bits;
} otr3_editor;

/* Gives its free slots back to the mesh, once no thread edits it, and releases the rest. */
bool otr3_editor_finish(otr3_editor *editor);

static inline bool otr3_owns(otr3_range range, int32_t vertex)
{
    return (vertex < 0) | ((vertex >= range.begin) & (vertex < range.end));
}

/* A bit for each of four vertices that the range does not own. */
static inline unsigned otr3_foreign(otr3_range range, const int32_t vertex[4])
{
    unsigned foreign = 0;
    for (int k = 0; k < 4; k++) {
        foreign |= (unsigned)!otr3_owns(range, vertex[k]) << k;
    }
    return foreign;
}

/* Whether other editors may be at work. */
static inline bool otr3_is_shared(const otr3_editor *editor)
{
    return editor->range.end - editor->range.begin < editor->mesh->sites->n;
}

/* Makes sure of `count` free slots. Only the owner of all sites may move the mesh for that. */
otr3_outcome otr3_editor_find_slots(otr3_editor *editor, size_t count);

/* Makes the cavity a list of `count` live slots, by taking or freeing some. */
otr3_outcome otr3_editor_resize_cavity(otr3_editor *editor, size_t count);

/* Leaves the cavity's tetrahedra as they were. */
void otr3_editor_abandon(otr3_editor *editor);

/* Replaces the cavity by the cone from a new vertex to its boundary, or abandons it. */
otr3_outcome otr3_stellate(otr3_editor *editor, int32_t apex);
/* The same from a vertex of the boundary, whose own faces stay. */
otr3_outcome otr3_stellate_from_boundary(otr3_editor *editor, int32_t apex);

#endif
