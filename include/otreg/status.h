/**
 * @file
 * Statuses, messages and the version.
 */
#ifndef OTREG_STATUS_H
#define OTREG_STATUS_H

/** Marks what the shared library exports. */
#if defined(__GNUC__)
#define OTREG_API __attribute__((visibility("default")))
#else
#define OTREG_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/**
 * How a call ended. With anything but OTREG_OK, otreg_last_error() names the cause.
 *
 * After OTREG_MAX_ITERATIONS, OTREG_STALLED and OTREG_CANCELLED the transport holds the last
 * accepted iterate, and the next solve goes on from it.
 *
 * @since 1.0
 */
typedef enum otreg_status {
    OTREG_OK = 0,             /**< Done; from a solve, converged. */
    OTREG_ERROR_ARGUMENT = 1, /**< Bad input; nothing was changed. */
    OTREG_ERROR_MEMORY = 2,   /**< An allocation failed; the handles can still be used. */
    OTREG_ERROR_CALLBACK = 3, /**< A callback gave up, or failed where no retry is possible. */
    OTREG_ERROR_IO = 4,       /**< A file could not be written. */
    OTREG_MAX_ITERATIONS = 5, /**< Not converged within the limit of steps. */
    OTREG_STALLED = 6,        /**< Not converged, and no step makes progress. */
    OTREG_CANCELLED = 7       /**< A monitor or an interrupt asked to stop. */
} otreg_status;

/**
 * The version of the library that is running.
 *
 * @return A static string such as "1.0.0".
 * @since 1.0
 */
OTREG_API const char *otreg_version(void);

/**
 * The name of a status.
 *
 * @param status  Any value.
 * @return A static string such as "OTREG_STALLED"; "unknown status" outside the enumeration.
 * @since 1.0
 */
OTREG_API const char *otreg_status_name(otreg_status status);

/**
 * The message of this thread's latest call that did not return OTREG_OK.
 *
 * @return A string such as "sites 17 and 402 coincide at (0.5, 0.25)", valid until this thread's
 *         next call into the library; empty before the first failure.
 * @since 1.0
 */
OTREG_API const char *otreg_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
