/* GL state that a host may leave behind, chosen to break whatever does not reset it. */
#ifndef GOBO_TESTS_HOSTILE_H
#define GOBO_TESTS_HOSTILE_H

#include "host.h"

typedef struct GlState {
    size_t count;
    struct {
        GLenum name;
        int index;
        double value;
    } values[1024];
} GlState;

void create_hostile_objects(void);
void delete_hostile_objects(void);
void set_hostile_state(void);
void set_default_state(void);
const GlState *read_state(void);
void assert_state_is(const GlState *expected, const char *after);

#endif
