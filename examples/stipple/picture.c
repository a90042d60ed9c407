#include "picture.h"

#include "fem/memory.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { MAX_SIDE = 20000, MAX_GREY = 65535 };

static picture blank_picture(int32_t width, int32_t height)
{
    return (picture){width, height, allocate((size_t)width * (size_t)height, sizeof(double))};
}

/* Of the unit ball, lit from the upper left; 0 beside it. */
static double ball_ink(double x, double y)
{
    const double depth = 1 - x * x - y * y;
    if (depth < 0) {
        return 0;
    }
    const double shade = 1 - fmax(0.6 * (y - x) + 0.529 * sqrt(depth), 0);
    return 0.06 + 0.94 * shade * shade;
}

static double planet_ink(double x, double y)
{
    const double along = 0.94 * x + 0.34 * y, across = 0.94 * y - 0.34 * x;
    const double radius = hypot(along, across / 0.3);
    const double ball = ball_ink(x, y);
    if (radius > 1.35 && radius < 2.1 && (across < 0 || ball == 0)) {
        return radius < 1.7 ? 0.55 : radius < 1.82 ? 0 : 0.3;
    }
    return ball + ball_ink((x + 1.7) / 0.3, (y - 0.9) / 0.3) +
           ball_ink((x - 1.7) / 0.2, (y + 0.9) / 0.2);
}

picture draw_planet(void)
{
    const picture image = blank_picture(480, 280);
    for (int32_t row = 0; row < image.height; row++) {
        for (int32_t column = 0; column < image.width; column++) {
            image.ink[row * image.width + column] =
                planet_ink((column - 239.5) / 105, (row - 139.5) / 105);
        }
    }
    return image;
}

/* Skips blanks and comments, and takes the character after the number too. -1 if there is none. */
static int32_t read_decimal(FILE *file)
{
    int next = fgetc(file);
    for (bool in_comment = false; next != EOF && (in_comment || isspace(next) || next == '#');
         next = fgetc(file)) {
        in_comment = next == '#' || (in_comment && next != '\n' && next != '\r');
    }
    int32_t number = isdigit(next) ? 0 : -1;
    for (; isdigit(next) && number <= MAX_GREY; next = fgetc(file)) {
        number = 10 * number + (next - '0');
    }
    return number;
}

static int32_t read_binary(FILE *file, int32_t white)
{
    const int high = white > 255 ? fgetc(file) : 0;
    const int low = fgetc(file);
    return low == EOF ? -1 : 256 * high + low;
}

picture read_pgm(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        die("cannot read %s: %s", path, strerror(errno));
    }
    const int format = fgetc(file) == 'P' ? fgetc(file) : EOF;
    const int32_t width = read_decimal(file), height = read_decimal(file);
    const int32_t white = read_decimal(file);
    if ((format != '2' && format != '5') || width < 1 || height < 1 || white < 1 ||
        white > MAX_GREY) {
        die("%s is not a PGM file", path);
    }
    if (width > MAX_SIDE || height > MAX_SIDE) {
        die("%s has more than %d pixels along a side", path, MAX_SIDE);
    }
    const picture image = blank_picture(width, height);
    for (int32_t k = 0; k < width * height; k++) {
        const int32_t grey = format == '2' ? read_decimal(file) : read_binary(file, white);
        if (grey < 0 || grey > white) {
            die("pixel %d of %s is missing or out of range", k, path);
        }
        image.ink[(height - 1 - k / width) * width + k % width] = 1 - (double)grey / white;
    }
    fclose(file);
    return image;
}
