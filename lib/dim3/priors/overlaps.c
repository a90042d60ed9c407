#include "dim3/priors/overlaps.h"

#include "base/memory.h"
#include "dim3/cells/measure.h"

/* As in cells/measure.c, but a sum of many bounds is further above the usual error. */
#define VOLUME_MARGIN 0x1p24

enum { CHOICES = 16 }; /* planes, among which the next is chosen */

static void release_arrays(otr3_overlaps *overlaps)
{
    free(overlaps->planes.blocks);
    free(overlaps->planes.cutting);
    free(overlaps->planes.depth);
    free(overlaps->facets);
    free(overlaps->facet_of);
    free(overlaps->unit_coupling);
    free(overlaps->cones.vertices);
    free(overlaps->cones.items);
}

void otr3_overlaps_destroy(void *scratch)
{
    otr3_overlaps *overlaps = scratch;
    release_arrays(overlaps);
    otr3_piece_release(&overlaps->piece);
    free(overlaps);
}

/* The piece has room for more vertices than there are faces. */
static bool make_room(otr3_overlaps *overlaps)
{
    const size_t n = overlaps->piece.capacity;
    release_arrays(overlaps);
    overlaps->planes.blocks = OTR_ALLOCATE(otr3_plane_block, n / 4);
    overlaps->planes.cutting = OTR_ALLOCATE(int32_t, n);
    overlaps->planes.depth = OTR_ALLOCATE(double, n);
    overlaps->facets = OTR_ALLOCATE(otr3_facet, n);
    overlaps->facet_of = OTR_ALLOCATE(int32_t, n);
    overlaps->unit_coupling = OTR_ALLOCATE(double, n);
    overlaps->cones.vertices = OTR_ALLOCATE(otr3_sample, n);
    overlaps->cones.items = OTR_ALLOCATE(otr3_cone, 3 * n);
    bool complete = overlaps->planes.blocks && overlaps->planes.cutting && overlaps->planes.depth &&
                    overlaps->facets && overlaps->facet_of && overlaps->unit_coupling &&
                    overlaps->cones.vertices && overlaps->cones.items;
    overlaps->capacity = complete ? n : 0;
    return complete;
}

static void set_plane(otr3_plane_set *set, int32_t index, otr3_point normal, otr_estimate offset)
{
    otr3_plane_block *block = &set->blocks[index / 4];
    otr3_set_lane(&block->normal, index % 4, normal);
    block->inner[index % 4] = offset.value - offset.error;
    block->outer[index % 4] = offset.value + offset.error;
}

/* Elements lie within the domain's sides, and a face without area cuts nothing off. */
static void list_facets(otr3_overlaps *overlaps)
{
    const otr3_cell *cell = overlaps->cell;
    int32_t n = 0;
    otr3_cell_measure(cell, 1, overlaps->unit_coupling);
    for (int32_t f = 0; f < cell->n_faces; f++) {
        if (overlaps->unit_coupling[f] > 0) {
            const otr3_cell_face *face = &cell->faces[f];
            overlaps->facets[n] = (otr3_facet){.face = f, .wanted = true};
            set_plane(&overlaps->planes, n++, face->normal,
                      otr3_local_offset(&overlaps->piece, face));
        }
    }
    for (overlaps->n_facets = n; n % 4 != 0; n++) {
        set_plane(&overlaps->planes, n, (otr3_point){0}, (otr_estimate){1, 0});
    }
    overlaps->planes.n_blocks = n / 4;
}

otr3_overlaps *otr3_overlaps_prepare(const otr3_prior *prior, const otr3_cell *cell, void **scratch)
{
    otr3_overlaps *overlaps = *scratch =
        *scratch ? *scratch : OTR_ALLOCATE_ZEROED(otr3_overlaps, 1);
    const otr3_frame *frame = &prior->domain.frame;
    if (!overlaps ||
        !otr3_piece_prepare(&overlaps->piece, cell->sites, cell->site, frame, cell->n_faces) ||
        (overlaps->capacity < overlaps->piece.capacity && !make_room(overlaps))) {
        return NULL;
    }
    otr3_bounds box = otr3_cell_bounds(cell);
    otr3_point margin = otr3_scaled(frame->tolerance, 2);
    overlaps->box = (otr3_bounds){otr3_minus(box.low, margin), otr3_plus(box.high, margin)};
    overlaps->prior = prior;
    overlaps->cell = cell;
    list_facets(overlaps);
    return overlaps;
}

/* Brings the plane that cuts deepest to place k. Fewer of the others are then left to cut. */
static inline void choose_deepest(const otr3_plane_set *set, int32_t k)
{
    int32_t best = k, end = set->n_cutting < k + CHOICES ? set->n_cutting : k + CHOICES;
    double record = -INFINITY;
    for (int32_t other = k; other < end; other++) {
        double depth = set->depth[set->cutting[other]];
        best += (other - best) & -(int32_t)(depth > record);
        record = otr_max(depth, record);
    }
    int32_t plane = set->cutting[best];
    set->cutting[best] = set->cutting[k];
    set->cutting[k] = plane;
}

bool otr3_overlaps_clip(otr3_overlaps *overlaps)
{
    otr3_piece *piece = &overlaps->piece;
    for (int32_t k = 0; k < overlaps->planes.n_cutting; k++) {
        choose_deepest(&overlaps->planes, k);
        int32_t facet = overlaps->facet_of[piece->cell.n_faces] = overlaps->planes.cutting[k];
        if (!otr3_piece_clip(piece, &overlaps->cell->faces[overlaps->facets[facet].face])) {
            return false;
        }
    }
    otr3_piece_finish(piece);
    return true;
}

static bool is_wanted(const otr3_overlaps *overlaps)
{
    bool wanted = overlaps->wants_mass;
    for (int32_t k = 0; k < overlaps->planes.n_cutting && !wanted; k++) {
        wanted = overlaps->facets[overlaps->planes.cutting[k]].wanted;
    }
    return wanted;
}

/* Drops the cones of the faces that are not wanted. */
static void select_cones(otr3_overlaps *overlaps)
{
    otr3_cones *cones = &overlaps->cones;
    int32_t n = 0;
    for (int32_t k = 0; k < cones->n; k++) {
        int32_t face = cones->items[k].face;
        cones->items[n] = cones->items[k];
        n += face >= overlaps->piece.element.n_sides &&
             overlaps->facets[overlaps->facet_of[face]].wanted;
    }
    cones->n = n;
}

void otr3_add_piece(otr3_overlaps *overlaps, const otr3_density *density)
{
    if (!is_wanted(overlaps) || !otr3_overlaps_clip(overlaps)) {
        return;
    }
    const otr3_piece *piece = &overlaps->piece;
    otr3_cones *cones = &overlaps->cones;
    otr3_cone_errors errors = otr3_measure_cones(piece, density, cones);
    if (!overlaps->wants_mass) {
        select_cones(overlaps);
    }
    if (overlaps->by_determinants && cones->n > 0) {
        otr3_remeasure_cones(piece, density, overlaps->wants_mass, cones);
    }
    otr3_add_whole(overlaps, otr3_integrate_cones(density, cones, piece->wide),
                   piece->cell.vertices[0].at);
    overlaps->mass_error += errors.mass;
    overlaps->max_density = otr_max(overlaps->max_density, density->maximum);
    for (int32_t f = 0; f < piece->element.n_sides; f++) {
        overlaps->facet_of[f] = overlaps->n_facets; /* a spare one, which saves a branch */
    }
    for (const otr3_cone *cone = cones->items; cone < cones->items + cones->n; cone++) {
        overlaps->facets[overlaps->facet_of[cone->face]].coupling += cone->coupling;
    }
    for (int32_t f = piece->element.n_sides; f < piece->cell.n_faces; f++) {
        overlaps->facets[overlaps->facet_of[f]].error +=
            piece->cell.faces[f].vertex >= 0 ? errors.face : 0;
    }
}

static bool is_uncertain(const otr3_overlaps *overlaps, const otr3_facet *facet)
{
    double scale = overlaps->max_density * otr3_domain_thickness(&overlaps->prior->domain);
    double error = facet->error / overlaps->cell->faces[facet->face].distance;
    return facet->error != 0 && !otr3_is_accurate(facet->coupling, error, scale);
}

/* Hands out what the search was asked for, and asks for what is uncertain. True if there is any. */
static bool take_results(otr3_overlaps *overlaps, otr3_moments *moments, double *coupling)
{
    *moments = overlaps->wants_mass ? overlaps->moments : *moments;
    overlaps->wants_mass = !(overlaps->moments.mass >= VOLUME_MARGIN * overlaps->mass_error);
    bool any = overlaps->wants_mass;
    for (otr3_facet *facet = overlaps->facets; facet < overlaps->facets + overlaps->n_facets;
         facet++) {
        coupling[facet->face] = facet->wanted ? facet->coupling : coupling[facet->face];
        any |= facet->wanted = is_uncertain(overlaps, facet);
        facet->coupling = 0;
    }
    return any;
}

otreg_status otr3_integrate_overlaps(otr3_search_fn search, const otr3_prior *prior,
                                     const otr3_cell *cell, void **scratch, otr3_moments *moments,
                                     double *coupling)
{
    otr3_overlaps *overlaps = otr3_overlaps_prepare(prior, cell, scratch);
    if (!overlaps) {
        return OTREG_ERROR_MEMORY;
    }
    for (int32_t f = 0; f < cell->n_faces; f++) {
        coupling[f] = 0;
    }
    overlaps->facets[overlaps->n_facets] = (otr3_facet){0};
    overlaps->mass_error = overlaps->max_density = 0;
    overlaps->wants_mass = true;
    for (int pass = 0; pass < 2; pass++) {
        overlaps->by_determinants = pass > 0;
        overlaps->moments = (otr3_moments){0};
        search(overlaps);
        if (!take_results(overlaps, moments, coupling)) {
            break;
        }
    }
    return OTREG_OK;
}
