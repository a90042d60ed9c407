/* The paper's differentiability condition, and the total configuration: planar by nature. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "dim2/planar_diagram.h"
#include "transport/handle.h"

static const otr_power_diagram *cells_of(const otreg_transport *transport)
{
    return &((const otr_planar_diagram *)transport->diagram)->cells;
}

static otreg_status find_tie(otreg_transport *transport, bool *found, otr_point *where)
{
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_serial(&transport->diagram->space, "the configuration"));
    if (transport->diagram->table != &otr_planar_table ||
        otr_as_planar(transport->prior)->uniform_density == 0) {
        return OTR_REFUSE("the transport's prior is not a convex polygon of constant density");
    }
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_DIAGRAM));
    otr_point local = {0, 0};
    *found = otr_find_tie(cells_of(transport), &local);
    *where = otr_to_global(&cells_of(transport)->domain->frame, local);
    return OTREG_OK;
}

otreg_status otreg_transport_check_differentiability(otreg_transport *transport, int32_t *holds,
                                                     double *point)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(holds);
    bool found;
    otr_point where;
    OTR_TRY(find_tie(transport, &found, &where));
    *holds = !found;
    if (found && point) {
        otr_put_point(point, 0, where);
    }
    return OTREG_OK;
}

static int compare_labels(const void *first, const void *second)
{
    int32_t a = *(const int32_t *)first, b = *(const int32_t *)second;
    return (a > b) - (a < b);
}

static int compare_triples(const void *first, const void *second)
{
    const int32_t *a = first, *b = second;
    int k = a[0] != b[0] ? 0 : 1 + (a[1] == b[1]);
    return compare_labels(a + k, b + k);
}

/* Without ties, the triples are the triangles. */
static otreg_status list_triples(otreg_transport *transport)
{
    bool found;
    otr_point where;
    OTR_TRY(find_tie(transport, &found, &where));
    if (found) {
        return OTR_REFUSE("the weights lie in no sector: (DC) fails at (%g, %g)", where.x, where.y);
    }
    const otr_triangulation *mesh = &cells_of(transport)->tri;
    int32_t *triples = OTR_ALLOCATE(int32_t, 3 * (size_t)mesh->n_triangles), n_triples = 0;
    if (!triples) {
        return OTR_NO_MEMORY("the configuration");
    }
    for (int32_t t = 0; t < mesh->n_triangles; t++) {
        if (mesh->state[t] == OTR_LIVE) {
            int32_t *triple = triples + 3 * (size_t)n_triples++;
            for (int k = 0; k < 3; k++) {
                triple[k] =
                    otr_power_diagram_label(cells_of(transport), mesh->triangle[t].vertex[k]);
            }
            qsort(triple, 3, sizeof *triple, compare_labels);
        }
    }
    qsort(triples, (size_t)n_triples, 3 * sizeof *triples, compare_triples);
    transport->configuration = triples;
    transport->n_triples = n_triples;
    return OTREG_OK;
}

otreg_status otreg_transport_get_configuration(otreg_transport *transport, int32_t *n_triples,
                                               const int32_t **triples)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    OTR_REQUIRE(n_triples);
    OTR_REQUIRE(triples);
    if (!transport->configuration) {
        OTR_TRY(list_triples(transport));
    }
    *n_triples = transport->n_triples;
    *triples = transport->configuration;
    return OTREG_OK;
}
