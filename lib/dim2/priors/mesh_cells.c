/* The integrals of a mesh over a cell: by walking from triangle to triangle, or through the tree.
 */
#include "base/memory.h"
#include "dim2/priors/mesh_overlaps.h"
#include "dim2/priors/patch_sums.h"

/* Sets a bit of `sides` for each side of the triangle that bounds the overlap. */
static bool add_triangle(otr_patch_sums *sums, int32_t triangle, unsigned *sides)
{
    otr_patch patch = otr_mesh_patch((const otr_mesh *)sums->integral->prior, triangle);
    return otr_patch_sums_add(sums, &patch, sides) ||
           otr_add_overlap(sums->integral, sums->region, &patch, sides);
}

static bool add_part(void *context, const otr_region *part)
{
    otr_integral *integral = context;
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    otr_patch_sums sums;
    otr_patch_sums_begin(&sums, integral, part);
    otr_tree_search search;
    otr_tree_search_start(&search, &mesh->elements, part);
    while (otr_tree_search_next(&search)) {
        otr_central_moments node = mesh->node_moments[search.node.index];
        integral->work->hint.triangle = search.node.begin;
        if (search.is_within || node.mass == 0) {
            otr_moments_add(&integral->moments, otr_moments_about(node, integral->pivot));
            continue;
        }
        for (int32_t triangle = search.node.begin; triangle < search.node.end; triangle++) {
            unsigned sides;
            if (!add_triangle(&sums, triangle, &sides)) {
                return false;
            }
        }
    }
    otr_patch_sums_end(&sums);
    return true;
}

/* Beyond this many triangles the tree is quicker, as it adds those within the cell in groups. */
enum { MAX_WALK = 128 };

/* A visibility walk towards a point. It ends at the boundary, and may end short of the point. */
static int32_t walk_to(const otr_mesh *mesh, int32_t triangle, otr_point target)
{
    for (int step = 0; step < MAX_WALK && triangle != OTR_NO_TRIANGLE; step++) {
        const otr_element *element = &mesh->elements.triangles.items[triangle];
        otr_point corners[3];
        otr_element_to_local(&mesh->planar.domain.frame, element, corners);
        otr_point a = otr_minus(corners[0], target), b = otr_minus(corners[1], target),
                  c = otr_minus(corners[2], target);
        unsigned beyond =
            (otr_cross(a, b) < 0) | (otr_cross(b, c) < 0) << 1 | (otr_cross(c, a) < 0) << 2;
        if (beyond == 0) {
            return triangle;
        }
        triangle = element->across[__builtin_ctz(beyond)];
    }
    return OTR_NO_TRIANGLE;
}

/* Estimates how many triangles like this one a box meets. */
static bool meets_few(const otr_element *like, otr_point size)
{
    otr_point first = otr_minus(like->corners[1], like->corners[0]),
              second = otr_minus(like->corners[2], like->corners[0]);
    double swept = size.x * (size.y + fabs(first.y) + fabs(second.y)) +
                   size.y * (fabs(first.x) + fabs(second.x));
    return swept < MAX_WALK * like->area;
}

typedef struct triangle_queue {
    int n;
    uint64_t hashes; /* a bit for each member, which spares most searches */
    int32_t triangle[MAX_WALK], from[MAX_WALK];
} triangle_queue;

static inline void enqueue(triangle_queue *queue, int32_t triangle, int32_t from)
{
    uint64_t bit = UINT64_C(1) << triangle % 64;
    for (int k = queue->hashes & bit ? queue->n : 0; k-- > 0;) {
        if (queue->triangle[k] == triangle) {
            return;
        }
    }
    queue->hashes |= bit;
    queue->triangle[queue->n] = triangle;
    queue->from[queue->n++] = from;
}

/* The triangle under the middle of a cell that is worth a walk, or OTR_NO_TRIANGLE. */
static int32_t find_seed(const otr_mesh *mesh, const otr_region *cell, int32_t near)
{
    otr_bounds bounds = otr_region_bounds(cell);
    if (mesh->has_overlaps || cell->n_edges > OTR_MAX_PART_EDGES ||
        !meets_few(&mesh->elements.triangles.items[near], otr_minus(bounds.high, bounds.low))) {
        return OTR_NO_TRIANGLE;
    }
    otr_point sum = {0, 0};
    for (int32_t k = 0; k < cell->n_edges; k++) {
        sum = otr_plus(sum, cell->edges[k].start);
    }
    return walk_to(mesh, near, otr_scaled(sum, 1.0 / cell->n_edges));
}

OTR_PREFETCHER void prefetch_across(const otr_mesh *mesh, const otr_element *element)
{
    for (int k = 0; k < 3; k++) {
        int32_t across = element->across[k] == OTR_NO_TRIANGLE ? 0 : element->across[k];
        __builtin_prefetch(mesh->elements.triangles.items[across].corners);
        __builtin_prefetch(&mesh->elements.triangles.items[across].number);
        __builtin_prefetch(otr_mesh_terms(mesh, across));
    }
}

typedef enum walk_outcome { WALKED, GIVEN_UP, WALK_OUT_OF_MEMORY } walk_outcome;

/* Adds the triangles of a cell breadth first, across the sides that run through it, as for
 * restricted Voronoi diagrams (Yan et al., Comput. Graph. Forum 28, 2009). It gives up, with some
 * of them added, if they are many or the mesh's boundary runs through the cell. */
static walk_outcome add_by_walking(otr_integral *integral, int32_t seed)
{
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    const otr_element *elements = mesh->elements.triangles.items;
    otr_patch_sums sums;
    otr_patch_sums_begin(&sums, integral, &integral->work->whole);
    triangle_queue queue;
    queue.n = 0;
    queue.hashes = 0;
    enqueue(&queue, seed, seed);
    for (int next = 0; next < queue.n; next++) {
        int32_t triangle = queue.triangle[next];
        prefetch_across(mesh, &elements[triangle]);
        unsigned sides;
        if (!add_triangle(&sums, triangle, &sides)) {
            return WALK_OUT_OF_MEMORY;
        }
        for (; sides != 0; sides &= sides - 1) {
            int32_t across = elements[triangle].across[__builtin_ctz(sides)];
            if (across == OTR_NO_TRIANGLE || queue.n == MAX_WALK) {
                return GIVEN_UP;
            }
            if (across != queue.from[next]) {
                enqueue(&queue, across, triangle);
            }
        }
    }
    otr_patch_sums_end(&sums);
    return queue.n > 1 || integral->error_bound > 0 ? WALKED
                                                    : GIVEN_UP; /* the seed may have missed */
}

/* With one density, a part that is clear of the boundary need not be cut at all, and is covered if
 * the last one was. So long triangles, as a polygon or a fan has them, cost nothing. */
static bool add_constant_part(void *context, const otr_region *part)
{
    otr_integral *integral = context;
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    otr_mesh_hint *hint = &integral->work->hint;
    if (hint->coverage == 0 || !otr_box_misses_boundary(mesh, part, hint->point)) {
        if (!otr_misses_boundary(mesh, part)) {
            return add_part(integral, part);
        }
        if (!otr_find_coverage(mesh, integral->work, part, &hint->coverage)) {
            return false;
        }
    }
    hint->point = part->edges[0].start;
    otr_add_constant(integral, part, hint->coverage > 0 ? mesh->constant_density : 0);
    return true;
}

static bool add_cell(otr_integral *integral)
{
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    if (mesh->constant_density > 0) {
        return otr_for_each_part(integral->work, add_constant_part, integral);
    }
    int32_t seed = find_seed(mesh, &integral->work->whole, integral->work->hint.triangle);
    if (seed != OTR_NO_TRIANGLE) {
        integral->work->hint.triangle = seed;
        walk_outcome outcome = add_by_walking(integral, seed);
        if (outcome != GIVEN_UP) {
            return outcome == WALKED;
        }
        otr_integral_clear(integral);
    }
    return otr_for_each_part(integral->work, add_part, integral);
}

bool otr_mesh_add_cell(otr_integral *integral)
{
    bool was_unfiltered = integral->unfiltered, done = add_cell(integral);
    if (done && integral->unfiltered && !was_unfiltered) {
        otr_integral_clear(integral);
        done = add_cell(integral);
    }
    return done;
}
