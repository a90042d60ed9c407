/* A text file that is written with a decimal point, and remembers its first failure. */
#ifndef OTR_EXPORT_TEXT_FILE_H
#define OTR_EXPORT_TEXT_FILE_H

#include <locale.h>
#include <otreg/status.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct otr_text_file {
    const char *path;
    FILE *stream;
    locale_t host_locale;
    int error; /* an errno, or 0 */
} otr_text_file;

/* Until the file is closed, this thread is in the "C" locale. */
otreg_status otr_text_file_open(otr_text_file *file, const char *path, bool append);
void otr_print(otr_text_file *file, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Reports any failure since the opening, with the path and the cause. */
otreg_status otr_text_file_close(otr_text_file *file);

#endif
