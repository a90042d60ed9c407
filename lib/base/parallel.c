#include "base/parallel.h"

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

void otr_for_blocks(int32_t threads, int32_t n, int32_t block_size, otr_block_fn run, void *context)
{
    int32_t n_blocks = otr_block_count(n, block_size);
    if (threads > 1 && n_blocks > 1) {
#ifdef _OPENMP
#pragma omp parallel for num_threads(threads < n_blocks ? threads : n_blocks) schedule(dynamic)
        for (int32_t index = 0; index < n_blocks; index++) {
            run(context, block_at(index, n, block_size, omp_get_thread_num()));
        }
        return;
#endif
    }
    for (int32_t index = 0; index < n_blocks; index++) {
        run(context, block_at(index, n, block_size, 0));
    }
}
