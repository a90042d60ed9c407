/* Union-find with path halving. No index is below its parent. */
#ifndef OTR_LINALG_UNION_FIND_H
#define OTR_LINALG_UNION_FIND_H

#include <stdint.h>

static inline void otr_sets_init(int32_t n, int32_t *parent)
{
    for (int32_t i = 0; i < n; i++) {
        parent[i] = i;
    }
}

/* The least index in the set of i. */
static inline int32_t otr_sets_find(int32_t *parent, int32_t i)
{
    while (parent[i] != i) {
        parent[i] = parent[parent[i]];
        i = parent[i];
    }
    return i;
}

static inline void otr_sets_unite(int32_t *parent, int32_t i, int32_t j)
{
    i = otr_sets_find(parent, i);
    j = otr_sets_find(parent, j);
    parent[i > j ? i : j] = i > j ? j : i;
}

/* Replaces each parent by the number of its set, in the order of their first indices, and returns
 * the count of sets. */
static inline int32_t otr_sets_number(int32_t n, int32_t *parent)
{
    int32_t count = 0;
    for (int32_t i = 0; i < n; i++) {
        parent[i] = parent[i] == i ? count++ : parent[parent[i]];
    }
    return count;
}

#endif
