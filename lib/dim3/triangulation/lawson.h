/* Makes a triangulation regular again after its weights have changed, by Lawson's flips. Sites may
 * cease to be vertices, and none becomes one. */
#ifndef OTR_DIM3_TRIANGULATION_LAWSON_H
#define OTR_DIM3_TRIANGULATION_LAWSON_H

#include "dim3/triangulation/editor.h"

/* It is deferred, half done, where a new start costs less. Sets `*changed` if it was not regular.
 */
otr3_outcome otr3_restore_regularity(otr3_tds *mesh, int32_t threads, bool *changed);

#endif
