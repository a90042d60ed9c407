#include "ghosts/distributed/messages.h"

#include "base/error.h"
#include "base/memory.h"

void otr_words_append(otr_words *words, int64_t word)
{
    if (OTR_RESERVE(words->at, words->capacity, words->n + 1)) {
        words->at[words->n++] = word;
    } else {
        words->failed = true;
    }
}

static int compare_words(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

void otr_words_sort(otr_words *words)
{
    if (words->n == 0) {
        return;
    }
    qsort(words->at, words->n, sizeof *words->at, compare_words);
    size_t n = 1;
    for (size_t k = 1; k < words->n; k++) {
        if (words->at[k] != words->at[n - 1]) {
            words->at[n++] = words->at[k];
        }
    }
    words->n = n;
}

otreg_status otr_outbox_init(otr_outbox *outbox, const otr_site_space *space)
{
    outbox->to = OTR_ALLOCATE_ZEROED(otr_words, otr_space_ranks(space));
    outbox->size = outbox->to ? otr_space_ranks(space) : 0;
    return otr_space_agree(space, outbox->to ? OTREG_OK : OTR_NO_MEMORY("messages"));
}

void otr_outbox_release(otr_outbox *outbox)
{
    for (int32_t rank = 0; rank < outbox->size; rank++) {
        free(outbox->to[rank].at);
    }
    free(outbox->to);
    *outbox = (otr_outbox){0};
}

void otr_inbox_release(otr_inbox *inbox)
{
    free(inbox->words);
    free(inbox->layout);
    *inbox = (otr_inbox){0};
}

/* Follows the lengths with their starts, and allocates the words. */
static otreg_status lay_out(int32_t size, int32_t *layout, int64_t **words)
{
    int64_t total = 0;
    for (int32_t rank = 0; rank < size && total <= INT32_MAX; rank++) {
        layout[size + rank] = (int32_t)total;
        total += layout[rank];
    }
    *words = total <= INT32_MAX ? OTR_ALLOCATE(int64_t, total) : NULL;
    layout[2 * size] = (int32_t)total;
    return *words ? OTREG_OK : OTR_NO_MEMORY("messages");
}

static otreg_status pack(otr_outbox *outbox, otr_inbox *packed)
{
    for (int32_t rank = 0; rank < outbox->size; rank++) {
        if (outbox->to[rank].failed || outbox->to[rank].n > INT32_MAX) {
            return OTR_NO_MEMORY("messages");
        }
        packed->layout[rank] = (int32_t)outbox->to[rank].n;
    }
    OTR_TRY(lay_out(outbox->size, packed->layout, &packed->words));
    for (int32_t rank = 0, next = 0; rank < outbox->size; rank++) {
        for (size_t k = 0; k < outbox->to[rank].n; k++) {
            packed->words[next++] = outbox->to[rank].at[k];
        }
        free(outbox->to[rank].at);
        outbox->to[rank] = (otr_words){0};
    }
    return OTREG_OK;
}

static otreg_status deliver(const otr_site_space *space, otr_outbox *outbox, otr_inbox *packed,
                            otr_inbox *inbox)
{
    otr_communicator *communicator = space->communicator;
    packed->layout = OTR_ALLOCATE(int32_t, 2 * communicator->size + 1);
    inbox->layout = OTR_ALLOCATE(int32_t, 2 * communicator->size + 1);
    OTR_TRY(otr_space_agree(space, packed->layout && inbox->layout ? pack(outbox, packed)
                                                                   : OTR_NO_MEMORY("messages")));
    communicator->table->transpose(communicator, packed->layout, inbox->layout);
    OTR_TRY(otr_space_agree(space, lay_out(communicator->size, inbox->layout, &inbox->words)));
    communicator->table->exchange(communicator, packed->words, packed->layout, inbox->words,
                                  inbox->layout);
    inbox->start = inbox->layout + communicator->size;
    return OTREG_OK;
}

otreg_status otr_deliver(const otr_site_space *space, otr_outbox *outbox, otr_inbox *inbox)
{
    otr_inbox_release(inbox);
    otr_inbox packed = {0};
    otreg_status status = deliver(space, outbox, &packed, inbox);
    otr_inbox_release(&packed);
    return status;
}
