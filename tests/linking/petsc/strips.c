/* An outside program on MPI: each rank has one site, whose cell is a strip of the unit square. */
#include <math.h>
#include <otreg/petsc.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    int rank = 0;
    int size = 0;
    if (PetscInitialize(&argc, &argv, NULL, NULL) || MPI_Comm_rank(MPI_COMM_WORLD, &rank) ||
        MPI_Comm_size(MPI_COMM_WORLD, &size)) {
        return EXIT_FAILURE;
    }
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
    const double site[] = {(rank + 0.5) / size, 0.5};
    double mass = 0;
    otreg_prior *prior = NULL;
    otreg_transport *transport = NULL;

    int failed = otreg_prior_create_polygon(4, square, 1, &prior) ||
                 otreg_transport_create_distributed(MPI_COMM_WORLD, prior, 1, site, &transport) ||
                 otreg_transport_get_masses(transport, &mass);
    printf("rank %d of %d has the mass %g %s\n", rank, size, mass,
           failed ? otreg_last_error() : "");

    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    return !PetscFinalize() && !failed && fabs(size * mass - 1) < 1e-12 ? EXIT_SUCCESS
                                                                        : EXIT_FAILURE;
}
