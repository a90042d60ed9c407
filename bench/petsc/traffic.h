/* Counts what this rank asks of MPI and PetscSF, by standing in for their functions. */
#ifndef BENCH_PETSC_TRAFFIC_H
#define BENCH_PETSC_TRAFFIC_H

typedef struct traffic {
    double ghosts;          /* of the latest scatter */
    double messages, bytes; /* received from single ranks */
    double collectives;     /* of a few numbers, or a few for each rank */
} traffic;

/* Since the last call. */
traffic take_traffic(void);

#endif
