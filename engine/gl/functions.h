/* Finding a context's functions through the host's loader. */
#ifndef GOBO_GL_FUNCTIONS_H
#define GOBO_GL_FUNCTIONS_H

#include "gl/device.h"

/* Fills in Device.gl and current_context. Refuses, by name, a context that is missing, too old, or
 * without a function that gobo cannot do without. */
gobo_result gobo__load_functions(Device *device, void *(*get_proc_address)(const char *name));

#endif
