#include "gl/report.h"

#include "base/hash.h"

#include <stdio.h>
#include <string.h>

/* A fault that stayed away for this many frames is news again. A game's lights and draws come and
 * go, but a call that it makes every frame is at most a few views from the last. */
enum { QUIET_SKIPS = 600, QUIET_CALLS = 16 };

/* The record of this message, or else the one that has been quiet for longest. */
static struct Report *find_report(Reporter *reporter, uint64_t hash)
{
    struct Report *oldest = reporter->recent;
    for (size_t i = 0; i < COUNT_OF(reporter->recent); i++) {
        struct Report *report = &reporter->recent[i];
        if (report->hash == hash)
            return report;
        oldest = report->seen < oldest->seen ? report : oldest;
    }
    return oldest;
}

static bool is_news(Reporter *reporter, uint64_t hash, bool is_call)
{
    struct Report *report = find_report(reporter, hash);
    uint64_t now = reporter->frame + 1;
    bool news = report->hash != hash || (is_call && report->logged == now) ||
                now - report->seen > (is_call ? QUIET_CALLS : QUIET_SKIPS);
    *report = (struct Report){hash, now, news ? now : report->logged};
    return news;
}

void gobo__report(Reporter *reporter, gobo_log_level level, gobo_result code, const char *format,
                  ...)
{
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (is_news(reporter, hash_text(0, message), true))
        gobo__log(&reporter->hooks, level, code, "%s", message);
}

void gobo__report_state(Reporter *reporter, gobo_log_level level, gobo_result code,
                        const char *message)
{
    if (is_news(reporter, hash_text(0, message), false))
        gobo__log(&reporter->hooks, level, code, "%s", message);
}

void gobo__report_skipped(Reporter *reporter, gobo_result code, const char *subject, size_t index,
                          const char *fault)
{
    if (is_news(reporter, hash_text(hash_text(0, subject), fault), false))
        gobo__log(&reporter->hooks, GOBO_LOG_ERROR, code, "%s %zu is skipped: %s", subject, index,
                  fault);
}

static void report_message(gobo_log_level level, gobo_result code, const char *message, void *user)
{
    gobo__report(user, level, code, "%s", message);
}

gobo_hooks gobo__reporting_hooks(Reporter *reporter)
{
    return (gobo_hooks){.log = report_message, .user = reporter};
}
