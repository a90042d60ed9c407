/* Bistellar flips, degenerate ones included (Edelsbrunner and Shah, 1996). */
#ifndef OTR_DIM3_TRIANGULATION_FLIP_H
#define OTR_DIM3_TRIANGULATION_FLIP_H

#include "dim3/triangulation/editor.h"

/* Flips a face of an owned tetrahedron that is not locally regular. If that is done, the editor's
 * cavity lists the new tetrahedra; it is deferred if it is not the editor's, or not possible. */
otr3_outcome otr3_flip(otr3_editor *editor, int32_t face);

#endif
