/* Clips triangles against one region in plain doubles, without branches. Each side of either is cut
 * to an interval by the other's half-planes (Cyrus and Beck, Comput. Graph. 3, 1978), in lanes. */
#ifndef OTR_DIM2_SHAPES_CLIPPER_H
#define OTR_DIM2_SHAPES_CLIPPER_H

#include "base/simd.h"
#include "dim2/shapes/region.h"

/* A line that crosses another at a smaller angle leaves the crossing to the exact clipper, since
 * rounding moves it by the tolerance over the angle. */
#define OTR_GRAZING 0x1p-8

enum {
    OTR_MAX_PART_EDGES = 16, /* with more, halving a region costs less than trying them all */
    OTR_BATCH = 4            /* edges at a time, one to a lane; most cells take two batches */
};

/* As OTR_EACH_LANE. */
#define OTR_EACH_IN_BATCH(lane)                                                                    \
    _Pragma("GCC unroll 1") for (int(lane) = 0; (lane) < OTR_BATCH; (lane)++)

/* Bounds how far rounding moves a crossing that is not grazing. */
static inline double otr_crossing_error(const otr_frame *frame)
{
    return 4 / OTR_GRAZING * otr_position_error(frame);
}

typedef struct otr_batch_points {
    double x[OTR_BATCH], y[OTR_BATCH];
} otr_batch_points;

static inline otr_point otr_in_batch(const otr_batch_points *points, int lane)
{
    return (otr_point){points->x[lane], points->y[lane]};
}

static inline void otr_put_in_batch(otr_batch_points *points, int lane, otr_point point)
{
    points->x[lane] = point.x;
    points->y[lane] = point.y;
}

/* Segments, of which the part from `begin` to `end` of the way counts; none if `end` is less. */
typedef struct otr_segments {
    otr_batch_points from, along;
    double begin[OTR_BATCH], end[OTR_BATCH];
} otr_segments;

enum { OTR_MAX_BATCHES = OTR_MAX_PART_EDGES / OTR_BATCH + 1 };

typedef struct otr_clipper {
    int n_edges;
    double error_bound;
    /* The region's edges, and after them two sides of the last triangle. The outline of their
     * overlap is these, and a part of the third side that starts at `apex`. */
    otr_segments outline[OTR_MAX_BATCHES];
    otr_point apex;
    otr_batch_points normal[OTR_MAX_BATCHES]; /* of each edge: outward, with |x| + |y| = 1 */
    double spare[OTR_MAX_BATCHES][OTR_BATCH]; /* 0 for an edge; infinity, to mute any other lane */
} otr_clipper;

static inline void otr_put_segment(otr_clipper *clipper, unsigned place, otr_point from,
                                   otr_point to)
{
    otr_segments *batch = &clipper->outline[place / OTR_BATCH];
    otr_put_in_batch(&batch->from, (int)(place % OTR_BATCH), from);
    otr_put_in_batch(&batch->along, (int)(place % OTR_BATCH), otr_minus(to, from));
}

/* For a region of at most OTR_MAX_PART_EDGES. */
static inline void otr_clipper_init(otr_clipper *clipper, const otr_frame *frame,
                                    const otr_region *region)
{
    unsigned n = (unsigned)(clipper->n_edges = region->n_edges);
    clipper->error_bound = otr_crossing_error(frame);
    for (unsigned batch = n / OTR_BATCH; batch <= (n + 1) / OTR_BATCH; batch++) {
        OTR_EACH_IN_BATCH (lane) {
            otr_put_segment(clipper, batch * OTR_BATCH + (unsigned)lane, region->edges[0].start,
                            region->edges[0].start);
            otr_put_in_batch(&clipper->normal[batch], lane, (otr_point){0, 0});
            clipper->outline[batch].begin[lane] = clipper->outline[batch].end[lane] = 0;
            clipper->spare[batch][lane] = INFINITY;
        }
    }
    for (unsigned k = 0; k < n; k++) {
        otr_point normal = region->edges[k].border->normal;
        double size = fabs(normal.x) + fabs(normal.y);
        otr_put_segment(clipper, k, region->edges[k].start,
                        otr_edge_after(region, (int32_t)k)->start);
        otr_put_in_batch(&clipper->normal[k / OTR_BATCH], (int)(k % OTR_BATCH),
                         (otr_point){normal.x / size, normal.y / size});
        clipper->spare[k / OTR_BATCH][k % OTR_BATCH] = 0;
    }
}

/* Keeps the part of a segment within a half-plane, which its ends exceed by a and b. */
static inline void otr_narrow(double *begin, double *end, double a, double b)
{
    double crossing = a / (a - b);
    *begin = otr_max(*begin, a > 0 ? crossing : 0);
    *end = otr_min(*end, b > 0 ? crossing : 1);
}

/* What each lane has found of a triangle's sides. */
typedef struct otr_side_bounds {
    double begin[3][OTR_BATCH], end[3][OTR_BATCH];
    double margin[OTR_BATCH]; /* positive while all signs are certain, and no crossing grazes */
} otr_side_bounds;

static inline void otr_clip_batch(otr_clipper *restrict clipper, int batch,
                                  const otr_point *restrict corners,
                                  otr_side_bounds *restrict sides)
{
    otr_segments *edges = &clipper->outline[batch];
    const double error_bound = clipper->error_bound;
    OTR_EACH_IN_BATCH (lane) {
        otr_point from = otr_in_batch(&edges->from, lane),
                  along = otr_in_batch(&edges->along, lane);
        otr_point normal = otr_in_batch(&clipper->normal[batch], lane);
        double begin = 0, end = 1, margin = 1;
#pragma GCC unroll 3
        for (int j = 0; j < 3; j++) {
            otr_point corner = otr_minus(corners[j], from),
                      side = otr_minus(corners[(j + 1) % 3], corners[j]);
            double a = otr_dot(normal, corner),
                   b = otr_dot(normal, otr_minus(corners[(j + 1) % 3], from));
            double c = otr_cross(side, corner), d = c - otr_cross(side, along);
            otr_narrow(&sides->begin[j][lane], &sides->end[j][lane], a, b);
            otr_narrow(&begin, &end, c, d);
            double length = fabs(side.x) + fabs(side.y);
            double steepness = otr_max(otr_max(a * b, c * d), fabs(a - b) - OTR_GRAZING * length);
            margin = otr_min(margin, otr_min(steepness, otr_min(fabs(a) - error_bound,
                                                                fabs(c) - error_bound * length)));
        }
        sides->margin[lane] = otr_min(sides->margin[lane], margin + clipper->spare[batch][lane]);
        edges->begin[lane] = begin;
        edges->end[lane] = end;
    }
}

static inline double otr_batch_min(const double values[OTR_BATCH])
{
    return otr_min(otr_min(values[0], values[1]), otr_min(values[2], values[3]));
}

static inline double otr_batch_max(const double values[OTR_BATCH])
{
    return otr_max(otr_max(values[0], values[1]), otr_max(values[2], values[3]));
}

static inline double otr_batch_sum(const double values[OTR_BATCH])
{
    return (values[0] + values[1]) + (values[2] + values[3]);
}

/* Cuts the edges and the sides of a counterclockwise triangle to the outline of their overlap, and
 * sets a bit of `bounding` for each side that is left. False if a corner of either is close to a
 * line of the other, or two lines graze: then rounding might matter. */
static inline bool otr_clip_triangle(otr_clipper *clipper, const otr_point *corners,
                                     unsigned *bounding)
{
    otr_side_bounds bounds;
    OTR_EACH_IN_BATCH (lane) {
        bounds.begin[0][lane] = bounds.begin[1][lane] = bounds.begin[2][lane] = 0;
        bounds.end[0][lane] = bounds.end[1][lane] = bounds.end[2][lane] = bounds.margin[lane] = 1;
    }
    for (int batch = 0; batch * OTR_BATCH < clipper->n_edges; batch++) {
        otr_clip_batch(clipper, batch, corners, &bounds);
    }
    double begin[3], end[3];
    unsigned left = 0;
    for (int j = 0; j < 3; j++) {
        begin[j] = otr_batch_max(bounds.begin[j]);
        end[j] = otr_batch_min(bounds.end[j]);
        left |= (unsigned)(begin[j] < end[j]) << j;
    }
    *bounding = left;
    unsigned j = left & 1 ? 0 : 1 + (left >> 2), next = j == 2 ? 0 : j + 1;
    clipper->apex =
        left ? otr_plus(corners[j], otr_scaled(otr_minus(corners[next], corners[j]), begin[j]))
             : otr_in_batch(&clipper->outline[0].from, 0);
    for (unsigned place = (unsigned)clipper->n_edges; place < (unsigned)clipper->n_edges + 2;
         place++) {
        j = next;
        next = j == 2 ? 0 : j + 1;
        otr_put_segment(clipper, place, corners[j], corners[next]);
        clipper->outline[place / OTR_BATCH].begin[place % OTR_BATCH] = begin[j];
        clipper->outline[place / OTR_BATCH].end[place % OTR_BATCH] = end[j];
    }
    return otr_batch_min(bounds.margin) > 0;
}

#endif
