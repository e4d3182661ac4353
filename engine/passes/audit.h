/* Finds callbacks that draw with a program that was never attached. Asking the driver can stall, so
 * that is done only where restore_state asks it anyway, or in a frame with new callbacks or after a
 * failure. */
#ifndef GOBO_PASSES_AUDIT_H
#define GOBO_PASSES_AUDIT_H

#include "gl/device.h"

typedef struct Audit {
    uint64_t trusted[16]; /* the keys of frames that had no failure */
    size_t trusted_count; /* how many keys were ever trusted; the oldest make way */
    uint64_t key;         /* of this frame */
    bool thorough;
    size_t failures;
} Audit;

void gobo__begin_audit(Audit *audit, uint64_t key); /* `key` is Callbacks.key */
/* Runs a custom draw of the frame, and reports a program of its that was never attached. */
void gobo__call_audited(Device *device, Audit *audit, const gobo_frame *frame,
                        const gobo_custom_draw *custom, const gobo_draw_context *context);
void gobo__end_audit(Audit *audit);

#endif
