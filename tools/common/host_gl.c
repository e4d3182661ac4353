#define GLAD_GL_IMPLEMENTATION
#include "host_gl.h"
