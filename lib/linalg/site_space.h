/* Vectors with one entry per site, which may be spread over ranks.
 *
 * A vector is a plain array of this rank's entries. Callers sum locally and reduce once, here; all
 * ranks must make the same reductions in the same order, so only reduced values may decide whether
 * one is made. Short vectors that every rank holds whole must not be reduced. */
#ifndef OTR_LINALG_SITE_SPACE_H
#define OTR_LINALG_SITE_SPACE_H

#include "base/error.h"
#include "linalg/communicator.h"
#include "linalg/vector.h"

typedef struct otr_site_space {
    int32_t n;               /* of this rank; perhaps 0 */
    int64_t n_global, first; /* of all ranks, and of those before this one */
    int32_t threads;
    otr_communicator *communicator; /* NULL in one process */
} otr_site_space;

static inline int32_t otr_space_rank(const otr_site_space *space)
{
    return space->communicator ? space->communicator->rank : 0;
}

static inline int32_t otr_space_ranks(const otr_site_space *space)
{
    return space->communicator ? space->communicator->size : 1;
}

/* Replaces each value by its sum or maximum over the ranks, with the same bits on each. */
static inline void otr_space_reduce(const otr_site_space *space, otr_reduction how, int32_t count,
                                    double *values)
{
    if (space->communicator) {
        space->communicator->table->reduce(space->communicator, how, count, values);
    }
}

/* The status and the message of the first rank that failed. A step that can fail on one rank alone
 * passes through here before the next reduction. */
static inline otreg_status otr_space_agree(const otr_site_space *space, otreg_status status)
{
    otreg_status agreed = space->communicator
                              ? space->communicator->table->agree(space->communicator, status)
                              : status;
    return agreed != OTREG_OK ? agreed : status; /* shows analysers that no failure is lost */
}

/* The space of other sites on the same ranks, of which this one has n. */
otr_site_space otr_space_of(otr_communicator *communicator, int32_t n);

/* Gives every rank a new array of the items of all, in their order. An item is `width` doubles.
 * It is for spaces that are no larger than one rank's share of the sites. Free the array even after
 * a failure. */
otreg_status otr_space_gather(const otr_site_space *space, int32_t width, const void *own,
                              void *all_address);

/* Refuses, on all ranks, a number that is not the same on each. */
otreg_status otr_space_check_same(const otr_site_space *space, const char *name, double value);
/* Refuses, on all ranks, a NULL array on one that has sites. */
otreg_status otr_space_check_array(const otr_site_space *space, const char *name,
                                   const void *array);
/* otr_check_values() for one value a site, on all ranks. */
otreg_status otr_space_check_values(const otr_site_space *space, const char *name,
                                    const double *values, double limit);
/* Refuses what needs one address space, if there are ranks. */
otreg_status otr_space_check_serial(const otr_site_space *space, const char *what);

/* OTR_REQUIRE() on all ranks. */
static inline otreg_status otr_space_check_pointer(const otr_site_space *space, const char *name,
                                                   bool is_given)
{
    return otr_space_agree(space, is_given ? OTREG_OK : OTR_REFUSE("%s is NULL", name));
}

static inline double otr_space_sum(const otr_site_space *space, double local)
{
    otr_space_reduce(space, OTR_SUM, 1, &local);
    return local;
}

static inline double otr_space_max(const otr_site_space *space, double local)
{
    otr_space_reduce(space, OTR_MAX, 1, &local);
    return local;
}

static inline double otr_space_min(const otr_site_space *space, double local)
{
    return -otr_space_max(space, -local);
}

/* True on just one rank: the first of those that have the least value. */
static inline bool otr_space_has_least(const otr_site_space *space, double local)
{
    double rank = otr_space_rank(space);
    return otr_space_min(
               space, otr_space_min(space, local) == local ? rank : otr_space_ranks(space)) == rank;
}

static inline bool otr_space_any(const otr_site_space *space, bool local)
{
    return otr_space_max(space, local) > 0;
}

static inline double otr_space_dot(const otr_site_space *space, const double *x, const double *y)
{
    return otr_space_sum(space, otr_vector_dot(space->n, x, y));
}

static inline double otr_space_max_norm(const otr_site_space *space, const double *x)
{
    return otr_space_max(space, otr_vector_max_norm(space->n, x));
}

#endif
