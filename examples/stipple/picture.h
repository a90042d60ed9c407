/* Grey pictures, as densities of ink. */
#ifndef EXAMPLES_STIPPLE_PICTURE_H
#define EXAMPLES_STIPPLE_PICTURE_H

#include <stdint.h>

typedef struct picture {
    int32_t width, height;
    double *ink; /* from 0 for white to 1 for black, bottom row first; release it with free() */
} picture;

/* A ringed planet and its moons: shades, sharp edges, blank paper and separate pieces. */
picture draw_planet(void);

/* Reads a PGM file, plain or binary, or exits with the reason. */
picture read_pgm(const char *path);

#endif
