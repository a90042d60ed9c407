#include "dim2/priors/integral.h"

#include <string.h>

static bool run_pass(otr_sum_fn sum, otr_integral *integral)
{
    integral->moments = (otr_moments){0};
    memset(integral->edge_mass, 0, (size_t)integral->work->cell->n_edges * sizeof(double));
    return sum(integral);
}

otreg_status otr_integrate_pieces(otr_sum_fn sum, const otr_planar_prior *prior,
                                  const otr_cell *cell, void **scratch, otr_moments *moments,
                                  double *edge_mass)
{
    otr_integral integral = {.prior = prior,
                             .work = otr_workspace_for(cell, scratch),
                             .pivot = cell->pivot,
                             .edge_mass = edge_mass};
    if (!integral.work || !run_pass(sum, &integral)) {
        return OTREG_ERROR_MEMORY;
    }
    integral.careful = integral.moments.mass < OTR_SAFE_WIDTH * integral.doubt;
    if (integral.careful && !run_pass(sum, &integral)) {
        return OTREG_ERROR_MEMORY;
    }
    *moments = integral.moments;
    return OTREG_OK;
}

double otr_piece_corner_distance(const otr_cell *cell, const otr_region *piece, int32_t k,
                                 const otr_half_plane *line)
{
    return otr_corner_distance(cell->sites, cell->site, &otr_edge_before(piece, k)->border->exact,
                               &piece->edges[k].border->exact, line);
}

static double careful_length(const otr_cell *cell, const otr_region *piece, int32_t k)
{
    return otr_edge_length(cell->sites, cell->site, &otr_edge_before(piece, k)->border->exact,
                           &piece->edges[k].border->exact,
                           &otr_edge_after(piece, k)->border->exact);
}

double otr_fan_area(otr_integral *integral, const otr_region *piece, int32_t k, double bound)
{
    if (integral->careful) {
        const otr_cell *cell = integral->work->cell;
        return careful_length(cell, piece, k) / 2 *
               otr_piece_corner_distance(cell, piece, 0, &piece->edges[k].border->exact);
    }
    const otr_frame *frame = &integral->prior->domain.frame;
    otr_point p = otr_minus(piece->edges[k].start, piece->edges[0].start);
    otr_point q = otr_minus(piece->edges[k + 1].start, piece->edges[0].start);
    /* A piece may have shrunk to one rounded point, so the tolerance counts as a side too. */
    otr_point reach = {fabs(p.x) + fabs(q.x) + frame->tolerance.x, fabs(p.y) + fabs(q.y)};
    integral->doubt += bound * otr_doubtful_area(frame, reach) / 8;
    return otr_max(otr_cross(p, q), 0) / 2;
}

/* Theta divides a length by the distance of the sites, which magnifies its rounding. */
static bool is_short_and_magnified(const otr_cell *cell, double length, int32_t rival)
{
    otr_point tolerance = cell->domain->frame.tolerance;
    double coarse = otr_max(tolerance.x, tolerance.y), fine = otr_min(tolerance.x, tolerance.y);
    double safe = 16 * OTR_SAFE_WIDTH * coarse;
    const otr_site *sites = cell->sites->site;
    return length < safe &&
           otr_length(otr_minus(sites[rival].at, sites[cell->site].at)) * (fine / coarse) < safe;
}

void otr_add_edge(otr_integral *integral, const otr_region *piece, int32_t k, double mean)
{
    const otr_cell *cell = integral->work->cell;
    const otr_region_edge *edge = &piece->edges[k];
    double length = otr_length(otr_minus(otr_edge_after(piece, k)->start, edge->start));
    if (integral->careful || is_short_and_magnified(cell, length, edge->border->exact.rival)) {
        length = careful_length(cell, piece, k);
    }
    integral->edge_mass[edge->border->cell_edge] += mean * length;
}

void otr_add_constant(otr_integral *integral, const otr_region *piece, double density)
{
    if (density == 0) {
        return;
    }
    otr_moments sums = {0};
    otr_point a = otr_minus(piece->edges[0].start, integral->pivot);
    for (int32_t k = 1; k + 1 < piece->n_edges; k++) {
        otr_point b = otr_minus(piece->edges[k].start, integral->pivot);
        otr_point c = otr_minus(piece->edges[k + 1].start, integral->pivot);
        otr_point all = otr_plus(a, otr_plus(b, c));
        double squares = otr_dot(a, a) + otr_dot(b, b) + otr_dot(c, c) + otr_dot(all, all);
        double mass = density * otr_fan_area(integral, piece, k, density);
        otr_moments_add(&sums, (otr_moments){mass, otr_scaled(all, mass * (1.0 / 3)),
                                             mass * (1.0 / 12) * squares});
    }
    otr_moments_add(&integral->moments, sums);
    for (int32_t k = 0; k < piece->n_edges; k++) {
        if (otr_parts_cells(&piece->edges[k])) {
            otr_add_edge(integral, piece, k, density);
        }
    }
}
