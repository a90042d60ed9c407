#include "dim2/cells/power_diagram.h"

#include "base/error.h"
#include "dim2/cells/corners.h"
#include "dim2/cells/short_edges.h"
#include "dim2/triangulation/power_test.h"

/* An edge shorter than this is measured from its half-planes. In a sliver even the edges that cross
 * it suffer the errors along it. */
static double short_length(const otr_frame *frame)
{
    double coarse = otr_max(frame->tolerance.x, frame->tolerance.y);
    double aspect = coarse / otr_min(frame->tolerance.x, frame->tolerance.y);
    return 0x1p20 * coarse * otr_min(aspect, 0x1p10);
}

otreg_status otr_power_diagram_init(otr_power_diagram *diagram, const otr_domain *domain,
                                    const otr_sites *sites)
{
    double length = short_length(&domain->frame);
    *diagram =
        (otr_power_diagram){.sites = sites, .domain = domain, .short_square = length * length};
    OTR_TRY(otr_triangulation_init(&diagram->mesh, diagram->sites, domain));
    diagram->corner = OTR_ALLOCATE(otr_point, diagram->mesh.n_triangles);
    return diagram->corner ? OTREG_OK : OTR_NO_MEMORY("the corners of the cells");
}

void otr_power_diagram_release(otr_power_diagram *diagram)
{
    otr_triangulation_release(&diagram->mesh);
    free(diagram->corner);
    *diagram = (otr_power_diagram){0};
}

otreg_status otr_power_diagram_update(otr_power_diagram *diagram, int32_t threads)
{
    OTR_TRY(otr_triangulation_update(&diagram->mesh, threads));
    otr_find_corners(&diagram->mesh, threads, diagram->corner);
    return OTREG_OK;
}

bool otr_power_diagram_edge_is_point(const otr_power_diagram *diagram, int32_t edge)
{
    const otr_triangle *triangle = diagram->mesh.triangle;
    return otr_contest(&diagram->mesh, otr_tail(triangle, edge),
                       otr_apex(triangle, otr_twin(triangle, edge)), otr_head(triangle, edge),
                       otr_apex(triangle, edge)) == 0;
}

double otr_power_diagram_coupling(const otr_power_diagram *diagram, int32_t site,
                                  otr_cell_edge edge)
{
    otr_point along = otr_minus(diagram->corner[edge.slot >> 2], edge.start);
    otr_point apart =
        otr_minus(diagram->sites->site[edge.across].at, diagram->sites->site[site].at);
    if (otr_coupling_is_plain(along, apart, diagram->short_square)) {
        return otr_plain_coupling(along, apart);
    }
    return otr_delicate_coupling(&diagram->mesh, edge.slot);
}
