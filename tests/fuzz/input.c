#include "input.h"

#include <math.h>
#include <string.h>

enum { MAX_NODES = 12, MAX_TRIANGLES = 6, MAX_SIDE = 4 };

int input_choice(input *in, int count)
{
    if (in->size == 0) {
        return 0;
    }
    in->size--;
    return *in->bytes++ % count;
}

input input_open(const uint8_t *bytes, size_t size)
{
    const double units[] = {1, 0.1, 1e-9, 1e9};
    input in = {.bytes = bytes, .size = size};
    in.unit = units[input_choice(&in, 4)];
    in.offset = input_choice(&in, 2) * 5e6 * in.unit;
    int freedom = input_choice(&in, 3);
    in.strays = freedom > 0;
    in.wild = freedom > 1;
    return in;
}

static double read_bits(input *in)
{
    uint8_t bytes[sizeof(double)];
    for (size_t k = 0; k < sizeof bytes; k++) {
        bytes[k] = (uint8_t)input_choice(in, 256);
    }
    double number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

static double read_number(input *in, double offset, double unit)
{
    int byte = input_choice(in, 256);
    double steps = byte % 16 - 7;
    double number = offset + steps * unit;
    switch (in->strays ? byte / 16 : 0) {
    case 11:
        return number + input_choice(in, 256) / 256.0 * unit;
    case 12:
        return number + ldexp(unit, -input_choice(in, 53));
    case 13:
        return offset + ldexp(steps * unit, input_choice(in, 30));
    case 14:
        return number * (1 + 0x1p-52);
    case 15:
        return in->wild ? read_bits(in) : number;
    default:
        return number;
    }
}

void input_points(input *in, int32_t n, double *points)
{
    for (int32_t k = 0; k < 2 * n; k++) {
        points[k] = read_number(in, in->offset, in->unit);
    }
}

void input_weights(input *in, int32_t n, double *weights)
{
    double unit = ldexp(in->unit * in->unit, 3 - input_choice(in, 8));
    for (int32_t i = 0; i < n; i++) {
        weights[i] = read_number(in, 0, unit);
    }
}

static void read_densities(input *in, int32_t n, double *densities)
{
    for (int32_t k = 0; k < n; k++) {
        densities[k] = in->wild ? fabs(read_number(in, 0, 1)) : (input_choice(in, 4) + 1) % 4;
    }
}

static otreg_status read_polygon(input *in, otreg_prior **prior, oracle_prior **exact)
{
    double vertices[2 * MAX_NODES];
    double density;
    int32_t n = 3 + input_choice(in, MAX_NODES - 2);
    input_points(in, n, vertices);
    read_densities(in, 1, &density);
    otreg_status status = otreg_prior_create_polygon(n, vertices, density, prior);
    if (*prior && !in->wild) {
        *exact = oracle_polygon(n, vertices, density);
    }
    return status;
}

static bool is_sparse(const otreg_prior *prior, int32_t n_nodes, const double *nodes,
                      int32_t n_densities, const double *densities)
{
    double mass = 0, width = 0, densest = 0;
    otreg_prior_get_mass(prior, &mass);
    for (int32_t k = 0; k < 2 * n_nodes; k++) {
        width = fmax(width, fabs(nodes[k] - nodes[k % 2]));
    }
    for (int32_t k = 0; k < n_densities; k++) {
        densest = fmax(densest, densities[k]);
    }
    return mass < 1e-7 * densest * width * width;
}

/* The oracle has no rings, so these are held to the checks that need none. */
static otreg_status read_rings(input *in, otreg_prior **prior)
{
    double vertices[2 * MAX_NODES] = {0};
    double density;
    int32_t n_rings = 1 + input_choice(in, 3), start[4] = {0};
    for (int32_t k = 0; k < n_rings; k++) {
        start[k + 1] = start[k] + 3 + input_choice(in, 2);
    }
    input_points(in, start[n_rings], vertices);
    read_densities(in, 1, &density);
    otreg_status status = otreg_prior_create_rings(n_rings, start, vertices, density, prior);
    in->sparse = *prior && is_sparse(*prior, start[n_rings], vertices, 1, &density);
    return status;
}

static otreg_status read_mesh(input *in, bool nodal, otreg_prior **prior, oracle_prior **exact)
{
    double nodes[2 * MAX_NODES];
    double densities[MAX_NODES];
    int32_t triangles[3 * MAX_TRIANGLES];
    int32_t n_nodes = 3 + input_choice(in, MAX_NODES - 2);
    int32_t n = 1 + input_choice(in, MAX_TRIANGLES);
    input_points(in, n_nodes, nodes);
    for (int32_t k = 0; k < 3 * n; k++) {
        triangles[k] = (k + input_choice(in, 256)) % (n_nodes + in->wild);
    }
    read_densities(in, nodal ? n_nodes : n, densities);
    otreg_status status = (nodal ? otreg_prior_create_mesh : otreg_prior_create_triangles)(
        n_nodes, nodes, n, triangles, densities, prior);
    in->sparse = *prior && is_sparse(*prior, n_nodes, nodes, nodal ? n_nodes : n, densities);
    if (*prior && !in->wild) {
        *exact = (nodal ? oracle_mesh : oracle_triangles)(nodes, n, triangles, densities);
    }
    return status;
}

static otreg_status read_image(input *in, otreg_prior **prior, oracle_prior **exact)
{
    double box[4];
    double pixels[MAX_SIDE * MAX_SIDE];
    int32_t n_columns = 1 + input_choice(in, MAX_SIDE);
    int32_t n_rows = 1 + input_choice(in, MAX_SIDE);
    input_points(in, 2, box);
    read_densities(in, n_columns * n_rows, pixels);
    otreg_status status = otreg_prior_create_image(n_columns, n_rows, pixels, box, prior);
    if (*prior && !in->wild) {
        *exact = oracle_image(n_columns, n_rows, pixels, box);
    }
    return status;
}

otreg_status input_prior(input *in, otreg_prior **prior, oracle_prior **exact)
{
    *exact = NULL;
    int kind = input_choice(in, 8);
    if (kind == 4) {
        return read_rings(in, prior);
    }
    kind %= 4;
    if (kind == 0) {
        return read_polygon(in, prior, exact);
    }
    return kind == 1 ? read_image(in, prior, exact) : read_mesh(in, kind == 2, prior, exact);
}
