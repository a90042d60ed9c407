/* Theta, as a matrix and as an operator. */
#include "base/error.h"
#include "base/fenv.h"
#include "transport/handle.h"
#include "transport/transport.h"

#include <float.h>

static int32_t put_ghosts(const otr_ghost_columns *ghost_columns, int32_t row, int64_t end,
                          size_t *next, otr_theta *rows, int32_t place)
{
    for (; *next < ghost_columns->n && ghost_columns->entries[*next].row == row; ++*next) {
        otr_ghost_entry entry = ghost_columns->entries[*next];
        if (ghost_columns->halo->number[entry.ghost] >= end) {
            break;
        }
        rows->columns[place] = (int32_t)ghost_columns->halo->number[entry.ghost];
        rows->values[place++] = entry.value;
    }
    return place;
}

/* Puts each row's own columns between those of lower and of higher ranks. */
static otreg_status join_rows(const otr_diagram *diagram, otr_theta *rows)
{
    const otr_theta *own = &diagram->theta;
    const otr_ghost_columns *ghost_columns = &diagram->ghost_columns;
    if (diagram->space.n_global > INT32_MAX) {
        return OTR_REFUSE(
            "the columns need more than 32 bits: use otreg_transport_get_theta_mat()");
    }
    OTR_TRY(otr_theta_begin(rows, own->n));
    for (int32_t i = 0; i < own->n; i++) {
        rows->row_start[i + 1] = own->row_start[i + 1] - own->row_start[i];
    }
    for (size_t k = 0; k < ghost_columns->n; k++) {
        rows->row_start[ghost_columns->entries[k].row + 1]++;
    }
    OTR_TRY(otr_theta_lay_out(rows));
    size_t next = 0;
    for (int32_t i = 0, place = 0; i < own->n; i++) {
        place = put_ghosts(ghost_columns, i, diagram->space.first, &next, rows, place);
        for (int32_t k = own->row_start[i]; k < own->row_start[i + 1]; k++) {
            rows->columns[place] = (int32_t)diagram->space.first + own->columns[k];
            rows->values[place++] = own->values[k];
        }
        place = put_ghosts(ghost_columns, i, INT64_MAX, &next, rows, place);
    }
    return OTREG_OK;
}

static otreg_status check_outputs(const int32_t **row_start, const int32_t **columns,
                                  const double **values)
{
    OTR_REQUIRE(row_start);
    OTR_REQUIRE(columns);
    OTR_REQUIRE(values);
    return OTREG_OK;
}

otreg_status otreg_transport_get_theta(otreg_transport *transport, const int32_t **row_start,
                                       const int32_t **columns, const double **values)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    const otr_diagram *diagram = transport->diagram;
    OTR_TRY(otr_space_agree(&diagram->space, check_outputs(row_start, columns, values)));
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_THETA));
    const otr_theta *theta = &diagram->theta;
    if (diagram->ghost_columns.halo) {
        OTR_TRY(otr_space_agree(&diagram->space, join_rows(diagram, &transport->whole_rows)));
        theta = &transport->whole_rows;
    }
    *row_start = theta->row_start;
    *columns = theta->columns;
    *values = theta->values;
    return OTREG_OK;
}

otreg_status otr_transport_view_laplacian(otreg_transport *transport, otr_laplacian *view)
{
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_THETA));
    const otr_theta *theta = &transport->diagram->theta;
    *view = (otr_laplacian){.space = &transport->diagram->space,
                            .theta = {theta->n, theta->row_start, theta->columns, theta->values},
                            .ghost_columns = transport->diagram->ghost_columns,
                            .revision = transport->revision};
    return OTREG_OK;
}

otreg_status otr_transport_copy_laplacian(otreg_transport *transport, otr_laplacian *copy)
{
    if (copy->space && copy->revision == transport->revision) {
        return OTREG_OK;
    }
    otr_laplacian view;
    OTR_TRY(otr_transport_view_laplacian(transport, &view));
    return otr_laplacian_copy(copy, &view);
}

static otreg_status check_product(size_t n, const double *x, const double *y)
{
    OTR_REQUIRE(y);
    OTR_TRY(otr_check_values("x", n, x, DBL_MAX / 2));
    if ((uintptr_t)x < (uintptr_t)(y + n) && (uintptr_t)y < (uintptr_t)(x + n)) {
        return OTR_REFUSE("x and y overlap");
    }
    return OTREG_OK;
}

otreg_status otreg_transport_apply_theta(otreg_transport *transport, const double *x, double *y)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    const otr_site_space *space = otr_transport_space(transport);
    OTR_TRY(
        otr_space_agree(space, space->n > 0 ? check_product((size_t)space->n, x, y) : OTREG_OK));
    otr_laplacian laplacian;
    OTR_TRY(otr_transport_view_laplacian(transport, &laplacian));
    otr_laplacian_apply(&laplacian, -1, x, y);
    return OTREG_OK;
}
