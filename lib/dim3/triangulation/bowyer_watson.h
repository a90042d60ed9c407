/* The insertion of one site into a regular triangulation (Bowyer; Watson; both 1981). */
#ifndef OTR_DIM3_TRIANGULATION_BOWYER_WATSON_H
#define OTR_DIM3_TRIANGULATION_BOWYER_WATSON_H

#include "dim3/triangulation/editor.h"

/* For a site of the editor's range that is no vertex. It is done, too, if the site is hidden.
 * `*start` is a tetrahedron that the editor owns, and becomes one near the site. */
otr3_outcome otr3_insert_site(otr3_editor *editor, int32_t site, int32_t *start);

/* Moves `*start` near a site that is no vertex, and tells whether that is hidden. It only reads. */
bool otr3_is_hidden(const otr3_tds *mesh, int32_t site, int32_t *start);

#endif
