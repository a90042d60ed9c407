#include "export/text_file.h"

#include "base/c_locale.h"
#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

static void note_failure(otr_text_file *file)
{
    if (!file->error) {
        file->error = errno ? errno : EIO;
    }
}

otreg_status otr_text_file_open(otr_text_file *file, const char *path, bool append)
{
    *file = (otr_text_file){.path = path, .host_locale = otr_c_locale_enter()};
    if (!file->host_locale) {
        return OTR_NO_MEMORY("the \"C\" locale");
    }
    file->stream =
        fopen(path, append ? "ae" : "we"); /* "e": the host's children do not inherit it */
    if (!file->stream) {
        note_failure(file);
        return otr_text_file_close(file);
    }
    return OTREG_OK;
}

void otr_print(otr_text_file *file, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!file->error && vfprintf(file->stream, format, arguments) < 0) {
        note_failure(file);
    }
    va_end(arguments);
}

otreg_status otr_text_file_close(otr_text_file *file)
{
    if (file->stream && fclose(file->stream) != 0) {
        note_failure(file);
    }
    otreg_status status = OTREG_OK;
    if (file->error == ENOMEM) {
        status = OTR_NO_MEMORY("writing a file");
    } else if (file->error) {
        char cause[128] = "";
        strerror_r(file->error, cause, sizeof cause);
        status = OTR_FAIL(OTREG_ERROR_IO, "cannot write \"%.800s\": %s", file->path, cause);
    }
    otr_c_locale_leave(file->host_locale);
    return status;
}
