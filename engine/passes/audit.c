#include "passes/audit.h"

#include "gl/programs.h"

static uint64_t *find_trusted(Audit *audit)
{
    for (size_t i = 0; i < COUNT_OF(audit->trusted); i++)
        if (audit->trusted[i] == audit->key)
            return &audit->trusted[i];
    return NULL;
}

void gobo__begin_audit(Audit *audit, uint64_t key)
{
    audit->key = key;
    audit->failures = 0;
    audit->thorough = !find_trusted(audit);
}

/* A driver refuses to draw while the samplers of an include are all on unit 0. That error is the
 * only sign, if the callback has let go of its program. */
static const char *find_fault(Device *device, bool reads_errors)
{
    const Gl *gl = &device->gl;
    GLint program = 0;
    gl->GetIntegerv(GL_CURRENT_PROGRAM, &program);
    bool unattached = program && !gobo__is_attached(gl, (GLuint)program);
    bool refused = (unattached || reads_errors) && gobo__take_errors(gl) == GL_INVALID_OPERATION;
    if (unattached)
        return "its program has not been given to gobo_attach_program()";
    return refused ? "it raised GL_INVALID_OPERATION: has its program been given to "
                     "gobo_attach_program()?"
                   : NULL;
}

void gobo__call_audited(Device *device, Audit *audit, const gobo_frame *frame,
                        const gobo_custom_draw *custom, const gobo_draw_context *context)
{
    /* The G-buffer's include has no samplers. */
    bool reads_errors = audit->thorough && custom->stage != GOBO_STAGE_GBUFFER;
    if (reads_errors)
        gobo__begin_allocating(device);
    custom->draw(context, custom->user);
    const char *fault =
        audit->thorough || device->restore_state ? find_fault(device, reads_errors) : NULL;
    if (!fault)
        return;
    gobo__report_skipped(&device->reporter, GOBO_ERROR_ARGUMENT, "custom draw",
                         (size_t)(custom - frame->custom_draws), fault);
    audit->failures += !context->shadow;
}

void gobo__end_audit(Audit *audit)
{
    uint64_t *trusted = find_trusted(audit);
    if (trusted && audit->failures)
        *trusted = 0;
    else if (!trusted && !audit->failures)
        audit->trusted[audit->trusted_count++ % COUNT_OF(audit->trusted)] = audit->key;
}
