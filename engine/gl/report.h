/* Log messages that must not repeat every frame. */
#ifndef GOBO_GL_REPORT_H
#define GOBO_GL_REPORT_H

#include "base/hooks.h"

typedef struct Reporter {
    gobo_hooks hooks;
    uint64_t frame;
    struct Report {
        uint64_t hash, seen, logged; /* frames count from 1 here, and 0 marks a free slot */
    } recent[64];
} Reporter;

/* Logs a message, unless it has kept coming since an earlier frame logged it. Within that frame it
 * is logged again, so that a retried call gets its answer. */
void gobo__report(Reporter *reporter, gobo_log_level level, gobo_result code, const char *format,
                  ...) PRINTF_LIKE(4, 5);
/* Logs once something that holds for as long as the game keeps a setting. */
void gobo__report_state(Reporter *reporter, gobo_log_level level, gobo_result code,
                        const char *message);
/* Logs "SUBJECT INDEX is skipped: FAULT" once for each subject and fault, whatever the index. */
void gobo__report_skipped(Reporter *reporter, gobo_result code, const char *subject, size_t index,
                          const char *fault);

/* Hooks that report, for checks that take hooks and allocate nothing. */
gobo_hooks gobo__reporting_hooks(Reporter *reporter);

/* Reports an error and gives its code. */
#define REFUSE(device, code, ...)                                                                  \
    (gobo__report(&(device)->reporter, GOBO_LOG_ERROR, code, __VA_ARGS__), code)

#endif
