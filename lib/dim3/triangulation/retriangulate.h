/* Restores regularity where flips are stuck.
 *
 * The sites of a cavity are triangulated on their own, and the cavity grows until that
 * triangulation has all faces of its boundary. What it has within them then replaces the cavity.
 * Like a flip this lowers the lifted surface, so a repair that uses both terminates. */
#ifndef OTR_DIM3_TRIANGULATION_RETRIANGULATE_H
#define OTR_DIM3_TRIANGULATION_RETRIANGULATE_H

#include "dim3/triangulation/editor.h"

/* Round a tetrahedron with a face that is not locally regular, for an editor of all sites. If that
 * is done, the editor's cavity lists the new tetrahedra. Its work, counted in tetrahedra, is taken
 * from the budget, and it is deferred if that runs out. */
otr3_outcome otr3_retriangulate(otr3_editor *editor, int32_t t, int64_t *budget);

#endif
