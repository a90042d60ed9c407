/* The diagram table in the plane. */
#include "base/error.h"
#include "dim2/planar_diagram.h"
#include "dim2/triangulation/relocation.h"

static otr_planar_diagram *planar(otr_diagram *diagram)
{
    return (otr_planar_diagram *)diagram;
}

static otreg_status init(otr_diagram *diagram)
{
    otr_planar_diagram *own = planar(diagram);
    own->prior = otr_as_planar(diagram->prior);
    OTR_TRY(otr_power_diagram_init(&own->cells, &own->prior->domain, &diagram->sites));
    own->n_neighbours = OTR_ALLOCATE(uint8_t, diagram->sites.n);
    if (own->prior->uniform_density > 0) {
        return own->n_neighbours ? OTREG_OK : OTR_NO_MEMORY("the masses");
    }
    own->edge_mass = OTR_ALLOCATE(double, 3 * (size_t)own->cells.tri.n_triangles);
    own->centroid = OTR_ALLOCATE(otr_point, diagram->sites.n);
    return own->n_neighbours && own->edge_mass && own->centroid ? OTREG_OK
                                                                : OTR_NO_MEMORY("the masses");
}

static void release(otr_diagram *diagram)
{
    otr_planar_diagram *own = planar(diagram);
    free(own->n_neighbours);
    free(own->edge_mass);
    free(own->centroid);
    otr_workspace_release(&own->work);
    otr_power_diagram_release(&own->cells);
}

static void move_sites(otr_diagram *diagram, bool reordered)
{
    otr_triangulation *tri = &planar(diagram)->cells.tri;
    tri->valid = tri->valid && !reordered && diagram->sites.previous;
    if (tri->valid) {
        otr_triangulation_relocate(tri, &diagram->sites);
    }
}

static otreg_status update(otr_diagram *diagram)
{
    return otr_power_diagram_update(&planar(diagram)->cells, diagram->space.threads);
}

static bool list_simplices(const otr_diagram *diagram, const uint8_t *marked, otr_indices *list)
{
    const otr_triangulation *tri = &((const otr_planar_diagram *)diagram)->cells.tri;
    bool done = true;
    for (int32_t t = 0; t < tri->n_triangles; t++) {
        const int32_t *vertex = tri->triangle[t].vertex;
        if (tri->state[t] == OTR_LIVE && otr_is_listed(3, vertex, marked)) {
            for (int k = 0; k < 3; k++) {
                done &= otr_indices_append(list, vertex[k] >= 0 ? vertex[k]
                                                                : tri->domain->labels[~vertex[k]]);
            }
        }
    }
    return done;
}

const otr_diagram_table otr_planar_table = {.size = sizeof(otr_planar_diagram),
                                            .init = init,
                                            .release = release,
                                            .move_sites = move_sites,
                                            .update = update,
                                            .locate = otr_planar_locate,
                                            .get_cell = otr_planar_get_cell,
                                            .list_simplices = list_simplices,
                                            .integrate = otr_planar_integrate,
                                            .find_centroids = otr_planar_find_centroids,
                                            .assemble_theta = otr_planar_assemble_theta};
