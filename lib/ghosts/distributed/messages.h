/* Lists of 64-bit words that the ranks send each other. */
#ifndef OTR_GHOSTS_DISTRIBUTED_MESSAGES_H
#define OTR_GHOSTS_DISTRIBUTED_MESSAGES_H

#include "linalg/site_space.h"

/* Zeroed at first. A want of memory is remembered, for the next agreement. */
typedef struct otr_words {
    int64_t *at;
    size_t n, capacity;
    bool failed;
} otr_words;

void otr_words_append(otr_words *words, int64_t word);
/* Sorts them, and drops repeats. */
void otr_words_sort(otr_words *words);

/* Zeroed at first. */
typedef struct otr_outbox {
    otr_words *to; /* each rank */
    int32_t size;
} otr_outbox;

/* Zeroed at first. The words of rank r are words[start[r]] to words[start[r + 1] - 1]. */
typedef struct otr_inbox {
    int64_t *words;
    int32_t *start, *layout;
} otr_inbox;

/* Collective. */
otreg_status otr_outbox_init(otr_outbox *outbox, const otr_site_space *space);
void otr_outbox_release(otr_outbox *outbox);

/* Collective. Delivers all outboxes, and leaves them empty. */
otreg_status otr_deliver(const otr_site_space *space, otr_outbox *outbox, otr_inbox *inbox);
void otr_inbox_release(otr_inbox *inbox);

#endif
