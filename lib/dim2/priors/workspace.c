#include "dim2/priors/workspace.h"

#include "base/memory.h"
#include "dim2/shapes/triangle.h"

enum { MAX_EDGES = 16 }; /* of a part */

otr_workspace *otr_workspace_for(const otr_cell *cell, void **scratch)
{
    if (!*scratch) {
        *scratch = OTR_ALLOCATE_ZEROED(otr_workspace, 1);
    }
    otr_workspace *work = *scratch;
    if (!work || !OTR_RESERVE(work->borders, work->border_capacity, cell->n_edges) ||
        !otr_region_set_cell(&work->whole, cell, work->borders)) {
        return NULL;
    }
    work->cell = cell;
    return work;
}

void otr_workspace_destroy(void *scratch)
{
    otr_workspace *work = scratch;
    if (!work) {
        return;
    }
    for (int depth = 0; depth < OTR_MAX_HALVINGS; depth++) {
        free(work->halves[depth][0].edges);
        free(work->halves[depth][1].edges);
    }
    free(work->borders);
    free(work->whole.edges);
    free(work->piece.edges);
    free(work->spare.edges);
    free(work);
}

otreg_status otr_visit_whole_cell(const otr_planar_prior *prior, const otr_cell *cell,
                                  void **scratch, otr_piece_fn visit, void *context)
{
    (void)prior;
    otr_workspace *work = otr_workspace_for(cell, scratch);
    if (!work) {
        return OTREG_ERROR_MEMORY;
    }
    visit(context, &work->whole);
    return OTREG_OK;
}

/* The two sides of a line across the middle of a region. False if doubles cannot tell one. */
static bool find_halving_line(const otr_frame *frame, const otr_region *region,
                              otr_border borders[2])
{
    otr_bounds bounds = otr_region_bounds(region);
    otr_point centre = otr_bounds_centre(bounds), half = otr_bounds_half(bounds);
    double length = frame->extent.x + frame->extent.y;
    otr_point along = half.x > half.y ? (otr_point){0, length} : (otr_point){length, 0};
    otr_point from = otr_to_global(frame, centre),
              to = otr_to_global(frame, otr_plus(centre, along));
    otr_point through = otr_to_local(frame, from);
    borders[0] = otr_border_left_of(frame, from, to, through);
    borders[1] = otr_border_left_of(frame, to, from, through);
    return !otr_same_point(from, to);
}

static bool run_on_parts(otr_workspace *work, otr_region *region, int depth, otr_part_fn run,
                         void *context)
{
    otr_border borders[2];
    if (region->n_edges <= MAX_EDGES || depth == OTR_MAX_HALVINGS ||
        !find_halving_line(&work->cell->domain->frame, region, borders)) {
        return run(context, region);
    }
    otr_region *halves = work->halves[depth];
    if (!otr_region_split(work->cell, region, borders, halves)) {
        return false;
    }
    if (halves[0].n_edges == 0 || halves[1].n_edges == 0) {
        return run(context, region);
    }
    return run_on_parts(work, &halves[0], depth + 1, run, context) &&
           run_on_parts(work, &halves[1], depth + 1, run, context);
}

bool otr_for_each_part(otr_workspace *work, otr_part_fn run, void *context)
{
    return run_on_parts(work, &work->whole, 0, run, context);
}
