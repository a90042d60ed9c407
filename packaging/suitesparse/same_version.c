/* Fails if CHOLMOD's header and library are of different versions, whose structs differ. */
#include <stdio.h>

#if __has_include(<cholmod.h>)
#include <cholmod.h>
#else
#include <suitesparse/cholmod.h>
#endif

int main(void)
{
    int library[3];
    cholmod_version(library);
    printf("cholmod.h is of version %d.%d, and the library of %d.%d.", CHOLMOD_MAIN_VERSION,
           CHOLMOD_SUB_VERSION, library[0], library[1]);
    return library[0] != CHOLMOD_MAIN_VERSION || library[1] != CHOLMOD_SUB_VERSION;
}
