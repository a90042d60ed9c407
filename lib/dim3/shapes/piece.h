/* What is left of an element after clipping by planes, with exact decisions.
 *
 * A piece is a cell whose domain is the element. A vertex on a plane counts as outside it, as if
 * each plane moved inwards by more than all before it. So a piece stays a simple polyhedron,
 * vanishes with its volume, and a plane that holds one of its faces takes that face over. */
#ifndef OTR_DIM3_SHAPES_PIECE_H
#define OTR_DIM3_SHAPES_PIECE_H

#include "dim3/cells/cell.h"
#include "dim3/shapes/element.h"

/* The six of a box, or those of two tetrahedra. */
enum { OTR3_MOST_ELEMENT_SIDES = 8 };

/* Zeroed at first. It must not move once it is prepared. */
typedef struct otr3_piece {
    otr3_cell cell;      /* the element's faces come first, then the planes that have cut it */
    otr3_domain element; /* only its frame, and the exact planes of its sides */
    otr3_side sides[OTR3_MOST_ELEMENT_SIDES];
    const otr3_simplex *simplex; /* NULL for a box */
    otr3_point base;             /* the viewpoint, in local coordinates */
    double reach;                /* bounds the base and the domain, in each coordinate */
    double error;                /* of each coordinate of the vertices */
    bool wide;
    otr3_cell_vertex *spare;
    int32_t *numbers;
    size_t capacity;
} otr3_piece;

void otr3_piece_release(otr3_piece *piece);

/* For the view from a site, and up to n_planes clippings. False for want of memory. */
bool otr3_piece_prepare(otr3_piece *piece, const otr_sites *sites, int32_t site,
                        const otr3_frame *frame, int32_t n_planes);

/* Each makes the piece a whole element. */
void otr3_piece_start_simplex(otr3_piece *piece, const otr3_simplex *simplex);
void otr3_piece_start_box(otr3_piece *piece, const otr3_grid *grid, const otr3_window *window);

/* Makes a tetrahedron's planes the element's sides from `first` on, and describes them as faces. */
void otr3_piece_add_sides(otr3_piece *piece, const otr3_simplex *simplex, int first,
                          otr3_cell_face faces[4]);

/* False if nothing is left. */
bool otr3_piece_clip(otr3_piece *piece, const otr3_cell_face *face);

/* After the last clipping: gives each face its lowest vertex. */
void otr3_piece_finish(otr3_piece *piece);

/* A plane's offset in local coordinates, and a bound on the error of heights above it. */
static inline otr_estimate otr3_local_offset(const otr3_piece *piece, const otr3_cell_face *face)
{
    return (otr_estimate){face->offset + otr3_dot(face->normal, piece->base),
                          32 * OTR_ROUNDOFF * (face->size + piece->reach)};
}

#endif
