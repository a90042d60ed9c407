#include "prior/workspace.h"

#include "base/memory.h"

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

otreg_status otr_visit_whole_cell(const otreg_prior *prior, const otr_cell *cell, void **scratch,
                                  otr_piece_fn visit, void *context)
{
    (void)prior;
    otr_workspace *work = otr_workspace_for(cell, scratch);
    if (!work) {
        return OTREG_ERROR_MEMORY;
    }
    visit(context, &work->whole);
    return OTREG_OK;
}
