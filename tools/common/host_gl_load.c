#include "common/host_gl_load.h"

#include "common/console.h"

const char *api_name(GraphicsApi api)
{
    return api == API_GLES ? "OpenGL ES 3.0" : "OpenGL 3.3";
}

static GLADapiproc find_function(void *loader, const char *name)
{
    /* ISO C has no cast from an object pointer to a function pointer. */
    union {
        void *object;
        GLADapiproc function;
    } address = {(*(GlLoader *)loader)(name)};
    return address.function;
}

bool load_host_gl_from(GraphicsApi api, GlLoader get_proc_address)
{
    int version = (api == API_GLES ? gladLoadGLES2UserPtr : gladLoadGLUserPtr)(find_function,
                                                                               &get_proc_address);
    if (version >= (api == API_GLES ? GLAD_MAKE_VERSION(3, 0) : GLAD_MAKE_VERSION(3, 3)))
        return true;
    return print_error("gobo needs %s, and the driver has %d.%d", api_name(api),
                       GLAD_VERSION_MAJOR(version), GLAD_VERSION_MINOR(version));
}
