#include "base/error.h"

#include "base/c_locale.h"
#include "base/limits.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_SIZE = 1024 };

static _Thread_local char message[MESSAGE_SIZE];

const char *otreg_last_error(void)
{
    return message;
}

void otr_set_message(const char *format, ...)
{
    char text[MESSAGE_SIZE] = "";
    locale_t before = otr_c_locale_enter();
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    otr_c_locale_leave(before);
    memcpy(message, text, sizeof text);
}

otreg_status otr_check_count(const char *name, int64_t count, int64_t low, int64_t high)
{
    if (count < low || count > high) {
        return OTR_REFUSE("%s is %lld, but must be from %lld to %lld", name, (long long)count,
                          (long long)low, (long long)high);
    }
    return OTREG_OK;
}

static size_t first_out_of_range(size_t n, const double *values, double limit)
{
    size_t i = 0;
    while (i < n && fabs(values[i]) <= limit) {
        i++;
    }
    return i;
}

otreg_status otr_check_values(const char *name, size_t n, const double *values, double limit)
{
    if (!values) {
        return OTR_REFUSE("%s is NULL", name);
    }
    size_t i = first_out_of_range(n, values, limit);
    if (i == n) {
        return OTREG_OK;
    }
    if (!isfinite(values[i])) {
        return OTR_REFUSE("%s[%zu] is %g, but must be finite", name, i, values[i]);
    }
    return OTR_REFUSE("%s[%zu] is %g, beyond the limit of %g", name, i, values[i], limit);
}

otreg_status otr_check_points(const char *name, int dimension, size_t n, const double *points)
{
    if (!points) {
        return OTR_REFUSE("%s is NULL", name);
    }
    size_t stride = (size_t)dimension;
    size_t i = first_out_of_range(stride * n, points, OTR_MAX_COORDINATE) / stride;
    if (i == n) {
        return OTREG_OK;
    }
    return OTR_REFUSE("point %zu of %s is %s, but must be finite and within %g", i, name,
                      otr_format_point(dimension, points + stride * i).text, OTR_MAX_COORDINATE);
}

otr_point_text otr_format_point(int dimension, const double *point)
{
    otr_point_text result;
    locale_t before = otr_c_locale_enter();
    snprintf(result.text, sizeof result.text, dimension == 2 ? "(%g, %g)" : "(%g, %g, %g)",
             point[0], point[1], point[dimension - 1]);
    otr_c_locale_leave(before);
    return result;
}
