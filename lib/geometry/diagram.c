#include "geometry/diagram.h"

#include "base/error.h"
#include "geometry/corners.h"
#include "geometry/predicates.h"

/* An edge of fewer tolerances than this is measured from its half-planes. */
#define SHORT 0x1p20

otreg_status otr_diagram_init(otr_diagram *diagram, const otr_domain *domain, int32_t n,
                              const double *points)
{
    double length = SHORT * otr_max(domain->frame.tolerance.x, domain->frame.tolerance.y);
    *diagram = (otr_diagram){.domain = domain, .short_square = length * length};
    OTR_TRY(otr_sites_init(&diagram->sites, n, points));
    OTR_TRY(otr_triangulation_init(&diagram->mesh, &diagram->sites, domain));
    diagram->corner = OTR_ALLOCATE(otr_point, diagram->mesh.n_triangles);
    return diagram->corner ? OTREG_OK : OTR_NO_MEMORY("the corners of the cells");
}

void otr_diagram_release(otr_diagram *diagram)
{
    otr_sites_release(&diagram->sites);
    otr_triangulation_release(&diagram->mesh);
    free(diagram->corner);
    *diagram = (otr_diagram){0};
}

otreg_status otr_diagram_update(otr_diagram *diagram, int32_t threads)
{
    OTR_TRY(otr_triangulation_update(&diagram->mesh, threads));
    otr_find_corners(&diagram->mesh, threads, diagram->corner);
    return OTREG_OK;
}

bool otr_diagram_edge_is_point(const otr_diagram *diagram, int32_t edge)
{
    const otr_triangle *triangle = diagram->mesh.triangle;
    return otr_contest(&diagram->mesh, otr_tail(triangle, edge),
                       otr_apex(triangle, otr_twin(triangle, edge)), otr_head(triangle, edge),
                       otr_apex(triangle, edge)) == 0;
}

/* To 12 digits however short, and always from the same side. */
static double short_length(const otr_diagram *diagram, int32_t edge)
{
    const otr_triangle *triangle = diagram->mesh.triangle;
    if (otr_head(triangle, edge) > otr_tail(triangle, edge)) {
        edge = otr_twin(triangle, edge);
    }
    const otr_domain *domain = diagram->domain;
    otr_half_plane before =
        otr_half_plane_towards(domain, otr_apex(triangle, otr_twin(triangle, edge)));
    otr_half_plane across = otr_half_plane_towards(domain, otr_head(triangle, edge));
    otr_half_plane after = otr_half_plane_towards(domain, otr_apex(triangle, edge));
    return otr_edge_length(&diagram->sites, otr_tail(triangle, edge), &before, &across, &after);
}

double otr_diagram_coupling(const otr_diagram *diagram, int32_t site, otr_cell_edge edge)
{
    otr_point along = otr_minus(diagram->corner[edge.slot >> 2], edge.start);
    otr_point apart = otr_minus(diagram->sites.site[edge.across].at, diagram->sites.site[site].at);
    if (otr_coupling_is_plain(along, apart, diagram->short_square)) {
        return otr_plain_coupling(along, apart);
    }
    return short_length(diagram, edge.slot) / otr_length(apart);
}
