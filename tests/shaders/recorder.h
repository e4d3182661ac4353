/* GL loaders that save each shader that gobo hands to the driver. The driver gets empty shaders in
 * their place, which it compiles far faster. */
#ifndef GOBO_TESTS_RECORDER_H
#define GOBO_TESTS_RECORDER_H

#include "common/context.h"

/* Set both first: where shaders are saved, and the #version line of the context. */
extern const char *folder, *version_line;

void require(bool condition); /* exits if it is false */
/* Joins `parts` into the next numbered file, whose name ends in `stage`. */
void save_shader(const char *stage, GLsizei count, const char *const *parts);

/* For get_proc_address. Each makes gobo choose the variants of that kind of driver. */
void *load_as_gpu(const char *name);
void *load_as_software(const char *name);

#endif
