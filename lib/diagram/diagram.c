#include "diagram/diagram.h"

#include "base/error.h"
#include "base/memory.h"

static otreg_status init(otr_diagram *diagram, int32_t n, const double *points)
{
    diagram->space = (otr_site_space){.n = n, .n_global = n, .threads = 1};
    OTR_TRY(otr_sites_init(&diagram->sites, diagram->prior->dimension, n, points));
    diagram->mass = OTR_ALLOCATE(double, n);
    return diagram->mass ? diagram->table->init(diagram) : OTR_NO_MEMORY("the masses");
}

otreg_status otr_diagram_create(const otreg_prior *prior, int32_t n, const double *points,
                                otr_diagram **diagram)
{
    *diagram = otr_allocate_zeroed(1, prior->family->diagram->size);
    if (!*diagram) {
        return OTR_NO_MEMORY("the diagram");
    }
    (*diagram)->table = prior->family->diagram;
    (*diagram)->prior = prior;
    otreg_status status = init(*diagram, n, points);
    if (status != OTREG_OK) {
        otr_diagram_destroy(*diagram);
        *diagram = NULL;
    }
    return status;
}

void otr_diagram_destroy(otr_diagram *diagram)
{
    if (diagram) {
        diagram->table->release(diagram);
        otr_sites_release(&diagram->sites);
        otr_theta_release(&diagram->theta);
        otr_ghost_columns_release(&diagram->ghost_columns);
        otr_communicator_release(diagram->space.communicator);
        free(diagram->mass);
        free(diagram->cell_cost);
        free(diagram);
    }
}
