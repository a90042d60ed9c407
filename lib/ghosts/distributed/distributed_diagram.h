/* The diagram table across ranks. */
#ifndef OTR_GHOSTS_DISTRIBUTED_DISTRIBUTED_DIAGRAM_H
#define OTR_GHOSTS_DISTRIBUTED_DISTRIBUTED_DIAGRAM_H

#include "diagram/diagram.h"

/* Collective: otr_diagram_create() for this rank's n checked points, perhaps none. Its cells name
 * their neighbours by global numbers, and it can neither move its sites nor locate points. */
otreg_status otr_distributed_create(otr_communicator *communicator, const otreg_prior *prior,
                                    int32_t n, const double *points, otr_diagram **diagram);

#endif
