/* An outside program that loads the library, and must still be able to compute with subnormals. */
#include <float.h>
#include <otreg/otreg.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    volatile double least_normal = DBL_MIN;
    volatile double half = least_normal / 2;
    printf("With libotreg %s loaded, DBL_MIN / 2 = %g\n", otreg_version(), half);
    return 2 * half == least_normal ? EXIT_SUCCESS : EXIT_FAILURE;
}
