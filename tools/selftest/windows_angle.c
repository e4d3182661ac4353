#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "common/console.h"
#include "common/host_gl_load.h"
#include "selftest/windows_angle.h"

#include <string.h>

/* Constants of EGL, and of ANGLE's extensions of it. */
enum {
    NONE = 0x3038,
    SURFACE_TYPE = 0x3033,
    PBUFFER_BIT = 1,
    RENDERABLE_TYPE = 0x3040,
    ES3_BIT = 0x40,
    CLIENT_VERSION = 0x3098,
    PLATFORM_ANGLE = 0x3202,
    PLATFORM_TYPE = 0x3203,
    TYPE_D3D11 = 0x3208,
    BACKWARDS_COMPATIBLE = 0x3483,
    WEBGL_COMPATIBILITY = 0x33AC,
    REQUESTABLE_EXTENSIONS = 0x93A8
};

typedef union Address {
    void *object;
    FARPROC exported;
    void *(WINAPI *get_address)(const char *name);
    void *(WINAPI *get_display)(unsigned platform, void *native, const int *attributes);
    unsigned(WINAPI *initialize)(void *display, int *major, int *minor);
    unsigned(WINAPI *choose)(void *display, const int *attributes, void **configs, int room,
                             int *count);
    void *(WINAPI *create_surface)(void *display, void *config, const int *attributes);
    void *(WINAPI *create_context)(void *display, void *config, void *shared,
                                   const int *attributes);
    unsigned(WINAPI *make_current)(void *display, void *draw, void *read, void *context);
    const char *(WINAPI *get_string)(unsigned name);
    void(WINAPI *request)(const char *extension);
} Address;

static Address get_address;

void *ask_angle(const char *name)
{
    return get_address.get_address(name);
}

static Address find(const char *name)
{
    return (Address){ask_angle(name)};
}

/* As in a browser, no extension is on until it is asked for. */
static void request_extensions(void)
{
    static const char *const WANTED[] = {
        "GL_EXT_color_buffer_float",   "GL_EXT_float_blend",
        "GL_OES_texture_float_linear", "GL_EXT_texture_filter_anisotropic",
        "GL_EXT_disjoint_timer_query", "GL_KHR_parallel_shader_compile",
        "GL_OES_draw_buffers_indexed", "GL_ANGLE_provoking_vertex"};
    for (size_t i = 0; i < sizeof WANTED / sizeof *WANTED; i++)
        if (strstr(find("glGetString").get_string(REQUESTABLE_EXTENSIONS), WANTED[i]))
            find("glRequestExtensionANGLE").request(WANTED[i]);
}

bool open_angle_context(void)
{
    HMODULE egl = LoadLibraryA("libEGL.dll");
    get_address.exported = egl ? GetProcAddress(egl, "eglGetProcAddress") : NULL;
    if (!get_address.exported || !ask_angle("eglGetPlatformDisplayEXT"))
        return print_error("ANGLE's libEGL.dll is not beside this program");
    void *config = NULL, *display = find("eglGetPlatformDisplayEXT")
                                        .get_display(PLATFORM_ANGLE, NULL,
                                                     (int[]){PLATFORM_TYPE, TYPE_D3D11, NONE});
    int count = 0;
    const int drawable[] = {SURFACE_TYPE, PBUFFER_BIT, RENDERABLE_TYPE, ES3_BIT, NONE};
    if (!find("eglInitialize").initialize(display, NULL, NULL) ||
        !find("eglChooseConfig").choose(display, drawable, &config, 1, &count) || count == 0)
        return print_error("ANGLE finds no Direct3D 11 device for OpenGL ES 3");
    const int webgl_2[] = {
        CLIENT_VERSION, 3, BACKWARDS_COMPATIBLE, 0, WEBGL_COMPATIBILITY, 1, NONE};
    void *surface = find("eglCreatePbufferSurface").create_surface(display, config, (int[]){NONE});
    void *context = find("eglCreateContext").create_context(display, config, NULL, webgl_2);
    if (!context || !find("eglMakeCurrent").make_current(display, surface, surface, context))
        return print_error("ANGLE gives no context with WebGL's validation");
    request_extensions();
    return load_host_gl_from(API_GLES, ask_angle);
}
