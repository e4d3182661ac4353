/* A context as a browser on Windows gives it: ANGLE on Direct3D 11, with WebGL's validation. */
#ifndef GOBO_SELFTEST_WINDOWS_ANGLE_H
#define GOBO_SELFTEST_WINDOWS_ANGLE_H

#include <stdbool.h>

/* Opens a context from libEGL.dll and libGLESv2.dll. Prints what is wrong, if anything is. */
bool open_angle_context(void);
void *ask_angle(const char *name);

#endif
