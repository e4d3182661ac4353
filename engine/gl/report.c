#include "gl/report.h"

#include "base/hash.h"

#include <stdio.h>
#include <string.h>

enum { QUIET_FRAMES = 600 }; /* a fault that stayed away this long is news again */

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text));
}

static bool is_news(Reporter *reporter, uint64_t hash)
{
    size_t oldest = 0;
    for (size_t i = 0; i < COUNT_OF(reporter->recent); i++) {
        if (reporter->recent[i].hash == hash) {
            bool forgotten = reporter->frame + 1 - reporter->recent[i].frame > QUIET_FRAMES;
            reporter->recent[i].frame = reporter->frame + 1;
            return forgotten;
        }
        if (reporter->recent[i].frame < reporter->recent[oldest].frame)
            oldest = i;
    }
    reporter->recent[oldest].hash = hash;
    reporter->recent[oldest].frame = reporter->frame + 1; /* 0 marks a free slot */
    return true;
}

void gobo__report(Reporter *reporter, gobo_log_level level, gobo_result code, const char *format,
                  ...)
{
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (is_news(reporter, hash_text(0, message)))
        gobo__log(&reporter->hooks, level, code, "%s", message);
}

void gobo__report_skipped(Reporter *reporter, gobo_result code, const char *subject, size_t index,
                          const char *fault)
{
    if (is_news(reporter, hash_text(hash_text(0, subject), fault)))
        gobo__log(&reporter->hooks, GOBO_LOG_ERROR, code, "%s %zu is skipped: %s", subject, index,
                  fault);
}
