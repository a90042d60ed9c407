#include "base/parallel.h"

#include "base/fenv.h"

#ifdef _OPENMP
#include <omp.h>
#endif

int32_t otr_available_threads(void)
{
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}

static otr_block block_at(int32_t index, int32_t n, int32_t block_size, int32_t worker)
{
    int32_t begin = index * block_size;
    return (otr_block){index, begin, n - begin > block_size ? begin + block_size : n, worker};
}

#ifdef _OPENMP
/* Threads that OpenMP starts inherit the environment, and the host may use them later. So the team
 * is started under the host's, and what the runtime does to its flags is dropped. */
static void run_on_threads(int32_t threads, int32_t n, int32_t block_size, otr_block_fn run,
                           void *context)
{
    fenv_t *host = otr_fenv_suspend(), before;
    fegetenv(&before);
#pragma omp parallel num_threads(threads)
    {
        OTR_DEFAULT_FENV;
#pragma omp for schedule(dynamic) nowait
        for (int32_t index = 0; index < otr_block_count(n, block_size); index++) {
            run(context, block_at(index, n, block_size, omp_get_thread_num()));
        }
    }
    fesetenv(&before);
    otr_fenv_resume(&host);
}
#endif

void otr_for_blocks(int32_t threads, int32_t n, int32_t block_size, otr_block_fn run, void *context)
{
    int32_t n_blocks = otr_block_count(n, block_size);
    if (threads > 1 && n_blocks > 1) {
#ifdef _OPENMP
        run_on_threads(threads < n_blocks ? threads : n_blocks, n, block_size, run, context);
        return;
#endif
    }
    for (int32_t index = 0; index < n_blocks; index++) {
        run(context, block_at(index, n, block_size, 0));
    }
}
