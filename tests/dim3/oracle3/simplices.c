#include "simplices.h"

#include "oracle/exact.h"

#include <math.h>
#include <stdlib.h>

typedef struct rounded_vertex {
    const exact_tuple *exact;
    long double density, from_site[3], from_origin[3];
} rounded_vertex;

static void round_difference(long double result[3], const exact_tuple *a, const exact_tuple *b)
{
    mpz_t up, down;
    mpz_inits(up, down, NULL);
    mpz_mul(down, a->c[3], b->c[3]);
    for (int axis = 0; axis < 3; axis++) {
        mpz_mul(up, a->c[axis], b->c[3]);
        mpz_submul(up, b->c[axis], a->c[3]);
        result[axis] = exact_ratio(up, down);
    }
    mpz_clears(up, down, NULL);
}

static long double density_at(const exact_solid *element, const exact_tuple *point)
{
    mpz_t up, down, term;
    mpz_inits(up, term, NULL);
    mpz_init_set_ui(down, 1);
    for (int k = 0; k < 4; k++) {
        mpz_mul(term, mpq_numref(element->density[k]), point->c[k]);
        mpz_mul(up, up, mpq_denref(element->density[k]));
        mpz_addmul(up, term, down);
        mpz_mul(down, down, mpq_denref(element->density[k]));
    }
    mpz_mul(down, down, point->c[3]);
    long double density = exact_ratio(up, down);
    mpz_clears(up, down, term, NULL);
    return density;
}

static long double dot(const long double a[3], const long double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Three barycentric coordinates integrate to the volume over 120, times 1, 2 or 6 as none, two or
 * all of them are the same; two to the volume over 20, times 1 or 2. */
static void add_tetrahedron(oracle3_cell *cell, const rounded_vertex *corners[4],
                            long double volume)
{
    for (int i = 0; i < 4; i++) {
        long double mass = volume * corners[i]->density;
        cell->mass += mass / 4;
        for (int j = 0; j < 4; j++) {
            for (int axis = 0; axis < 3; axis++) {
                cell->moment[axis] += mass * (1 + (i == j)) / 20 * corners[j]->from_origin[axis];
            }
            for (int k = 0; k < 4; k++) {
                cell->cost += mass * ((1 + (i == j)) * (1 + (k == i) + (k == j))) / 120 *
                              dot(corners[j]->from_site, corners[k]->from_site);
            }
        }
    }
}

/* Adds the tetrahedron, and returns the integral of the density over its base, corners 1 to 3. */
static long double add_cone(oracle3_cell *cell, const rounded_vertex *corners[4])
{
    exact_tuple base;
    mpz_t determinant, scale;
    exact_tuple_init(&base);
    mpz_inits(determinant, scale, NULL);
    exact_plane_through(&base, corners[1]->exact, corners[2]->exact, corners[3]->exact);
    mpz_mul(scale, corners[1]->exact->c[3], corners[2]->exact->c[3]);
    mpz_mul(scale, scale, corners[3]->exact->c[3]);
    long double area = 0;
    for (int axis = 0; axis < 3; axis++) {
        area = hypotl(area, exact_ratio(base.c[axis], scale) / 2);
    }
    exact_tuple_dot(determinant, &base, corners[0]->exact);
    mpz_mul(scale, scale, corners[0]->exact->c[3]);
    add_tetrahedron(cell, corners, fabsl(exact_ratio(determinant, scale)) / 6);
    mpz_clears(determinant, scale, NULL);
    exact_tuple_clear(&base);
    return area * (corners[1]->density + corners[2]->density + corners[3]->density) / 3;
}

static bool is_further(const oracle3_cell *cell, int32_t j, int32_t than)
{
    /* The two are on one ray from the site, so any coordinate in which they differ will tell. */
    long double onwards[3], between[3];
    round_difference(onwards, &cell->sites[than], &cell->site);
    round_difference(between, &cell->sites[j], &cell->sites[than]);
    return dot(onwards, between) > 0;
}

/* Of the rivals whose bisector holds a face, the furthest owns the other side. -1 if none does. */
static int32_t owner_across(const oracle3_cell *cell, const exact_polytope *piece,
                            const int32_t *face)
{
    int32_t owner = -1;
    for (int32_t r = 0; r < cell->n_rivals; r++) {
        int32_t j = cell->rivals[r], k = 0;
        while (k < 3 && exact_side(&cell->bisectors[j], &piece->vertices[face[k]].at) == 0) {
            k++;
        }
        if (k == 3 && (owner < 0 || is_further(cell, j, owner))) {
            owner = j;
        }
    }
    return owner;
}

/* The cones from the piece's vertex 0 over a fan of the face's n vertices. */
static void add_face(oracle3_cell *cell, const exact_polytope *piece, const rounded_vertex *rounded,
                     int32_t n, const int32_t *face)
{
    long double integral = 0;
    for (int32_t a = 2; a < n; a++) {
        for (int32_t b = 1; b < a; b++) {
            const rounded_vertex *corners[] = {rounded, &rounded[face[0]], &rounded[face[a]],
                                               &rounded[face[b]]};
            if (exact_is_edge(&piece->vertices[face[a]], &piece->vertices[face[b]])) {
                integral += add_cone(cell, corners);
            }
        }
    }
    int32_t j = owner_across(cell, piece, face);
    if (j >= 0) {
        long double between[3];
        round_difference(between, &cell->sites[j], &cell->site);
        cell->coupling[j] += integral / sqrtl(dot(between, between));
    }
}

void oracle3_add_piece(oracle3_cell *cell, const exact_polytope *piece, const exact_solid *element)
{
    rounded_vertex *rounded = exact_resize(NULL, (size_t)piece->n, sizeof *rounded);
    int32_t *face = exact_resize(NULL, (size_t)piece->n, sizeof *face);
    for (int32_t v = 0; v < piece->n; v++) {
        const exact_tuple *at = &piece->vertices[v].at;
        rounded[v] = (rounded_vertex){.exact = at, .density = density_at(element, at)};
        round_difference(rounded[v].from_site, at, &cell->site);
        round_difference(rounded[v].from_origin, at, &cell->origin);
    }
    for (int32_t plane = 0; plane < piece->n_planes; plane++) {
        int32_t n = 0;
        for (int32_t v = 0; v < piece->n; v++) {
            if (mpz_tstbit(piece->vertices[v].planes, (mp_bitcnt_t)plane)) {
                face[n++] = v;
            }
        }
        if (n >= 3) {
            add_face(cell, piece, rounded, n, face);
        }
    }
    free(face);
    free(rounded);
}
