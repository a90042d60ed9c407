/* Numbers are formatted with a decimal point, whatever locale the host has set. */
#ifndef OTR_BASE_C_LOCALE_H
#define OTR_BASE_C_LOCALE_H

#include <locale.h>

/* Switches this thread to the "C" locale. Returns the one before, or 0 if it could not. */
static inline locale_t otr_c_locale_enter(void)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static inline void otr_c_locale_leave(locale_t before)
{
    if (before) {
        freelocale(uselocale(before));
    }
}

#endif
