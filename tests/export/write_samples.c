/* Exports a few diagrams into a directory, under the locale of the environment, for read_back.py.
 * Last it prints one half, to show that the locale is still in force. */
#include <locale.h>
#include <otreg/otreg.h>
#include <stdio.h>

enum { ROW = 6, N_SITES = ROW * ROW };

/* The sites lie on a sheared grid over [0, 3]^2 and beyond; `offset` moves everything. */
static otreg_status write_sample(const char *directory, const char *name, otreg_prior *prior,
                                 double offset)
{
    double sites[2 * N_SITES];
    for (int row = 0, i = 0; row < ROW; row++) {
        for (int column = 0; column < ROW; column++, i++) {
            sites[2 * i] = offset + 0.75 * column + 0.125 * row - 0.5;
            sites[2 * i + 1] = offset + 0.625 * row + 0.0625 * (i % 5) - 0.25;
        }
    }
    char svg[4096], vtk[4096];
    snprintf(svg, sizeof svg, "%s/%s.svg", directory, name);
    snprintf(vtk, sizeof vtk, "%s/%s.vtk", directory, name);
    otreg_transport *transport;
    otreg_status status = otreg_transport_create(prior, N_SITES, sites, &transport);
    status = status ? status : otreg_transport_write_svg(transport, svg);
    status = status ? status : otreg_transport_write_vtk(transport, vtk);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    return status;
}

/* All have the density 2. */
static int write_samples(const char *directory)
{
    const double map[] = {5e6, 5e6, 5e6 + 3, 5e6, 5e6 + 3, 5e6 + 3, 5e6, 5e6 + 3};
    const double ell[] = {0, 0, 3, 0, 3, 1, 1, 1, 1, 3, 0, 3};
    const double ring[] = {0, 0, 3, 0, 3, 3, 0, 3, 1, 1, 2, 1, 2, 2, 1, 2};
    const int32_t triangles[] = {0, 1, 5, 0, 5, 4, 1, 2, 6, 1, 6, 5,
                                 2, 3, 7, 2, 7, 6, 3, 0, 4, 3, 4, 7};
    const double twos[] = {2, 2, 2, 2, 2, 2, 2, 2};
    otreg_prior *prior;
    return otreg_prior_create_polygon(4, map, 2, &prior) ||
           write_sample(directory, "map", prior, 5e6) ||
           otreg_prior_create_polygon(6, ell, 2, &prior) ||
           write_sample(directory, "ell", prior, 0) ||
           otreg_prior_create_mesh(8, ring, 8, triangles, twos, &prior) ||
           write_sample(directory, "ring", prior, 0) ||
           otreg_prior_create_image(4, 2, twos, (double[]){0, 0, 3, 2}, &prior) ||
           write_sample(directory, "image", prior, 0);
}

/* The same density in a box of 3 x 2 x 1, which skew sites cut. */
static otreg_status write_space(const char *directory)
{
    double sites[3 * N_SITES];
    for (int k = 0; k < 3 * N_SITES; k++) {
        sites[k] = (3 - k % 3) * (k * k * 37 % 101) / 101.0;
    }
    char vtk[4096];
    snprintf(vtk, sizeof vtk, "%s/space.vtk", directory);
    otreg_prior *prior;
    otreg_transport *transport = NULL;
    otreg_status status =
        otreg_prior_create_voxels(1, 1, 1, (double[]){2}, (double[]){0, 0, 0, 3, 2, 1}, &prior);
    status = status ? status : otreg_transport_create(prior, N_SITES, sites, &transport);
    status = status ? status : otreg_transport_write_vtk(transport, vtk);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 2 || !setlocale(LC_ALL, "")) {
        fputs("usage: write_samples DIRECTORY, under a locale that exists\n", stderr);
        return 2;
    }
    if (write_samples(argv[1]) || write_space(argv[1])) {
        fprintf(stderr, "%s\n", otreg_last_error());
        return 1;
    }
    printf("%.1f\n", 0.5);
    return 0;
}
