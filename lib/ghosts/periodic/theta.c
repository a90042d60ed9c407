/* Theta in a periodic box: the sum of the couplings between the copies of two sites. */
#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "ghosts/periodic/periodic_diagram.h"

#include <string.h>

enum { SITES_PER_BLOCK = 4096 };

/* One thread's memory: zeroed at first, then reused. */
typedef struct theta_row {
    otr_theta_entry *entries;
    size_t capacity;
    int32_t n;
} theta_row;

typedef struct assembly {
    const otr_copies *copies;
    const otr_theta *of_copies;
    otr_theta *theta;
    bool *is_merged; /* of each site */
    bool is_storing;
    theta_row *rows; /* by worker */
    atomic_bool failed;
} assembly;

static bool touches(const otr_copies *copies, int32_t copy, int face)
{
    return copy >= 0 && copies->faces[copy] >> face & 1;
}

/* A facet that lies in a face of the box, to rounding, is seen behind a sliver on both sides. The
 * mean of the two is also that of the densities there. */
static bool is_seen_twice(const otr_copies *copies, int32_t first, int32_t second)
{
    if (!(copies->faces[first] | copies->faces[second])) {
        return false;
    }
    otr_coords offset =
        otr_coords_minus(otr_copy_coords(copies, second), otr_copy_coords(copies, first));
    if ((offset.x[0] != 0) + (offset.x[1] != 0) + (offset.x[2] != 0) > 1) {
        return false;
    }
    int axis = (offset.x[1] != 0) + 2 * (offset.x[2] != 0), low = 2 * axis, high = low + 1;
    int32_t lower = offset.x[axis] > 0 ? first : second,
            upper = offset.x[axis] > 0 ? second : first;
    return (touches(copies, upper, high) &&
            touches(copies, otr_copies_translate(copies, lower, low), low)) ||
           (touches(copies, lower, low) &&
            touches(copies, otr_copies_translate(copies, upper, high), high));
}

/* A sliver gives no mass to a site that has none. */
static bool has_mass(const otr_copies *copies, int32_t copy)
{
    return copies->served->mass[copies->in_hull.source[copies->in_hull.position[copy]]] > 0;
}

static bool add_copy(const assembly *task, theta_row *row, int32_t site, int32_t copy)
{
    const otr_theta *from = task->of_copies;
    int32_t begin = from->row_start[copy], end = from->row_start[copy + 1];
    if (!OTR_RESERVE(row->entries, row->capacity, row->n + end - begin + 1)) {
        return false;
    }
    for (int32_t k = begin; k < end; k++) {
        int32_t other = from->columns[k], column = otr_site_of_copy(task->copies, other);
        if (column != site && has_mass(task->copies, copy) && has_mass(task->copies, other)) {
            double share = is_seen_twice(task->copies, copy, other) ? 0.5 : 1;
            row->entries[row->n++] = (otr_theta_entry){column, share * from->values[k]};
        }
    }
    return true;
}

static bool comes_before(otr_theta_entry a, otr_theta_entry b)
{
    return a.column < b.column || (a.column == b.column && a.value < b.value);
}

static int compare_entries(const void *first, const void *second)
{
    const otr_theta_entry *a = first, *b = second;
    return comes_before(*b, *a) - comes_before(*a, *b);
}

static void sort_row(theta_row *row)
{
    enum { SHORT_ROW = 64 };
    if (row->n > SHORT_ROW) {
        qsort(row->entries, (size_t)row->n, sizeof *row->entries, compare_entries);
    }
    for (int32_t k = 1; k < row->n; k++) {
        otr_theta_entry entry = row->entries[k];
        int32_t place = k;
        for (; place > 0 && comes_before(entry, row->entries[place - 1]); place--) {
            row->entries[place] = row->entries[place - 1];
        }
        row->entries[place] = entry;
    }
}

/* The terms of an entry are added in ascending order, so that its mirror gets the same bits. */
static bool merge_row(const assembly *task, theta_row *row, int32_t site)
{
    row->n = 0;
    for (int32_t copy = site; copy >= 0; copy = otr_next_copy(task->copies, site, copy)) {
        if (!add_copy(task, row, site, copy)) {
            return false;
        }
    }
    sort_row(row);
    int32_t n = 0;
    double diagonal = 0;
    for (int32_t k = 0; k < row->n; k++) {
        otr_theta_entry entry = row->entries[k];
        diagonal -= entry.value;
        if (n > 0 && row->entries[n - 1].column == entry.column) {
            row->entries[n - 1].value += entry.value;
        } else {
            row->entries[n++] = entry;
        }
    }
    row->entries[n] = (otr_theta_entry){site, diagonal};
    row->n = n + 1;
    return true;
}

static bool is_sliver(const otr_copies *copies, int32_t copy)
{
    double mass = copies->served->mass[copies->in_hull.source[copies->in_hull.position[copy]]];
    return mass == 0 || otr_copy_mass(copies, copy) < mass / 2;
}

/* Most rows stand as they are. The others have a ghost or what may be a sliver, or border on one.
 */
static void mark_rows_to_merge(const assembly *task)
{
    const otr_copies *copies = task->copies;
    const otr_theta *from = task->of_copies;
    for (int32_t copy = 0; copy < copies->n; copy++) {
        if (copy >= task->theta->n || (copies->faces[copy] && is_sliver(copies, copy))) {
            int32_t begin = from->row_start[copy], end = from->row_start[copy + 1];
            for (int32_t k = begin; k < end && end - begin > 1; k++) {
                task->is_merged[otr_site_of_copy(copies, from->columns[k])] = true;
            }
        }
    }
}

static void assemble_block(void *context, otr_block block)
{
    assembly *task = context;
    const otr_theta *from = task->of_copies, *theta = task->theta;
    theta_row *row = &task->rows[block.worker];
    for (int32_t site = block.begin; site < block.end; site++) {
        int32_t begin = from->row_start[site], length = from->row_start[site + 1] - begin;
        bool plain = !task->is_merged[site];
        if (!plain && !merge_row(task, row, site)) {
            task->failed = true;
        } else if (!task->is_storing) {
            theta->row_start[site + 1] = plain ? length : row->n;
        } else if (plain) {
            int32_t start = theta->row_start[site];
            memcpy(theta->columns + start, from->columns + begin, (size_t)length * sizeof(int32_t));
            memcpy(theta->values + start, from->values + begin, (size_t)length * sizeof(double));
        } else {
            otr_theta_store_row(theta, row->n, row->entries);
        }
    }
}

static otreg_status run(assembly *task, int32_t threads)
{
    otr_for_blocks(threads, task->theta->n, SITES_PER_BLOCK, assemble_block, task);
    return task->failed ? OTR_NO_MEMORY("Theta") : OTREG_OK;
}

static otreg_status assemble(assembly *task, otr_diagram *diagram)
{
    OTR_TRY(otr_theta_begin(task->theta, diagram->sites.n));
    mark_rows_to_merge(task);
    OTR_TRY(run(task, diagram->space.threads));
    OTR_TRY(otr_theta_lay_out(task->theta));
    task->is_storing = true;
    return run(task, diagram->space.threads);
}

otreg_status otr_periodic_assemble_theta(otr_diagram *diagram)
{
    otr_periodic_diagram *own = (otr_periodic_diagram *)diagram;
    OTR_TRY(otr_periodic_reach(own, OTR_COPIES_RAISED, true));
    otr_local_diagram *local = &own->copies.in_hull;
    OTR_TRY(otr_local_table(local, diagram)->assemble_theta(local->diagram));
    assembly task = {&own->copies, &local->diagram->theta, &diagram->theta,
                     OTR_ALLOCATE_ZEROED(bool, diagram->sites.n),
                     .rows = OTR_ALLOCATE_ZEROED(theta_row, diagram->space.threads)};
    otreg_status status =
        task.is_merged && task.rows ? assemble(&task, diagram) : OTR_NO_MEMORY("Theta");
    for (int32_t worker = 0; task.rows && worker < diagram->space.threads; worker++) {
        free(task.rows[worker].entries);
    }
    free(task.rows);
    free(task.is_merged);
    return status;
}
