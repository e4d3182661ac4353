/* The self-test on EGL, in a program that has a glad, a cglm and an stb_image of its own. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <cglm/cglm.h>

/* After EGL's, since glad's header would hide a part of what they need. */
#include "selftest/selftest.h"

#define STB_IMAGE_IMPLEMENTATION
#include <stb_image.h>

static void *find_function(const char *name)
{
    union {
        void (*function)(void);
        void *object;
    } address = {eglGetProcAddress(name)};
    return address.object;
}

int main(void)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    if (!eglInitialize(display, NULL, NULL) ||
        !eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, version)) ||
        !load_host_gl_from(API_GLES, find_function))
        return 1;
    SelfTest *test = start_selftest(find_function);
    while (test && step_selftest(test))
        continue;
    bool passed = test && print_selftest(test, false, stdout);
    end_selftest(test);
    return !passed;
}
