#include "dim2/priors/integral.h"

#include "base/memory.h"

#include <string.h>

bool otr_workspace_prepare(otr_workspace *work)
{
    return OTR_RESERVE(work->borders, work->border_capacity, work->cell.n_edges) &&
           OTR_RESERVE(work->edge_mass, work->mass_capacity, work->cell.n_edges) &&
           otr_region_set_cell(&work->whole, &work->cell, work->borders);
}

void otr_workspace_release(otr_workspace *work)
{
    for (int k = 0; k < 2 * OTR_MAX_HALVINGS; k++) {
        free(work->halves[k / 2][k % 2].edges);
    }
    free(work->cell.edges);
    free(work->borders);
    free(work->edge_mass);
    free(work->whole.edges);
    free(work->piece.edges);
    free(work->spare.edges);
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

static bool run_on_parts(otr_workspace *work, otr_region *region, int depth, otr_piece_fn run,
                         void *context)
{
    otr_border borders[2];
    if (region->n_edges <= OTR_MAX_PART_EDGES || depth == OTR_MAX_HALVINGS ||
        !find_halving_line(&work->cell.domain->frame, region, borders)) {
        return run(context, region);
    }
    otr_region *halves = work->halves[depth];
    if (!otr_region_split(&work->cell, region, borders, halves)) {
        return false;
    }
    if (halves[0].n_edges == 0 || halves[1].n_edges == 0) {
        return run(context, region);
    }
    return run_on_parts(work, &halves[0], depth + 1, run, context) &&
           run_on_parts(work, &halves[1], depth + 1, run, context);
}

bool otr_for_each_part(otr_workspace *work, otr_piece_fn run, void *context)
{
    return run_on_parts(work, &work->whole, 0, run, context);
}

void otr_integral_clear(otr_integral *integral)
{
    integral->moments = (otr_moments){0};
    memset(integral->work->edge_mass, 0, (size_t)integral->work->cell.n_edges * sizeof(double));
    integral->error_bound = 0;
}

static bool run_pass(otr_sum_fn sum, otr_integral *integral)
{
    otr_integral_clear(integral);
    return sum(integral);
}

bool otr_integrate_pieces(otr_sum_fn sum, const otr_planar_prior *prior, otr_workspace *work,
                          otr_moments *moments)
{
    otr_integral integral = {.prior = prior, .work = work, .pivot = work->cell.pivot};
    bool done = otr_workspace_prepare(work) && run_pass(sum, &integral);
    integral.accurate = integral.moments.mass < OTR_SAFE_WIDTH * integral.error_bound;
    integral.unfiltered = true;
    done = done && (!integral.accurate || run_pass(sum, &integral));
    *moments = integral.moments;
    return done;
}

double otr_piece_corner_distance(const otr_cell *cell, const otr_region *piece, int32_t k,
                                 const otr_half_plane *line)
{
    return otr_corner_distance(cell->sites, cell->site, &otr_edge_before(piece, k)->border->exact,
                               &piece->edges[k].border->exact, line);
}

double otr_accurate_length(const otr_cell *cell, const otr_region *piece, int32_t k)
{
    return otr_edge_length(cell->sites, cell->site, &otr_edge_before(piece, k)->border->exact,
                           &piece->edges[k].border->exact,
                           &otr_edge_after(piece, k)->border->exact);
}

double otr_fan_area(otr_integral *integral, const otr_region *piece, int32_t k, double bound)
{
    if (integral->accurate) {
        const otr_cell *cell = &integral->work->cell;
        return otr_accurate_length(cell, piece, k) / 2 *
               otr_piece_corner_distance(cell, piece, 0, &piece->edges[k].border->exact);
    }
    const otr_frame *frame = &integral->work->cell.domain->frame;
    otr_point p = otr_minus(piece->edges[k].start, piece->edges[0].start);
    otr_point q = otr_minus(piece->edges[k + 1].start, piece->edges[0].start);
    /* A piece may have shrunk to one rounded point, so the tolerance counts as a side too. */
    otr_point reach = {fabs(p.x) + fabs(q.x) + frame->tolerance.x, fabs(p.y) + fabs(q.y)};
    integral->error_bound += bound * otr_area_error(frame, reach) / 8;
    return otr_max(otr_cross(p, q), 0) / 2;
}

void otr_add_edge(otr_integral *integral, const otr_region *piece, int32_t k, double mean)
{
    const otr_cell *cell = &integral->work->cell;
    const otr_region_edge *edge = &piece->edges[k];
    double length = otr_length(otr_minus(otr_edge_after(piece, k)->start, edge->start));
    if (integral->accurate ||
        otr_is_short_and_magnified(cell, length, edge->border->exact.neighbour)) {
        length = otr_accurate_length(cell, piece, k);
    }
    integral->work->edge_mass[edge->border->cell_edge] += mean * length;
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
        if (otr_is_bisector(&piece->edges[k])) {
            otr_add_edge(integral, piece, k, density);
        }
    }
}
