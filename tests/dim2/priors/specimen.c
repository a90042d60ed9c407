#include "specimen.h"

#include "support/random.h"
#include "support/test.h"

#include <stdio.h>

static double turn(const double *a, const double *b, const double *c)
{
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

static bool lies_on(const double *point, const double *a, const double *b)
{
    return turn(a, b, point) == 0 &&
           (a[0] - point[0]) * (b[0] - point[0]) + (a[1] - point[1]) * (b[1] - point[1]) <= 0;
}

/* By comparing all pairs of edges. */
static bool is_simple(int32_t n, const double *vertices)
{
    for (int32_t i = 0; i < n; i++) {
        const double *a = &vertices[2 * i], *b = &vertices[2 * ((i + 1) % n)];
        for (int32_t j = 0; j < n; j++) {
            const double *c = &vertices[2 * j], *d = &vertices[2 * ((j + 1) % n)];
            bool touches = c != a && c != b && lies_on(c, a, b);
            if (touches ||
                (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0)) {
                return false;
            }
        }
    }
    return true;
}

static bool turns_left_only(int32_t n, const double *vertices)
{
    for (int32_t k = 0; k < n; k++) {
        if (turn(&vertices[2 * k], &vertices[2 * ((k + 1) % n)], &vertices[2 * ((k + 2) % n)]) <=
            0) {
            return false;
        }
    }
    return true;
}

/* Inserts random vertices wherever the polygon stays of its kind. */
static void grow_polygon(uint64_t *state, prior_specimen *polygon)
{
    int32_t attempts = random_integer(state, 10, 120);
    for (int32_t k = 0; k < attempts || polygon->n_points < 3; k++) {
        prior_specimen grown = *polygon;
        int32_t n = grown.n_points < 3 ? 3 : grown.n_points + 1;
        int32_t place = grown.n_points < 3 ? 0 : random_integer(state, 0, n - 1);
        int32_t added = n - grown.n_points;
        memmove(&grown.points[2 * (place + added)], &grown.points[2 * place],
                2 * (size_t)(grown.n_points - place) * sizeof(double));
        for (int32_t c = 2 * place; c < 2 * (place + added); c++) {
            grown.points[c] = random_integer(state, 0, GRID);
        }
        grown.n_points = n;
        if (is_simple(n, grown.points) &&
            (grown.kind != CONVEX || turns_left_only(n, grown.points))) {
            *polygon = grown;
        }
    }
}

static void add_triangle(uint64_t *state, prior_specimen *mesh, int32_t a, int32_t b, int32_t c)
{
    if (mesh->n_triangles == 0 || random_integer(state, 0, 4) > 0) {
        bool flip = random_integer(state, 0, 1);
        int32_t *nodes = &mesh->triangles[3 * mesh->n_triangles++];
        nodes[0] = a;
        nodes[1] = flip ? c : b;
        nodes[2] = flip ? b : c;
    }
}

/* Now and then the side from a to b gets a node in its middle, which its neighbour lacks. */
static void add_half_square(uint64_t *state, prior_specimen *mesh, int32_t a, int32_t b, int32_t c)
{
    if (random_integer(state, 0, 5) > 0) {
        add_triangle(state, mesh, a, b, c);
        return;
    }
    int32_t middle = mesh->n_points++;
    for (int axis = 0; axis < 2; axis++) {
        mesh->points[2 * middle + axis] =
            (mesh->points[2 * a + axis] + mesh->points[2 * b + axis]) / 2;
    }
    add_triangle(state, mesh, a, middle, c);
    add_triangle(state, mesh, middle, b, c);
}

static void make_mesh(uint64_t *state, prior_specimen *mesh)
{
    int32_t n = random_integer(state, 1, 3), width = n + 1;
    for (int32_t row = 0; row < width; row++) {
        for (int32_t column = 0; column < width; column++, mesh->n_points++) {
            mesh->points[2 * mesh->n_points] = (double)(column * GRID) / n;
            mesh->points[2 * mesh->n_points + 1] = (double)(row * GRID) / n;
        }
    }
    for (int32_t square = 0; square < n * n; square++) {
        int32_t low = square / n * width + square % n;
        int32_t ring[] = {low, low + 1, low + width + 1, low + width, low};
        const int32_t *from = &ring[random_integer(state, 0, 1)];
        add_half_square(state, mesh, from[0], from[2], from[1]);
        add_half_square(state, mesh, from[2], from[3], from[0]);
    }
}

prior_specimen random_prior(uint64_t *state, prior_kind kind)
{
    prior_specimen specimen = {.kind = kind};
    bool constant = random_integer(state, 0, 5) == 0;
    for (int32_t k = 0; k < MAX_POINTS; k++) {
        specimen.density[k] = constant ? 3 : fmax(random_integer(state, -2, 4), 0);
    }
    if (kind == IMAGE) {
        specimen.n_points = 2;
        specimen.points[2] = specimen.points[3] = GRID;
        specimen.n_columns = random_integer(state, 1, 9);
        specimen.n_rows = random_integer(state, 1, 6);
    } else if (kind == MESH || kind == TRIANGLES) {
        make_mesh(state, &specimen);
    } else {
        grow_polygon(state, &specimen);
    }
    specimen.density[kind == MESH ? specimen.triangles[0] : 0] = 3; /* so that there is mass */
    return specimen;
}

otreg_prior *create_prior(const prior_specimen *specimen)
{
    const double *points = specimen->points, *density = specimen->density;
    otreg_prior *prior;
    if (specimen->kind == IMAGE) {
        ASSERT_OK(otreg_prior_create_image(specimen->n_columns, specimen->n_rows, density, points,
                                           &prior));
    } else if (specimen->kind == MESH || specimen->kind == TRIANGLES) {
        ASSERT_OK((specimen->kind == MESH ? otreg_prior_create_mesh : otreg_prior_create_triangles)(
            specimen->n_points, points, specimen->n_triangles, specimen->triangles, density,
            &prior));
    } else {
        ASSERT_OK(otreg_prior_create_polygon(specimen->n_points, points, density[0], &prior));
    }
    return prior;
}

oracle_prior *create_oracle(const prior_specimen *specimen)
{
    const double *points = specimen->points, *density = specimen->density;
    switch (specimen->kind) {
    case IMAGE:
        return oracle_image(specimen->n_columns, specimen->n_rows, density, points);
    case MESH:
        return oracle_mesh(points, specimen->n_triangles, specimen->triangles, density);
    case TRIANGLES:
        return oracle_triangles(points, specimen->n_triangles, specimen->triangles, density);
    default:
        return oracle_polygon(specimen->n_points, points, density[0]);
    }
}

site_specimen random_sites(uint64_t *state, int32_t most)
{
    site_specimen sites = {0};
    int32_t per_unit = random_integer(state, 1, 2), attempts = random_integer(state, 1, most);
    bool on_a_line = random_integer(state, 0, 7) == 0;
    for (int32_t k = 0; k < attempts; k++) {
        double x = (double)random_integer(state, -per_unit, (GRID + 1) * per_unit) / per_unit;
        double y = (double)random_integer(state, -per_unit, (GRID + 1) * per_unit) / per_unit;
        y = on_a_line ? attempts % 2 * x : y;
        bool is_new = true;
        for (int32_t i = 0; i < sites.n; i++) {
            is_new &= sites.at[2 * i] != x || sites.at[2 * i + 1] != y;
        }
        sites.at[2 * sites.n] = x;
        sites.at[2 * sites.n + 1] = y;
        sites.n += is_new;
    }
    return sites;
}

void draw_weights(uint64_t *state, site_specimen *sites)
{
    int32_t range = random_integer(state, 0, 3) * random_integer(state, 1, 3);
    sites->weights_are_xi = random_integer(state, 0, 2) == 0;
    for (int32_t i = 0; i < sites->n; i++) {
        double psi = random_integer(state, -range, range);
        double x = sites->at[2 * i], y = sites->at[2 * i + 1];
        sites->weights[i] = sites->weights_are_xi ? floor(x * x + y * y - psi) / 2 : psi;
    }
}

oracle_sites sites_for_oracle(const site_specimen *sites)
{
    return (oracle_sites){sites->n, sites->at, sites->weights, sites->weights_are_xi};
}

otreg_transport *create_transport(const prior_specimen *prior, const site_specimen *sites)
{
    otreg_prior *handle = create_prior(prior);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(handle, sites->n, sites->at, &transport));
    otreg_prior_destroy(handle);
    return transport;
}

void check_transport(otreg_transport *transport, const prior_specimen *prior,
                     const site_specimen *sites, double tolerance, int seed)
{
    char label[64];
    snprintf(label, sizeof label, "kind %d, seed %d", prior->kind, seed);
    oracle_prior *oracle = create_oracle(prior);
    assert_matches_oracle(transport, oracle, sites_for_oracle(sites), tolerance, label);
    oracle_prior_destroy(oracle);
}
