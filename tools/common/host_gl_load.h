/* Pointing host_gl.h's functions at the current context. */
#ifndef GOBO_COMMON_HOST_GL_LOAD_H
#define GOBO_COMMON_HOST_GL_LOAD_H

#include "host_gl.h"

#include <stdbool.h>

typedef enum GraphicsApi { API_GL, API_GLES } GraphicsApi;

typedef void *(*GlLoader)(const char *name);

const char *api_name(GraphicsApi api);
/* Prints what is wrong with the context, if anything is. */
bool load_host_gl_from(GraphicsApi api, GlLoader get_proc_address);

#endif
