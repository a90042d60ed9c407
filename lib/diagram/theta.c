#include "diagram/theta.h"

#include "base/error.h"
#include "base/memory.h"

/* Up to this length, counting the smaller columns has no branch to mispredict and beats qsort(). */
enum { SHORT_ROW = 32 };

otreg_status otr_theta_begin(otr_theta *theta, int32_t n)
{
    theta->n = n;
    theta->row_start = theta->row_start ? theta->row_start : OTR_ALLOCATE(int32_t, n + 1);
    return theta->row_start ? OTREG_OK : OTR_NO_MEMORY("Theta");
}

static otreg_status make_room(otr_theta *theta)
{
    size_t n_entries = 0;
    for (int32_t i = 0; i < theta->n; i++) {
        n_entries += (size_t)theta->row_start[i + 1];
    }
    if (n_entries > INT32_MAX) {
        return OTR_FAIL(OTREG_ERROR_MEMORY, "Theta has %zu entries, more than 32 bits can index",
                        n_entries);
    }
    if (n_entries > theta->capacity || theta->capacity == 0) {
        size_t capacity = n_entries + n_entries / 32; /* so that the next diagrams fit too */
        free(theta->columns);
        free(theta->values);
        theta->columns = OTR_ALLOCATE(int32_t, capacity);
        theta->values = OTR_ALLOCATE(double, capacity);
        theta->capacity = theta->columns && theta->values ? capacity : 0;
    }
    return theta->columns && theta->values ? OTREG_OK : OTR_NO_MEMORY("Theta");
}

otreg_status otr_theta_lay_out(otr_theta *theta)
{
    OTR_TRY(make_room(theta));
    int32_t start = theta->row_start[0] = 0;
    for (int32_t i = 0; i < theta->n; i++) {
        int32_t length = theta->row_start[i + 1];
        if (length == 1) {
            theta->columns[start] = i;
            theta->values[start] = 0;
        }
        theta->row_start[i + 1] = start += length;
    }
    return OTREG_OK;
}

static int compare_entries(const void *a, const void *b)
{
    return ((const otr_theta_entry *)a)->column - ((const otr_theta_entry *)b)->column;
}

static int32_t rank_of(int32_t n_entries, const otr_theta_entry *entries, int32_t column)
{
    int32_t rank = 0;
    for (int32_t k = 0; k < n_entries; k++) {
        rank += entries[k].column < column;
    }
    return rank;
}

void otr_theta_store_row(const otr_theta *theta, int32_t n_entries, otr_theta_entry *entries)
{
    int32_t start = theta->row_start[entries[n_entries - 1].column];
    bool is_long = n_entries > SHORT_ROW;
    if (is_long) {
        qsort(entries, (size_t)n_entries, sizeof *entries, compare_entries);
    }
    for (int32_t k = 0; k < n_entries; k++) {
        int32_t place = start + (is_long ? k : rank_of(n_entries, entries, entries[k].column));
        theta->columns[place] = entries[k].column;
        theta->values[place] = entries[k].value;
    }
}

void otr_theta_release(otr_theta *theta)
{
    free(theta->row_start);
    free(theta->columns);
    free(theta->values);
    *theta = (otr_theta){0};
}
