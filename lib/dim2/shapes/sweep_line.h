/* The items that a sweep line crosses, from below to above: a treap (Seidel and Aragon,
 * Algorithmica 16, 1996), threaded into a list. */
#ifndef OTR_DIM2_SHAPES_SWEEP_LINE_H
#define OTR_DIM2_SHAPES_SWEEP_LINE_H

#include <stdint.h>

/* Items count from 1. Item 0, the floor, is always there and lies below all others. */
enum { OTR_NO_ITEM = -1, OTR_FLOOR = 0 };

typedef struct otr_sweep_item {
    int32_t child[2]; /* the lower and the upper subtree */
    int32_t parent;
    int32_t below, above;
} otr_sweep_item;

/* The floor is the root, and has an upper subtree only. */
void otr_sweep_start(otr_sweep_item *items);
void otr_sweep_insert_above(otr_sweep_item *items, int32_t below, int32_t item);
void otr_sweep_remove(otr_sweep_item *items, int32_t item);

#endif
