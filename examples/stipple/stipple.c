/* Matches a picture by dots of equal mass. Each round finds the cells that give all dots the same
 * ink, then moves each dot to the centroid of its cell; neither raises W_2^2. */
#include "fem/memory.h"
#include "picture.h"

#include <errno.h>
#include <math.h>
#include <otreg/otreg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N_ROUNDS = 12, DEFAULT_DOTS = 4000, MAX_DOTS = 10000000 };

static const char usage[] =
    "usage: stipple [DOTS [PICTURE.pgm]]\n\n"
    "Matches a grey picture by dots of equal mass, and writes them to stipple.svg.\n"
    "There may be 1 to 10000000 dots; by default 4000, on a picture of a planet.\n";

static void check(otreg_status status)
{
    if (status != OTREG_OK) {
        die("%s", otreg_last_error());
    }
}

static int count_steps(int32_t step, double error, void *steps)
{
    (void)error;
    *(int32_t *)steps = step;
    return 0;
}

/* Evenly over the whole sheet, ink or no ink. */
static double *scatter_dots(const picture *image, int32_t n)
{
    double *dots = allocate(2 * (size_t)n, sizeof *dots);
    for (int32_t i = 0; i < n; i++) {
        dots[2 * i] = image->width * (i + 0.5) / n;
        dots[2 * i + 1] = image->height * fmod(i * (sqrt(5) - 1) / 2, 1);
    }
    return dots;
}

static void improve_dots(const otreg_prior *ink, double dot_mass, int32_t n, double *dots)
{
    double *masses = allocate(n, sizeof *masses);
    for (int32_t i = 0; i < n; i++) {
        masses[i] = dot_mass;
    }
    otreg_transport *transport;
    int32_t steps = 0;
    check(otreg_transport_create(ink, n, dots, &transport));
    check(otreg_transport_set_match_monitor(transport, count_steps, &steps));
    puts("round  steps  W_2 in pixels");
    for (int round = 1; round <= N_ROUNDS; round++) {
        double cost;
        check(otreg_transport_match(transport, masses, 1e-3));
        check(otreg_transport_get_cost(transport, &cost));
        printf("%5d  %5d  %.4f\n", round, steps, sqrt(cost / (n * dot_mass)));
        check(otreg_transport_get_centroids(transport, dots));
        check(otreg_transport_set_sites(transport, dots)); /* the next match starts from here */
    }
    otreg_transport_destroy(transport);
    free(masses);
}

static void write_dots(const char *path, const picture *image, double radius, int32_t n,
                       const double *dots)
{
    FILE *file = fopen(path, "w");
    if (!file) {
        die("cannot write %s: %s", path, strerror(errno));
    }
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
            image->width, image->height);
    for (int32_t i = 0; i < n; i++) {
        fprintf(file, "<circle cx=\"%g\" cy=\"%g\" r=\"%.3g\"/>\n", dots[2 * i],
                image->height - dots[2 * i + 1], radius);
    }
    fputs("</svg>\n", file);
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed) {
        die("cannot write %s: %s", path, strerror(errno));
    }
    printf("wrote %s\n", path);
}

/* Exits with status 0 after --help, and 2 on bad arguments. */
static int32_t parse_count(int argc, char **argv)
{
    char *end = "";
    const long n = argc > 1 ? strtol(argv[1], &end, 10) : DEFAULT_DOTS;
    if (argc > 3 || *end || n < 1 || n > MAX_DOTS) {
        const bool asked = strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0;
        fputs(usage, asked ? stdout : stderr);
        exit(asked ? EXIT_SUCCESS : 2);
    }
    return (int32_t)n;
}

int main(int argc, char **argv)
{
    const int32_t n = parse_count(argc, argv);
    const picture image = argc > 2 ? read_pgm(argv[2]) : draw_planet();
    const double box[] = {0, 0, image.width, image.height};
    otreg_prior *ink;
    double mass;
    check(otreg_prior_create_image(image.width, image.height, image.ink, box, &ink));
    check(otreg_prior_get_mass(ink, &mass));

    double *dots = scatter_dots(&image, n);
    improve_dots(ink, mass / n, n, dots);
    write_dots("stipple.svg", &image, 0.85 * sqrt(mass / n / M_PI), n, dots);

    free(dots);
    otreg_prior_destroy(ink);
    free(image.ink);
    return 0;
}
