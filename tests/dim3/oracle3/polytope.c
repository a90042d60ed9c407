#include "polytope.h"

#include "oracle/exact.h"

#include <math.h>
#include <stdlib.h>

void exact_tuple_init(exact_tuple *tuple)
{
    mpz_inits(tuple->c[0], tuple->c[1], tuple->c[2], tuple->c[3], NULL);
}

void exact_tuple_clear(exact_tuple *tuple)
{
    mpz_clears(tuple->c[0], tuple->c[1], tuple->c[2], tuple->c[3], NULL);
}

static void reduce(exact_tuple *tuple)
{
    mpz_t divisor;
    mpz_init(divisor);
    for (int k = 0; k < 4; k++) {
        mpz_gcd(divisor, divisor, tuple->c[k]);
    }
    for (int k = 0; mpz_sgn(divisor) && k < 4; k++) {
        mpz_divexact(tuple->c[k], tuple->c[k], divisor);
    }
    mpz_clear(divisor);
}

void exact_tuple_from(exact_tuple *tuple, mpq_t values[4])
{
    exact_tuple_init(tuple);
    for (int k = 0; k < 4; k++) {
        mpz_set(tuple->c[k], mpq_numref(values[k]));
        for (int other = 1; other < 4; other++) {
            mpz_mul(tuple->c[k], tuple->c[k], mpq_denref(values[(k + other) % 4]));
        }
    }
    reduce(tuple);
}

void exact_tuple_from_point(exact_tuple *tuple, const double *point)
{
    mpq_t values[4];
    for (int k = 0; k < 4; k++) {
        mpq_init(values[k]);
        mpq_set_d(values[k], k < 3 ? point[k] : 1);
    }
    exact_tuple_from(tuple, values);
    mpq_clears(values[0], values[1], values[2], values[3], NULL);
}

void exact_tuple_dot(mpz_t result, const exact_tuple *a, const exact_tuple *b)
{
    mpz_mul(result, a->c[0], b->c[0]);
    for (int k = 1; k < 4; k++) {
        mpz_addmul(result, a->c[k], b->c[k]);
    }
}

int exact_side(const exact_tuple *plane, const exact_tuple *point)
{
    mpz_t product;
    mpz_init(product);
    exact_tuple_dot(product, plane, point);
    int sign = mpz_sgn(product);
    mpz_clear(product);
    return sign;
}

void exact_plane_through(exact_tuple *plane, const exact_tuple *a, const exact_tuple *b,
                         const exact_tuple *c)
{
    mpz_t minor;
    mpz_init(minor);
    for (int k = 0; k < 4; k++) {
        mpz_set_ui(plane->c[k], 0);
        for (int turn = 0; turn < 3; turn++) {
            int u = (k + 1 + turn) % 4, v = (k + 1 + (turn + 1) % 3) % 4;
            int w = (k + 1 + (turn + 2) % 3) % 4;
            mpz_mul(minor, b->c[v], c->c[w]);
            mpz_submul(minor, b->c[w], c->c[v]);
            (k % 2 ? mpz_addmul : mpz_submul)(plane->c[k], a->c[u], minor);
        }
    }
    mpz_clear(minor);
}

/* The leading 106 bits, as a fraction and an exponent. */
static long double split(const mpz_t number, long *exponent)
{
    double head = mpz_get_d_2exp(exponent, number);
    if (*exponent <= 53) {
        return head;
    }
    mpz_t rest;
    mpz_init(rest);
    mpz_tdiv_r_2exp(rest, number, (mp_bitcnt_t)(*exponent - 53));
    long lower;
    double tail = mpz_get_d_2exp(&lower, rest);
    mpz_clear(rest);
    return head + ldexpl(tail, (int)(lower - *exponent));
}

long double exact_ratio(const mpz_t numerator, const mpz_t denominator)
{
    long up, down;
    long double fraction = split(numerator, &up) / split(denominator, &down);
    return ldexpl(fraction, (int)(up - down));
}

static exact_vertex *append(exact_polytope *polytope)
{
    polytope->vertices =
        exact_resize(polytope->vertices, (size_t)polytope->n + 1, sizeof(exact_vertex));
    exact_vertex *vertex = &polytope->vertices[polytope->n++];
    mpz_init(vertex->planes);
    return vertex;
}

exact_polytope exact_box(mpq_t bounds[6])
{
    exact_polytope box = {.n_planes = 6};
    mpq_t values[4];
    mpq_inits(values[0], values[1], values[2], values[3], NULL);
    mpq_set_ui(values[3], 1, 1);
    for (int corner = 0; corner < 8; corner++) {
        exact_vertex *vertex = append(&box);
        for (int axis = 0; axis < 3; axis++) {
            int side = axis + 3 * (corner >> axis & 1);
            mpq_set(values[axis], bounds[side]);
            mpz_setbit(vertex->planes, (mp_bitcnt_t)side);
        }
        exact_tuple_from(&vertex->at, values);
    }
    mpq_clears(values[0], values[1], values[2], values[3], NULL);
    return box;
}

static exact_vertex *append_copy(exact_polytope *polytope, const exact_vertex *vertex)
{
    exact_vertex *copy = append(polytope);
    mpz_set(copy->planes, vertex->planes);
    for (int k = 0; k < 4; k++) {
        mpz_init_set(copy->at.c[k], vertex->at.c[k]);
    }
    return copy;
}

exact_polytope exact_polytope_copy(const exact_polytope *polytope)
{
    exact_polytope copy = {.n_planes = polytope->n_planes};
    for (int32_t v = 0; v < polytope->n; v++) {
        append_copy(&copy, &polytope->vertices[v]);
    }
    return copy;
}

void exact_polytope_clear(exact_polytope *polytope)
{
    for (int32_t v = 0; v < polytope->n; v++) {
        exact_tuple_clear(&polytope->vertices[v].at);
        mpz_clear(polytope->vertices[v].planes);
    }
    free(polytope->vertices);
    *polytope = (exact_polytope){0};
}

/* Two supporting planes meet the polytope in an edge at most. */
bool exact_is_edge(const exact_vertex *a, const exact_vertex *b)
{
    mp_bitcnt_t each = mpz_popcount(a->planes) + mpz_popcount(b->planes);
    return (each - mpz_hamdist(a->planes, b->planes)) / 2 >= 2;
}

int32_t exact_count_side(const exact_polytope *polytope, const exact_tuple *plane, int side)
{
    int32_t count = 0;
    for (int32_t v = 0; v < polytope->n; v++) {
        count += exact_side(plane, &polytope->vertices[v].at) == side;
    }
    return count;
}

static exact_vertex *append_crossing(exact_polytope *polytope, const exact_vertex *inside,
                                     const mpz_t below, const exact_vertex *outside,
                                     const mpz_t above)
{
    exact_vertex *crossing = append(polytope);
    exact_tuple_init(&crossing->at);
    for (int k = 0; k < 4; k++) {
        mpz_mul(crossing->at.c[k], inside->at.c[k], above);
        mpz_submul(crossing->at.c[k], outside->at.c[k], below);
    }
    reduce(&crossing->at);
    mpz_and(crossing->planes, inside->planes, outside->planes);
    return crossing;
}

static exact_polytope cut(const exact_polytope *polytope, mpz_t *heights)
{
    exact_polytope kept = {.n_planes = polytope->n_planes + 1};
    mp_bitcnt_t plane = (mp_bitcnt_t)polytope->n_planes;
    for (int32_t v = 0; v < polytope->n; v++) {
        const exact_vertex *vertex = &polytope->vertices[v];
        if (mpz_sgn(heights[v]) == 0) {
            mpz_setbit(append_copy(&kept, vertex)->planes, plane);
        } else if (mpz_sgn(heights[v]) < 0) {
            append_copy(&kept, vertex);
        }
        for (int32_t w = 0; mpz_sgn(heights[v]) < 0 && w < polytope->n; w++) {
            const exact_vertex *other = &polytope->vertices[w];
            if (mpz_sgn(heights[w]) > 0 && exact_is_edge(vertex, other)) {
                mpz_setbit(append_crossing(&kept, vertex, heights[v], other, heights[w])->planes,
                           plane);
            }
        }
    }
    return kept;
}

void exact_polytope_clip(exact_polytope *polytope, const exact_tuple *half_space)
{
    int32_t n = polytope->n;
    mpz_t *heights = exact_resize(NULL, (size_t)n, sizeof *heights);
    bool some_inside = false, some_outside = false;
    for (int32_t v = 0; v < n; v++) {
        mpz_init(heights[v]);
        exact_tuple_dot(heights[v], half_space, &polytope->vertices[v].at);
        some_inside |= mpz_sgn(heights[v]) < 0;
        some_outside |= mpz_sgn(heights[v]) > 0;
    }
    if (some_outside) {
        exact_polytope kept = some_inside ? cut(polytope, heights) : (exact_polytope){0};
        exact_polytope_clear(polytope);
        *polytope = kept;
    }
    for (int32_t v = 0; v < n; v++) {
        mpz_clear(heights[v]);
    }
    free(heights);
}
