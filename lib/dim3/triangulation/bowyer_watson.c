#include "dim3/triangulation/bowyer_watson.h"

#include "base/simd.h"
#include "dim3/triangulation/walk.h"

/* A bit for each neighbour of a tetrahedron that conflicts with the site. Lane k holds the rows of
 * the apex beyond face k, and of that face's vertices. */
OTR3_INLINE unsigned find_conflicts(const otr3_tds *mesh, const otr3_view *view, int32_t site,
                                    int32_t t, const int32_t apex[4])
{
    const otr3_tetrahedron *all = mesh->tetrahedron;
    otr3_quad_row own = otr3_see_four(view, all[t].vertex), far = otr3_see_four(view, apex);
    otr3_quad_point b = otr3_rotated_point(own.normal, 1), c = otr3_rotated_point(own.normal, 2);
    otr3_quad_point d = otr3_rotated_point(own.normal, 3);
    otr3_quad_point ab = otr3_quad_cross(far.normal, b), cd = otr3_quad_cross(c, d);
    otr3_quad first = far.height * otr3_quad_dot(b, cd) -
                      otr3_rotated(own.height, 1) * otr3_quad_dot(far.normal, cd);
    otr3_quad second = otr3_rotated(own.height, 2) * otr3_quad_dot(d, ab) -
                       otr3_rotated(own.height, 3) * otr3_quad_dot(c, ab);
    otr3_quad power = (first + second) * (otr3_quad){-1, 1, -1, 1};

    otr3_quad squares = otr3_total(otr3_quad_dot(own.normal, own.normal));
    unsigned uncertain = otr3_uncertain(power, squares + otr3_quad_dot(far.normal, far.normal),
                                        otr3_total(own.size) + far.size);
    unsigned conflicts = otr3_bits((otr3_mask)(power > 0));
    for (; __builtin_expect(uncertain != 0, 0); uncertain &= uncertain - 1) {
        int k = __builtin_ctz(uncertain);
        int32_t beyond = all[t].twin[k] >> 2;
        bool conflict = mesh->state[beyond] == OTR3_IN_CAVITY
                            ? beyond != t
                            : otr3_in_conflict(mesh, all[beyond].vertex, site);
        conflicts = (conflicts & ~(1U << k)) | (unsigned)conflict << k;
    }
    return conflicts;
}

/* Puts each face of a tetrahedron on the boundary, or what lies beyond it in the cavity. There is
 * no branch here, as none could be predicted. */
OTR3_INLINE void classify_faces(otr3_editor *editor, int32_t t, unsigned conflicts)
{
    const otr3_tetrahedron own = editor->mesh->tetrahedron[t];
    uint8_t *state = editor->mesh->state;
    int32_t *cavity = editor->cavity.at, *boundary = editor->boundary.at;
    size_t n_cavity = editor->cavity.n, n_boundary = editor->boundary.n;
    for (int k = 0; k < 4; k++) {
        int32_t conflict = (int32_t)(conflicts >> k & 1);
        int32_t marked = t ^ ((t ^ own.twin[k] >> 2) & -conflict);
        cavity[n_cavity] = marked;
        n_cavity += state[marked] == OTR3_LIVE;
        state[marked] = OTR3_IN_CAVITY;
        boundary[n_boundary] = 4 * t + k;
        n_boundary += (size_t)(1 - conflict);
    }
    editor->cavity.n = n_cavity;
    editor->boundary.n = n_boundary;
}

/* The conflict zone, by a breadth-first search from one of its tetrahedra. */
OTR3_INLINE otr3_outcome find_cavity(otr3_editor *editor, int32_t site, int32_t first)
{
    const otr3_tds *mesh = editor->mesh;
    const otr3_view view = otr3_view_from(mesh->sites, mesh->domain, site);
    const bool is_shared = otr3_is_shared(editor);
    editor->cavity.n = editor->boundary.n = 0;
    if (!otr3_list_push(&editor->cavity, first)) {
        return OTR3_OUT_OF_MEMORY;
    }
    mesh->state[first] = OTR3_IN_CAVITY;
    for (size_t i = 0; i < editor->cavity.n; i++) {
        int32_t t = editor->cavity.at[i], apex[4];
        if (!otr3_list_reserve(&editor->cavity, 4) || !otr3_list_reserve(&editor->boundary, 4)) {
            return OTR3_OUT_OF_MEMORY;
        }
        otr3_find_apexes(mesh->tetrahedron, t, apex);
        unsigned conflicts = find_conflicts(mesh, &view, site, t, apex);
        if (is_shared && (conflicts & otr3_foreign(editor->range, apex)) != 0) {
            return OTR3_DEFERRED;
        }
        classify_faces(editor, t, conflicts);
    }
    return OTR3_DONE;
}

OTR3_INLINE otr3_outcome insert_site(otr3_editor *editor, int32_t site, int32_t *start)
{
    int found = otr3_walk(editor->mesh, editor->range, site, start);
    if (found != OTR3_CONFLICT) {
        return found == OTR3_HIDDEN ? OTR3_DONE : OTR3_DEFERRED;
    }
    otr3_outcome outcome = find_cavity(editor, site, *start);
    if (outcome != OTR3_DONE) {
        otr3_editor_abandon(editor);
        return outcome;
    }
    outcome = otr3_stellate(editor, site);
    *start = editor->cavity.at[0];
    return outcome;
}

OTR_WIDE static otr3_outcome insert_site_wide(otr3_editor *editor, int32_t site, int32_t *start)
{
    return insert_site(editor, site, start);
}

otr3_outcome otr3_insert_site(otr3_editor *editor, int32_t site, int32_t *start)
{
    return editor->mesh->wide ? insert_site_wide(editor, site, start)
                              : insert_site(editor, site, start);
}

OTR3_INLINE bool is_hidden(const otr3_tds *mesh, int32_t site, int32_t *start)
{
    return otr3_walk(mesh, (otr3_range){0, mesh->sites->n}, site, start) == OTR3_HIDDEN;
}

OTR_WIDE static bool is_hidden_wide(const otr3_tds *mesh, int32_t site, int32_t *start)
{
    return is_hidden(mesh, site, start);
}

bool otr3_is_hidden(const otr3_tds *mesh, int32_t site, int32_t *start)
{
    return mesh->wide ? is_hidden_wide(mesh, site, start) : is_hidden(mesh, site, start);
}
